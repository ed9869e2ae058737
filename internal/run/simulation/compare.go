package simulation

import (
	"fmt"
	"maps"
	"slices"

	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// This file says when a state that the target has reached is equal to the one expected: up to the names of
// channels, actors and bound variables, the order of the parts, pure steps, and requestors that have finished.

// A comparison is of the state that an attempt has reached with the one expected.
// It adds to the attempt the pure steps that bring the two together.
type comparison struct {
	search
	attempt
	expected   *step.State
	isThorough bool // it goes on after a difference, to find the whole distance

	processes, queues []int             // for each of the expected, the number of the one reached
	names             map[string]string // of the queues that the target has made, as the expected state has them
	differs           *difference       // the first
}

func (c *comparison) note(distance int, describe func() string) {
	if c.differs == nil {
		c.differs = &difference{describe: describe}
	}
	c.differs.distance += distance
}

func (c *comparison) isDecided() bool { return c.differs != nil && !c.isThorough }

func (c *comparison) compare() error {
	c.pairParts()
	if c.differs != nil {
		return nil
	}
	err := c.compareQueues()
	terms := c.expected.Terms()
	for i := 0; i < len(terms) && err == nil && !c.isDecided(); i++ {
		if terms[i] != nil {
			run := c.pureRun(c.state, c.processes[i])
			err = c.compareProcesses(run, c.pureRun(c.expected, i))
			c.attempt = c.then(run.steps...)
		}
	}
	return err
}

// renamed returns the names that the two states have for the same new queue, where they differ.
func (c *comparison) renamed() map[string]string {
	renamed := maps.Clone(c.names)
	maps.DeleteFunc(renamed, func(name, other string) bool { return other == name || other == "" })
	return renamed
}

// pairParts pairs the parts of the two states. One that was there before the step has the same name in both,
// and the new ones are paired in the order in which they were made.
func (c *comparison) pairParts() {
	got := c.state.Queues()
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
		c.countsDiffer(queueNoun(c.state), existing+len(made), len(want))
		return
	}
	for _, q := range want {
		number, existed := numbers[q.Name]
		if !existed && len(made) == 0 {
			c.countsDiffer("new "+queueNoun(c.state), len(got)-existing, len(got)-existing+1)
			return
		}
		if !existed {
			number = made[0]
			made = made[1:]
			c.names[got[number].Name] = q.Name
		}
		c.queues = append(c.queues, number)
	}
	if isActors(c.state) {
		c.processes = c.queues
		return
	}
	threads := len(c.state.Terms())
	if threads != len(c.expected.Terms()) {
		c.countsDiffer("thread", threads, len(c.expected.Terms()))
		return
	}
	for i := range threads {
		c.processes = append(c.processes, i)
	}
}

// isSpentRequestor reports whether an actor was started for a take (§7.1), and has finished.
func (c *comparison) isSpentRequestor(actor int) bool {
	return c.simulation.To == translate.ActorsWait && c.step.Rule == step.Take && c.state.HasFinished(actor)
}

func queueNoun(state *step.State) string {
	if isActors(state) {
		return "actor"
	}
	return "buffer"
}

func (c *comparison) countsDiffer(noun string, got, want int) {
	c.note(inParts, func() string {
		return fmt.Sprintf("the target has %s, and the translation of the new state has %d", words.Count(got, noun), want)
	})
}

// compareQueues compares what was printed, and the values in each buffer or mailbox.
func (c *comparison) compareQueues() error {
	printed := c.state.Printed()
	if !slices.Equal(printed, c.printed()) {
		c.note(inLength, func() string {
			return fmt.Sprintf("the target prints %q, and the source prints %q", printed, c.printed())
		})
	}
	reached := c.state.Queues()
	for i, want := range c.expected.Queues() {
		got := reached[c.queues[i]]
		gotValues := &syntax.List{Items: got.Values}
		wantValues := &syntax.List{Items: want.Values}
		describe := func() string { return differsIn(queueNoun(c.state)+" "+got.Name, "holds", gotValues, wantValues) }
		switch {
		case c.isDecided():
			return nil
		case len(got.Values) != len(want.Values):
			c.note(inLength, describe)
		case len(got.Values) > 0 && keyOf(gotValues, c.names) != keyOf(wantValues, nil):
			same, err := c.behaveAlike(gotValues, wantValues, false)
			if err != nil {
				return err
			}
			if !same {
				c.note(inContent, describe)
			}
		}
	}
	return nil
}

// compareProcesses takes the pure steps of both in turn, and ends the first run at a term that the second has too.
// If there is none, both come to their next communication, and must behave alike from there.
func (c *comparison) compareProcesses(got, want *pureRun) error {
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
			return nil
		}
		if wanted[gotKey] {
			return nil
		}
		if got.hasEnded && want.hasEnded {
			break
		}
		for _, r := range []*pureRun{got, want} {
			if !r.hasEnded {
				err := r.advance()
				if err != nil {
					return err
				}
			}
		}
	}
	isThread := !isActors(c.state) && got.process > 0
	same, err := c.behaveAlike(term(got), term(want), isThread)
	if same || err != nil {
		return err
	}
	c.note(inContent, func() string { return differsIn(got.state.Who(got.process), "comes to", term(got), term(want)) })
	return nil
}
