package ide

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

// A Signature describes the function, constructor or primitive whose operands are being typed.
type Signature struct {
	Label      string
	Parameters []syntax.Span // in Label
	Active     int
	Doc        Markup
}

// SignatureAt returns the help for the innermost call or primitive that is open at offset.
func SignatureAt(r *check.Result, offset int) (Signature, bool) {
	c := cursorAt(r.File, offset)
	if _, inComment := c.comment(); inComment {
		return Signature{}, false
	}
	l := c.tree.tokens()
	open := nestings(l, c.at)
	arm := armHeadAt(l, c.at)
	for depth, n := range slices.Backward(open) {
		if op, ok := arm.keyword(); ok && n.bracket == "{" && op.Primitive().Notation == syntax.ArmHead {
			return headSignature(*op.Primitive()), op != syntax.Else
		}
		operand, argument := n.atoms, 0
		if depth < len(open)-1 || l.Before(c.at).End >= c.at && !l.Is(l.Before(c.at), "=") {
			operand-- // the last one is still being typed
		}
		if depth < len(open)-1 && open[depth+1].operand {
			argument = open[depth+1].commas
		}
		if n.head != noToken && operand >= 0 {
			head := l.At(n.head)
			if operand < scan.OperandsOf(l.Text(head)) {
				return primitiveSignature(r, c, head, operand), true
			}
			if s, ok := callSignature(r, c, head, n.headCalls+operand, argument); ok {
				return s, true
			}
		}
		onHead := n.head != noToken && operand < 0
		beforeHead := n.head == noToken && l.At(n.prefix).End < c.at
		if n.prefix != noToken && (onHead || beforeHead) {
			return primitiveSignature(r, c, l.At(n.prefix), 0), true
		}
		if n.callee != noToken {
			if s, ok := callSignature(r, c, l.At(n.callee), n.group, n.commas); ok {
				return s, true
			}
		}
		if n.bracket == "{" {
			break
		}
	}
	return Signature{}, false
}

func (s *Signature) parameter(before, text, after string) {
	s.Label += before
	s.Parameters = append(s.Parameters, span(len(s.Label), len(s.Label)+len(text)))
	s.Label += text + after
}

func signatureOf(p syntax.Primitive) Signature {
	s := withOperands(p)
	s.Label += ": " + p.Result
	return s
}

// headSignature describes a primitive as the head of an arm.
func headSignature(p syntax.Primitive) Signature {
	p.Help = offerDoes(p.Op)
	s := withOperands(p)
	s.Label += " ->"
	return s
}

func withOperands(p syntax.Primitive) Signature {
	s := Signature{Label: p.Spelling, Doc: Markup{}.with(prose, p.Help)}
	opener := " ("
	if p.Op == syntax.NewChOf {
		opener = "("
	}
	for _, o := range p.Operands {
		s.parameter(opener, o.Role+": "+o.Type, ")")
	}
	return s
}

// primitiveSignature fills in the type of the message, if a send or a give has enough to tell it.
func primitiveSignature(r *check.Result, c cursor, word syntax.Token, active int) Signature {
	op, _ := syntax.Spelt(syntax.Keyword, c.Text[word.Start:word.End])
	prim := *op.Primitive()
	keyword := cursorAt(r.File, c.Place(word).Start)
	facts := r.Facts(keyword.index)
	if left := protocolAt(facts, keyword.node()); left != nil {
		prim = onEnd(prim, dueIn(r, left), printerIn(r, keyword.index, left))
	} else if value, recipient, ok := sending(keyword.node()); ok && len(prim.Operands) == 2 {
		message := carried(facts.TypeOf(recipient))
		if isUnknown(message) {
			message = facts.TypeOf(value)
		}
		if !isUnknown(message) && value.Pos().Start <= c.at { // in "give ‸ jobs", the parser takes the channel for the message
			text := printerIn(r, keyword.index, message).String(message)
			to := prim.Operands[1]
			to.Type = strings.Replace(to.Type, "(a)", "("+text+")", 1)
			prim.Operands = []syntax.Operand{{Role: "message", Type: text}, to}
		}
	}
	s := signatureOf(prim)
	if _, isArm := keyword.node().(*syntax.Offer); isArm {
		s = headSignature(prim)
	}
	s.Active = active
	return s
}

// onEnd describes a give or a take on an end, for which a step is due.
func onEnd(prim syntax.Primitive, due *types.Type, p *types.Printer) syntax.Primitive {
	message := "_"
	if allows(due, prim.Op) && isChoice(due) {
		message = strings.Join(spellLabels(due, p), " | ")
	} else if allows(due, prim.Op) {
		message = p.String(due.Args[0])
	}
	prim.Help = sayDue(due, p)
	prim.Operands = []syntax.Operand{{Role: "message", Type: message}, {Role: "end", Type: p.String(due)}}
	if prim.Op == syntax.Take {
		prim.Operands = prim.Operands[1:]
		prim.Result = message
	}
	return prim
}

// callSignature describes a function or constructor, at one argument of one of its groups.
func callSignature(r *check.Result, c cursor, name syntax.Token, group, argument int) (Signature, bool) {
	if c.Text[name.Start:name.End] == "newCh" {
		return signatureOf(*syntax.NewChOf.Primitive()), group == 0
	}
	at := cursorAt(r.File, c.Place(name).Start)
	callee, ok := symbolAt(r, at)
	if nameOf(at.node()) == "" {
		callee, ok = r.Value(c.Text[name.Start:name.End])
	}
	if !ok || callee.Node == at.node() && callee.Node != nil || isType(callee) {
		return Signature{}, false
	}
	callee.Type = typeOf(r, callee)
	if callee.Type == nil {
		return Signature{}, false
	}
	p := newPrinter(callee.Type)
	if callee.Kind == check.Local {
		p = printerIn(r, c.index, callee.Type)
	}
	p.Syntax(callee.Type) // names the variables as a hover does
	s := Signature{Label: c.Text[name.Start:name.End], Active: -1, Doc: documentation(r, callee)}
	var last *types.Type
	t := callee.Type
	for i := 0; t.Kind == types.Func && i < shownNodes; i++ {
		parameters := parametersOf(r, callee, i, t.Args[0], p)
		if i == group {
			s.Active = len(s.Parameters) + min(argument, max(len(parameters)-1, 0))
		}
		s.Label += "("
		for j, text := range parameters {
			if j > 0 {
				s.Label += ", "
			}
			s.parameter("", text, "")
		}
		s.Label += ")"
		last = t
		t = t.Args[1]
	}
	if s.Active < 0 {
		return Signature{}, false
	}
	s.Label += ": " + p.String(last.Args[1])
	if mailbox, _ := last.Effects(); showsMailbox(p, last) {
		s.Label += " receives " + p.String(mailbox)
	}
	return s, true
}

// parametersOf spells one group of a function's parameters, which together have type t.
func parametersOf(r *check.Result, callee check.Symbol, group int, t *types.Type, p *types.Printer) (texts []string) {
	names := parameterNames(r, callee, group, t)
	if len(names) == 0 {
		return nil
	}
	for i, factor := range factors(t, len(names)) {
		text := p.String(factor)
		if names[i] != "" {
			text = names[i] + ": " + text
		}
		texts = append(texts, text)
	}
	return texts
}

// parameterNames returns a name, or "", for each argument that a call is expected to write.
func parameterNames(r *check.Result, callee check.Symbol, group int, t *types.Type) []string {
	if v := variantOf(r, callee); v != nil && len(v.Fields) > 1 {
		return make([]string, len(v.Fields))
	}
	def, ok := declarationOf(r, callee).(*syntax.Def)
	if !ok || callee.Kind != check.Definition || group >= len(def.Params) {
		if t.Kind == types.Unit {
			return nil
		}
		return make([]string, len(factors(t, shownNodes)))
	}
	patterns := []syntax.Pattern{def.Params[group]}
	if tuple, ok := patterns[0].(*syntax.PatTuple); ok {
		patterns = tuple.Items
	}
	names := make([]string, len(patterns))
	for i, pattern := range patterns {
		if typed, ok := pattern.(*syntax.PatTyped); ok {
			pattern = typed.X
		}
		names[i] = nameOf(pattern)
	}
	return names
}
