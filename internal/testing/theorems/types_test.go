//go:build !race

package theorems

import (
	"slices"
	"unicode"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// The translations of types are written here from the paper's figures, apart from package translate.
// A part that a figure leaves to the context is open, and any type will do there.
var open = types.InvalidType

// A typeRule translates the outside of a type, whose parts have been translated.
type typeRule func(*types.Type) *types.Type

func (rule typeRule) apply(t *types.Type) *types.Type {
	parts := make([]*types.Type, len(t.Args))
	for i, part := range t.Args {
		parts[i] = rule.apply(part)
	}
	return rule(t.WithArgs(parts...))
}

// saveQueue is §7.2: ⟦A -{C}-> B⟧ = ⟦A⟧ -{⟦C⟧}-> List(⟦C⟧) -{⟦C⟧}-> ⟦B⟧ * List(⟦C⟧).
func saveQueue(t *types.Type) *types.Type {
	if t.Kind != types.Func {
		return t
	}
	c, r := t.Effects()
	queue := types.New(types.List, c)
	return types.New(types.Func, t.Args[0], types.New(types.Func, queue, types.New(types.Product, t.Args[1], queue), c, r), c, r)
}

// mailboxesAsChannels is §5: ⟦ActorRef(C)⟧ = ChanRef(⟦C⟧), ⟦A -{C}-> B⟧ = ⟦A⟧ -> ChanRef(⟦C⟧) -> ⟦B⟧.
// With wait a reference is two channels, which may be boxed in a third. With watch, the second
// carries a report of how the actor ended.
func mailboxesAsChannels(withWait, withWatch, boxed bool) typeRule {
	return func(t *types.Type) *types.Type {
		c, r := t.Effects()
		if c == nil {
			return t
		}
		reference := types.New(types.Chan, c)
		if withWatch {
			r = open
		}
		if withWait || withWatch {
			reference = types.New(types.Product, reference, types.New(types.Chan, r))
		}
		if boxed {
			reference = types.New(types.Chan, reference)
		}
		if t.Kind == types.Actor {
			return reference
		}
		return types.New(types.Func, t.Args[0], types.New(types.Func, reference, t.Args[1]))
	}
}

// coalesced is Appendix A: ⟦ChanRef(A)⟧ = ChanRef(τ). Variables may have been specialised.
func coalesced(carried func(a *types.Type) *types.Type) typeRule {
	return func(t *types.Type) *types.Type {
		switch t.Kind {
		case types.Var:
			return open
		case types.Chan:
			return types.New(types.Chan, carried(t.Args[0]))
		}
		return t
	}
}

// channelsAsActors is §6 and §7.1: ⟦ChanRef(A)⟧ = ActorRef(⟦A⟧ + ActorRef(⟦A⟧)), where with wait the
// taker also ends with ⟦A⟧. The protocol for choose has a type of requests of its own.
func channelsAsActors(withWait, withChoose bool) typeRule {
	return func(t *types.Type) *types.Type {
		switch {
		case t.Kind == types.Func:
			return types.New(types.Func, t.Args[0], t.Args[1], open, open)
		case t.Kind != types.Chan:
			return t
		case withChoose:
			return types.New(types.Actor, open, open)
		}
		taker := types.New(types.Actor, t.Args[0], open)
		if withWait {
			taker = types.New(types.Actor, t.Args[0], t.Args[0])
		}
		return types.New(types.Actor, types.New(types.Sum, t.Args[0], taker), open)
	}
}

// typeRules returns the rules that take the types of s to those of out, in order.
func (out *subject) typeRules(s *subject, to translate.Target) (rules []typeRule) {
	selective := slices.ContainsFunc(nodes(s.File), func(n syntax.Node) bool { _, ok := n.(*syntax.Select); return ok })
	if selective && to != translate.Core {
		rules = append(rules, saveQueue)
		if mail := out.added(s, "Mail"); mail != nil {
			rules = append(rules, withMarkers(mail.Name))
		}
	}
	if s.encodesChannels(to) {
		rules = append(rules, encodedChannels)
	}
	if to == translate.Actors || to == translate.OneChannelType {
		all := out.added(s, "Any")
		rules = append(rules, coalesced(func(a *types.Type) *types.Type {
			if all == nil {
				return a
			}
			return types.Named(types.Data, all.Name, 0)
		}))
	}
	switch to {
	case translate.Channels:
		rules = append(rules, mailboxesAsChannels(s.uses(syntax.Wait), out.added(s, "runActor") != nil || out.added(s, "runMain") != nil, out.added(s, "open") != nil))
	case translate.Actors, translate.ActorsWait:
		rules = append(rules, channelsAsActors(to == translate.ActorsWait, s.uses(syntax.Choose)))
	}
	return rules
}

func (s *subject) uses(op syntax.Op) bool {
	return slices.ContainsFunc(nodes(s.File), func(n syntax.Node) bool {
		prim, ok := n.(*syntax.Prim)
		return ok && prim.Op == op
	})
}

// added returns the helper that the translation of s has added, or nil.
func (out *subject) added(s *subject, helper string) *check.Symbol {
	for item := range out.File.Items {
		for _, symbol := range out.Declared(item) {
			if s.isAdded(symbol.Name, helper) {
				return &symbol
			}
		}
	}
	return nil
}

// signatures returns the type of each definition, and under "main" that of the program's value.
func (s *subject) signatures() map[string]*types.Type {
	all := map[string]*types.Type{}
	for item := range s.File.Items {
		for _, symbol := range s.Declared(item) {
			if symbol.Kind == check.Definition {
				all[symbol.Name] = symbol.Type
			}
		}
	}
	if value := s.valueType(); value != nil {
		all["main"] = value
	}
	return all
}

// valueType returns the type of main's value, or nil if the program is a config without a main.
func (s *subject) valueType() (value *types.Type) {
	item, _ := s.Main()
	syntax.Inspect(s.File.Items[item].Decl, func(n syntax.Node) bool {
		var body syntax.Expr
		switch n := n.(type) {
		case *syntax.Def:
			body = n.Body
		case *syntax.Thread:
			if n.Main {
				body = n.Body
			}
		case *syntax.Actor:
			if n.Main {
				body = n.Body
			}
		}
		if body != nil {
			value = s.Facts(item).TypeOf(body)
		}
		_, isExpr := n.(syntax.Expr)
		return !isExpr
	})
	return value
}

// hasTranslatedTypes claims that if Γ ⊢ M : A in s, then ⟦Γ⟧ ⊢ ⟦M⟧ : ⟦A⟧ in out.
func (out *subject) hasTranslatedTypes(s *subject, to translate.Target) error {
	if isTidy(to) {
		return out.hasSameData(s)
	}
	rules, inferred := out.typeRules(s, to), out.signatures()
	for name, want := range s.signatures() {
		for _, rule := range rules {
			want = rule.apply(want)
		}
		for _, copied := range s.copiesOf(name, inferred, to) {
			got := inferred[copied]
			if got != nil && name != "main" && out.takes(copied, "lots") && s.uses(syntax.Choose) {
				got = got.Args[1]
			}
			if got != nil && name != "main" && s.encodesChannels(to) && out.takes(copied, "commonLock") {
				got = got.Args[1]
			}
			if got == nil || !generalises(got, want) {
				return violated("has another type", "%s : %v\nwhich is not as general as %v", copied, got, want)
			}
		}
	}
	return nil
}

// hasSameData claims that main's value keeps its type, but for the references and functions in it.
// No figure gives a tidy translation's types: they depend on how each function is used.
func (out *subject) hasSameData(s *subject) error {
	want, got := s.valueType(), out.valueType()
	if want == nil {
		return nil
	}
	want = typeRule(func(t *types.Type) *types.Type {
		if slices.Contains([]types.Kind{types.Func, types.Actor, types.Chan, types.Var}, t.Kind) {
			return open
		}
		return t
	}).apply(want)
	if got == nil || !generalises(got, want) {
		return violated("has another type", "main : %v\nwhich is not as general as %v", got, want)
	}
	return nil
}

// copiesOf returns the names of a definition in a translation. Coalescing may copy f as fInt and fBool.
func (s *subject) copiesOf(name string, translated map[string]*types.Type, to translate.Target) (copies []string) {
	for other := range translated {
		if _, old := s.Value(other); !old && s.originalOf(other) == name {
			copies = append(copies, other)
		}
	}
	// A name that only its copies had is free for one of the two helpers in §6.
	isKept := translated[name] != nil && (to != translate.Actors || name != "body" && name != "drain")
	if copies == nil || isKept || to != translate.Actors && to != translate.OneChannelType {
		return []string{renamed(name, translated)}
	}
	return copies
}

// originalOf returns the longest name in s that a copy's name goes on from with a capital, or "".
func (s *subject) originalOf(copied string) (original string) {
	for i, letter := range copied {
		if _, declared := s.Value(copied[:i]); declared && unicode.IsUpper(letter) {
			original = copied[:i]
		}
	}
	return original
}

// generalises reports whether want is an instance of got, whatever its open parts.
func generalises(got, want *types.Type) bool {
	chosen := map[int][]*types.Type{}
	return fits(got, want, func(v, part *types.Type) bool {
		chosen[v.ID] = append(chosen[v.ID], part)
		return !slices.ContainsFunc(chosen[v.ID], func(earlier *types.Type) bool { return !fits(earlier, part, types.Equal) })
	})
}

// fits compares two types, and leaves the variables of the first to fitsVar.
func fits(a, b *types.Type, fitsVar func(v, part *types.Type) bool) bool {
	switch {
	case a.Kind == types.Invalid || b.Kind == types.Invalid:
		return true
	case a.Kind == types.Var:
		return fitsVar(a, b)
	case a.Kind != b.Kind || a.ID != b.ID || a.Kind == types.Data && !sameName(a.Name, b.Name):
		return false
	}
	return slices.EqualFunc(a.Args, b.Args, func(a, b *types.Type) bool { return fits(a, b, fitsVar) })
}
