package golang

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// resultCount returns how many results the Go for d has, if it spreads a tuple over several, or else 0.
func (w *writer) resultCount(d *definition) int {
	result := w.resultAfter(d.typ, len(d.params))
	isAdded := w.File.Items[d.item].Offset < 0
	isOneThing := result.Kind != types.Product || result.Alias != nil || w.isActorRef(result)
	if len(d.params) == 0 || d.isValue || d.trampolined() || isAdded || isOneThing {
		return 0
	}
	return itemCount(result.Type)
}

// resultsOf is [writer.resultCount] for the def that e calls with all its arguments.
func (w *writer) resultsOf(e syntax.Expr) int {
	head, applications := spine(e)
	if d := w.definitionOf(head); d != nil && len(applications) == len(d.params) {
		return d.results
	}
	return 0
}

// joinResults makes one tuple of a call's results.
func (w *writer) joinResults(b *block, r result) value {
	if r.results == 2 {
		return pureCall(r.typ, helper("pair"), r.value)
	}
	return w.receiveResults(b, r, nil)
}

// receiveResults gives each of a call's results a variable, which has its name in p if it has one there. p may be nil.
func (w *writer) receiveResults(b *block, r result, p syntax.Pattern) value {
	patterns := itemPatterns(p, r.results)
	var variables []*variable
	var left []text
	var items []value
	for i, s := range w.items(r.typ, r.results) {
		v := w.variableFor(patterns[i], w.tempNameFor(s))
		variables = append(variables, v)
		left = append(left, v.orBlank())
		items = append(items, named(v, s))
	}
	declared := func() text {
		if slices.ContainsFunc(variables, func(v *variable) bool { return v.used }) {
			return fill("§ := ", commas(left))
		}
		return nil
	}
	b.add("§§", declared, r.text)
	return w.tupleOf(r.typ, items)
}

// callAndReceive translates a call with several results, which are to be matched against p.
func (w *writer) callAndReceive(b *block, e syntax.Expr, p syntax.Pattern) value {
	r := w.call(b, e)
	r.text = w.from(e, r.text)
	return w.receiveResults(b, r, p)
}
