package coverage

import (
	"slices"
	"strconv"

	"github.com/metaphor/metaphor/syntax"
)

// A Pattern is one without its names and spelling, or an example of a value that none matches.
type Pattern struct {
	of      valueType
	tag     int    // which of the type's constructors
	literal string // which Int or String
	parts   []*Pattern
	example bool // the literal stands for all that the patterns do not mention
}

// A Data is a declared type. Two are the same type if they are equal.
type Data interface {
	NumConstructors() int
	Constructor(tag int) (name string, fields int)
}

// A valueType is a type, as far as its constructors tell it.
type valueType struct {
	builtin string
	data    Data
}

var (
	pairs    = valueType{builtin: "pair"}
	sums     = valueType{builtin: "sum"}
	lists    = valueType{builtin: "list"} // [], then ::
	booleans = valueType{builtin: "Bool"} // true, then false
	integers = valueType{builtin: "Int"}
	texts    = valueType{builtin: "String"}
)

// Anything is the pattern that every value matches.
var Anything = &Pattern{}

var injections = []syntax.Op{syntax.Inl, syntax.Inr} // by tag

// Literal returns the pattern of an Int, a String or a Bool.
func Literal(e syntax.Expr) *Pattern {
	switch e := e.(type) {
	case *syntax.Int:
		return &Pattern{of: integers, literal: strconv.FormatInt(e.Value, 10)}
	case *syntax.String:
		return &Pattern{of: texts, literal: syntax.PrintNode(&syntax.String{Value: e.Value}, 0)}
	case *syntax.Bool:
		if e.Value {
			return &Pattern{of: booleans}
		}
		return &Pattern{of: booleans, tag: 1}
	}
	return Anything
}

// Tuple returns the pattern (a, b, c), which is (a, (b, c)).
func Tuple(items []*Pattern) *Pattern {
	if !slices.ContainsFunc(items, func(item *Pattern) bool { return item != Anything }) {
		return Anything
	}
	p := items[len(items)-1]
	for _, first := range slices.Backward(items[:len(items)-1]) {
		p = &Pattern{of: pairs, parts: []*Pattern{first, p}}
	}
	return p
}

// Injection returns the pattern "inl arg" for the side 0, and "inr arg" for the side 1.
func Injection(side int, arg *Pattern) *Pattern {
	return &Pattern{of: sums, tag: side, parts: []*Pattern{arg}}
}

// Cons returns the pattern "head :: tail".
func Cons(head, tail *Pattern) *Pattern {
	return &Pattern{of: lists, tag: 1, parts: []*Pattern{head, tail}}
}

// List returns the pattern "[items]".
func List(items []*Pattern) *Pattern {
	p := &Pattern{of: lists}
	for _, item := range slices.Backward(items) {
		p = Cons(item, p)
	}
	return p
}

// Constructed returns the pattern of a constructor, with its payload if it has one.
func Constructed(data Data, tag int, payload ...*Pattern) *Pattern {
	return &Pattern{of: valueType{data: data}, tag: tag, parts: payload}
}

// Retag makes p, which is [Constructed], the pattern of a constructor of another type.
func (p *Pattern) Retag(data Data, tag int) {
	p.of = valueType{data: data}
	p.tag = tag
}

// ConstructorName returns the name that p starts with, or "" unless it is of a declared type.
func (p *Pattern) ConstructorName() string {
	if p.of.data == nil {
		return ""
	}
	name, _ := p.of.data.Constructor(p.tag)
	return name
}

// HasExample reports whether a literal in p stands for all those that no pattern mentions.
func (p *Pattern) HasExample() bool {
	return p.example || slices.ContainsFunc(p.parts, (*Pattern).HasExample)
}

// size returns the number of constructors, or 0 if there is no end to them.
func (t valueType) size() int {
	switch t {
	case integers, texts:
		return 0
	case pairs:
		return 1
	case sums, lists, booleans:
		return 2
	}
	return t.data.NumConstructors()
}

// fields returns how many fields a declared constructor has, and 0 for any other.
func (t valueType) fields(tag int) int {
	if t.data == nil {
		return 0
	}
	_, fields := t.data.Constructor(tag)
	return fields
}

// any returns the pattern of every value that a constructor makes.
func (t valueType) any(tag int) *Pattern {
	p := &Pattern{of: t, tag: tag}
	switch {
	case t == pairs, t == lists && tag == 1:
		p.parts = []*Pattern{Anything, Anything}
	case t == sums, t.fields(tag) > 0:
		p.parts = []*Pattern{Anything}
	}
	return p
}
