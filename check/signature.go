package check

import (
	"maps"
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A signature is all that other items see of a declaration.
type signature struct {
	typ          *types.Type
	protocol     *types.Type // the body of one, whose constructors are its labels
	params       int         // of a type or an alias
	constructors []constructor
	arity        []int // how many parameters are between each pair of a def's parentheses
	isAlias      bool
	returnsEnds  bool
	impure       bool       // the def, or one that it mentions, communicates or prints
	faults       bool       // it is a constant that does arithmetic, so using it may fault
	mailbox      mailboxUse // by the def, or one that it mentions
	imported     bool       // it is another module's, as this file sees it
	broken       bool       // nothing here can be relied on
}

type constructor struct {
	name   string
	typ    *types.Type // a function if there are fields
	fields int
	names  []string // of the fields, or nil
}

// unknownSignature stands for a name that is declared twice, so that its uses draw no more errors.
var unknownSignature = &signature{typ: types.InvalidType, broken: true}

func (s *signature) equal(o *signature) bool {
	sameConstructor := func(a, b constructor) bool {
		return a.name == b.name && a.fields == b.fields && slices.Equal(a.names, b.names) && types.Identical(a.typ, b.typ)
	}
	return s.isAlias == o.isAlias &&
		s.returnsEnds == o.returnsEnds &&
		s.impure == o.impure &&
		s.faults == o.faults &&
		s.mailbox == o.mailbox &&
		s.imported == o.imported &&
		s.broken == o.broken &&
		s.params == o.params &&
		slices.Equal(s.arity, o.arity) &&
		types.Identical(s.typ, o.typ) &&
		(s.protocol == o.protocol || s.protocol != nil && o.protocol != nil && types.Identical(s.protocol, o.protocol)) &&
		slices.EqualFunc(s.constructors, o.constructors, sameConstructor)
}

// brokenSignature returns the signature of a declaration that could not be checked.
func brokenSignature(o *outline) *signature {
	s := &signature{typ: types.InvalidType, broken: true, impure: o.communicates}
	for _, text := range o.constructors {
		s.constructors = append(s.constructors, constructor{name: text, typ: types.InvalidType})
	}
	return s
}

// A global is a top-level, imported or built-in name, resolved.
type global struct {
	target      // its item is -1 unless this file declares it
	name   name // as it is written here
	*signature
	module *Result // the other file that declares it
}

func (g global) isBuiltin() bool { return g.item < 0 && g.module == nil && !g.ambiguous }

// isUnresolved reports whether g stands for nothing, because of a mistake that is reported at an import.
func (g global) isUnresolved() bool { return g.item < 0 && g.module == nil && g.ambiguous }

func (r *Result) lookup(n name) (global, bool) {
	if t, ok := r.graph.names[n]; ok && !isReservedType(n) {
		return global{t, n, r.entries[t.item].signature, nil}, true
	}
	if r.imports != nil && !isReservedType(n) {
		if g, ok := r.imports.lookup(n); ok {
			return g, true
		}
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
	return types.New(types.Func, from, to, typeVariable(firstFree), typeVariable(firstFree+1))
}

func typeVariable(id int) *types.Type { return types.Named(types.Var, "", id) }

// productOf returns the type of a tuple.
func productOf(items []*types.Type) *types.Type {
	if len(items) == 0 {
		return types.UnitType
	}
	t := items[len(items)-1]
	for _, item := range slices.Backward(items[:len(items)-1]) {
		t = types.New(types.Product, item, t)
	}
	return t
}

// applyTo replaces the variables 0, 1, … in t, which is how a declaration's parameters are numbered.
func applyTo(t *types.Type, args []*types.Type) *types.Type {
	return types.Substitute(t, maps.Collect(slices.All(args)))
}

// isImpureOutside reports whether n, which the file does not declare, is a function that communicates or prints.
func (r *Result) isImpureOutside(n name) bool {
	g, ok := r.lookup(n)
	return ok && !g.ambiguous && g.impure
}
