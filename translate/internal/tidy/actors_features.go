package tidy

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/plain"
	"github.com/metaphor/metaphor/translate/internal/prepare"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// A actorsPlan is what a program needs of its channels.
type actorsPlan struct {
	features features
	channels *plain.Families
	once     map[syntax.Node]bool // see takenOnce
}

// planActors picks the helpers for a program, which it returns with nothing hiding what they call.
func planActors(program *pass.Program) (*pass.Program, *actorsPlan, error) {
	s := &actorsPlan{features: features{Bounded: plain.HasGoChannels(program)}}
	s.features.Chooses = program.Uses(IsPrim(syntax.Choose))
	s.features.Coordinated = plain.IsTimed(program) || program.Uses(Is[*syntax.Choice]) || s.features.Chooses && s.features.Bounded
	program, err := pass.Then(prepare.Unhide("fail", "sleep"), prepare.ForSharedParameter, prepare.ForRecover)(program)
	if err == nil && !s.features.Bounded && !s.features.Coordinated {
		s.once = takenOnce(program)
	}
	if err != nil || !s.features.Coordinated {
		return program, s, err
	}
	s.channels = plain.FindFamilies(program, true)
	for _, pair := range s.channels.Pairs {
		pair[0].Shared, pair[1].Shared = true, true
	}
	s.features.Timed, s.features.Lingering = s.channels.Timed, s.channels.Lingering()
	for _, f := range s.channels.ByClass {
		s.features.Meets = s.features.Meets || f.MayMeet
		s.features.Declared = s.features.Declared || f.Declared
		s.features.Boxed = s.features.Boxed || f.Declared || f.Shown
	}
	return program, s, nil
}

func (s *actorsPlan) makesShared(n syntax.Node) bool {
	return s.features.Coordinated && (IsPrim(syntax.NewCh)(n) || IsPrim(syntax.NewChOf)(n)) && s.channels.FamilyAt(n).Shared
}
