package ide

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// This file has what several features need to know about sessions.

func isProtocol(t *types.Type) bool { return t != nil && t.IsProtocol() }

// dueIn returns a protocol with its first step spelt out. For any other type it returns an invalid one.
func dueIn(r *check.Result, t *types.Type) *types.Type {
	if !isProtocol(t) {
		return types.InvalidType
	}
	return r.Unfold(t).WithAlias(nil)
}

// actions has the primitive that each kind of step needs.
var actions = map[types.Kind]syntax.Op{
	types.Give:  syntax.Give,
	types.Pick:  syntax.Give,
	types.Take:  syntax.Take,
	types.Offer: syntax.Take,
}

// allows reports whether op is what a step needs.
func allows(due *types.Type, op syntax.Op) bool {
	needed, ok := actions[due.Kind]
	return ok && needed == op
}

func isChoice(due *types.Type) bool { return due.Kind == types.Pick || due.Kind == types.Offer }

// channelOf returns the channel or the end that n gives to or takes from, or nil. The head of an arm has no end.
func channelOf(n syntax.Node) syntax.Expr {
	if prim, ok := n.(*syntax.Prim); ok && (prim.Op == syntax.Give || prim.Op == syntax.Take) && len(prim.Args) > 0 {
		return prim.Args[len(prim.Args)-1]
	}
	return nil
}

// protocolAt returns what is left of a protocol before n, if n is a give or a take on an end; else nil.
func protocolAt(facts *check.Facts, n syntax.Node) *types.Type {
	if end := channelOf(n); end != nil && isProtocol(facts.TypeOf(syntax.Unparen(end))) {
		return facts.TypeOf(syntax.Unparen(end))
	}
	return nil
}

// offeredBy returns the choice whose labels n takes, if it is a case that does; else nil.
func offeredBy(r *check.Result, item int, n syntax.Node) *types.Type {
	if match, ok := n.(*syntax.Case); ok {
		if due := dueIn(r, protocolAt(r.Facts(item), syntax.Unparen(match.Subject))); due.Kind == types.Offer {
			return due
		}
	}
	return nil
}

// isNewSession reports whether s is the built-in, whose type the checker can only approximate by a pair.
func isNewSession(s check.Symbol) bool { return isBuiltin(s, syntax.NewSession) }

// spellTypeOf spells the type t of s.
func spellTypeOf(s check.Symbol, t *types.Type) string {
	if isNewSession(s) {
		return syntax.NewSession.Primitive().Result
	}
	return spell(t)
}

// labelNamed returns the branch of a choice that has a name, whatever its prefix, or nil.
func labelNamed(choice *types.Type, name string) *types.Type {
	if i := slices.IndexFunc(choice.Args, func(label *types.Type) bool { return bare(label.Name) == bare(name) }); i >= 0 {
		return choice.Args[i]
	}
	return nil
}

// fieldsOf returns the types of what a label carries.
func fieldsOf(label *types.Type) (fields []*types.Type) {
	payload, _ := label.Step()
	if payload == nil {
		return nil
	}
	for ; payload.Kind == types.Product && payload.Alias == nil; payload = payload.Args[1] {
		fields = append(fields, payload.Args[0])
	}
	return append(fields, payload)
}

// spellLabels writes the first few labels of a choice, each with its fields.
func spellLabels(choice *types.Type, p *types.Printer) (texts []string) {
	const most = 12
	for _, label := range choice.Args[:min(len(choice.Args), most)] {
		texts = append(texts, withFields(label, p.String))
	}
	if len(choice.Args) > most {
		texts = append(texts, "…")
	}
	return texts
}

// withFields writes a label with a text for each of its fields.
func withFields(label *types.Type, field func(*types.Type) string) string {
	var fields []string
	for _, t := range fieldsOf(label) {
		fields = append(fields, field(t))
	}
	if len(fields) == 0 {
		return label.Name
	}
	return label.Name + "(" + strings.Join(fields, ", ") + ")"
}

// areDual reports whether two protocols, in the words of two files, are dual as far as a bounded look tells.
// Nil stands for an ordinary channel, which is dual only to another.
func areDual(ra *check.Result, a *types.Type, rb *check.Result, b *types.Type) bool {
	if a == nil || b == nil {
		return a == b
	}
	budget := shownNodes
	var alike func(a, b *types.Type) bool
	steps := func(a, b *types.Type) bool {
		x, afterX := a.Step()
		y, afterY := b.Step()
		return (isProtocol(x) && isProtocol(y) || compatibleAcross(ra, x, rb, y)) && alike(afterX, afterY)
	}
	alike = func(a, b *types.Type) bool {
		a = dueIn(ra, a)
		b = dueIn(rb, b)
		budget--
		switch {
		case budget < 0 || invalid(a) || invalid(b):
			return true
		case a.Kind != b.Kind || len(a.Args) != len(b.Args):
			return false
		case isChoice(a):
			return !slices.ContainsFunc(a.Args, func(label *types.Type) bool {
				other := labelNamed(b, label.Name)
				return other == nil || !steps(label, other)
			})
		}
		return a.Kind == types.End || steps(a, b)
	}
	return alike(types.Opposite(a), b)
}
