package simulation

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
)

// This file tells the states and steps of a verification apart.

// A node is a reachable state, with the way to it.
type node struct {
	state  *step.State
	terms  []key // by process
	queues []key
	moves  *trail
}

// A trail is the moves that lead to a state, from the last.
type trail struct {
	move   schedule.Move
	before *trail
}

// at returns the node of a state that follows n's. It keeps the keys of the parts that have not changed.
func (n node) at(state *step.State) node {
	next := node{state: state, moves: n.moves}
	var terms []syntax.Expr
	var queues []step.Queue
	if n.state != nil {
		terms = n.state.Terms()
		queues = n.state.Queues()
	}
	for i, term := range state.Terms() {
		switch {
		case i < len(terms) && term == terms[i]:
			next.terms = append(next.terms, n.terms[i])
		case term == nil:
			next.terms = append(next.terms, key{})
		default:
			next.terms = append(next.terms, keyOf(term, nil))
		}
	}
	for i, q := range state.Queues() {
		if i < len(queues) && slices.Equal(q.Values, queues[i].Values) {
			next.queues = append(next.queues, n.queues[i])
		} else {
			contents := &syntax.Apply{Fn: &syntax.Var{Name: q.Name}, Arg: &syntax.List{Items: q.Values}}
			next.queues = append(next.queues, keyOf(contents, nil))
		}
	}
	return next
}

// keyOfStep is the same for two steps that are made in the same way by the same parts.
func (n node) keyOfStep(st step.Step, involved view) key {
	parts := []key{sha256.Sum256(fmt.Append(nil, st.Move))}
	if isActors(n.state) { // a term may ask for its actor's name
		parts = append(parts, sha256.Sum256([]byte(n.state.Who(st.Process))))
	}
	for i, term := range n.terms {
		if !isSet(involved.idle, i) {
			parts = append(parts, term)
		}
	}
	for i, queue := range n.queues {
		if !isSet(involved.empty, i) {
			parts = append(parts, queue)
		}
	}
	return digest(parts)
}

func digest(lists ...[]key) key {
	var text []byte
	for _, k := range slices.Concat(lists...) {
		text = append(text, k[:]...)
	}
	return sha256.Sum256(text)
}

func (t *trail) schedule() schedule.Schedule {
	var moves []schedule.Move
	for ; t != nil; t = t.before {
		moves = append(moves, t.move)
	}
	var all schedule.Schedule
	for _, move := range slices.Backward(moves) {
		all.Add(move)
	}
	return all
}
