package tidy

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/helpers"
	"github.com/metaphor/metaphor/translate/internal/paper"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/plain"
	"github.com/metaphor/metaphor/translate/internal/prepare"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// features says which helpers a tidy program gets, so that it has to show only what it needs.
type features struct {
	wait        bool // a thread asks from an actor of its own
	bounded     bool // a channel may be full or closed
	chooses     bool // the program has the paper's choose
	coordinated bool // it has another choice, or one among such channels, or lets time pass

	// The rest matter only to a coordinator.
	meets     bool // a channel may have no room
	declared  bool // the configuration has buffers
	boxed     bool // a channel must be one reference, to be printed or declared
	lendsLots bool // a channel has a coordinator whose lots start from the common one's
	tickets   bool // one coordinator keeps channels of several types
}

// An actorsPlan is what a program needs of its channels.
type actorsPlan struct {
	features features
	channels *plain.Families      // only with a coordinator
	once     map[syntax.Node]bool // see takenOnce
	numbered map[syntax.Node]bool // see pilingUp
}

// planActors picks the helpers for a program, which it returns with nothing hiding what they call.
func planActors(program *pass.Program) (*pass.Program, *actorsPlan, error) {
	s := &actorsPlan{}
	needs := &s.features
	needs.bounded = plain.HasGoChannels(program)
	needs.chooses = program.Uses(IsPrim(syntax.Choose))
	needs.coordinated = plain.IsTimed(program) || program.Uses(Is[*syntax.Choice]) || needs.chooses && needs.bounded

	program, err := pass.Then(prepare.Unhide("fail", "sleep"), prepare.ForSharedParameter, prepare.ForRecover)(program)
	if err != nil {
		return nil, nil, err
	}
	switch {
	case needs.coordinated:
		s.planCoordinators(program)
	case !needs.bounded:
		s.once = takenOnce(program)
	}
	return program, s, nil
}

func (s *actorsPlan) planCoordinators(program *pass.Program) {
	s.channels = plain.FindFamilies(program, true)
	for _, pair := range s.channels.Pairs {
		pair[0].Shared = true
		pair[1].Shared = true
	}
	s.numbered = pilingUp(program, s.channels)
	needs := &s.features
	for _, f := range s.channels.ByClass {
		needs.lendsLots = needs.lendsLots || f.BorrowsLots()
		needs.meets = needs.meets || f.MayMeet
		needs.declared = needs.declared || f.Declared
		needs.boxed = needs.boxed || f.Declared || f.Shown
	}
}

func (s *actorsPlan) library() *pass.Library {
	flags := helpers.Flags{}
	var files []string
	switch {
	case s.features.coordinated:
		flags = s.channels.HelperFlags()
		flags["lendsLots"] = s.features.lendsLots
		flags["numbered"] = len(s.numbered) > 0
		flags["meets"] = s.features.meets
		flags["declared"] = s.features.declared
		flags["boxed"] = s.features.boxed
		flags["tickets"] = s.features.tickets
		files = []string{"tidy_coordinator.lact", "lots.lact"}
	case s.features.bounded:
		files = []string{"tidy_bounded.lact"}
	case s.features.chooses:
		files = []string{"tidy_choosable.lact", "either.lact", "lots.lact"}
	default:
		files = []string{"tidy_channel.lact"}
	}
	flags["wait"] = s.features.wait
	files = append(files, "tidy_signal.lact", "tidy_queue.lact", "recover.lact", "comparisons.lch")
	return pass.LoadLibrary(flags, files...)
}

// makesShared reports whether n makes a channel that the program's one coordinator keeps, or lends a lot to.
func (s *actorsPlan) makesShared(n syntax.Node) bool {
	makesChannel := IsPrim(syntax.NewCh)(n) || IsPrim(syntax.NewChOf)(n)
	return s.features.coordinated && makesChannel && s.channels.FamilyAt(n).UsesCommonLock()
}

// sharedTypes returns the types of the values that n has the program's one coordinator keep.
func (s *actorsPlan) sharedTypes(facts *check.Facts, n syntax.Node) (shared []*types.Type) {
	if buffer, ok := n.(*syntax.Buffer); ok {
		symbol, _ := facts.Symbol(buffer.Name)
		return elementOf(symbol.Type)
	}
	if s.makesShared(n) {
		return elementOf(facts.TypeOf(n))
	}
	for _, channel := range chosenChannels(n) {
		if s.channels.FamilyAt(channel).UsesCommonLock() {
			shared = append(shared, elementOf(facts.TypeOf(syntax.Unparen(channel)))...)
		}
	}
	return shared
}

// heardTypes is what a thread hears without wait. If channels answer every request, the type of each
// one that it uses is in its mailbox's, even if it only closes it.
func (s *actorsPlan) heardTypes(facts *check.Facts, n syntax.Node) []*types.Type {
	if !s.features.bounded && !s.features.coordinated {
		return paper.TakenTypes(facts, n)
	}
	heard := slices.Clone(paper.CarriedBy(facts, n))
	for _, channel := range chosenChannels(n) {
		heard = append(heard, elementOf(facts.TypeOf(syntax.Unparen(channel)))...)
	}
	if plain.IsClose(facts, n) {
		heard = append(heard, elementOf(facts.TypeOf(n).Args[0])...)
	}
	if s.features.coordinated {
		heard = append(heard, s.sharedTypes(facts, n)...)
	}
	return heard
}

// chosenChannels returns the channels of the paper's choose, or that of an arm of a choice.
func chosenChannels(n syntax.Node) []syntax.Expr {
	if IsPrim(syntax.Choose)(n) {
		return n.(*syntax.Prim).Args
	}
	if o, ok := n.(*syntax.Offer); ok && OfferedChannel(o) != nil {
		return []syntax.Expr{OfferedChannel(o)}
	}
	return nil
}

// elementOf returns the type that a channel type carries, and nothing for any other type.
func elementOf(channel *types.Type) []*types.Type {
	if channel == nil || channel.Kind != types.Chan {
		return nil
	}
	return channel.Args[:1]
}
