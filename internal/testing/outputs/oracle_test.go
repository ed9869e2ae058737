//go:build tools

package outputs

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
)

const (
	fine     = 0
	troubled = 3
)

// An ending is what a shell sees of a run.
type ending struct {
	printed string
	status  int
}

func (e ending) String() string { return fmt.Sprintf("status %d after %.500q", e.status, e.printed) }

// An oracle knows how the translations of a program may end.
type oracle struct {
	endings   []ending
	partial   bool // there may be others, since the search was cut short
	overflows bool // so they say nothing of Erlang, whose integers have no bound
}

var errUndecided = errors.New("it is not known whether the source can end so")

func (o *oracle) judge(got ending) error {
	switch {
	case slices.Contains(o.endings, got):
		return nil
	case o.partial && (got.status == fine || got.status == troubled):
		return errUndecided
	}
	wanted := ""
	for _, e := range o.endings[:min(len(o.endings), 10)] {
		wanted += "\n  " + e.String()
	}
	return fmt.Errorf("it ends with %v\nbut the source has %d endings, such as:%s", got, len(o.endings), wanted)
}

// consult explores a checked program. It returns nil for one that has nothing to run, or may run for ever.
func consult(ctx context.Context, p *program) (*oracle, error) {
	compiled, err := compile.File(p.checked)
	if errors.Is(err, schedule.ErrNoMain) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	// Time is real, so any time-out may fire. Only the awkward programs have times that no machine can reorder.
	options := explore.Options{MaxStates: 200_000, SkipLeaks: true}
	if p.group == awkward && len(p.Marks("timeouts")) > 0 {
		options.Timeouts = explore.TimeoutsLast
	}
	found := explore.Program(ctx, compiled, options)
	if len(found.Endless) > 0 && p.group != busy {
		return nil, nil
	}
	o, catches := &oracle{partial: !found.Complete()}, canCatch(ctx, p.checked)
	var listed []string
	for _, outcome := range found.Outcomes {
		listed = append(listed, outcome.String())
		o.overflows = o.overflows || outcome.Fault && overflows(ctx, compiled, outcome.Schedule)
		for _, status := range statuses(outcome.Outcome, found.Troubles, catches) {
			o.endings = append(o.endings, ending{printedBy(outcome.Outcome), status})
		}
	}
	if slices.Sort(listed); p.group == awkward && (o.partial || !slices.Equal(listed, p.Outcomes())) {
		return nil, fmt.Errorf("its comments do not list its outcomes (partial: %v):\n%s", o.partial, strings.Join(listed, "\n"))
	}
	return o, nil
}

// printedBy returns what `metaphor run` prints.
func printedBy(o schedule.Outcome) string {
	var text strings.Builder
	for _, line := range o.Output {
		text.WriteString(line + "\n")
	}
	if o.Finished && o.Value != "()" {
		text.WriteString(o.Value + "\n")
	}
	return text.String()
}

// statuses returns those that may go with an outcome. An outcome does not say whether its faults were caught,
// so both may, in a program where that depends on the schedule.
func statuses(o schedule.Outcome, troubles []explore.Trouble, catches bool) []int {
	switch {
	case !o.Finished, o.Fault && !catches, slices.ContainsFunc(troubles, func(t explore.Trouble) bool { return t.Always }):
		return []int{troubled}
	case o.Fault && slices.ContainsFunc(troubles, func(t explore.Trouble) bool { return t.Kind == machine.Uncaught }):
		return []int{fine, troubled}
	}
	return []int{fine}
}

func canCatch(ctx context.Context, checked *check.Result) (catches bool) {
	linked, err := check.Link(ctx, checked)
	if err != nil {
		return true
	}
	for _, item := range linked.File.Items {
		syntax.Inspect(item.Decl, func(n syntax.Node) bool {
			name, ok := n.(*syntax.Var)
			catches = catches || ok && (name.Name == "recover" || name.Name == "watch")
			return !catches
		})
	}
	return catches
}

func overflows(ctx context.Context, p *code.Program, moves schedule.Schedule) bool {
	ran, err := machine.Run(ctx, p, machine.Options{Schedule: moves, TraceEvents: 100_000})
	return err == nil && slices.ContainsFunc(ran.Trace.Events, func(e machine.Event) bool {
		return (e.Kind == machine.Faulted || e.Kind == machine.Caught) && strings.HasSuffix(e.Value, "overflow")
	})
}

func TestTheOracleKnowsEachEnding(t *testing.T) {
	for _, test := range []struct {
		main      string
		want      []ending
		overflows bool
	}{
		{`print("a"); Some("b")`, []ending{{"a\nSome(\"b\")\n", fine}}, false},
		{`let c = newCh in fork give 1 c; give 2 c; take c`, []ending{{"1\n", fine}, {"2\n", fine}}, false},
		{`print("a"); take newCh + 1`, []ending{{"a\n", troubled}}, false},
		{`fork fail("x")`, []ending{{"", troubled}}, false},
		{`let _ = recover(fun () -> 1 / 0) in ()`, []ending{{"", fine}}, false},
		{`let _ = recover(fun () -> 1 / 0) in fork fail("x")`, []ending{{"", troubled}}, false},
		{`let _ = recover(fun () -> 9223372036854775807 + 1) in ()`, []ending{{"", fine}}, true},
		{`9223372036854775807 + 1`, []ending{{"", troubled}}, true},
	} {
		p := &program{Case: cases.Case{Name: "a.lch", Text: "def main = " + test.main}, folder: t.TempDir()}
		if err := p.prepare(t.Context()); err != nil {
			t.Fatalf("%s: %v", test.main, err)
		}
		if !slices.Equal(p.oracle.endings, test.want) || p.oracle.overflows != test.overflows {
			t.Errorf("%s: %+v", test.main, p.oracle)
		}
		if err := p.oracle.judge(ending{"other\n", fine}); err == nil || errors.Is(err, errUndecided) {
			t.Errorf("%s: another ending gives %v", test.main, err)
		}
	}
}
