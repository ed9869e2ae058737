package erlang

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

// A larger type is written as term(). Types share their parts, so one may be far longer than its source.
const maxTypeSize = 200

// A signature spells the types of one attribute. Erlang refuses a variable that occurs only once.
type signature struct {
	*writer
	variables map[int]*code.Doc // each reads "_" until it occurs again
	spellings map[int]string
	taken     variableNames
}

func (w *writer) newSignature() *signature {
	return &signature{w, map[int]*code.Doc{}, map[int]string{}, newVariableNames()}
}

func (s *signature) variable(id int, name, ifAlone string) *code.Doc {
	if doc := s.variables[id]; doc != nil {
		*doc = *code.Cat(s.spellings[id])
		return doc
	}
	if name == "" {
		name = string(rune('a' + len(s.variables)%26))
	}
	s.spellings[id] = s.taken.fresh(name)
	if ifAlone == "" {
		ifAlone = "_" + s.spellings[id]
	}
	s.variables[id] = code.Cat(ifAlone)
	return s.variables[id]
}

var simpleTypes = map[types.Kind]string{
	types.Unit: "ok", types.Int: "integer()", types.Bool: "boolean()", types.String: "binary()", types.Actor: "pid()",
}

func (s *signature) of(t *types.Type) *code.Doc {
	s.Tick(1)
	if t.Size() > maxTypeSize {
		return call("term")
	}
	if t.Alias != nil && s.typeNames[t.Alias.Name].atom != "" && t.Closed() {
		return s.declared(t.Alias.Name, t.Alias.Args)
	}
	if simple, ok := simpleTypes[t.Kind]; ok {
		return code.Cat(simple)
	}
	switch t.Kind {
	case types.Var:
		return s.variable(t.ID, t.Name, "term()")
	case types.List:
		return code.Cat("[", s.of(t.Args[0]), "]")
	case types.Product:
		return tuple(mapSlice(t.Args, s.of)...)
	case types.Sum:
		return s.fromRuntime("either", t.Args)
	case types.Func:
		return code.Cat("fun((", s.of(t.Args[0]), ") -> ", s.of(t.Args[1]), ")")
	case types.Mu:
		return tagged("roll", s.of(t.Args[0]))
	case types.Chan:
		return s.fromRuntime("channel", t.Args)
	case types.Data:
		if t.ID == types.Builtin {
			return s.fromRuntime(snakeCase(t.Name), t.Args)
		}
		return s.declared(t.Name, t.Args)
	}
	return call("term")
}

func (s *signature) fromRuntime(name string, args []*types.Type) *code.Doc {
	s.used[name+"()"] = true
	return call(name, mapSlice(args, s.of)...)
}

func (s *signature) declared(name string, args []*types.Type) *code.Doc {
	s.mentioned = append(s.mentioned, s.typeNames[name].item)
	return call(s.typeNames[name].atom, mapSlice(args, s.of)...)
}

// items spells a product as so many separate types.
func (s *signature) items(t *types.Type, count int) (all []*code.Doc) {
	for ; count > 1; count, t = count-1, t.Args[1] {
		all = append(all, s.of(t.Args[0]))
	}
	if count == 1 {
		all = append(all, s.of(t))
	}
	return all
}

func (w *writer) spec(d *definition, t *types.Type) *code.Doc {
	s := w.newSignature()
	var params []*code.Doc
	var result *code.Doc
	if len(d.params) > 0 {
		params = s.items(t.Args[0], d.arity)
	}
	switch {
	case len(d.params) == 0:
		result = s.of(t)
	case neverReturns(t):
		result = call("no_return")
	default:
		result = s.of(t.Args[1])
	}
	return code.Cat("-spec ", clause(call(d.atom, params...), result), ".", code.Line)
}

// neverReturns is true of a function whose result has a type that nothing else decides.
func neverReturns(f *types.Type) bool {
	result := f.Args[1]
	args := slices.Clone(f.Args)
	args[1] = types.UnitType
	others := types.Vars(f.WithArgs(args...))
	return result.Kind == types.Var && !slices.ContainsFunc(others, func(v *types.Type) bool {
		return v.ID == result.ID
	})
}

// typeAttribute writes a type or an alias.
func (w *writer) typeAttribute(name *syntax.Ident, params []*syntax.Ident, t *types.Type) *code.Doc {
	if len(params) > maxArity {
		code.Refuse("an Erlang type has at most %d parameters, and `%s` has %d", maxArity, name.Name, len(params))
	}
	s := w.newSignature()
	atom := w.typeNames[name.Name].atom
	var variables, variants []*code.Doc
	for i, p := range params {
		variables = append(variables, s.variable(i, p.Name, ""))
	}
	if decl, ok := w.item.Decl.(*syntax.TypeDecl); ok {
		for i, c := range w.Constructors(t) {
			tag := w.constructors[c.Name]
			variant := w.from(decl.Variants[i], tag.joined(" :: ", s.items(c.Payload, tag.fields)))
			variants = append(variants, w.variant(i, decl.Variants[i], variant))
		}
	} else {
		if t.Alias != nil && t.Alias.Name == name.Name {
			t = t.WithAlias(nil)
		}
		variants = append(variants, s.of(t))
	}
	body := code.Indent(code.Soft(" "), code.Join(variants, code.Soft(" ")))
	return code.Group("-type ", call(atom, variables...), " ::", body, ".")
}

func (w *writer) variant(index int, source *syntax.Variant, written *code.Doc) *code.Doc {
	if index > 0 {
		written = code.Cat("| ", written)
	}
	return code.Cat(w.commentsAbove(source), written)
}
