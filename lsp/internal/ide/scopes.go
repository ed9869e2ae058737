package ide

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// resolver returns a function that says what the names in an item declare or refer to.
//
// It agrees with [check.Facts.Symbol], but leaves out the types of local names. That spares
// the features that read a whole file from checking all of it again.
func resolver(r *check.Result, item int) func(syntax.Node) (check.Symbol, bool) {
	roles := treeOf(r.File.Items[item].Chunk).roles()
	return func(n syntax.Node) (check.Symbol, bool) {
		name := nameOf(n)
		switch role := roles[n]; {
		case name == "":
			return check.Symbol{}, false
		case role.binder != nil:
			return check.Symbol{Kind: role.kind, Name: name, Item: item, Node: role.binder}, true
		case role.declares:
			for _, s := range r.Declared(item) {
				if s.Node == n {
					return s, true
				}
			}
		case role.kind == check.TypeName:
			return r.Type(name)
		}
		return r.Value(name)
	}
}

// A role is what a chunk alone tells of a name. The zero role is that of a use of a top-level value.
type role struct {
	binder   syntax.Node // of a local name or a type variable
	kind     check.Kind
	declares bool // a top-level name
}

type scopes struct {
	roles         map[syntax.Node]role
	values, types map[string]syntax.Node // the binders in scope
	undo          []shadowing
	inDef         bool // where a type variable's first use binds it
}

type shadowing struct {
	names  map[string]syntax.Node
	name   string
	hidden syntax.Node
}

func rolesIn(decl syntax.Decl) map[syntax.Node]role {
	s := scopes{roles: map[syntax.Node]role{}, values: map[string]syntax.Node{}, types: map[string]syntax.Node{}}
	if decl != nil {
		s.walk(decl)
	}
	return s.roles
}

func (s *scopes) bind(names map[string]syntax.Node, kind check.Kind, n syntax.Node) {
	name := nameOf(n)
	s.undo = append(s.undo, shadowing{names, name, names[name]})
	names[name], s.roles[n] = n, role{binder: n, kind: kind}
}

func (s *scopes) leave(depth int) {
	for len(s.undo) > depth {
		last := s.undo[len(s.undo)-1]
		last.names[last.name], s.undo = last.hidden, s.undo[:len(s.undo)-1]
	}
}

func (s *scopes) walk(n syntax.Node) {
	depth := len(s.undo)
	s.enter(n)
	if let, ok := n.(*syntax.Let); ok {
		s.walk(let.Value)
		s.walk(let.Pattern)
		s.walk(let.Body)
	} else {
		syntax.Children(n, s.walk)
	}
	if !isPattern(n) { // a pattern's names last as long as what it is part of
		s.leave(depth)
	}
}

func (s *scopes) enter(n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Def:
		s.roles[n.Name], s.inDef = role{declares: true}, true
	case *syntax.Config:
		s.inDef = true
	case *syntax.TypeDecl:
		s.declareType(n.Name, n.Params)
	case *syntax.Alias:
		s.declareType(n.Name, n.Params)
	case *syntax.Variant:
		s.roles[n.Name] = role{declares: true}
	case *syntax.PatVar:
		s.bind(s.values, check.Local, n)
	case *syntax.Rec:
		s.bind(s.values, check.Local, n.Name)
	case *syntax.New:
		s.bind(s.values, check.Local, n.Name)
	case *syntax.Var:
		s.useValue(n)
	case *syntax.Buffer:
		s.useValue(n.Name)
	case *syntax.Actor:
		s.useValue(n.Name)
	case *syntax.TypeMu:
		s.bind(s.types, check.TypeVariable, n.Var)
	case *syntax.TypeName:
		s.useType(n.Name)
	case *syntax.TypeVar:
		if s.inDef && s.types[n.Name] == nil {
			s.types[n.Name] = n
		}
		s.useType(n)
	}
}

func (s *scopes) declareType(name *syntax.Ident, params []*syntax.Ident) {
	s.roles[name] = role{declares: true}
	for _, param := range slices.Backward(params) { // of two with one name, the first counts
		s.bind(s.types, check.TypeVariable, param)
	}
}

func (s *scopes) useValue(n syntax.Node) {
	if binder := s.values[nameOf(n)]; binder != nil {
		s.roles[n] = role{binder: binder, kind: check.Local}
	}
}

func (s *scopes) useType(n syntax.Node) {
	if binder := s.types[nameOf(n)]; binder != nil {
		s.roles[n] = role{binder: binder, kind: check.TypeVariable}
	} else {
		s.roles[n] = role{kind: check.TypeName}
	}
}
