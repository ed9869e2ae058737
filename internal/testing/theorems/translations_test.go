//go:build !race

package theorems

import (
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// translated returns a translation as a user would have it: parsed and checked again from its text.
func (s *subject) translated(to translate.Target) (*subject, error) {
	out, err := translate.File(s.Result, to)
	if err != nil {
		return nil, violated(string(to)+": is refused", "%v\n\n%s", err, s.File.Text)
	}
	return loadTranslation(out.Text, out.Calculus), nil
}

func loadTranslation(text string, c syntax.Calculus) *subject {
	s := load(text, c)
	s.isTranslation = true
	return s
}

// isFaithful claims that out is what the paper promises of a translation of s.
func (out *subject) isFaithful(s *subject, to translate.Target, seen tally) error {
	err := out.checks()
	if err == nil {
		err = out.hasNoNewWarnings(s)
	}
	if err == nil {
		err = out.keepsComments(s)
	}
	if err == nil {
		err = out.hasTranslatedTypes(s, to)
	}
	if err == nil {
		err = sameOutcomes(s.outcomes(), out.outcomes(), seen)
	}
	if err == nil {
		err = out.hasNoNewLivelock(s)
	}
	if err == nil && s.isTimed() {
		if err = sameOutcomes(s.outcomesWith(explore.TimeoutsLast), out.outcomesWith(explore.TimeoutsLast), seen); err != nil {
			return within(string(to)+", with time-outs last", out, err)
		}
	}
	return within(string(to), out, err)
}

// hasNoNewWarnings goes by their codes, since a specialised definition repeats its warnings.
func (out *subject) hasNoNewWarnings(s *subject) error {
	for _, d := range out.Diagnostics {
		if !slices.ContainsFunc(s.Diagnostics, func(old syntax.Diagnostic) bool { return old.Code == d.Code }) {
			return violated("has a new warning", "%s", out.describe(d))
		}
	}
	return nil
}

func (out *subject) keepsComments(s *subject) error {
	missing := map[string]int{}
	for file, sign := range map[*syntax.File]int{s.File: 1, out.File: -1} {
		for _, item := range file.Items {
			for _, comment := range item.Comments {
				missing[item.Text[comment.Start:comment.End]] += sign
			}
		}
	}
	for comment, count := range missing {
		if count > 0 {
			return violated("loses a comment", "%s\n\nof\n%s", comment, s.File.Text)
		}
	}
	return nil
}

// translateFaithfully follows a route of translations, and makes the claims at each stop.
func (s *subject) translateFaithfully(seen tally, route ...translate.Target) error {
	if len(route) == 0 {
		return nil
	}
	out, err := s.translated(route[0])
	if err == nil {
		err = out.isFaithful(s, route[0], seen)
	}
	if err != nil {
		return err
	}
	return within(string(route[0]), out, out.translateFaithfully(seen, route[1:]...))
}

const timeMatters = "translations of a program that has fewer outcomes with time-outs last"

func isTidy(to translate.Target) bool { return strings.HasPrefix(string(to), "tidy-") }

func everyTranslationIsFaithful(s *subject, seen tally) error {
	random := s.random()
	for _, to := range translate.Targets(s.Result) {
		if isTidy(to) && random.IntN(2) > 0 && *programs <= enough { // to keep the default run quick
			continue
		}
		seen["to "+string(to)]++
		if s.isTimed() && len(s.outcomesWith(explore.TimeoutsLast).lacks(s.outcomes())) > 0 {
			seen[timeMatters]++
		}
		if err := s.translateFaithfully(seen, to); err != nil {
			return err
		}
	}
	return nil
}

func TestTranslationsKeepTypesAndOutcomes(t *testing.T) {
	holds(t, everyTranslationIsFaithful,
		"to channels", "to actors", "to actors-wait", "to one-channel-type", "to plain-channels", "to plain-receive", "to core",
		"to tidy-channels", "to tidy-actors", "to tidy-actors-wait", timeMatters)
}

const byPlainChannels = "routes by way of plain channels"

func TestThereAndBack(t *testing.T) {
	holds(t, func(s *subject, seen tally) error {
		if s.encodesChannels(translate.Actors) { // locks made of channels made of actors made of channels are slow to search
			if s.random().IntN(8) > 1 && *programs <= enough {
				return nil
			}
			seen[byPlainChannels]++
		}
		toActors := []translate.Target{translate.Actors, translate.ActorsWait}[s.random().IntN(2)]
		route := []translate.Target{toActors, translate.Channels}
		if s.File.Calculus == syntax.Actors {
			slices.Reverse(route)
		}
		seen[string(route[0]+" and "+route[1])]++
		return s.translateFaithfully(seen, route...)
	}, "actors and channels", "actors-wait and channels", "channels and actors", "channels and actors-wait", byPlainChannels)
}

const withError = "coalesced programs that have `error`"

func TestCoalescedProgramsNeverReachError(t *testing.T) {
	holds(t, func(s *subject, seen tally) error {
		if s.File.Calculus == syntax.Actors { // its mailboxes become channels of several types
			var err error
			if s, err = s.translated(translate.Channels); err != nil {
				return err
			}
		}
		out, err := s.translated(translate.OneChannelType)
		if err != nil {
			return err
		}
		return out.neverReachesError(s, seen)
	}, withError)
}

// neverReachesError makes `error`, which loops, print a line and stop instead.
func (out *subject) neverReachesError(s *subject, seen tally) error {
	const alarm = "error was reached"
	found := false
	trapped := loadTranslation(rewrite(out.File, func(n syntax.Node) syntax.Node {
		def, ok := n.(*syntax.Def)
		if !ok || !s.isAdded(def.Name.Name, "error") {
			return n
		}
		found = true
		name := def.Name.Name
		return syntax.Parse("def "+name+`() = print("`+alarm+`"); let _ = 1 / 0 in `+name+"()", syntax.Channels).Items[0].Decl
	}), syntax.Channels)
	if !found {
		return nil
	}
	seen[withError]++
	if err := trapped.checks(); err != nil {
		return within("with a trap in error", trapped, err)
	}
	if trapped.outcomes().mentions(alarm) {
		return violated("reaches error", "%s", trapped.File.Text)
	}
	seen.decides(trapped.outcomes().complete)
	return nil
}

// isAdded reports whether a name in a translation of s is that of a helper, which is primed on a clash.
func (s *subject) isAdded(name, helper string) bool {
	_, isValue := s.Value(name)
	_, isType := s.Type(name)
	return strings.TrimRight(name, "'") == helper && !isValue && !isType
}
