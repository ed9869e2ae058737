package report

import (
	"context"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/syntax"
)

// Findings are the troubles of a search, for programs to read.
type Findings struct {
	Deadlocks []Finding `json:"deadlocks"`
	Livelocks []Finding `json:"livelocks"`
	Faults    []Finding `json:"faults"`
	Leaks     []Finding `json:"leaks"`
	Unread    []Finding `json:"unread"` // each is at the place where its actor was started
}

// A Finding is a verdict on a process, at a place, with a schedule that leads to it.
type Finding struct {
	Process  string `json:"process"`
	File     string `json:"file"`
	Line     int    `json:"line"`
	Column   int    `json:"column"`
	Schedule string `json:"schedule"`
	Reason   string `json:"reason,omitempty"` // of a fault
}

var troubleNames = map[machine.Kind]string{
	machine.Deadlocked: "a deadlock", machine.Livelocked: "a livelock", machine.Uncaught: "a fault",
	machine.Leaked: "a leak", machine.Runaway: "a leak",
}

const replaySteps = 100_000_000

// An explainer replays the troubles of a search, to say who is in each and why.
type explainer struct {
	Source
	Findings
	ctx     context.Context
	program *code.Program
	limits  machine.Limits
	notes   page
	latest  replayed
}

// A replayed is a run, and all the troubles that it has shown.
type replayed struct {
	schedule string
	run      *machine.Result
	shows    map[machine.Trouble]bool
}

func newExplainer(ctx context.Context, s Source, p *code.Program, bounds Bounds) *explainer {
	none := []Finding{}
	return &explainer{
		Source: s, Findings: Findings{none, none, none, none, none},
		ctx: ctx, program: p, limits: machine.Limits{Steps: replaySteps, Memory: bounds.Memory},
	}
}

// replay returns a run that shows a trouble, or nil if that takes too long. One run may serve for many troubles.
func (e *explainer) replay(t explore.Trouble) *machine.Result {
	moves := t.Schedule.String()
	if e.latest.schedule == moves && e.latest.shows[t.Trouble] {
		return e.latest.run
	}
	run := t.Replay(e.ctx, e.program, e.limits)
	if run == nil {
		return nil
	}
	e.latest = replayed{schedule: moves, run: run, shows: map[machine.Trouble]bool{}}
	for _, shown := range run.Troubles() {
		e.latest.shows[shown] = true
	}
	return run
}

func (e *explainer) explainAll(r *explore.Result) {
	for i, t := range r.Troubles {
		out := &e.notes
		if i >= listedAtMost {
			out = new(page)
		}
		e.explain(out, t)
	}
	if more := len(r.Troubles) - listedAtMost; more > 0 {
		e.notes.linef("and trouble in %s", words.Count(more, "more place"))
	}
	e.explainLeaks(r.Leaks)
	if len(r.Troubles)+len(r.Leaks) > 0 {
		e.listTraps(&e.notes)
	}
	e.listIdle(r.Idle)
	e.explainUnread(r.Unread)
}

func (e *explainer) finding(span syntax.Span, process string, t explore.Trouble) Finding {
	found := Finding{Process: process, Schedule: t.Schedule.String()}
	found.File, found.Line, found.Column = e.position(span)
	return found
}

func occasion(t explore.Trouble) string {
	if t.Always {
		return "on every schedule"
	}
	return "on schedule " + t.Schedule.String()
}

// explain is for a deadlock, a livelock or a fault. If the replay is too long to show it, it gives only the place.
func (e *explainer) explain(out *page, t explore.Trouble) {
	run := e.replay(t)
	found := e.finding(t.Span, e.main(), t)
	switch {
	case run == nil:
		out.linef("%s: there is %s here, %s", e.place(t.Span), troubleNames[t.Kind], occasion(t))
	case t.Kind == machine.Uncaught:
		fault := run.FaultAt(t.Span)
		found.Process, found.Reason = fault.Process, fault.Reason
		if fault.Main {
			found.Process = e.main()
		}
		out.linef("%s, %s", e.Fault(fault), occasion(t))
	default:
		e.listMainsTrouble(out, run.Stuck, " "+occasion(t))
	}
	switch t.Kind {
	case machine.Deadlocked:
		e.Deadlocks = append(e.Deadlocks, found)
	case machine.Livelocked:
		e.Livelocks = append(e.Livelocks, found)
	default:
		e.Faults = append(e.Faults, found)
	}
}

// explainLeaks replays each leak, and describes its run unless that has been done.
func (e *explainer) explainLeaks(leaks []explore.Trouble) {
	described := map[string]map[syntax.Span]int{}
	omitted := 0
	for i, t := range leaks {
		run := e.replay(t)
		process := ""
		if run != nil {
			process = leakerAt(run, t.Span)
		}
		e.Leaks = append(e.Leaks, e.finding(t.Span, process, t))
		when := occasion(t)
		switch {
		case described[when][t.Span] > 0:
		case i >= listedAtMost:
			omitted++
		case run == nil:
			e.notes.linef("%s: a process leaks here, %s", e.place(t.Span), when)
		default:
			// The idle have lines of their own.
			run.Left.Waiters = slices.DeleteFunc(run.Left.Waiters, func(w machine.Waiter) bool { return w.Idle })
			described[when] = e.listLeaks(&e.notes, run, t.Span, " "+when)
		}
	}
	if omitted > 0 {
		e.notes.linef("and leaks in %s", words.Count(omitted, "more place"))
	}
}

// leakerAt names the first process that a run leaves leaking at a place.
func leakerAt(run *machine.Result, place syntax.Span) string {
	first := slices.IndexFunc(run.Left.Waiters, func(w machine.Waiter) bool { return w.Span == place && !w.Idle })
	return run.Left.Waiters[max(first, 0)].Process
}

func (e *explainer) listIdle(places []syntax.Span) {
	for _, span := range places[:min(len(places), listedAtMost)] {
		e.notes.linef("idle after %s returns, which is no leak: %s", e.main(), e.place(span))
	}
	if more := len(places) - listedAtMost; more > 0 {
		e.notes.linef("and idle processes in %s", words.Count(more, "more place"))
	}
}

// explainUnread gives one line to each place where an actor is started that leaves a message unread.
func (e *explainer) explainUnread(runs []explore.Trouble) {
	var places []syntax.Span
	for _, t := range runs[:min(len(runs), listedAtMost)] {
		run := t.Replay(e.ctx, e.program, e.limits)
		if run == nil {
			continue
		}
		for _, backlog := range run.AllUnread() {
			if slices.Contains(places, backlog.Span) {
				continue
			}
			places = append(places, backlog.Span)
			e.Unread = append(e.Unread, e.finding(backlog.Span, backlog.Name, t))
			if len(places) <= listedAtMost {
				e.notes.linef("%s: %s, on schedule %s", e.place(backlog.Span), backlog, t.Schedule)
			}
		}
	}
	if more := len(places) - listedAtMost; more > 0 {
		e.notes.linef("and unread messages in %s", words.Count(more, "more place"))
	}
}

// listTraps mentions the warnings that the program does not do what was meant, since they are a likely cause of its trouble.
func (s Source) listTraps(out *page) {
	listed := 0
	for _, d := range s.Checked.Diagnostics {
		if check.IsTrap(d.Code) && listed < listedAtMost {
			listed++
			out.linef("%s: this may be the cause: %s [%s]", s.place(d.Span), d.Message, d.Code)
		}
	}
}
