package machine

import (
	"context"
	"iter"
	"slices"

	"github.com/metaphor/metaphor/internal/run/schedule"
)

// A Debugger makes the run that [Run] would, with the same code, and suspends it at chosen moments.
type Debugger struct {
	m       *Machine
	options Options
	resume  func() (struct{}, bool)
	close   func()
	suspend func(struct{}) bool
	wanted  func(*Moment) bool // set while it runs

	now      Moment
	crash    crash
	chosen   *process          // that moves in the scheduler's place
	handOver bool              // chosen has been changed from outside
	repeats  map[*process]bool // those that will come to their latest moment again
	earliest []*process        // the first few, ended ones too, so that names stay put

	Result *Result // once the run is over, unless Err is set
	Err    error
}

// A Moment is a point at which a run can be suspended.
type Moment struct {
	Kind    MomentKind
	Time    int // how many moments there have been
	Process int
	Depth   int // greater in a callee than in its caller
	Mark    *Mark
}

// A MomentKind says what is happening.
type MomentKind uint8

// The kinds of moment.
const (
	Reached  MomentKind = iota // a process is at a mark
	Faulting                   // a fault is about to stop it
	Gone                       // the process that was steered has ended, and others have not
	Over                       // nothing can move, or a limit was met
)

// Scheduled is the process to steer, to leave the run to the scheduler.
const Scheduled = -1

const namedForGood = 1000

// A handOver unwinds the scheduler, or the steering of a process.
type handOver struct{}

// NewDebugger returns a run of a program from [CompileForDebugger] that has yet to start. It must be closed.
func NewDebugger(ctx context.Context, p *Program, options Options) *Debugger {
	d := &Debugger{m: prepare(ctx, p, options), options: options, repeats: map[*process]bool{}}
	d.m.debugger, d.m.recording = d, len(options.Schedule) > 0
	d.m.onPoll = func(steps int) {
		if d.wanted != nil && options.Progress != nil {
			options.Progress(steps)
		}
	}
	d.resume, d.close = iter.Pull(func(suspend func(struct{}) bool) {
		d.suspend = suspend
		d.Result, d.Err = d.m.conduct(options, d.drive)
		d.now = Moment{Kind: Over, Time: d.now.Time + 1, Process: Scheduled}
	})
	return d
}

// Close ends the run.
func (d *Debugger) Close() { d.close() }

// Now returns the latest moment.
func (d *Debugger) Now() Moment { return d.now }

// RunUntil goes on to the next moment that is wanted, or until the run is over.
func (d *Debugger) RunUntil(wanted func(*Moment) bool) {
	d.wanted = wanted
	d.resume()
	d.wanted = nil
	d.rename()
}

// Steer lets one process move alone from now on, until it has to wait. Then the scheduler takes over again.
func (d *Debugger) Steer(number int) {
	if p := d.process(number); p != d.chosen {
		d.chosen, d.handOver = p, true
	}
}

// Fault describes the fault of a Faulting moment.
func (d *Debugger) Fault() Fault { return *d.m.describeCrash(d.crash, false) }

func (d *Debugger) process(number int) *process {
	if i := slices.IndexFunc(d.m.processes, func(p *process) bool { return p.number == number }); i >= 0 {
		return d.m.processes[i]
	}
	return nil
}

// notice is called before the instruction at pc has changed anything, so its turn can be cut short here.
func (d *Debugger) notice(p *process, pc int32, kind MomentKind, reason value) {
	if p.number == bootNumber {
		return
	}
	if len(d.repeats) > 0 && d.repeats[p] {
		delete(d.repeats, p)
		return
	}
	if n := len(d.earliest); n == 0 || n < namedForGood && p.number > d.earliest[n-1].number {
		d.earliest = append(d.earliest, p)
	}
	if d.m.numbered == nil && d.m.recording { // the schedule has been followed to its end
		d.m.recording, d.m.schedule = false, nil
	}
	p.pc, d.crash = pc, crash{process: p, pc: pc, reason: reason}
	d.offer(Moment{Kind: kind, Process: p.number, Depth: int(p.base), Mark: d.m.program.sites[pc].mark})
	if d.handOver {
		d.repeats[p] = true
		panic(handOver{})
	}
}

func (d *Debugger) offer(moment Moment) {
	moment.Time = d.now.Time + 1
	if d.now = moment; d.wanted(&d.now) && !d.suspend(struct{}{}) {
		panic(Cancelled)
	}
}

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
	m, p := d.m, d.chosen
	switch p.status {
	case computing:
		m.Do(Move{process: p})
	case ended:
		if d.chosen = nil; len(m.processes) > 0 {
			d.offer(Moment{Kind: Gone, Process: p.number})
		}
	default:
		if moves := m.options(p, false); len(moves) > 0 {
			m.Do(m.pick(p, moves))
		} else {
			d.chosen = nil
		}
	}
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

// rename gives out names in the order of creation, so that they do not depend on what has been looked at.
func (d *Debugger) rename() {
	d.m.names = names{}
	for _, p := range d.earliest {
		d.m.processName(p)
	}
	for _, c := range d.m.channels {
		d.m.placeName(c)
	}
}
