package check

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

var builtins = [...]builtinTable{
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
	"Ending":   types.Named(types.Data, "Ending", types.Builtin, typeVariable(0)),
}

// builtinConstructors are those of each built-in type that has any, with their payloads.
var builtinConstructors = map[string][]types.Constructor{
	"Option": {{Name: "Some", Payload: typeVariable(0)}, {Name: "None"}},
	"Ending": {{Name: "Returned", Payload: typeVariable(0)}, {Name: "Failed", Payload: types.StringType}},
}

// dualName is a built-in of λch that makes a protocol from another. A file may hide it.
const dualName = "Dual"

// referenceTypes names the one built-in type that only a calculus has.
var referenceTypes = [...]string{syntax.Channels: "ChanRef", syntax.Actors: "ActorRef"}

// isReservedType reports whether n is a built-in type, of either calculus, that a file may not hide.
func isReservedType(n name) bool {
	return n.isType && builtinConstructors[n.text] == nil && builtinTypes[n.text] != nil
}

// A builtinTable has the built-in names of one calculus.
type builtinTable map[name]global

func builtinsOf(calculus syntax.Calculus) builtinTable {
	all := builtinTable{}
	all.addTypes(calculus)
	all.addConstructors(calculus)
	all.addFunctions(calculus)
	if syntax.NewSession.In(calculus) {
		ends := types.New(types.Product, typeVariable(0), typeVariable(1))
		all.add(name{dualName, true}, 0, &signature{typ: types.New(types.Dual, typeVariable(0)), params: 1})
		all.add(name{text: syntax.NewSession.String()}, 0, &signature{typ: ends, impure: true})
	}
	return all
}

func (all builtinTable) add(n name, part int32, s *signature) {
	all[n] = global{target: target{item: -1, part: part}, name: n, signature: s}
}

func (all builtinTable) addTypes(calculus syntax.Calculus) {
	for text, t := range builtinTypes {
		if text == referenceTypes[calculus] || !slices.Contains(referenceTypes[:], text) {
			all.add(name{text, true}, 0, &signature{typ: t, params: len(t.Args)})
		}
	}
}

func (all builtinTable) addConstructors(calculus syntax.Calculus) {
	for text, constructors := range builtinConstructors {
		data := all[name{text, true}].signature
		for i, one := range constructors {
			made := constructor{name: one.Name, typ: data.typ}
			if one.Payload != nil {
				made.typ = function(calculus, one.Payload, data.typ, data.params)
				made.fields = 1
			}
			data.constructors = append(data.constructors, made)
			all.add(name{text: one.Name}, int32(i+1), data)
		}
	}
}

func (all builtinTable) addFunctions(calculus syntax.Calculus) {
	for p := range syntax.Primitives(syntax.Function) {
		if !p.Op.In(calculus) {
			continue
		}
		var operands []*types.Type
		for _, operand := range p.Operands {
			operands = append(operands, tableType(operand.Type))
		}
		from := productOf(operands)
		to := tableType(p.Result)
		variables := len(types.Vars(types.New(types.Product, from, to)))
		all.add(name{text: p.Spelling}, 0, &signature{
			typ:    function(calculus, from, to, variables),
			arity:  []int{len(operands)},
			impure: p.Op.Does(syntax.Prints | syntax.Communicates | syntax.Sleeps),
		})
	}
}

// operatorTypes has, for each operator, the type of its left side and that of its result.
var operatorTypes = func() (all [256]struct{ operands, result *types.Type }) {
	for p := range syntax.Primitives(syntax.Operator) {
		all[p.Op].operands = tableType(p.Operands[0].Type)
		all[p.Op].result = tableType(p.Result)
	}
	return all
}()

// tableType reads the type of an operator's or a function's part in the table of primitives: a built-in
// type, an arrow of λch, or a variable. A row's variables are a and b, or else m and r.
func tableType(text string) *types.Type {
	head, args, _ := strings.Cut(strings.TrimSuffix(text, ")"), "(")
	if from, to, isArrow := strings.Cut(text, " -> "); isArrow {
		return types.New(types.Func, tableType(from), tableType(to))
	}
	switch text {
	case "a", "m":
		return typeVariable(0)
	case "b", "r":
		return typeVariable(1)
	}
	var parts []*types.Type
	for arg := range strings.FieldsSeq(strings.ReplaceAll(args, ",", "")) {
		parts = append(parts, tableType(arg))
	}
	t := builtinTypes[head]
	switch {
	case t == nil || len(t.Args) != len(parts):
		panic(unhandled(text))
	case len(parts) == 0:
		return t
	default:
		return t.WithArgs(parts...)
	}
}
