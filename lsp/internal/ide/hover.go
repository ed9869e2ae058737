package ide

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/internal/present/typing"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// Hover describes the name, expression, pattern or type at offset. It returns nil if there is none.
func Hover(r *check.Result, offset int) (Markup, syntax.Span) {
	c := cursorAt(r.File, offset)
	if _, inComment := c.comment(); inComment || c.node() == nil || c.inBlank() {
		return nil, syntax.Span{}
	}
	if line, word := importAt(r.File, c); line != nil {
		return describeImport(line, r.Imported(line)), word
	}
	h := hover{r: r, cursor: c, facts: r.Facts(c.index), rules: typing.In(r, c.index)}
	n := c.node()
	if s, ok := symbolAt(r, c); ok {
		return h.symbol(s, n), c.Place(n)
	}
	switch n := n.(type) {
	case *syntax.Import:
		return describeImport(n, r.Imported(n)), n.Span
	case *syntax.Prim:
		if left := protocolAt(h.facts, n); left != nil {
			return h.action(n, left), c.Place(n)
		}
		return h.primitive(n, n.Op, n.Op.Primitive().Help), c.Place(n)
	case *syntax.Select:
		return h.primitive(n, syntax.Receive, selectDoes(n)), c.Place(n)
	case *syntax.Choice:
		return h.primitive(n, syntax.Choose, choiceDoes), c.Place(n)
	case *syntax.Offer:
		return h.offer(n), c.Place(headOf(n))
	case *syntax.Arm:
		if _, inCase := c.outer(1).(*syntax.Case); inCase && n.Guard != nil {
			return h.explained(nil, guardDoes, h.ruleOf(n)), c.Place(span(n.Start, n.Guard.Pos().End))
		}
	case *syntax.PatOr:
		return h.explained(nil, alternativesDo, h.ruleOf(n)), c.Place(n)
	case *syntax.Hole:
		return h.typed(n, h.facts.Expected(n)), c.Place(n)
	case *syntax.Bad:
	case syntax.Expr, syntax.Pattern:
		return h.typed(n, h.facts.TypeOf(n)), c.Place(n)
	case syntax.Type:
		return h.written(n), c.Place(n)
	case *syntax.Branch:
		if s, ok := resolver(r, c.index)(n.Name); ok {
			return h.symbol(s, n.Name), c.Place(n)
		}
	case *syntax.Config, syntax.Process:
		return Markup{}.with(prose, processDoes(n)), c.Place(n)
	case *syntax.Def, *syntax.TypeDecl, *syntax.Alias:
		if declared := r.Declared(c.index); len(declared) > 0 {
			return h.symbol(declared[0], declared[0].Node), c.Place(n)
		}
	}
	return nil, syntax.Span{}
}

// inBlank reports whether the cursor has white space on both sides, outside a string.
func (c cursor) inBlank() bool {
	_, inString := c.node().(*syntax.String)
	return !inString && strings.TrimSpace(c.Text[max(c.at-1, 0):min(c.at+1, len(c.Text))]) == ""
}

type hover struct {
	cursor
	r     *check.Result
	facts *check.Facts
	rules typing.Rules
}

func (h hover) symbol(s check.Symbol, n syntax.Node) Markup {
	var m Markup
	switch s.Kind {
	case check.TypeName, check.Alias:
		return append(m.with(code, h.declaration(s)), documentation(h.r, s)...)
	case check.Field:
		return h.field(s, n)
	case check.TypeVariable:
		return m.with(code, s.Name).with(prose, h.typeVariable(s))
	}
	if s.IsLabel() {
		return h.label(s)
	}
	if left := h.facts.TypeOf(n); s.Kind == check.Local && isProtocol(left) {
		return h.end(s.Name, left)
	}
	general := typeOf(h.r, s)
	if general == nil {
		return nil
	}
	if s.Kind == check.Local {
		p := printerIn(h.r, h.index, general)
		return m.with(code, s.Name+" : "+p.String(general)).with(prose, h.mailbox(p, shownVariables(general)))
	}
	here := instanceOf(general, h.facts.TypeOf(n))
	p := printerIn(h.r, h.index, here)
	m = m.with(code, nameOf(n)+" : "+spellTypeOf(s, general))
	if n != s.Node && spell(here) != spell(general) {
		m = m.with(prose, "Type here: `"+p.String(here)+"`")
	}
	m = append(m, documentation(h.r, s)...).with(prose, h.mailbox(p, nil))
	op, isBuiltin := resolved.BuiltinOf(s)
	if isBuiltin && typing.HasRule(op) && here.Kind == types.Func {
		return h.explained(m, "", h.callRule(op, n, here))
	}
	return m
}

// declaration returns the beginning of the declaration of a type, as it is written.
func (h hover) declaration(s check.Symbol) string {
	decl := declarationOf(h.r, s)
	if decl == nil {
		return "type " + spell(s.Type)
	}
	return quoted(declaringFile(h.r, s).File.Items[s.Item].Text, decl.Pos())
}

// quoted returns the beginning of a part of a chunk.
func quoted(chunk string, part syntax.Span) string {
	const mostLines, mostBytes = 24, 2000
	whole := chunk[part.Start:part.End]
	text := source.WithLineEnds(strings.ToValidUTF8(whole[:min(len(whole), mostBytes)], ""), "\n")
	if lines := strings.Split(text, "\n"); len(lines) > mostLines || len(whole) > mostBytes {
		return strings.Join(lines[:min(len(lines), mostLines)], "\n") + "\n  …"
	}
	return text
}

func (h hover) typeVariable(s check.Symbol) string {
	_, inDef := h.Decl.(*syntax.Def)
	switch first, _ := utf8.DecodeRuneInString(s.Name); {
	case unicode.IsUpper(first):
		return "Stands for the whole `mu` type that binds it."
	case inDef:
		return "A type variable. The definition must work whatever type it is."
	}
	return "A type parameter."
}

func (h hover) typed(n syntax.Node, t *types.Type) Markup {
	if invalid(t) {
		return nil
	}
	p := printerIn(h.r, h.index, t)
	return Markup{}.with(code, excerpt(h.Text, n)+" : "+p.String(t)).with(prose, h.mailbox(p, shownVariables(t)))
}

// written shows what a type in the source means, with each "_" in it filled in.
func (h hover) written(n syntax.Type) Markup {
	t := h.facts.TypeOf(n)
	if invalid(t) {
		return nil
	}
	p := printerIn(h.r, h.index, t)
	if t.IsProtocol() {
		return h.unfolded("", t, p)
	}
	m := Markup{}.with(code, p.String(t))
	if mailbox, _ := t.Effects(); !isUnknown(mailbox) && showsMailbox(p, t) {
		return m.with(prose, "A function that only an actor with mailbox `"+p.String(mailbox)+"` can call.")
	}
	return m
}

var calculusNames = [...]string{syntax.Channels: "λch", syntax.Actors: "λact"}

func (h hover) primitive(n syntax.Expr, op syntax.Op, does string) Markup {
	t := h.facts.TypeOf(n)
	if !op.In(h.r.File.Calculus) {
		absent := "`" + op.String() + "` is not part of " + calculusNames[h.r.File.Calculus] + "."
		return Markup{}.with(prose, does).with(prose, absent)
	}
	if t == nil {
		return Markup{}.with(prose, does)
	}
	rule := h.ruleOf(n)
	p := printerIn(h.r, h.index, rule.types()...)
	m := Markup{}.with(code, excerpt(h.Text, n)+" : "+p.String(t))
	m = m.with(prose, does).with(prose, h.mailbox(p, rule.conclusion.actor))
	return rule.appendTo(m, p)
}

func (h hover) offer(n *syntax.Offer) Markup {
	return h.explained(nil, offerDoes(n.Op), h.ruleOf(n))
}

// explained adds to m what a form does, and its rule if the checker got as far as it.
func (h hover) explained(m Markup, does string, r rule) Markup {
	m = m.with(prose, does)
	if r.conclusion.typ == nil {
		return m
	}
	return r.appendTo(m, printerIn(h.r, h.index, r.types()...))
}
