package machine

import (
	"context"
	"iter"
	"slices"

	"github.com/metaphor/metaphor/internal/run/code"
)

// A Debugger makes the run that [Run] would, with the same code, and suspends it at chosen moments.
type Debugger struct {
	m       *Machine
	options Options
	resume  func() (struct{}, bool)
	close   func()
	suspend func(struct{}) bool
	wanted  func(*Moment) bool // set while it runs

	now   Moment
	crash crash
	steering
	repeats  map[*process]bool // those that will come to their latest moment again
	earliest []*process        // the first few, ended ones too, so that names stay put
	offered  []Trouble         // at the latest Judged moment
	focus    int               // a process that is listed, however many come before it
	returns  map[*process]shownReturn

	Interim *Result // at a Judged moment
	Result  *Result // once the run is over, unless Err is set
	Err     error
}

// A Moment is a point at which a run can be suspended.
type Moment struct {
	Kind    MomentKind
	Time    int // how many moments there have been
	Process int
	Depth   int        // greater in a callee than in its caller
	Mark    *code.Mark // that has been Reached
}

// A MomentKind says what is happening.
type MomentKind uint8

// The kinds of moment.
const (
	Reached   MomentKind = iota // a process is at a mark
	Returning                   // it is about to return from its innermost frame
	Comparing                   // it is in the middle of a long comparison
	Judged                      // the run will not end, or not soon, and a deadlock, a livelock or a leak is already certain
	Faulting                    // a fault is about to stop it
	Gone                        // the process that was steered has ended, and others can still move
	Over                        // nothing can move, or a limit was met
)

const namedForGood = 1000

// NewDebugger returns a run of a program from compile.ForDebugger that has yet to start. It must be closed.
func NewDebugger(ctx context.Context, p *code.Program, options Options) *Debugger {
	d := &Debugger{m: prepare(ctx, p, options), options: options, repeats: map[*process]bool{}, returns: map[*process]shownReturn{}}
	d.m.debugger, d.m.recording = d, len(options.Schedule) > 0
	d.m.onTrouble = d.offerTrouble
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
	if d.now.Kind != Over && d.now.Kind != Judged { // or else the names are those in the result
		d.rename()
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
	if len(d.returns) > 0 {
		delete(d.returns, p)
	}
	mark := d.m.program.Sites[pc].Mark
	if kind == Reached && mark == nil {
		kind = Returning
	}
	p.pc, d.crash = pc, d.m.newCrash(p, pc, reason)
	d.offer(Moment{Kind: kind, Process: p.number, Depth: int(p.base), Mark: mark})
	if d.handOver {
		d.repeats[p] = true
		panic(handOver{})
	}
}

// offerTrouble is called between two turns. The run goes on afterwards, whatever has been found.
func (d *Debugger) offerTrouble(interim *Result) (stop bool) {
	isNew := func(t Trouble) bool { return t.Kind != Uncaught && !slices.Contains(d.offered, t) }
	if !slices.ContainsFunc(interim.Troubles(), isNew) {
		return false
	}
	d.Interim, d.offered = interim, interim.Troubles()
	d.offer(Moment{Kind: Judged, Process: Scheduled})
	if d.handOver {
		panic(handOver{})
	}
	return false
}

func (d *Debugger) offer(moment Moment) {
	moment.Time = d.now.Time + 1
	d.now = moment
	if d.wanted(&d.now) && !d.suspend(struct{}{}) {
		panic(Cancelled)
	}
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
