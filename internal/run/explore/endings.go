package explore

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/state"
	"github.com/metaphor/metaphor/syntax"
)

// An ending has the verdicts of docs/verdicts.md on the processes that a component still has.
// Those that states have dropped on the way were judged then.
type ending struct {
	verdicts []verdict
	main     mainEnd
}

// A mainEnd says how main may fare, which decides whether the other processes are judged at all.
type mainEnd struct {
	returns bool
	lives   bool // it returns, or goes on; so it neither is deadlocked nor has faulted
}

// allows reports whether a kind of verdict counts in a run in which main fares so.
func (m mainEnd) allows(kind machine.Kind) bool {
	switch kind {
	case machine.Leaked:
		return m.lives
	case machine.Runaway, machine.Idle, machine.Unread:
		return m.returns
	}
	return true
}

// mainEndAt is for a state from which the search has not gone on, or in which main has left.
func mainEndAt(fate state.MainFate) mainEnd {
	return mainEnd{returns: fate == state.MainReturned, lives: fate != state.MainCrashed && fate != state.MainStuck}
}

type verdict struct {
	finding
	member    int32          // of the ending's first state, or -1 for a main that has left it
	shape     *machine.Shape // in which it waits for ever
	loopDepth int32          // or else that of its loop, and the functions that run there
	loop      []int32
}

// The endings that most final states have.
var (
	mainReturns = &ending{main: mainEnd{returns: true, lives: true}}
	mainFails   = &ending{}
)

func (s *search) endingOf(part *component) *ending {
	n := &s.nodes[part.first]
	switch {
	case !part.loops && n.main == state.MainReturned:
		return mainReturns
	case !part.loops && n.main != state.MainAwaitsIdle:
		return mainFails
	case s.endings[part.first] != nil:
	case part.loops:
		s.endings[part.first] = s.judgeLoop(part.first)
	default: // nothing moves, so main waits in vain
		at := s.sequential.state
		at.Load(n.key)
		s.endings[part.first] = &ending{verdicts: []verdict{waitsForEver(machine.Deadlocked, -1, at.Main.Shape)}}
	}
	return s.endings[part.first]
}

func waitsForEver(kind machine.Kind, member int32, shape *machine.Shape) verdict {
	return verdict{finding: finding{Trouble: machine.Trouble{Span: shape.Span, Kind: kind}}, member: member, shape: shape}
}

// A judge gives the verdicts on one loop with no way out.
type judge struct {
	*search
	orbits   orbits
	at       *state.State // the loop's first state
	idleness state.Idleness
}

func (s *search) judgeLoop(first int32) *ending {
	j := &judge{search: s, orbits: s.follow(first), at: s.sequential.state}
	j.at.Load(s.nodes[first].key)
	j.idleness = j.at.FindIdle(func(member int32) (moves, serves bool) {
		o := j.orbits.of(member)
		return o.moves || o.mortal, j.serves(member)
	})
	e := &ending{main: mainEndAt(j.at.Main.Fate)}
	for member := range j.at.Members() {
		if !j.orbits.of(member).mortal {
			e.verdicts = append(e.verdicts, j.verdictsOn(member)...)
		}
	}
	if slices.ContainsFunc(e.verdicts, func(v verdict) bool { return v.Kind == machine.Deadlocked }) {
		e.main.lives = false
	}
	e.verdicts = slices.DeleteFunc(e.verdicts, func(v verdict) bool {
		return !e.main.allows(v.Kind) || s.SkipLeaks && v.Kind >= machine.Leaked
	})
	return e
}

// serves reports whether a member keeps moving in a loop that has no way to return, and is not silent.
func (j *judge) serves(member int32) bool {
	o := j.orbits.of(member)
	if o.mortal || !o.moves || !o.signals {
		return false
	}
	view, _ := j.catalog.ViewLoop(j.at.Member(member).Shape, o.depth)
	return !view.CanReturn
}

// verdictsOn takes a member that can no longer end.
func (j *judge) verdictsOn(index int32) []verdict {
	member := j.at.Member(index)
	switch {
	case member.Shape == nil:
		return []verdict{{finding: finding{Trouble: machine.Trouble{Span: member.Crash, Kind: machine.Uncaught}}, member: index}}
	case j.serves(index):
		return nil
	case j.orbits.of(index).moves && member.IsMain:
		return []verdict{j.spins(machine.Livelocked, index)}
	case j.orbits.of(index).moves:
		return []verdict{j.spins(machine.Runaway, index)}
	case member.IsMain && j.idleness.AwaitsIdle(index):
		return nil
	case member.IsMain:
		return []verdict{waitsForEver(machine.Deadlocked, index, member.Shape)}
	}
	var verdicts []verdict
	if !j.idleness.Is(index) {
		verdicts = append(verdicts, waitsForEver(machine.Leaked, index, member.Shape))
	} else if !member.Shape.InLibrary {
		verdicts = append(verdicts, waitsForEver(machine.Idle, index, member.Shape))
	}
	for _, tag := range member.Unread {
		verdicts = append(verdicts, verdict{finding: finding{machine.Trouble{Kind: machine.Unread}, tag}, member: index})
	}
	return verdicts
}

// spins places a verdict at the first communication of a member's loop, or else at the call by which that goes round.
func (j *judge) spins(kind machine.Kind, index int32) verdict {
	o, shape := j.orbits.of(index), j.at.Member(index).Shape
	v := verdict{member: index, loopDepth: o.depth}
	v.Kind = kind
	view, _ := j.catalog.ViewLoop(shape, o.depth)
	v.loop = append(v.loop, view.Function)
	found, isFirst := false, false
	for from := range o.communications {
		view, _ := j.catalog.ViewLoop(from, o.depth)
		v.loop = append(v.loop, view.Function)
		if !found || view.First && !isFirst || view.First == isFirst && inSource(from.Span, v.Span) < 0 {
			v.Span = from.Span
			found, isFirst = true, view.First
		}
	}
	if !found {
		v.Span = j.catalog.RepeatingCall(shape, o.depth)
	}
	return v
}

func inSource(a, b syntax.Span) int {
	if a.Start != b.Start {
		return a.Start - b.Start
	}
	return a.End - b.End
}
