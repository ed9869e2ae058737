package report

import (
	"cmp"
	"context"
	"fmt"
	"text/tabwriter"

	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/verify"
	"github.com/metaphor/metaphor/translate"
)

// A Verified is the report of a comparison.
type Verified struct {
	Report
	Found *verify.Result
}

// Verify compares a program's outcomes with those of each translation that applies.
// It fails if there is nothing to run. If ctx is cancelled, the error comes with a report of what was found by then.
func Verify(ctx context.Context, s Source, bounds Bounds) (Verified, error) {
	r, err := verify.File(ctx, s.Checked, bounds.options(), &verifying{bounds: bounds})
	if r == nil {
		return Verified{}, err
	}
	return Verified{s.verified(r, bounds), r}, err
}

// verifying shows how a comparison goes. It holds the verdicts back until some search is long, since until then the table is soon to come.
type verifying struct {
	bounds   Bounds
	isLong   bool
	heldBack []string
}

func (v *verifying) Progress(target translate.Target, p explore.Progress) {
	v.bounds.show(string(cmp.Or(target, "source"))+": ", p)
}

func (v *verifying) Long() {
	v.isLong = true
	v.flush()
}

func (v *verifying) Compared(c verify.Comparison) {
	line := fmt.Sprintf("%s: %s", c.Target, verdicts[c.Verdict])
	if c.Found != nil {
		line += fmt.Sprintf(" (%s)", words.Count(c.Found.States, "state"))
	}
	v.heldBack = append(v.heldBack, line)
	v.flush()
}

func (v *verifying) flush() {
	if !v.isLong || v.bounds.Partial == nil {
		return
	}
	for _, line := range v.heldBack {
		v.bounds.Partial(line)
	}
	v.heldBack = nil
}

var verdicts = [...]string{verify.Same: "same", verify.Undecided: "undecided", verify.Different: "DIFFERENT"}

// Verdict returns the word for a verdict.
func Verdict(v verify.Verdict) string { return verdicts[v] }

func (s Source) verified(r *verify.Result, bounds Bounds) Report {
	var results, notes page
	table := tabwriter.NewWriter(&results, 0, 0, 2, ' ', 0)
	row := func(name string, found *explore.Result, rest string) {
		outcomes, states := "-", "-"
		if found != nil {
			outcomes, states = words.Grouped(len(found.Outcomes)+len(found.Endless)), words.Grouped(found.States)
			if !found.Complete() {
				outcomes += " so far"
				notes.linef("%s: %s", name, cutShort(found, bounds))
			}
		}
		_, _ = fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", name, outcomes, states, rest) // into memory
	}
	_, _ = fmt.Fprintln(table, "program\toutcomes\tstates\tverdict")
	row("source", r.Source, "-")
	worst := verify.Same
	for _, c := range r.Comparisons {
		row(string(c.Target), c.Found, verdicts[c.Verdict])
		worst = max(worst, c.Verdict)
	}
	_ = table.Flush()

	for _, c := range r.Comparisons {
		if c.Err != nil {
			notes.linef("%s: %v", c.Target, c.Err)
		}
		listDifferences(&results, c.Lost, fmt.Sprintf("Only the source, and not %s", c.Target))
		listDifferences(&results, c.Gained, fmt.Sprintf("Only %s, and not the source", c.Target))
	}
	status := Wrong
	switch worst {
	case verify.Same:
		status = Fine
		results.linef("\nEvery translation has exactly the outcomes of the source.")
		if len(r.Source.Troubles) > 0 {
			results.linef("In some of them main is stuck or a process faults; `metaphor explore` says where.")
		}
		if len(r.Source.Endless) > 0 {
			results.linef("Some runs never end. What those print was not compared.")
		}
	case verify.Undecided:
		status = Limited
		if bulk := r.Source.Bulk; bulk != nil {
			notes.linef("%s", s.whatToShrink(bulk))
		} else if len(notes.String()) > 0 && !r.Interrupted && r.Source.Complete() {
			notes.linef("A translation has many times the states of its source. To shrink it, start fewer processes, or give them fewer rounds.")
		}
		why := "a limit was reached"
		if r.Interrupted {
			why = "the comparison was interrupted"
		}
		results.linef("\nNo difference was found, but %s, so there may be one.", why)
	case verify.Different:
	}
	return Report{results.String(), notes.String(), status}
}

func listDifferences(out *page, differences []verify.Difference, title string) {
	if len(differences) == 0 {
		return
	}
	out.linef("\n%s:", title)
	for _, d := range differences[:min(len(differences), listedAtMost)] {
		text := d.String()
		if d.Endless {
			text = endless(d.Outcome, "main")
		}
		out.linef("  %s\n    schedule: %s", text, d.Schedule)
	}
	if more := len(differences) - listedAtMost; more > 0 {
		out.linef("  and %s more", words.Grouped(more))
	}
}
