package golang

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// comparisons follows "==" through generic defs to the types that it is used at.
type comparisons struct {
	compared  map[typeVariable]bool
	instances map[typeVariable][]typeInItem // what each stands for, at each use of its def

	comparesDeeply   bool // somewhere Go's == would not mean what the source's does
	comparesChannels bool
}

type typeVariable struct{ item, id int }

type typeInItem struct {
	*types.Type
	item int
}

func newComparisons() comparisons {
	return comparisons{compared: map[typeVariable]bool{}, instances: map[typeVariable][]typeInItem{}}
}

func (w *writer) noteComparisons(n syntax.Node) {
	if test, ok := n.(*syntax.Binary); ok && tree.IsEquality(test) && !tree.IsEmptyList(test.X) && !tree.IsEmptyList(test.Y) {
		w.compare(typeInItem{w.typeOf(test.X).Type, w.item.Index})
	}
	name, _ := n.(*syntax.Var)
	if name == nil || w.definitionOf(name) == nil {
		return
	}
	d := w.definitionOf(name)
	for i, arg := range w.instance(d, w.typeOf(name)) {
		v := typeVariable{d.item, d.variables[i].ID}
		w.instances[v] = append(w.instances[v], typeInItem{arg.Type, w.item.Index})
		if w.compared[v] || i == 0 && d.native != nil && d.native.traits&compares != 0 {
			w.compare(typeInItem{arg.Type, w.item.Index})
		}
	}
}

// compare notes a comparison at a type.
func (w *writer) compare(t typeInItem) {
	w.Tick(1)
	w.lookThrough(t.Type)
	if t.Kind != types.Var && !w.isComparable(t.Type) {
		w.comparesDeeply = true
	}
	w.Parts(t.Type, func(part *types.Type) {
		w.comparesChannels = w.comparesChannels || part.Kind == types.Chan && w.mayBeSignal(part)
	})
	for _, v := range types.Vars(t.Type) {
		w.compareVariable(typeVariable{t.item, v.ID})
	}
}

func (w *writer) compareVariable(v typeVariable) {
	if w.compared[v] {
		return
	}
	w.compared[v] = true
	w.comparesDeeply = w.comparesDeeply || w.isExported(v.item) // a caller may choose any type
	for _, instance := range w.instances[v] {
		w.compare(instance)
	}
}

// isComparable reports whether Go's == means for t what the source's does.
func (w *writer) isComparable(t *types.Type) bool {
	simple := true
	types.Inspect(t, func(t *types.Type) bool {
		switch t.Kind {
		case types.List, types.Func, types.Var, types.Mu:
			simple = false
		case types.Data:
			simple = simple && (t.ID == types.Builtin || w.holdsComparable(t.Name))
		}
		return simple && t.Kind != types.Chan
	})
	return simple
}

// holdsComparable is false of a recursive type, whose values may be too deep for ==.
func (w *writer) holdsComparable(name string) bool {
	if simple, known := w.comparable[name]; known {
		return simple
	}
	w.comparable[name] = false
	symbol, _ := w.Type(name)
	w.comparable[name] = !slices.ContainsFunc(w.Constructors(symbol.Type), func(c types.Constructor) bool {
		return c.Payload != nil && !w.isComparable(c.Payload)
	})
	return w.comparable[name]
}
