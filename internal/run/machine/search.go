package machine

import (
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// search is the part of a machine that serves package explore.
type search struct {
	analysis *analysis
	reacher  reacher
	saver    saver
	loader   loader
	interned
	forced    []Move
	moving    []*process // see movers
	others    []*process
	spareLine line
	movingAt  int64 // the stamps when that was found
	stuckAt   int32 // where main was blocked when a saved state dropped it, or 0
}

// A Trouble is an uncaught fault, a leak, or else main blocked for good, at some place.
type Trouble struct {
	syntax.Span // in the file
	Fault, Leak bool
}

// Troubles returns what has gone wrong in the state just saved or loaded.
func (m *Machine) Troubles() []Trouble {
	var troubles []Trouble
	if m.stuckAt != 0 {
		troubles = append(troubles, Trouble{Span: m.program.spans[m.stuckAt]})
	}
	for _, pc := range m.faultSites() {
		troubles = append(troubles, Trouble{Span: m.program.spans[pc], Fault: true})
	}
	return troubles
}

// Unwatched returns the faults in the state that a watch may yet return.
func (m *Machine) Unwatched() []Trouble {
	var troubles []Trouble
	for _, at := range m.unwatched {
		troubles = append(troubles, Trouble{Span: m.program.spans[at.pc], Fault: true})
	}
	return troubles
}

// Watched reports whether a watch has returned a fault since the machine was started or loaded.
func (m *Machine) Watched() bool { return m.watched }

// Printed returns the lines printed since the machine was started or loaded.
func (m *Machine) Printed() []string { return m.output }

// Ending returns the outcome of a run that ends in this state, but for its Output.
func (m *Machine) Ending() schedule.Outcome {
	outcome := schedule.Outcome{Finished: m.finished, Fault: m.faulted}
	if m.finished {
		outcome.Value = m.show(m.result)
	}
	return outcome
}

// Record returns the schedule of the run that drive makes, which must begin with [Machine.Start].
func (m *Machine) Record(drive func()) schedule.Schedule {
	m.recording = true
	defer func() { m.recording, m.schedule = false, nil }()
	drive()
	return m.schedule
}

// Reload saves the state and loads it again, as a search would, but keeps the processes' numbers.
func (m *Machine) Reload() (key string) {
	key = string(m.Save())
	var numbers []int
	for _, p := range m.saver.processes {
		numbers = append(numbers, p.number)
	}
	m.Load(key)
	for i, p := range m.processes {
		p.number, m.loader.loaded.processes[i].number = numbers[i], numbers[i]
	}
	return key
}

// Twin returns another machine for the same search. The two may run at once, and load each other's states.
func (m *Machine) Twin() *Machine {
	twin, known := New(m.ctx, m.program, m.limits), *m.futures()
	known.Machine, known.stops = twin, make([]*stop, len(known.stops))
	twin.analysis, twin.store, twin.untimed, twin.tracking = &known, m.store, m.untimed, m.tracking
	return twin
}

// Work returns how much of [Limits.Work] has been done.
func (m *Machine) Work() int { return m.work }

// Crowd returns how many processes the state just loaded has, and the most values in one of its places.
func (m *Machine) Crowd() (processes, backlog int) {
	for i := range m.loader.placeArena {
		backlog = max(backlog, m.loader.placeArena[i].len())
	}
	return len(m.processes), backlog
}

// A Site is a place in the source, with how many processes are about to move there.
type Site struct {
	syntax.Span
	Processes int
}

// Sites returns where some moves are, in their order. A move in the library counts at its caller.
func (m *Machine) Sites(moves []Move) (sites []Site) {
	index := map[syntax.Span]int{}
	for i, move := range moves {
		if i > 0 && move.process == moves[i-1].process {
			continue
		}
		f := m.futures().innermost(move.process)
		pc := f.pc
		for f.base > 1 && m.program.functionAt(pc).inLibrary {
			f = m.analysis.outer(move.process, f)
			pc = f.pc - 1
		}
		span := m.program.spans[pc]
		if _, known := index[span]; !known {
			index[span], sites = len(sites), append(sites, Site{Span: span})
		}
		sites[index[span]].Processes++
	}
	return sites
}
