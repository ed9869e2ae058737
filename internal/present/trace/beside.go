package trace

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/internal/run/simulation"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/translate"
)

// This file keeps a translation in step with a run, and says in words how it matches.

// ErrUnmatched ends a trace at a step that the translation does not match.
var ErrUnmatched = errors.New("the translation does not match the last step, which is a bug in Metaphor")

// A companion is the translation's side of a run: what it has just done, and the pair to go on from.
type companion struct {
	simulation.Match
	to      translate.Target
	preface string
}

// firstCompanion is that of a first state, which has taken no steps.
func firstCompanion(s *simulation.Simulation) (*companion, error) {
	pair, err := s.Start()
	if err != nil {
		return nil, err
	}
	return &companion{simulation.Match{Reached: pair.Target, Next: pair, Matches: true}, s.To, s.Preface()}, nil
}

// after returns the match of one more step. A run without a translation has a nil companion, which stays so.
func (c *companion) after(ctx context.Context, st step.Step) (*companion, error) {
	if c == nil {
		return nil, nil
	}
	match, err := c.Next.Match(ctx, st)
	if err != nil {
		return nil, err
	}
	return &companion{Match: match, to: c.to}, nil
}

func (c *companion) matches() bool { return c == nil || c.Matches }

// resting is c without the steps that led to it.
func (c *companion) resting() *companion {
	if c == nil {
		return nil
	}
	rest := *c
	rest.Steps = nil
	return &rest
}

// joined is c followed by the match of a pure step that is not shown.
func (c *companion) joined(later *companion) *companion {
	if c == nil {
		return nil
	}
	both := *later
	both.Steps = append(c.Steps, later.Steps...) //nolint:gocritic // c is not used again
	return &both
}

// rules names the target's steps, with each stretch of LiftM as one.
func (c *companion) rules(repeated func(count int) string) []string {
	var all []string
	for rest := c.Steps; len(rest) > 0; {
		count := 1
		for rest[0].Rule == step.LiftM && count < len(rest) && rest[count].Rule == step.LiftM {
			count++
		}
		name := string(rest[0].Rule)
		if count > 1 {
			name += repeated(count)
		}
		all = append(all, name)
		rest = rest[count:]
	}
	return all
}

// summary is one line, such as "In actors, 6 steps: Send, Receive, LiftM ×4".
func (c *companion) summary() string {
	if len(c.Steps) == 0 {
		return fmt.Sprintf("In %s, no step", c.to)
	}
	rules := c.rules(func(count int) string { return fmt.Sprint(" ×", count) })
	return fmt.Sprintf("In %s, %s: %s", c.to, steps(len(c.Steps)), strings.Join(rules, ", "))
}

// verdict says whether the state that the target has reached is the one that the theorem promises.
func (c *companion) verdict() string {
	if !c.Matches {
		return "This is NOT the translation of the new state: " + c.Difference + "."
	}
	var names []string
	for _, name := range slices.Sorted(maps.Keys(c.Renamed)) {
		names = append(names, fmt.Sprintf("`%s` for `%s`", name, c.Renamed[name]))
	}
	if len(names) == 0 {
		return "This matches the translation of the new state."
	}
	return "This matches the translation of the new state, with " + strings.Join(names, " and ") + "."
}

// text writes the target's steps and the state that they reach, to follow the source's.
func (c *companion) text(skipPure bool) string {
	var text strings.Builder
	text.WriteString("// " + c.summary() + "\n")
	for _, st := range c.Steps {
		if !skipPure || st.Rule != step.LiftM {
			fmt.Fprintf(&text, "//   %s, %s\n", st.Rule, describe(st))
		}
	}
	text.WriteString(c.Reached.Config() + "// " + c.verdict() + "\n")
	if !c.Matches {
		text.WriteString("// The translation of the new state\n" + c.Next.Target.Config())
	}
	return text.String()
}

// Unmatched writes out a step that a translation does not match, with the states before and after it.
func Unmatched(failure *simulation.Failure, to translate.Target) string {
	target := &companion{Match: failure.Match, to: to}
	return "// The state before\n" + failure.Before.Source.Config() +
		"// Its translation\n" + failure.Before.Target.Config() +
		fmt.Sprintf("\n// %s, %s\n", failure.Step.Rule, describe(failure.Step)) + failure.Step.Next.Config() +
		target.text(true)
}
