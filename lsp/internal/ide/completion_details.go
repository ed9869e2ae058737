package ide

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// describe fills in what costs too much to work out for every candidate.
func (c *completer) describe(best candidate) Completion {
	item, s := best.Completion, best.symbol
	if s == nil || s.Type == nil {
		return item
	}
	item.Doc = documentation(c.r, *s)
	s.Type = typeOf(c.r, *s)
	switch {
	case s.Kind == check.TypeVariable:
	case isType(*s):
		item.Detail = spell(s.Type.WithAlias(nil))
		item.Snippet = callSnippet(s.Name, [][]string{typeParameters(c.r, *s)})
	case s.Kind == check.Local:
		item.Detail = printerIn(c.r, c.index, s.Type).String(s.Type)
	case s.Kind == check.Constructor && c.follows("⟨"):
		item.Detail = spell(s.Type)
		item.Snippet = s.Name + " = $0"
	case s.IsLabel():
		item.Detail = spell(s.Type)
		if s.Type.Kind == types.Func {
			item.Snippet = callSnippet(s.Name, parameterGroups(c.r, *s))
		}
	default:
		item.Detail = spellTypeOf(*s, s.Type)
		if s.Type.Kind == types.Func && (!c.wants(s.Type) || s.Kind == check.Constructor && c.wants(s.Type.Args[1])) {
			item.Snippet = callSnippet(s.Name, parameterGroups(c.r, *s))
		}
	}
	return item
}

// typeParameters returns the arguments that a use of a type must have, or nil.
func typeParameters(r *check.Result, s check.Symbol) (names []string) {
	var params []*syntax.Ident
	switch decl := declarationOf(r, s).(type) {
	case *syntax.TypeDecl:
		params = decl.Params
	case *syntax.Alias:
		params = decl.Params
	default:
		if len(s.Type.Args) > 0 {
			return []string{""}
		}
	}
	for _, param := range params {
		names = append(names, param.Name)
	}
	return names
}

func parameterGroups(r *check.Result, s check.Symbol) (groups [][]string) {
	count := 1
	if def, ok := declarationOf(r, s).(*syntax.Def); ok {
		count = max(len(def.Params), 1)
	}
	for t := s.Type; len(groups) < count && t.Kind == types.Func; t = t.Args[1] {
		groups = append(groups, append([]string{}, parameterNames(r, s, len(groups), t.Args[0])...))
	}
	return groups
}

// callSnippet writes a call. A nil group has no brackets.
func callSnippet(name string, groups [][]string) string {
	if groups[0] == nil {
		return ""
	}
	stop := 0
	for _, group := range groups {
		stops := make([]string, len(group))
		for i, parameter := range group {
			stop++
			stops[i] = fmt.Sprintf("$%d", stop)
			if parameter != "" {
				stops[i] = fmt.Sprintf("${%d:%s}", stop, parameter)
			}
		}
		name += "(" + strings.Join(stops, ", ") + ")"
	}
	return name
}
