package check

import "github.com/metaphor/metaphor/syntax"

// A Name is one occurrence of a name, with what its declaration alone tells of it.
type Name struct {
	Node     syntax.Node // a *Var, *Ctor, *PatVar, *TypeVar or *Ident
	Text     string
	IsType   bool        // types have a namespace of their own
	Declares bool        // it introduces the name, and is not a use
	Binder   syntax.Node // what introduces a local name or a type variable; nil for a top-level or unknown name
}

// Resolve calls visit on each name in n, in source order. A name that is bound outside n counts as
// top-level. A node that a tree has in several places is visited in each, and may have a different
// binder in each. A name that is missing, or can only be local and has no binder, is left out.
// Each alternative of a pattern declares its names, and their binders are those in the first.
// The names of fields are left out too, since only types tell what they mean.
func Resolve(n syntax.Node, visit func(Name)) {
	r := resolver{visit: visit}
	r.resolve(n)
}

// A resolver knows one general rule: a pattern's names last to the end of the node that it is part of.
// So a form needs a case here only if it has an Ident, or its scopes are not in source order.
type resolver struct {
	visit func(Name)
	meet  func(syntax.Node) // if not nil, it is told of every node but an Ident

	values, types Scope[syntax.Node]
	variables     Scope[syntax.Node]        // lower-case type variables, which last to the end of the declaration
	inType        bool                      // in a "type" or "alias", where only a parameter binds those
	inProtocol    bool                      // in a "type" that is one, where a branch declares its label
	inLet         bool                      // in the pattern of a "let"
	held          []*syntax.PatVar          // by each "let" whose value is being walked
	shared        map[string]*syntax.PatVar // by the alternatives being walked; nil outside any
	walkChild     func(syntax.Node)
}

func (r *resolver) resolve(n syntax.Node) {
	if r.walkChild == nil {
		r.walkChild = r.walk
	}
	r.walk(n)
	r.values.Leave(0)
	r.variables.Leave(0)
	r.inType = false
	r.inProtocol = false
}

func (r *resolver) walk(n syntax.Node) {
	values := r.values.Depth()
	types := r.types.Depth()
	for next := n; next != nil; {
		next = r.step(next)
	}
	r.types.Leave(types)
	if r.values.Depth() > values {
		if _, isPattern := n.(syntax.Pattern); !isPattern {
			r.values.Leave(values)
		}
	}
}

// step walks n, except for the rest of a chain, which it returns: a chain may be very long.
func (r *resolver) step(n syntax.Node) (rest syntax.Node) {
	if r.meet != nil {
		r.meet(n)
	}
	switch n := n.(type) {
	case *syntax.Seq:
		r.walk(n.First)
		return n.Rest
	case *syntax.Let:
		r.let(n)
		return n.Body
	case *syntax.Var:
		r.report(Name{Node: n, Text: n.Name, Binder: r.values.Lookup(n.Name)})
	case *syntax.PatVar:
		r.patternVariable(n)
	case *syntax.PatOr:
		r.shared = map[string]*syntax.PatVar{}
		syntax.Children(n, r.walkChild)
		r.shared = nil
	case *syntax.Ctor:
		r.report(Name{Node: n, Text: n.Name})
	case *syntax.TypeVar:
		r.typeVariable(n)
	case *syntax.Ident, *syntax.Int:
	default:
		r.ident(n)
		syntax.Children(n, r.walkChild)
	}
	return nil
}

func (r *resolver) patternVariable(n *syntax.PatVar) {
	if first := r.shared[n.Name]; first != nil {
		r.report(Name{Node: n, Text: n.Name, Declares: true, Binder: first})
		return
	}
	if r.shared != nil {
		r.shared[n.Name] = n
	}
	r.report(Name{Node: n, Text: n.Name, Declares: true, Binder: n})
	if r.inLet {
		r.held = append(r.held, n)
	} else {
		r.values.Bind(n.Name, n)
	}
}

// let binds the pattern's names only after the value, which does not see them.
func (r *resolver) let(n *syntax.Let) {
	outer := len(r.held)
	r.inLet = true
	r.walk(n.Pattern)
	r.inLet = false
	r.walk(n.Value)
	for _, v := range r.held[outer:] {
		r.values.Bind(v.Name, v)
	}
	r.held = r.held[:outer]
}

// ident resolves the Ident that n starts with, if it has one.
func (r *resolver) ident(n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Def:
		r.report(Name{Node: n.Name, Text: n.Name.Name, Declares: true})
	case *syntax.Variant:
		r.report(Name{Node: n.Name, Text: n.Name.Name, Declares: true})
	case *syntax.Branch:
		r.report(Name{Node: n.Name, Text: n.Name.Name, Declares: r.inProtocol})
	case *syntax.TypeDecl:
		r.inProtocol = n.Protocol != nil
		r.declareType(n.Name, n.Params)
	case *syntax.Alias:
		r.declareType(n.Name, n.Params)
	case *syntax.Rec:
		r.bind(&r.values, n.Name)
	case *syntax.New:
		r.bind(&r.values, n.Name)
	case *syntax.TypeMu:
		r.bind(&r.types, n.Var)
	case *syntax.Buffer:
		r.restricted(n.Name)
	case *syntax.Actor:
		r.restricted(n.Name)
	case *syntax.Record:
		r.report(Name{Node: n.Name, Text: n.Name.Name})
	case *syntax.PatCtor:
		r.report(Name{Node: n.Name, Text: n.Name.Name})
	case *syntax.TypeName:
		use := Name{Node: n.Name, Text: n.Name.Name, IsType: true}
		if n.Spelling != "1" {
			use.Binder = r.types.Lookup(use.Text)
		}
		r.report(use)
	}
}

func (r *resolver) bind(s *Scope[syntax.Node], n *syntax.Ident) {
	s.Bind(n.Name, n)
	r.report(Name{Node: n, Text: n.Name, IsType: s != &r.values, Declares: true, Binder: n})
}

func (r *resolver) restricted(n *syntax.Ident) {
	if binder := r.values.Lookup(n.Name); binder != nil {
		r.report(Name{Node: n, Text: n.Name, Binder: binder})
	}
}

func (r *resolver) declareType(name *syntax.Ident, params []*syntax.Ident) {
	r.inType = true
	r.report(Name{Node: name, Text: name.Name, IsType: true, Declares: true})
	for _, param := range params {
		if r.variables.Lookup(param.Name) == nil { // of two with one name, the first counts
			r.variables.Bind(param.Name, param)
		}
		r.report(Name{Node: param, Text: param.Name, IsType: true, Declares: true, Binder: param})
	}
}

// typeVariable resolves n. In a def or a config, the first occurrence of a variable binds it.
func (r *resolver) typeVariable(n *syntax.TypeVar) {
	binder := r.variables.Lookup(n.Name)
	switch {
	case binder != nil:
		r.report(Name{Node: n, Text: n.Name, IsType: true, Binder: binder})
	case !r.inType:
		r.variables.Bind(n.Name, n)
		r.report(Name{Node: n, Text: n.Name, IsType: true, Declares: true, Binder: n})
	}
}

func (r *resolver) report(n Name) {
	if n.Text != "" {
		r.visit(n)
	}
}
