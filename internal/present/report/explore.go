package report

import (
	"context"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// An Explored is the report of a search.
type Explored struct {
	Report
	Found *explore.Result
	Leaks []Leak
}

// A Leak is a place where a process can be left waiting after main returns.
type Leak struct {
	Process  string `json:"process"`
	File     string `json:"file"`
	Line     int    `json:"line"`
	Column   int    `json:"column"`
	Schedule string `json:"schedule"`
}

// Explore lists a program's outcomes. It fails if there is nothing to run.
// If ctx is cancelled, the error comes with a report of what was found by then.
func Explore(ctx context.Context, s Source, bounds Bounds) (Explored, error) {
	p, err := machine.Compile(s.Checked)
	if err != nil {
		return Explored{}, err
	}
	options := bounds.options()
	options.Progress = func(p explore.Progress) { bounds.show("", p) }
	replaying, stop := explore.Lingering(ctx, bounds.Linger)
	defer stop()
	r := explore.Program(ctx, p, options)

	var results, notes page
	results.linef("%s", headline(r))
	for _, o := range r.Outcomes {
		results.linef("\n%s\n  schedule: %s", o.Outcome, o.Schedule)
	}
	for _, o := range r.Endless {
		results.linef("\n%s\n  schedule: %s", endless(o.Outcome), o.Schedule)
	}
	if r.Loops && len(r.Endless) == 0 && r.Complete() {
		results.linef("\nSome schedules loop for ever, but a run can always still end.")
	}

	status := Fine
	for i, trouble := range r.Troubles {
		status = Stuck
		if i == listedAtMost {
			notes.linef("and trouble in %s", words.Count(len(r.Troubles)-i, "more place"))
			break
		}
		s.explain(replaying, &notes, p, trouble, bounds)
	}
	leaks := s.explainLeaks(replaying, &notes, p, r, bounds)
	s.listIdle(&notes, r.Idle)
	explainUnread(replaying, &notes, p, r.Unread, bounds)
	if !r.Complete() {
		status = Limited
		notes.linef("stopped: %s", cutShort(r, bounds))
		if len(r.Outcomes) > 0 {
			notes.linef("Each outcome listed can happen. There may be others, a stuck main or a fault among them.")
		} else if r.Limit != machine.Cancelled {
			notes.linef("No run was followed to its end. The program may never end, or may need a larger bound.")
		}
		if r.Bulk != nil {
			notes.linef("%s", s.whatToShrink(r.Bulk))
		}
	}
	return Explored{Report{results.String(), notes.String(), status}, r, leaks}, context.Cause(ctx)
}

func headline(r *explore.Result) string {
	states := words.Count(r.States, "state")
	switch {
	case !r.Complete():
		return fmt.Sprintf("%s found before the search was cut short (%s)", words.Count(len(r.Outcomes), "outcome"), states)
	case len(r.Outcomes) == 0:
		return fmt.Sprintf("No schedule ends (%s)", states)
	}
	return fmt.Sprintf("%s over all schedules (%s)", words.Count(len(r.Outcomes), "outcome"), states)
}

// endless describes a run that cannot end.
func endless(o schedule.Outcome) string {
	text := "runs for ever, and main never returns"
	if o.Finished {
		text = "runs for ever, after main returns " + o.Value
	}
	if o.Fault {
		text += ", with a fault"
	}
	return text
}

// explain replays a trouble, to say who is in it.
func (s Source) explain(ctx context.Context, out *page, p *machine.Program, t explore.Trouble, bounds Bounds) {
	when := occasion(t.Schedule, t.Always)
	run := t.Replay(ctx, p, machine.Limits{Steps: replaySteps, Memory: bounds.Memory})
	switch {
	case run == nil && t.Fault:
		out.linef("%s: fault, %s", s.place(t.Span), when)
	case run == nil:
		out.linef("%s: main is stuck here, %s", s.place(t.Span), when)
	case t.Fault:
		at := slices.IndexFunc(run.Faults, func(f machine.Fault) bool { return f.Span == t.Span })
		out.linef("%s, %s", s.Fault(run.Faults[at]), when)
	default:
		out.linef("main is stuck %s:", when)
		s.listBlocked(out, run.Stuck)
	}
}

func occasion(moves schedule.Schedule, always bool) string {
	if always {
		return "on every schedule"
	}
	return "on schedule " + moves.String()
}

// explainLeaks replays each leak, and describes its run unless that has been done.
func (s Source) explainLeaks(ctx context.Context, out *page, p *machine.Program, r *explore.Result, bounds Bounds) []Leak {
	leaks, described, omitted := []Leak{}, map[string]map[syntax.Span]int{}, 0
	for i, t := range r.Leaks {
		leak := Leak{Schedule: t.Schedule.String()}
		leak.File, leak.Line, leak.Column = s.position(t.Span)
		run := t.Replay(ctx, p, machine.Limits{Steps: replaySteps, Memory: bounds.Memory})
		if run != nil {
			leak.Process = run.Left.LeaksFirst(t.Span).Waiters[0].Process
		}
		leaks = append(leaks, leak)
		switch when := occasion(t.Schedule, t.Always); {
		case described[when][t.Span] > 0:
		case i >= listedAtMost:
			omitted++
		case run == nil:
			out.linef("%s: a process leaks here, %s", s.place(t.Span), when)
		default:
			described[when] = s.listLeaks(out, run.Left, t.Span, " "+when)
		}
	}
	if omitted > 0 {
		out.linef("and leaks in %s", words.Count(omitted, "more place"))
	}
	return leaks
}

func explainUnread(ctx context.Context, out *page, p *machine.Program, unread *explore.Unread, bounds Bounds) {
	if unread == nil {
		return
	}
	run, err := machine.Run(ctx, p, machine.Options{
		Limits: machine.Limits{Steps: replaySteps, Memory: bounds.Memory}, Schedule: unread.Schedule, Print: machine.Discard, Leaks: true,
	})
	if err == nil && run.Left != nil {
		out.linef("%s, some message is never read:", occasion(unread.Schedule, unread.Always))
		listUnread(out, run.Left.Unread)
	}
}

const replaySteps = 100_000_000
