package simulation

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// This file says when a state that the target has reached is equal to the one expected: up to the names of
// channels, actors and bound variables, the order of the parts, pure steps, and requestors that have finished.

// A difference is why two states are not equal.
type difference struct {
	distance int           // less if they are more alike
	describe func() string // put off, since most attempts differ and are never shown
}

// The distances, from the last thing that is compared to the first.
const (
	inTerm = iota
	inValue
	inLength
	inParts
)

// A comparison is of a state that the target has reached with the one expected.
type comparison struct {
	search
	reached, expected *step.State
	processes, queues []int             // for each of the expected, the number of the one reached
	names             map[string]string // of the queues that the target has made, as the expected state has them
}

// compare returns an attempt with the pure steps that bring it to the expected state, or else how it differs.
func (s search) compare(a attempt, expected *step.State) (attempt, *difference, error) {
	c := comparison{search: s, reached: a.state, expected: expected, names: map[string]string{}}
	differs := c.pairParts()
	if differs != nil {
		return a, differs, nil
	}
	a.renamed = maps.Clone(c.names)
	maps.DeleteFunc(a.renamed, func(name, other string) bool { return other == name || other == "" })
	differs, err := c.compareQueues()
	if differs != nil || err != nil {
		return a, differs, err
	}
	for i, process := range c.processes {
		if expected.Terms()[i] == nil {
			continue
		}
		run := s.pureRun(a.state, process)
		differs, err = c.compareProcesses(run, s.pureRun(expected, i))
		a = a.then(run.steps...)
		if differs != nil || err != nil {
			break
		}
	}
	return a, differs, err
}

// pairParts pairs the parts of the two states. One that was there before the step has the same name in both,
// and the new ones are paired in the order in which they were made.
func (c *comparison) pairParts() *difference {
	got := c.reached.Queues()
	want := c.expected.Queues()
	existing := len(c.Target.Queues())
	numbers := map[string]int{}
	for i, q := range got[:existing] {
		numbers[q.Name] = i
	}
	var made []int
	for i := existing; i < len(got); i++ {
		if !c.isSpentRequestor(i) {
			made = append(made, i)
		}
		c.names[got[i].Name] = "" // until it is paired, it is equal to no name
	}
	if existing+len(made) != len(want) {
		return c.countsDiffer(queueNoun(c.reached), existing+len(made), len(want))
	}
	for _, q := range want {
		number, existed := numbers[q.Name]
		if !existed && len(made) == 0 {
			return c.countsDiffer("new "+queueNoun(c.reached), len(got)-existing, len(got)-existing+1)
		}
		if !existed {
			number = made[0]
			made = made[1:]
			c.names[got[number].Name] = q.Name
		}
		c.queues = append(c.queues, number)
	}
	if isActors(c.reached) {
		c.processes = c.queues
		return nil
	}
	threads := len(c.reached.Terms())
	if threads != len(c.expected.Terms()) {
		return c.countsDiffer("thread", threads, len(c.expected.Terms()))
	}
	for i := range threads {
		c.processes = append(c.processes, i)
	}
	return nil
}

// isSpentRequestor reports whether an actor was started for a take (§7.1), and has finished.
func (c *comparison) isSpentRequestor(actor int) bool {
	return c.simulation.To == translate.ActorsWait && c.step.Rule == step.Take && c.reached.HasFinished(actor)
}

func queueNoun(state *step.State) string {
	if isActors(state) {
		return "actor"
	}
	return "buffer"
}

func (c *comparison) countsDiffer(noun string, got, want int) *difference {
	return &difference{inParts, func() string {
		return fmt.Sprintf("the target has %s, and the translation of the new state has %d", words.Count(got, noun), want)
	}}
}

// compareQueues compares what was printed, and the values in each buffer or mailbox.
func (c *comparison) compareQueues() (*difference, error) {
	printed := c.reached.Printed()
	if !slices.Equal(printed, c.printed()) {
		return &difference{inLength, func() string {
			return fmt.Sprintf("the target prints %q, and the source prints %q", printed, c.printed())
		}}, nil
	}
	reached := c.reached.Queues()
	expected := c.expected.Queues()
	valuesDiffer := func(distance, i int) *difference {
		return &difference{distance, func() string {
			got := reached[c.queues[i]]
			return differsIn(queueNoun(c.reached)+" "+got.Name, "holds", &syntax.List{Items: got.Values}, &syntax.List{Items: expected[i].Values})
		}}
	}
	for i, want := range expected {
		if len(reached[c.queues[i]].Values) != len(want.Values) {
			return valuesDiffer(inLength, i), nil
		}
	}
	for i, want := range expected {
		for k, v := range reached[c.queues[i]].Values {
			if keyOf(v, c.names) == keyOf(want.Values[k], nil) {
				continue
			}
			same, err := c.behaveAlike(v, want.Values[k], false)
			if !same {
				return valuesDiffer(inValue, i), err
			}
		}
	}
	return nil, nil
}

// compareProcesses takes the pure steps of both in turn, and ends the first run at a term that the second has too.
// If there is none, both come to their next communication, and must behave alike from there.
func (c *comparison) compareProcesses(got, want *pureRun) (*difference, error) {
	term := func(r *pureRun) syntax.Expr { return r.state.Terms()[r.process] }
	gotAfter := map[key]int{} // how many steps lead to each term
	wanted := map[key]bool{}
	for {
		gotKey := keyOf(term(got), c.names)
		wantKey := keyOf(term(want), nil)
		if _, seen := gotAfter[gotKey]; !seen {
			gotAfter[gotKey] = len(got.steps)
		}
		wanted[wantKey] = true
		if steps, met := gotAfter[wantKey]; met {
			got.steps = got.steps[:steps]
			return nil, nil
		}
		if wanted[gotKey] {
			return nil, nil
		}
		if got.hasEnded && want.hasEnded {
			break
		}
		for _, r := range []*pureRun{got, want} {
			if !r.hasEnded {
				err := r.advance()
				if err != nil {
					return nil, err
				}
			}
		}
	}
	isThread := !isActors(c.reached) && got.process > 0
	same, err := c.behaveAlike(term(got), term(want), isThread)
	if same || err != nil {
		return nil, err
	}
	return &difference{inTerm, func() string { return differsIn(got.state.Who(got.process), "comes to", term(got), term(want)) }}, nil
}

// differsIn says how a part differs, by the text of each side from a little before the first difference.
func differsIn(part, verb string, got, want syntax.Expr) string {
	const (
		lead   = 6  // words before the difference
		length = 18 // words in all
	)
	gotWords := strings.Fields(syntax.PrintNode(got, 0))
	wantWords := strings.Fields(syntax.PrintNode(want, 0))
	common := 0
	for common < min(len(gotWords), len(wantWords)) && gotWords[common] == wantWords[common] {
		common++
	}
	start := max(common-lead, 0)
	excerpt := func(all []string) string {
		text := strings.Join(all[start:min(start+length, len(all))], " ")
		if start > 0 {
			text = "… " + text
		}
		if start+length < len(all) {
			text += " …"
		}
		return text
	}
	return fmt.Sprintf("%s %s `%s` in the target, but `%s` in the translation of the new state", part, verb, excerpt(gotWords), excerpt(wantWords))
}
