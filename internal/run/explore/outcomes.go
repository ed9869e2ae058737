package explore

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/state"
)

const (
	// samplesOfInfinity is how many outcomes are listed where there is no end to them.
	samplesOfInfinity = 20
	// visitBytes is the space that a visit takes, with its share of the tables.
	visitBytes = 96
)

// A history is a sequence of printed lines: one more after an earlier history. Number 0 is the empty one.
type history struct {
	before int32
	line   string
}

// A position is a state, and the history with which it was reached.
type position struct{ node, history int32 }

type visit struct {
	position
	before int32 // an earlier visit
	edge   int32 // of that one's state
}

// A tour visits every position from which a run can end.
type tour struct {
	*search
	histories []history
	numbers   map[history]int32
	visits    []visit
	first     []int32           // by state: one more than the history of its first visit, which is often its only one
	seen      map[position]bool // the other visits
	pending   []int32
}

func (s *search) gatherOutcomes(r *Result, parts *components) {
	if len(s.lines) == 1 {
		s.gatherSilentOutcomes(r)
		return
	}
	// A loop that prints and can be left gives an outcome for each number of rounds. Take the shortest.
	infinite := slices.ContainsFunc(parts.all, func(c component) bool { return c.prints && c.ends })
	t := tour{search: s, histories: make([]history, 1), numbers: map[history]int32{}, first: make([]int32, len(s.nodes)), seen: map[position]bool{}}
	t.add(visit{position: position{0, t.extend(0, s.lines[s.firstLines])}})
	type key struct {
		history int32
		ending  string
	}
	found := map[key]bool{}
	for len(t.pending) > 0 {
		number := take(&t.pending, infinite)
		at := t.visits[number]
		for i, e := range s.nodes[at.node].edges {
			if parts.of(e.to).ends {
				t.add(visit{position{e.to, t.extend(at.history, s.lines[e.printed])}, number, int32(i)})
			}
		}
		if !s.nodes[at.node].isFinal() {
			continue
		}
		ending := s.outcomeAt(at.node)
		k := key{at.history, ending.String()}
		switch {
		case found[k]:
			continue
		case infinite && len(found) == samplesOfInfinity:
			panic(machine.EndlessOutcomes)
		case len(found) == MaxOutcomes:
			panic(machine.OutcomeLimit)
		}
		found[k] = true
		r.addOutcome(t.outcome(number, ending), s.Memory)
	}
}

// gatherSilentOutcomes is for a program that never prints, so that the way to a final state does not matter.
func (s *search) gatherSilentOutcomes(r *Result) {
	listed := map[string]bool{}
	for number := range int32(len(s.nodes)) {
		if !s.nodes[number].isFinal() {
			continue
		}
		outcome := s.outcomeAt(number)
		if listed[outcome.String()] {
			continue
		}
		if len(listed) == MaxOutcomes {
			panic(machine.OutcomeLimit)
		}
		listed[outcome.String()] = true
		if s.Wanted == nil || s.Wanted(outcome.Outcome) {
			outcome.Schedule = s.schedule(s.firstPath(number))
		}
		r.addOutcome(outcome, s.Memory)
	}
}

// addOutcome has a bound, since many long outcomes can take more room than the graph that they share.
func (r *Result) addOutcome(o Outcome, memory int) {
	r.outcomeBytes += len(o.Value) + lineBytes*len(o.Output) + turnBytes*len(o.Schedule)
	if r.outcomeBytes > memory {
		panic(machine.MemoryLimit)
	}
	r.Outcomes = append(r.Outcomes, o)
}

func (t *tour) add(v visit) {
	switch first := &t.first[v.node]; {
	case *first == 0:
		*first = v.history + 1
	case *first == v.history+1 || t.seen[v.position]:
		return
	default:
		t.seen[v.position] = true
	}
	t.pending, t.visits = append(t.pending, int32(len(t.visits))), append(t.visits, v)
	if (len(t.visits)+len(t.histories))*visitBytes > t.Memory {
		panic(machine.MemoryLimit)
	}
	if len(t.visits)%1024 == 0 {
		t.poll()
	}
}

func (t *tour) extend(number int32, lines []string) int32 {
	for _, line := range lines {
		longer, known := history{number, line}, false
		number, known = t.numbers[longer]
		if !known {
			number = int32(len(t.histories))
			t.numbers[longer], t.histories = number, append(t.histories, longer)
		}
	}
	return number
}

// outcome completes the ending of a visit with its lines and its schedule.
func (t *tour) outcome(number int32, ending Outcome) Outcome {
	for h := t.visits[number].history; h > 0; h = t.histories[h].before {
		ending.Output = append(ending.Output, t.histories[h].line)
	}
	slices.Reverse(ending.Output)
	if t.Wanted == nil || t.Wanted(ending.Outcome) {
		var path []link
		for ; number > 0; number = t.visits[number].before {
			v := t.visits[number]
			path = append(path, link{t.visits[v.before].node, v.edge})
		}
		slices.Reverse(path)
		ending.Schedule = t.schedule(path)
	}
	return ending
}

// outcomeAt returns the outcome of a run that ends in a state, but for its lines and its schedule.
func (s *search) outcomeAt(number int32) Outcome {
	at := s.sequential.state
	at.Load(s.nodes[number].key)
	outcome := Outcome{Outcome: at.Outcome()}
	if at.Main.Fate == state.MainCrashed {
		outcome.MainFault = s.catalog.Reason(at.Main.Result)
	}
	return outcome
}
