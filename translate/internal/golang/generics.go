package golang

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
)

// instance returns the type arguments of d, where it is used with type s.
func (w *writer) instance(d *definition, s flowType) []flowType {
	found := map[int]flowType{}
	var pairUp func(general *types.Type, s flowType)
	pairUp = func(general *types.Type, s flowType) {
		if general.Kind == types.Var {
			found[general.ID] = s
		} else if !general.Ground() {
			for i, arg := range general.Args {
				pairUp(arg, w.arg(s, i))
			}
		}
	}
	checkSize(d.typ.Type)
	pairUp(d.typ.Type, s)
	args := make([]flowType, len(d.variables))
	for i, v := range d.variables {
		args[i] = found[v.ID]
	}
	return args
}

// canInfer reports whether Go finds the type arguments of d from these arguments.
func (w *writer) canInfer(d *definition, args []value) bool {
	if len(d.variables) == 0 {
		return true
	}
	inferred := map[int]bool{}
	for i, param := range w.parameterTypes(d) {
		if args[i].inexact && param.Kind == types.Var && args[i].typ.Kind != types.List { // nil tells Go nothing, but a struct misleads it
			return false
		}
		if !args[i].inexact && !w.holdsErased(param.Type) {
			w.eachSpeltVariable(param, func(v *types.Type) { inferred[v.ID] = true })
		}
	}
	return !slices.ContainsFunc(d.variables, func(v *types.Type) bool { return !inferred[v.ID] })
}

// holdsErased reports whether the Go for t leaves out the arguments of some type.
func (w *writer) holdsErased(t *types.Type) (found bool) {
	types.Inspect(t, func(t *types.Type) bool {
		found = found || t.Kind == types.Data && w.nativeTypes[t.Name] == nil && w.dataType(t).erased
		return !found && !t.Ground()
	})
	return found
}

func (w *writer) parameterTypes(d *definition) (all []flowType) {
	for i, arity := range d.arities() {
		all = append(all, w.items(w.arg(w.resultAfter(d.typ, i), 0), arity)...)
	}
	return all
}
