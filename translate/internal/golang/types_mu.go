package golang

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A muType is a struct that stands for mu types of one form. Every part without the mu's variable
// is a parameter, so that a substitution cannot make one such struct into another.
type muType struct {
	name   string
	form   flowType
	params []*types.Type
}

func (w *writer) muType(s flowType) (*muType, []flowType) {
	var key strings.Builder
	var args []flowType
	var params []*types.Type
	var abstract func(part flowType) *types.Type
	abstract = func(part flowType) *types.Type {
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
			fmt.Fprint(&key, w.channelUse(part.class).isQueue(), w.channelUse(part.class).isSignal())
		case types.Func:
			fmt.Fprint(&key, w.convention(part).trampolined())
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
		m := &muType{w.muName(s.Type), withClass(form, s.class), params}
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
func (w *writer) unrolled(mu flowType) flowType {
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
	return withClass(replace(mu.Args[0], 0), mu.class)
}

// writeMuTypes declares those that have been mentioned since the last call.
func (w *writer) writeMuTypes() {
	for ; len(w.unwritten) > 0; w.unwritten = w.unwritten[1:] {
		m := w.unwritten[0]
		notInSource := syntax.Item{Offset: -1, Chunk: &syntax.Chunk{}}
		w.declaration = newDeclaration(&resolved.Decl{Item: notInSource, Index: -1})
		w.emit(fill("type §§ struct{ Roll *§ }\n\n", m.name, constrained(w.nameTypeParams(m.params)), w.unrolled(m.form)))
	}
}
