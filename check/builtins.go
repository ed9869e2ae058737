package check

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

var builtins = [...]map[name]global{
	syntax.Channels: builtinsOf(syntax.Channels),
	syntax.Actors:   builtinsOf(syntax.Actors),
}

// builtinTypes are those of both calculi. Their parameters are the variables 0, 1, …
var builtinTypes = map[string]*types.Type{
	"Unit": types.UnitType, "Int": types.IntType, "Bool": types.BoolType, "String": types.StringType,
	"List":     types.New(types.List, typeVariable(0)),
	"ChanRef":  types.New(types.Chan, typeVariable(0)),
	"ActorRef": types.New(types.Actor, typeVariable(0), typeVariable(1)),
	"Option":   types.Named(types.Data, "Option", types.Builtin, typeVariable(0)),
}

// referenceTypes names the one built-in type that only a calculus has.
var referenceTypes = [...]string{syntax.Channels: "ChanRef", syntax.Actors: "ActorRef"}

// isReservedType reports whether n is a built-in type, of either calculus, that a file may not hide.
func isReservedType(n name) bool {
	return n.isType && n.text != "Option" && builtinTypes[n.text] != nil
}

func builtinsOf(calculus syntax.Calculus) map[name]global {
	all := map[name]global{}
	add := func(n name, part int32, s *signature) { all[n] = global{target{item: -1, part: part}, n, s} }
	for text, t := range builtinTypes {
		if text == referenceTypes[calculus] || !slices.Contains(referenceTypes[:], text) {
			add(name{text, true}, 0, &signature{typ: t, params: len(t.Args)})
		}
	}
	option := all[name{"Option", true}].signature
	option.constructors = []constructor{
		{name: "Some", typ: function(calculus, typeVariable(0), option.typ, 1), fields: 1},
		{name: "None", typ: option.typ},
	}
	for i, one := range option.constructors {
		add(name{text: one.name}, int32(i+1), option)
	}
	for p := range syntax.Primitives(syntax.Function) {
		var operands []*types.Type
		for _, operand := range p.Operands {
			operands = append(operands, tableType(operand.Type))
		}
		from, to := productOf(operands), tableType(p.Result)
		if p.Op.In(calculus) {
			t := function(calculus, from, to, len(types.Vars(types.New(types.Product, from, to))))
			add(name{text: p.Spelling}, 0, &signature{typ: t, arity: []int{len(operands)}, impure: p.Op.Does(syntax.Prints | syntax.Communicates)})
		}
	}
	return all
}

// operatorTypes has, for each operator, the type of its left side and that of its result.
var operatorTypes = func() (all [256]struct{ operands, result *types.Type }) {
	for p := range syntax.Primitives(syntax.Operator) {
		all[p.Op].operands, all[p.Op].result = tableType(p.Operands[0].Type), tableType(p.Result)
	}
	return all
}()

// tableType reads the type of an operator's or a function's part in the table of primitives:
// a variable, lettered from a, or a built-in type with its one argument if it takes one.
func tableType(text string) *types.Type {
	head, arg, applied := strings.Cut(text, "(")
	switch t := builtinTypes[head]; {
	case len(text) == 1:
		return typeVariable(int(text[0] - 'a'))
	case t != nil && applied && len(t.Args) == 1:
		return t.WithArgs(tableType(strings.TrimSuffix(arg, ")")))
	case t != nil && !applied && len(t.Args) == 0:
		return t
	}
	panic(unhandled(text))
}
