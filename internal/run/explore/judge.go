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
	s := newJudgesSearch(ctx, m)
	var j machine.Judgement
	limit := machine.Try(func() {
		s.useCatalogOf(m)
		start := s.catalog.Capture(m)
		j.Verdicts = s.verdictsWithoutSearch(start)
		j.Work = s.sequential.state.Work
		if j.Work < work { // or else a search would not get far
			s.judgeFrom(start, work, &j)
		}
	})
	if limit == machine.WorkLimit {
		machine.Try(func() { judgeMainApart(ctx, m, work, &j) })
	}
	return j
}

func newJudgesSearch(ctx context.Context, m *machine.Machine) *search {
	s := newSearch(ctx, m.Program(), Options{MaxStates: math.MaxInt32, Work: math.MaxInt, Memory: judgeMemory})
	s.early.nextCheck = math.MaxInt
	return s
}

func (s *search) judgeFrom(start *machine.Snapshot, work int, j *machine.Judgement) {
	s.Work = work
	s.catalog.SetBudget(s.ctx, machine.Limits{Work: work, Memory: judgeMemory})
	defer func() { j.Work += s.work() }()
	s.begin(start)
	s.complete()
	s.addEndings(j, start)
}

// judgeMainApart searches again without the processes that have nothing to do with main. They cannot get it
// out of a livelock, but one that counts for ever keeps the whole from repeating.
func judgeMainApart(ctx context.Context, m *machine.Machine, work int, j *machine.Judgement) {
	s := newJudgesSearch(ctx, m)
	s.useCatalogOf(m)
	start := s.catalog.Capture(m)
	linked := linkedToMain(start)
	if len(linked) == 0 || len(linked) == len(start.Processes) {
		return
	}
	start.Processes = linked
	var apart machine.Judgement
	defer func() { j.Work += apart.Work }()
	s.judgeFrom(start, work, &apart)
	for _, v := range apart.Verdicts {
		if v.Kind == machine.Livelocked {
			j.Verdicts = append(j.Verdicts, v)
			j.Endless = true
		}
	}
}

// linkedToMain returns main, if it has not ended, and each process that a chain of shared references joins to it.
func linkedToMain(all *machine.Snapshot) []machine.ProcessSnapshot {
	if len(all.Processes) == 0 || !all.Processes[0].Main {
		return nil
	}
	// The places come first in this graph, and then the processes.
	neighbours := make([][]int32, len(all.Places)+len(all.Processes))
	join := func(from int, places []int32) {
		for _, at := range places {
			neighbours[from] = append(neighbours[from], at)
			neighbours[at] = append(neighbours[at], int32(from))
		}
	}
	for at, place := range all.Places {
		for _, message := range place.Messages {
			join(at, message.Places)
		}
	}
	for i, p := range all.Processes {
		join(len(all.Places)+i, p.Places)
	}
	reached := make([]bool, len(neighbours))
	for pending := []int32{int32(len(all.Places))}; len(pending) > 0; {
		next := take(&pending, false)
		if !reached[next] {
			reached[next] = true
			pending = append(pending, neighbours[next]...)
		}
	}
	var linked []machine.ProcessSnapshot
	for i, p := range all.Processes {
		if reached[len(all.Places)+i] {
			linked = append(linked, p)
		}
	}
	return linked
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
