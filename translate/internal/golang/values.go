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
	typ   flowType
	prec  int
	depth int // of operators, one inside the other

	effect    effect
	statement bool // Go lets it stand alone
	stable    bool // it may be written twice, or later
	inexact   bool // Go does not see its whole type: it is nil, or one constructor's struct

	root     *variable    // that it is, or is a part of
	field    string       // the last of its selectors
	narrowed *constructor // whose struct it is, as a pattern has found
	pair     []value      // its two parts, if it is written as a pair
	constant *constant
	logic    *conditionFacts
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

var unitValue = value{text: "struct{}{}", typ: unitType, prec: precPrimary, stable: true}

func named(v *variable, s flowType) value {
	return value{text: v, typ: s, prec: precPrimary, stable: true, root: v}
}

func integer(n int64) value {
	v := value{
		text:     strconv.FormatInt(n, 10),
		typ:      intType,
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
		v.typ = stringType
	case *syntax.Bool:
		v.text = strconv.FormatBool(e.Value)
		v.typ = boolType
	}
	return v
}

// compound returns a value that is made of others, and does what they do.
func compound(s flowType, t text, parts ...value) value {
	v := value{text: t, typ: s, prec: precPrimary}
	for _, part := range parts {
		v.effect = max(v.effect, part.effect)
		v.depth = max(v.depth, part.depth+1)
	}
	return v
}

// pureCall returns a call that does nothing but compute.
func pureCall(s flowType, function text, args ...value) value {
	return compound(s, fill("§(§)", function, commas(texts(args))), args...)
}

// effectfulCall returns a call that must be made, once and in its turn.
func effectfulCall(s flowType, function text, args ...value) value {
	return pureCall(s, function, args...).withEffect()
}

func methodCall(s flowType, receiver value, name method, args ...value) value {
	call := fill("§.§(§)", receiver.at(precPrimary), name, commas(texts(args)))
	return compound(s, call, append(args, receiver)...).withEffect()
}

func (v value) withEffect() value {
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
	case !v.inexact:
		return v
	case v.typ.Kind == types.List:
		return compound(v.typ, fill("(§)(§)", v.typ, v.text), v)
	}
	return pureCall(v.typ, v.typ, v)
}

// part returns a field of v.
func (v value) part(field string, s flowType) value {
	p := compound(s, fill("§.§", v.at(precPrimary), field), v)
	p.stable = v.stable
	p.root = v.root
	p.field = field
	if p.depth > maxBlocks {
		code.Refuse("a pattern is over the limit of %d levels", maxBlocks)
	}
	return p
}

// inferring returns a generic helper's name, with the type arguments that Go cannot infer from these values.
func inferring(name helper, typeArgs []flowType, from ...value) text {
	if slices.ContainsFunc(from, func(v value) bool { return v.inexact }) {
		return indexed(name, typeArgs)
	}
	return name
}

func pairOf(s flowType, first, second value) value {
	v := pureCall(s, inferring("pair", []flowType{first.typ, second.typ}, first, second), first, second)
	v.pair = []value{first, second}
	v.stable = first.stable && second.stable
	return v
}

// tupleOf is the reverse of [writer.items].
func (w *writer) tupleOf(s flowType, items []value) value {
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
	return v.part("First", w.arg(v.typ, 0)), v.part("Second", w.arg(v.typ, 1))
}

// tempNameFor returns a name for a variable that the source has none for.
func (w *writer) tempNameFor(s flowType) string {
	switch s.Kind {
	case types.Data, types.Sum:
		if t := w.nativeTypes[s.Name]; t != nil && s.ID != types.Builtin {
			return t.variable
		}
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
