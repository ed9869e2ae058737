package golang

import (
	"slices"
	"strconv"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

// A value is an expression of Go, with what its surroundings must know of it.
type value struct {
	text  text
	sort  sort
	prec  int
	depth int // of operators, one inside the other

	effect    effect
	statement bool // Go lets it stand alone
	stable    bool // it may be written twice, or later
	loose     bool // Go does not see its whole type: it is nil, or one constructor's struct

	root     *variable    // that it is, or is a part of
	field    string       // the last of its selectors
	narrowed *constructor // whose struct it is, as a pattern has found
	pair     []value      // its two parts, if it is written as a pair
	constant *constant
	logic    *logic
}

// Go's levels of precedence. A composite literal always gets parentheses, since an "if" would misread it.
const (
	precComposite = iota
	precOr
	precAnd
	precCompare
	precAdd
	precMul
	precUnary
	precPrimary
)

type effect uint8

const (
	pure      effect = iota
	ordered          // a call or a receive, which Go takes from left to right
	unordered        // a division, which may panic at any point of its statement
)

// A constant is a value that Go's tools work out, and may object to.
type constant struct{ number int64 }

var unitValue = value{text: "struct{}{}", sort: unitSort, prec: precPrimary, stable: true}

func named(v *variable, s sort) value {
	return value{text: v, sort: s, prec: precPrimary, stable: true, root: v}
}

func integer(n int64) value {
	v := value{
		text:     strconv.FormatInt(n, 10),
		sort:     intSort,
		prec:     precPrimary,
		stable:   true,
		constant: &constant{number: n},
	}
	if n < 0 {
		v.prec = precUnary
	}
	return v
}

func literal(e syntax.Expr) value {
	v := value{prec: precPrimary, stable: true, constant: &constant{}}
	switch e := e.(type) {
	case *syntax.Int:
		return integer(e.Value)
	case *syntax.String:
		v.text = strconv.Quote(e.Value)
		v.sort = stringSort
	case *syntax.Bool:
		v.text = strconv.FormatBool(e.Value)
		v.sort = boolSort
	}
	return v
}

// built returns a value that is made of others, and does what they do.
func built(s sort, t text, parts ...value) value {
	v := value{text: t, sort: s, prec: precPrimary}
	for _, part := range parts {
		v.effect = max(v.effect, part.effect)
		v.depth = max(v.depth, part.depth+1)
	}
	return v
}

// invoked returns a call that does nothing but compute.
func invoked(s sort, function text, args ...value) value {
	return built(s, fill("§(§)", function, commas(texts(args))), args...)
}

// performed returns a call that must be made, once and in its turn.
func performed(s sort, function text, args ...value) value {
	return invoked(s, function, args...).acting()
}

func (v value) acting() value {
	v.effect = max(v.effect, ordered)
	v.statement = true
	return v
}

func texts(values []value) []text {
	all := make([]text, len(values))
	for i, v := range values {
		all[i] = v.text
	}
	return all
}

// at returns v as an operand that must bind at least so tightly.
func (v value) at(prec int) text {
	if v.prec < prec {
		return fill("(§)", v.text)
	}
	return v.text
}

// exact returns v in a form from which Go can tell its type.
func (v value) exact() value {
	switch {
	case !v.loose:
		return v
	case v.sort.Kind == types.List:
		return built(v.sort, fill("(§)(§)", v.sort, v.text), v)
	}
	return invoked(v.sort, v.sort, v)
}

// part returns a field of v.
func (v value) part(field string, s sort) value {
	p := built(s, fill("§.§", v.at(precPrimary), field), v)
	p.stable = v.stable
	p.root = v.root
	p.field = field
	if p.depth > maxBlocks {
		code.Refuse("a pattern is over the limit of %d levels", maxBlocks)
	}
	return p
}

// inferring returns a generic helper's name, with the type arguments that Go cannot infer from these values.
func inferring(name helper, typeArgs []sort, from ...value) text {
	if slices.ContainsFunc(from, func(v value) bool { return v.loose }) {
		return indexed(name, typeArgs)
	}
	return name
}

func pairOf(s sort, first, second value) value {
	v := invoked(s, inferring("pair", []sort{first.sort, second.sort}, first, second), first, second)
	v.pair = []value{first, second}
	v.stable = first.stable && second.stable
	return v
}

// tupleOf is the reverse of [writer.items].
func (w *writer) tupleOf(s sort, items []value) value {
	switch len(items) {
	case 0:
		return unitValue
	case 1:
		return items[0]
	}
	checkSize(s.Type)
	return pairOf(s, items[0], w.tupleOf(w.arg(s, 1), items[1:]))
}

// halves takes a pair apart. Unless it is written as one, it must be stable.
func (w *writer) halves(v value) (first, second value) {
	if v.pair != nil {
		return v.pair[0], v.pair[1]
	}
	return v.part("First", w.arg(v.sort, 0)), v.part("Second", w.arg(v.sort, 1))
}

// define declares a variable that holds v.
func (w *writer) define(b *block, name *variable, v value) value {
	if v.loose {
		b.add("var § § = §", name.name, v.sort, v.text)
	} else {
		b.add("§ := §", name.name, v.text)
	}
	b.excuse(name)
	return named(name, v.sort)
}

// stabilise evaluates v now.
func (w *writer) stabilise(b *block, v value) value {
	switch {
	case v.stable:
		return v
	case v.pair != nil:
		first := w.stabilise(b, v.pair[0])
		return pairOf(v.sort, first, w.stabilise(b, v.pair[1]))
	}
	return w.define(b, w.temp(w.nounFor(v.sort)), v)
}

// nounFor returns a name for a variable that the source has none for.
func (w *writer) nounFor(s sort) string {
	switch s.Kind {
	case types.Data, types.Sum:
		return w.dataType(s.Type).short
	case types.Int:
		return "n"
	case types.Bool:
		return "cond"
	case types.String:
		return "s"
	case types.List:
		return "list"
	case types.Chan:
		return "c"
	case types.Func:
		return "f"
	}
	return "v"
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
				values[j] = w.define(before, w.temp(w.nounFor(v.sort)), v)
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
