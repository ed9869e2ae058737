package simulation

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
)

// A view says in which order to translate the parts of a state, and which to leave out. The zero view leaves out none.
//
// The translations go part by part, and by the rule Lift a step does not depend on the parts that it leaves alone.
// So it is enough to check a step once, among the parts that it involves.
type view struct {
	order []Part // the oldest first, so that the target's actors keep their numbers as a run goes on
	idle  []bool // by process: its term is taken to be ()
	empty []bool // by queue: it is taken to have no values
}

func isSet(flags []bool, i int) bool { return i < len(flags) && flags[i] }

// extendedTo returns the view with those parts of a state that it lacks, last.
func (v view) extendedTo(state *step.State) view {
	buffers := 0
	for _, part := range v.order {
		if part.Buffer {
			buffers++
		}
	}
	processes := len(v.order) - buffers
	v.order = slices.Clip(v.order)
	for _, i := range numbersFrom(processes, len(state.Terms())) {
		v.order = append(v.order, Part{Number: i})
	}
	if !isActors(state) {
		for _, i := range numbersFrom(buffers, len(state.Queues())) {
			v.order = append(v.order, Part{Buffer: true, Number: i})
		}
	}
	return v
}

// config writes a state as (ν names)(processes ∥ buffers).
func (v view) config(state *step.State) *syntax.Config {
	queues := state.Queues()
	values := func(i int) []syntax.Expr {
		if isSet(v.empty, i) {
			return nil
		}
		return queues[i].Values
	}
	terms := state.Terms()
	for i := range v.idle {
		if v.idle[i] && terms[i] != nil {
			terms[i] = &syntax.Tuple{}
		}
	}
	var leaves []syntax.Process
	for _, part := range v.order {
		i := part.Number
		switch {
		case part.Buffer:
			leaves = append(leaves, &syntax.Buffer{Name: &syntax.Ident{Name: queues[i].Name}, Values: values(i)})
		case terms[i] == nil: // there is no main
		case isActors(state):
			leaves = append(leaves, &syntax.Actor{Main: i == 0, Name: &syntax.Ident{Name: queues[i].Name}, Body: terms[i], Values: values(i)})
		default:
			leaves = append(leaves, &syntax.Thread{Main: i == 0, Body: terms[i]})
		}
	}
	body := leaves[0]
	for _, leaf := range leaves[1:] {
		body = &syntax.Par{Left: body, Right: leaf}
	}
	for _, q := range slices.Backward(queues) {
		if q.Name != "" {
			body = &syntax.New{Name: &syntax.Ident{Name: q.Name}, Type: q.Payload, Body: body}
		}
	}
	return &syntax.Config{Body: body}
}

// localRules are those that depend on nothing but their process, and the queues that they change.
var localRules = []step.Rule{
	step.LiftM, step.Give, step.Take, step.Fork, step.NewCh, step.Print,
	step.Spawn, step.Send, step.SendSelf, step.Self, step.Receive, step.SelRecv,
}

// involvedIn returns the view that has only the parts which a step of a state involves.
// With save queues an actor's term and its mailbox are translated together, so each brings the other.
func (s *Simulation) involvedIn(state *step.State, st step.Step) view {
	if !slices.Contains(localRules, st.Rule) {
		return view{}
	}
	before := state.Queues()
	after := st.Next.Queues()
	v := view{idle: make([]bool, len(state.Terms())), empty: make([]bool, len(before))}
	for i := range v.idle {
		v.idle[i] = i != st.Process
	}
	for i := range v.empty {
		v.empty[i] = len(before[i].Values) == len(after[i].Values)
		if s.hasSaveQueues {
			v.empty[i] = v.empty[i] && v.idle[i]
			v.idle[i] = v.empty[i]
		}
	}
	return v
}
