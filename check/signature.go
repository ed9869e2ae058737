package check

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A signature is all that other items see of a declaration.
type signature struct {
	typ          *types.Type
	params       int // of a type or an alias
	constructors []constructor
	arity        []int // how many parameters are between each pair of a def's parentheses
	isAlias      bool
	impure       bool       // the def, or one that it mentions, communicates or prints
	faults       bool       // it is a constant that does arithmetic, so using it may fault
	mailbox      mailboxUse // by the def, or one that it mentions
	broken       bool       // nothing here can be relied on
}

type constructor struct {
	name   string
	typ    *types.Type // a function if there are fields
	fields int
}

// unknownSignature stands for a name that is declared twice, so that its uses draw no more errors.
var unknownSignature = &signature{typ: types.InvalidType, broken: true}

func (s *signature) equal(o *signature) bool {
	return s.params == o.params && s.isAlias == o.isAlias && s.impure == o.impure && s.broken == o.broken &&
		s.faults == o.faults && s.mailbox == o.mailbox && slices.Equal(s.arity, o.arity) && identical(s.typ, o.typ) &&
		slices.EqualFunc(s.constructors, o.constructors, func(a, b constructor) bool {
			return a.name == b.name && a.fields == b.fields && identical(a.typ, b.typ)
		})
}

func identical(a, b *types.Type) bool {
	return types.Equal(a, b) && types.Interchangeable(a, b) &&
		slices.EqualFunc(types.Vars(a), types.Vars(b), func(x, y *types.Type) bool { return x.Name == y.Name })
}

// brokenSignature returns the signature of a declaration that could not be checked.
func brokenSignature(o *outline) *signature {
	s := &signature{typ: types.InvalidType, broken: true, impure: o.communicates}
	for _, text := range o.constructors {
		s.constructors = append(s.constructors, constructor{name: text, typ: types.InvalidType})
	}
	return s
}

// A global is a top-level or built-in name, resolved.
type global struct {
	target
	name name
	*signature
}

func (r *Result) lookup(n name) (global, bool) {
	if t, ok := r.graph.names[n]; ok && !isReservedType(n) {
		return global{t, n, r.entries[t.item].signature}, true
	}
	g, ok := builtins[r.File.Calculus][n]
	return g, ok
}

func (r *Result) isProgram(g global) bool { return g.item >= 0 && r.graph.outlines[g.item].isProgram }

func (g global) constructor() constructor { return g.constructors[g.part-1] }

// unreliable reports whether the mistake of g's declaration has been reported, and its uses are to pass.
func (g global) unreliable() bool { return g.ambiguous || g.broken }

// function returns the type of a function that runs in any actor. In λact it takes two more
// variables, numbered from firstFree.
func function(calculus syntax.Calculus, from, to *types.Type, firstFree int) *types.Type {
	if calculus == syntax.Channels {
		return types.New(types.Func, from, to)
	}
	return types.New(types.Func, from, to, types.NewVar(firstFree), types.NewVar(firstFree+1))
}

var builtins = [...]map[name]global{
	syntax.Channels: builtinsOf(syntax.Channels),
	syntax.Actors:   builtinsOf(syntax.Actors),
}

func builtinOptionIn(calculus syntax.Calculus) *signature {
	a := types.NewVar(0)
	option := types.Named(types.Data, "Option", types.Builtin, a)
	return &signature{typ: option, params: 1, constructors: []constructor{
		{name: "Some", typ: function(calculus, a, option, 1), fields: 1},
		{name: "None", typ: option},
	}}
}

func builtinsOf(calculus syntax.Calculus) map[name]global {
	all := map[name]global{}
	add := func(n name, part int32, s *signature) { all[n] = global{target{item: -1, part: part}, n, s} }
	addType := func(text string, t *types.Type) { add(name{text, true}, 0, &signature{typ: t, params: len(t.Args)}) }
	addFunction := func(text string, from, to *types.Type) {
		add(name{text: text}, 0, &signature{typ: function(calculus, from, to, 0), arity: []int{1}, impure: text == "print"})
	}
	addType("Unit", types.UnitType)
	addType("Int", types.IntType)
	addType("Bool", types.BoolType)
	addType("String", types.StringType)
	addType("List", types.New(types.List, types.NewVar(0)))
	if calculus == syntax.Channels {
		addType("ChanRef", types.New(types.Chan, types.NewVar(0)))
	} else {
		addType("ActorRef", types.New(types.Actor, types.NewVar(0), types.NewVar(1)))
	}
	option := builtinOptionIn(calculus)
	add(name{"Option", true}, 0, option)
	add(name{text: "Some"}, 1, option)
	add(name{text: "None"}, 2, option)
	addFunction("print", types.StringType, types.UnitType)
	addFunction("intToString", types.IntType, types.StringType)
	addFunction("not", types.BoolType, types.BoolType)
	return all
}

// isReservedType reports whether n is a built-in type, of either calculus, that a file may not hide.
func isReservedType(n name) bool {
	switch n.text {
	case "Unit", "Int", "Bool", "String", "List", "ChanRef", "ActorRef":
		return n.isType
	}
	return false
}
