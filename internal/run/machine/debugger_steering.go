package machine

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

// steering is the state of a [Debugger] that moves one process in the scheduler's place.
type steering struct {
	chosen   *process
	arm      Arm            // that chosen is to take, until it has
	observed map[int32]bool // the moves, by pc, at which chosen has looked at what others have done
	handOver bool           // chosen has been changed from outside
}

// Scheduled is the process to steer, to leave the run to the scheduler.
const Scheduled = -1

// A handOver unwinds the scheduler, or the steering of a process.
type handOver struct{}

// Steer lets one process move alone from now on, until it has to wait, or goes round a loop that others could end.
// Then the scheduler takes over again. The arm is one of the process's [Debugger.Arms], or zero.
func (d *Debugger) Steer(number int, arm Arm) {
	d.arm, d.observed = arm, map[int32]bool{}
	if p := d.process(number); p != d.chosen {
		d.chosen, d.handOver = p, true
	}
}

// Choosing reports whether the steered process has yet to come to the arm that it is to take.
func (d *Debugger) Choosing() bool { return d.chosen != nil && d.arm != Arm{} }

func (d *Debugger) drive() (ended bool) {
	for part := func() bool { return d.m.run(d.options.Schedule) }; !finishes(func() { ended = part() }); {
		part = d.takeOver
	}
	d.rename()
	return ended
}

func finishes(part func()) (finished bool) {
	defer func() {
		if stop := recover(); stop != nil && stop != (handOver{}) {
			panic(stop)
		}
	}()
	part()
	return true
}

// takeOver lines the processes up afresh, since those that were having their turn stand in no line.
func (d *Debugger) takeOver() bool {
	m := d.m
	if at := d.crash; d.now.Kind == Faulting { // a choice that was made again might take another arm
		if at.process.status == poised {
			m.count(Move{process: at.process})
		}
		m.raise(at.process, at.pc, at.reason)
	}
	all := m.byNumber()
	for _, p := range all {
		p.unlist()
	}
	for _, p := range all {
		m.file(p)
	}
	for m.movingAt = -1; d.chosen != nil; {
		d.handOver = false
		d.moveChosen()
	}
	d.handOver = false
	return m.follow(d.restOfSchedule()) && m.runFairly()
}

func (d *Debugger) moveChosen() {
	p := d.chosen
	switch p.status {
	case computing:
		d.m.Do(Move{process: p})
	case ended:
		d.chosen = nil
		if slices.ContainsFunc(d.m.processes, d.willMove) {
			d.offer(Moment{Kind: Gone, Process: p.number})
		}
	case poised:
		moves := d.movesOf(p)
		if len(moves) == 0 || d.observed[p.pc] {
			d.chosen = nil
			return
		}
		d.observed[p.pc] = d.observes(p.op)
		d.m.Do(d.m.pick(p, moves))
	}
}

// movesOf returns the moves of the steered process: only that of the arm which it is to take, if that is ready.
func (d *Debugger) movesOf(p *process) []Move {
	if arm := d.arm; arm.pc == p.pc {
		d.arm = Arm{}
		moves := d.m.options(p, true)
		if i := slices.IndexFunc(moves, func(move Move) bool { return move.sideOf(p) == arm.side }); i >= 0 {
			return moves[i : i+1]
		}
	}
	return d.m.options(p, false)
}

// observes reports whether what follows a move that need not wait can depend on other processes.
func (d *Debugger) observes(op code.Opcode) bool {
	switch op {
	case code.OpSpawn, code.OpSend, code.OpPrint:
		return false
	case code.OpGive:
		return d.m.program.Has[code.OpClose]
	}
	return true
}

// restOfSchedule returns the fixed moves that are still to be made, or none if the run has left them.
func (d *Debugger) restOfSchedule() schedule.Schedule {
	if d.m.numbered == nil {
		return nil
	}
	rest := d.options.Schedule
	for _, made := range d.m.schedule {
		for left := made.Count; left > 0; {
			if len(rest) == 0 || !rest[0].Allows(made.Move) {
				return nil
			}
			count := min(left, rest[0].Count)
			rest, left = rest.After(count), left-count
		}
	}
	return rest
}
