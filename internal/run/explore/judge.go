package explore

import (
	"context"
	"math"
	"slices"

	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/state"
)

// judgeMemory bounds a search from the middle of a run, which has a budget of its own.
const judgeMemory = 256 << 20

// Judge is the [machine.Judge] of every run. It searches from the run's state, so that a run and a search cannot disagree.
func Judge(ctx context.Context, m *machine.Machine, work int) machine.Judgement {
	s := newSearch(ctx, m.Program(), Options{MaxStates: math.MaxInt32, Work: math.MaxInt, Memory: judgeMemory})
	s.early.nextCheck = math.MaxInt
	var j machine.Judgement
	machine.Try(func() {
		s.useCatalogOf(m)
		start := s.catalog.Capture(m)
		j.Verdicts = s.verdictsWithoutSearch(start)
		j.Work = s.sequential.state.Work
		if j.Work >= work { // so a search would not get far
			return
		}
		s.Work = work
		s.catalog.SetBudget(ctx, machine.Limits{Work: work, Memory: judgeMemory})
		defer func() { j.Work += s.work() }()
		s.begin(start)
		s.complete()
		s.addEndings(&j, start)
	})
	return j
}

// verdictsWithoutSearch judges the processes that nothing can wake, and the faults that nothing can watch.
func (s *search) verdictsWithoutSearch(start *machine.Snapshot) (verdicts []machine.Verdict) {
	at := s.sequential.state
	at.Restore(start)
	at.Encode()
	for _, event := range at.Events {
		isMoot := event.Kind != machine.Uncaught && at.Main.Fate == state.MainCrashed
		if event.Process >= 0 && !isMoot {
			verdicts = append(verdicts, machine.Verdict{Trouble: event.Trouble, Process: int(event.Process)})
		}
	}
	return verdicts
}

// addEndings adds what a complete search has shown: the verdicts that every run has, on processes that are already there.
func (s *search) addEndings(j *machine.Judgement, start *machine.Snapshot) {
	s.catalog.SetBudget(s.ctx, machine.Limits{Memory: judgeMemory})
	f := s.readFindings()
	j.Endless = !f.parts.of(0).ends
	isDeadlock := func(v machine.Verdict) bool { return v.Kind == machine.Deadlocked }
	part := &f.parts.all[0] // it leads to no other, so it is an ending
	s.walk(s.firstPath(part.first))
	numbers := s.sequential.state.Numbers()
	for _, v := range s.endingOf(part).verdicts {
		if v.member < 0 || v.Kind == machine.Unread {
			continue
		}
		number := int(numbers[v.member])
		i := slices.IndexFunc(start.Processes, func(p machine.ProcessSnapshot) bool { return p.Number == number })
		if i >= 0 && s.hasArrived(start.Processes[i].Shape, v) && f.isInEveryRun(v.finding) {
			j.Verdicts = append(j.Verdicts, machine.Verdict{Trouble: v.Trouble, Process: number})
		}
	}
	// Where main is bound to fail, the others are its victims.
	if !f.countsFrom(0, machine.Leaked) && !slices.ContainsFunc(j.Verdicts, isDeadlock) {
		j.Verdicts = slices.DeleteFunc(j.Verdicts, func(v machine.Verdict) bool { return v.Kind != machine.Uncaught })
	}
}

// hasArrived reports whether a process is already where a verdict will find it.
func (s *search) hasArrived(now *machine.Shape, v verdict) bool {
	if v.loop == nil || now == nil {
		return now == nil && v.Kind == machine.Uncaught || now != nil && v.shape != nil && now.Hash == v.shape.Hash
	}
	view, ok := s.catalog.ViewLoop(now, v.loopDepth)
	return ok && slices.Contains(v.loop, view.Function)
}
