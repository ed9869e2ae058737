package golang

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

// A sort is a type with its pool, which together decide a type of Go.
type sort struct {
	*types.Type
	pool Pool
}

var (
	unitSort   = sort{Type: types.UnitType}
	intSort    = sort{Type: types.IntType}
	boolSort   = sort{Type: types.BoolType}
	stringSort = sort{Type: types.StringType}
)

func (w *writer) sortOf(n syntax.Node) sort { return sort{w.facts.TypeOf(n), w.Flow.Of(n)} }

func (w *writer) arg(s sort, i int) sort {
	if wrapped, ok := s.pool.(thunks); ok {
		s.pool = wrapped.Pool
	}
	return sort{s.Args[i], w.Flow.Arg(s.pool, s.Type, i)}
}

func (w *writer) args(s sort) []sort {
	all := make([]sort, len(s.Args))
	for i := range all {
		all[i] = w.arg(s, i)
	}
	return all
}

// items takes a product apart into count items. The last is all the rest.
func (w *writer) items(s sort, count int) (all []sort) {
	for ; count > 1; count-- {
		all = append(all, w.arg(s, 0))
		s = w.arg(s, 1)
	}
	if count == 1 {
		all = append(all, s)
	}
	return all
}

func checkSize(t *types.Type) {
	if t.Size() > maxTypeSize {
		code.Refuse("a type is over the limit of %d parts, which Go must spell out", maxTypeSize)
	}
}

func (w *writer) goType(s sort) text {
	if name := w.aliasFor(s); name != "" {
		return name
	}
	checkSize(s.Type)
	//exhaustive:enforce
	switch s.Kind {
	case types.Unit:
		return "struct{}"
	case types.Int:
		return "int"
	case types.Bool:
		return "bool"
	case types.String:
		return "string"
	case types.Var:
		if name, ok := w.typeParams[s.ID]; ok {
			return name
		}
		return "struct{}" // no caller can tell what it is
	case types.List:
		return fill("*§", indexed(helper("List"), w.args(s)))
	case types.Product:
		return indexed(helper("Pair"), w.args(s))
	case types.Chan:
		if w.family(s.pool).isQueue() {
			return fill("*§", indexed(helper("Queue"), w.args(s)))
		}
		return fill("chan §", w.arg(s, 0))
	case types.Func:
		shape := w.shape(s.pool)
		return fill("func(§)§", commas(w.items(w.arg(s, 0), shape.arity)), resultType(shape.returning, w.arg(s, 1)))
	case types.Sum, types.Data:
		d := w.dataType(s.Type)
		return indexed(d.name, w.typeArgs(d, s))
	case types.Mu:
		m, args := w.muType(s)
		return indexed(m.name, args)
	case types.Invalid, types.Actor, types.Bound:
	case types.End, types.Give, types.Take, types.Pick, types.Offer, types.Protocol, types.Dual, types.Label: // plain-sessions comes first
	}
	panic(fmt.Sprintf("golang: no Go for a type of kind %d", s.Kind))
}

func resultType(r returning, result sort) text {
	switch {
	case r.bounces() && r.never:
		return fill(" §[struct{}]", helper("Step"))
	case r.bounces():
		return fill(" §[§]", helper("Step"), result)
	case r.void:
		return nil
	}
	return fill(" §", result)
}

// aliasFor returns the Go alias that is sure to mean s, or "".
func (w *writer) aliasFor(s sort) string {
	if s.Alias == nil {
		return ""
	}
	symbol, ok := w.Type(s.Alias.Name)
	if !ok || symbol.Item < 0 || symbol.Item == w.index {
		return ""
	}
	a, ok := w.File.Items[symbol.Item].Decl.(*syntax.Alias)
	if ok && w.isGoAlias(symbol.Item, a, s.Type) && w.Flow.Of(a.Type) == s.pool {
		return w.typeNames[a.Name.Name]
	}
	return ""
}

// isGoAlias leaves out what Go cannot say before 1.24, and the aliases whose names go to a [muType].
func (w *writer) isGoAlias(item int, a *syntax.Alias, meaning *types.Type) bool {
	return len(a.Params) == 0 && meaning.Kind != types.Mu && len(w.Group(item)) == 1
}

// nameTypeParams names the variables of the declaration at hand, and returns their list for Go.
func (w *writer) nameTypeParams(variables []*types.Type) []text {
	var names []text
	for i, v := range variables {
		base := string(rune('A' + i%26))
		if v.Name != "" {
			base = upperFirst(spell(v.Name))
		} else if len(variables) == 1 {
			base = "T"
		}
		w.typeParams[v.ID] = w.unique(base)
		names = append(names, w.typeParams[v.ID])
	}
	return names
}

// constrained returns a list of type parameters as it is declared.
func constrained(names []text) text {
	if len(names) == 0 {
		return nil
	}
	return fill("[§ any]", commas(names))
}

// A muType is a struct that stands for mu types of one form. Every part without the mu's variable
// is a parameter, so that a substitution cannot make one such struct into another.
type muType struct {
	name   string
	form   sort
	params []*types.Type
}

func (w *writer) muType(s sort) (*muType, []sort) {
	var key strings.Builder
	var args []sort
	var params []*types.Type
	var abstract func(part sort) *types.Type
	abstract = func(part sort) *types.Type {
		if part.Closed() && key.Len() > 0 {
			key.WriteString("_")
			args = append(args, part)
			params = append(params, types.Named(types.Var, "", len(params)))
			return params[len(params)-1]
		}
		fmt.Fprint(&key, part.Kind, part.ID, "(")
		switch part.Kind {
		case types.Data:
			key.WriteString(part.Name + " ")
		case types.Chan:
			fmt.Fprint(&key, w.family(part.pool).isQueue())
		case types.Func:
			fmt.Fprint(&key, w.shape(part.pool).bounces())
		}
		var parts []*types.Type
		for _, arg := range w.args(part) {
			parts = append(parts, abstract(arg))
		}
		return part.WithArgs(parts...)
	}
	checkSize(s.Type)
	form := abstract(s)
	if w.mus[key.String()] == nil {
		m := &muType{w.muName(s.Type), sort{form, s.pool}, params}
		w.mus[key.String()] = m
		w.unwritten = append(w.unwritten, m)
	}
	return w.mus[key.String()], args
}

func (w *writer) muName(t *types.Type) string {
	if t.Alias != nil && w.typeNames[t.Alias.Name] != "" && !w.muNames[t.Alias.Name] {
		w.muNames[t.Alias.Name] = true
		return w.typeNames[t.Alias.Name]
	}
	return w.newGlobal("Mu")
}

// unrolled returns A{mu X. A / X}.
func (w *writer) unrolled(mu sort) sort {
	var replace func(t *types.Type, depth int) *types.Type
	replace = func(t *types.Type, depth int) *types.Type {
		switch {
		case t.Kind == types.Bound && t.ID == depth:
			return mu.Type
		case t.Closed() || t.Kind == types.Bound:
			return t
		case t.Kind == types.Mu:
			depth++
		}
		parts := make([]*types.Type, len(t.Args))
		for i, arg := range t.Args {
			parts[i] = replace(arg, depth)
		}
		return t.WithArgs(parts...)
	}
	return sort{replace(mu.Args[0], 0), mu.pool}
}

// writeMuTypes declares those that have been mentioned since the last call.
func (w *writer) writeMuTypes() {
	for ; len(w.unwritten) > 0; w.unwritten = w.unwritten[1:] {
		m := w.unwritten[0]
		w.declaration = newDeclaration(-1, syntax.Item{Offset: -1, Chunk: &syntax.Chunk{}})
		w.emit(fill("type §§ struct{ Roll *§ }\n\n", m.name, constrained(w.nameTypeParams(m.params)), w.unrolled(m.form)))
	}
}
