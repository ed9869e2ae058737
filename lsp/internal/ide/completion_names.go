package ide

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

func (c *completer) expression(v *syntax.Var) {
	facts := c.r.Facts(c.index)
	var e syntax.Expr = v
	parent := c.outer(1)
	if call, ok := parent.(*syntax.Apply); ok && call.Fn == e && call.Style == syntax.Call {
		e = call
		parent = c.outer(2)
	}
	exact := false
	if message, recipient, ok := sending(parent); ok && message == e {
		exact = c.wantMessages(recipient, v)
	} else if expected := facts.Expected(e); !isUnknown(expected) {
		c.wanted = []*types.Type{expected}
	}
	hidden := c.locals(v)
	c.globals(func(s check.Symbol) {
		// A message is one atom, so a constructor of another type cannot even begin it.
		if !hidden[s.Name] && (!exact || s.Kind != check.Constructor || c.fitOf(s.Type) != unlikely) {
			c.value(s)
		}
	})
	c.prefixes()
	call, _ := parent.(*syntax.Apply)
	isOperand := takesAtom(parent, e) || call != nil && call.Style == syntax.Spaced && call.Arg == e
	// At the start of a line, an operand is more likely a statement that lacks its ";".
	c.expressionKeywords(isOperand && !scan.StartsLine(c.Text, c.at) && !c.follows("("))
}

// wantMessages wants what the recipient accepts or, until it is typed, what any in scope does.
// It reports whether that is all: a name whose type is still open could accept anything.
func (c *completer) wantMessages(recipient, at syntax.Expr) (exact bool) {
	facts := c.r.Facts(c.index)
	if left := facts.TypeOf(recipient); isProtocol(left) {
		c.wantGiven(left)
		return isChoice(dueIn(c.r, left)) || len(c.wanted) > 0
	}
	c.want(carried(facts.TypeOf(recipient)))
	if len(c.wanted) > 0 {
		return true
	}
	open := false
	for _, local := range facts.Scope(at) {
		c.wantGiven(local.Type)
		message := carried(local.Type)
		open = open || isUnknown(local.Type) || message != nil && isUnknown(message)
		if !slices.ContainsFunc(c.wanted, func(t *types.Type) bool { return message != nil && types.Equal(t, message) }) {
			c.want(message)
		}
		if len(c.wanted) == maxCompletions {
			break
		}
	}
	own, _ := facts.Actor(at)
	c.want(own)
	return !open
}

// locals offers the names in scope at e, and returns them.
func (c *completer) locals(e syntax.Expr) map[string]bool {
	if c.prefix != "" {
		return nil
	}
	seen := map[string]bool{}
	for _, s := range c.r.Facts(c.index).Scope(e) {
		if !seen[s.Name] {
			seen[s.Name] = true
			c.value(s)
		}
	}
	return seen
}

func (c *completer) value(s check.Symbol) {
	main, hasMain := c.r.Main()
	isMain := hasMain && s.Kind == check.Definition && s.Module == nil && s.Item == main
	if isType(s) || s.IsLabel() || isMain {
		return
	}
	fit := c.fitOf(s.Type)
	switch {
	case s.Kind == check.Constructor && fit == fittingCall:
		fit = fitting // so that a type's constructors keep their order
	case s.Kind == check.Local && isProtocol(s.Type):
		fit = c.fitOfEnd(s.Type)
	}
	c.symbol(s, fit)
}

// handledBy returns the constructors that the arms of a case or a receive match whatever their payload.
func handledBy(match syntax.Node) map[string]bool {
	handled := map[string]bool{}
	syntax.Children(match, func(n syntax.Node) {
		arm, ok := n.(*syntax.Arm)
		if !ok || arm.Guard != nil {
			return
		}
		for _, pattern := range syntax.Alternatives(arm.Pattern) {
			if ctor, ok := syntax.Bare(pattern).(*syntax.PatCtor); ok && matches(nil, ctor.Arg) == always {
				handled[bare(ctor.Name.Name)] = true
			}
		}
	})
	return handled
}

// pattern offers constructors, those without an arm first. Except as a whole arm, a pattern
// is most likely a new name, so there they wait for an upper-case letter.
func (c *completer) pattern(p *syntax.PatVar) {
	levels := 1
	for isPattern(c.outer(levels)) {
		levels++
	}
	_, inArm := c.outer(levels).(*syntax.Arm)
	_, isAlternative := c.outer(1).(*syntax.PatOr)
	whole := inArm && (levels == 1 || isAlternative)
	first, _ := utf8.DecodeRuneInString(c.typed)
	constructs := c.prefix != "" || unicode.IsUpper(first) || whole || inArm && c.typed == ""
	var handled map[string]bool
	if whole {
		handled = handledBy(c.outer(levels + 1))
	}
	if choice := offeredBy(c.r, c.index, c.outer(levels+1)); choice != nil && whole {
		c.branches(choice, handled)
		return
	}
	t := c.r.Facts(c.index).TypeOf(p)
	c.want(t)
	c.globals(func(s check.Symbol) {
		switch fit := c.fitOf(finalResult(s.Type)); {
		case !constructs || s.Kind != check.Constructor || s.IsLabel():
		case fit == unlikely && (!unicode.IsUpper(first) || inArm && t.Kind == types.Data):
		case handled[bare(s.Name)]:
			c.symbol(s, unlikely)
		default:
			c.symbol(s, fit)
		}
	})
	if inArm && (isUnknown(t) || t.Kind == types.Bool) {
		c.keywords(possible, "true", "false")
	}
	if inArm && (isUnknown(t) || t.Kind == types.Sum) {
		c.keywords(possible, "inl", "inr")
	}
}

// labels offers the constructors that can follow "⟨".
func (c *completer) labels() {
	c.globals(func(s check.Symbol) {
		if s.Kind == check.Constructor && s.Type != nil && s.Type.Kind == types.Func {
			c.symbol(s, possible)
		}
	})
}

func (c *completer) types() {
	if c.continuesProtocol() {
		c.protocols()
		return
	}
	c.globals(func(s check.Symbol) {
		if isType(s) {
			c.symbol(s, possible)
		}
	})
	c.prefixes()
	seen := map[string]bool{}
	variable := func(name string) {
		if !seen[name] {
			seen[name] = true
			c.offer(Completion{Label: name, Kind: TypeVariable}, possible)
		}
	}
	for n := range c.around() {
		switch n := n.(type) {
		case *syntax.TypeMu:
			variable(n.Var.Name)
		case *syntax.TypeDecl, *syntax.Alias:
			if declared := c.r.Declared(c.index); len(declared) > 0 {
				for _, name := range typeParameters(c.r, declared[0]) {
					variable(name)
				}
			}
		case *syntax.Def, *syntax.Config:
			for _, v := range c.tree.typeVars {
				variable(v.Name)
			}
		}
	}
	c.keywords(unlikely, "mu")
}

// processName offers the names bound by "new" to a buffer or an actor. Other Idents are new names.
func (c *completer) processName() {
	switch c.outer(1).(type) {
	case *syntax.Buffer, *syntax.Actor:
		for n := range c.around() {
			if restriction, ok := n.(*syntax.New); ok {
				c.offer(Completion{Label: restriction.Name.Name, Kind: Variable}, possible)
			}
		}
	}
}
