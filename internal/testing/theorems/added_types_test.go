//go:build !race

package theorems

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// The paper has no figures for Go's and Erlang's forms. These rules are from docs/translations.md.

// withMarkers is what time-outs add to §7.2: a mailbox for C holds Mail(C).
func withMarkers(mail string) typeRule {
	return func(t *types.Type) *types.Type {
		if c, _ := t.Effects(); c != nil {
			parts := slices.Clone(t.Args)
			parts[len(parts)-2] = types.Named(types.Data, mail, 0, c)
			return t.WithArgs(parts...)
		}
		return t
	}
}

// encodedChannels leaves a channel's type open, since its encoding depends on how it is used.
func encodedChannels(t *types.Type) *types.Type {
	if t.Kind == types.Chan {
		return open
	}
	return t
}

// encodesChannels reports whether a translation of s goes by way of plain channels.
func (s *subject) encodesChannels(to translate.Target) bool {
	if to != translate.Actors && to != translate.ActorsWait {
		return to == translate.PlainChannels
	}
	return s.isTimed() || slices.Contains(translate.Targets(s.Result), translate.PlainChannels)
}

func (s *subject) isTimed() bool {
	return slices.ContainsFunc(nodes(s.File), func(n syntax.Node) bool {
		offer, isOffer := n.(*syntax.Offer)
		name, isName := n.(*syntax.Var)
		return isOffer && offer.Op == syntax.After || isName && name.Name == "sleep"
	})
}

// takes reports whether a definition has gained a parameter for what the program shares: the lots, or the common lock.
func (out *subject) takes(name, shared string) bool {
	symbol, _ := out.Value(name)
	def, ok := out.File.Items[symbol.Item].Decl.(*syntax.Def)
	return ok && slices.ContainsFunc(def.Params, func(p syntax.Pattern) bool {
		return strings.TrimRight(syntax.PrintNode(p, 100), "'") == shared
	})
}

// renamed returns what a translation calls a name of s. It primes one that hides a built-in that it needs.
func renamed(name string, translated map[string]*types.Type) string {
	if _, hides := syntax.Spelt(syntax.Function, name); hides && translated[name] == nil {
		return name + "'"
	}
	return name
}

// sameName allows for the same renaming of a type.
func sameName(got, want string) bool {
	return got == want || strings.TrimRight(got, "'") == "Ending" && strings.TrimRight(want, "'") == "Ending"
}
