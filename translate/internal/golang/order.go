package golang

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// define declares a variable that holds v.
func (w *writer) define(b *block, name *variable, v value) value {
	if v.inexact {
		b.add("var § § = §", name.name, v.typ, v.text)
	} else {
		b.add("§ := §", name.name, v.text)
	}
	b.allowUnused(name)
	return named(name, v.typ)
}

// stabilise evaluates v now.
func (w *writer) stabilise(b *block, v value) value {
	switch {
	case v.stable:
		return v
	case v.pair != nil:
		first := w.stabilise(b, v.pair[0])
		return pairOf(v.typ, first, w.stabilise(b, v.pair[1]))
	}
	return w.define(b, w.temp(w.tempNameFor(v.typ)), v)
}

// discard evaluates v for what it does.
func (w *writer) discard(b *block, v value) {
	switch {
	case v.effect == pure:
	case v.pair != nil:
		w.discard(b, v.pair[0])
		w.discard(b, v.pair[1])
	case v.statement:
		b.add("§", v.text)
	default:
		b.add("_ = §", v.text)
	}
}

// inOrder runs steps that each give some operands. It puts into variables those that would otherwise lose their turn.
func (w *writer) inOrder(b *block, steps int, step func(i int, b *block) []value) (all []value) {
	settled := 0
	settle := func(end int) {
		for ; settled < end; settled++ {
			if all[settled].effect != pure {
				all[settled] = w.stabilise(b, all[settled])
			}
		}
	}
	for i := range steps {
		before := &block{}
		values := step(i, before)
		for j, v := range values {
			if v.depth > maxOperators && v.pair == nil && j == 0 {
				values[j] = w.define(before, w.temp(w.tempNameFor(v.typ)), v)
			}
		}
		if before.count > 0 {
			settle(len(all))
		}
		b.include(before)
		all = append(all, values...)
	}
	if slices.ContainsFunc(all, func(v value) bool { return v.effect == unordered }) {
		last := len(all) - 1
		for all[last].effect == pure {
			last--
		}
		settle(last)
	}
	return all
}

func (w *writer) operands(b *block, all ...syntax.Expr) []value {
	return w.inOrder(b, len(all), func(i int, b *block) []value { return []value{w.value(b, all[i])} })
}

// spread turns each value into so many arguments.
func (w *writer) spread(b *block, values []value, counts []int) []value {
	type piece struct {
		value
		count int
	}
	var pieces []piece
	for i, v := range values {
		count := counts[i]
		for ; count > 1 && v.pair != nil; count-- {
			pieces = append(pieces, piece{v.pair[0], 1})
			v = v.pair[1]
		}
		pieces = append(pieces, piece{v, count})
	}
	return w.inOrder(b, len(pieces), func(i int, b *block) (items []value) {
		rest := pieces[i].value
		if pieces[i].count == 0 {
			w.discard(b, rest)
			return nil
		}
		for range pieces[i].count - 1 {
			var first value
			first, rest = w.halves(w.stabilise(b, rest))
			items = append(items, first)
		}
		return append(items, rest)
	})
}
