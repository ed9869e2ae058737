// Package flow finds which values of a program may take each other's place, by unification.
package flow

import (
	"strconv"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// A Flow says which values may take each other's place. It unifies as type inference does, but it
// tells apart two channels of one type that never mix, and it is not polymorphic. So all
// channels of one pool can be given a type of their own, and the program still checks.
type Flow struct {
	Source *pass.Program
	nodes  map[syntax.Node]*Class
	names  map[topLevelName]*Class
}

// A topLevelName names a definition, a constructor's type, a type, or one of a type's parameters.
type topLevelName struct {
	name   string
	isType bool
}

// Shown returns the pools that printing main's value can reach.
func (f *Flow) Shown() map[*Class]bool {
	set := map[*Class]bool{}
	for pending := []*Class{f.TopLevel("main", false)}; len(pending) > 0; pending = pending[1:] {
		if s := pending[0].Root(); !set[s] {
			set[s] = true
			for name, part := range s.Parts {
				if name != PartParam && name != PartResult && name != PartCarried {
					pending = append(pending, part)
				}
			}
		}
	}
	return set
}

// New returns a flow that knows of no node yet, for an analysis that takes its own way through the program.
func New(program *pass.Program) *Flow {
	return &Flow{Source: program, nodes: map[syntax.Node]*Class{}, names: map[topLevelName]*Class{}}
}

// Analyse finds the flow of a λch program.
func Analyse(program *pass.Program) *Flow {
	f := New(program)
	for _, decl := range program.Declarations() {
		local := map[syntax.Node]bool{}
		check.Resolve(decl, func(name check.Name) {
			if name.Binder != nil {
				local[name.Node] = true
				f.Same(name.Node, name.Binder)
			}
		})
		syntax.Inspect(decl, func(n syntax.Node) bool {
			switch n := n.(type) {
			case syntax.Expr:
				f.Expr(n, local[n])
			case syntax.Pattern:
				f.Pattern(n)
			case syntax.Type:
				f.Type(n, local)
			default:
				f.Declaration(n)
			}
			return true
		})
	}
	return f
}

// Of returns the pool of an expression, a pattern, a name or a written type.
func (f *Flow) Of(n syntax.Node) *Class {
	if f.nodes[n] == nil {
		f.nodes[n] = &Class{}
	}
	return f.nodes[n].Root()
}

func (f *Flow) TopLevel(name string, isType bool) *Class {
	key := topLevelName{name, isType}
	if f.names[key] == nil {
		f.names[key] = &Class{}
	}
	return f.names[key]
}

func (f *Flow) TypeParam(name string, i int) *Class {
	return f.TopLevel(name+" "+strconv.Itoa(i), true)
}

func (f *Flow) Same(n syntax.Node, others ...syntax.Node) { Into(f, f.Of(n), others...) }

// Into merges the pools of some nodes with s. It skips those that are missing.
func Into[N syntax.Node](f *Flow, s *Class, nodes ...N) {
	for _, n := range nodes {
		if syntax.Node(n) != nil {
			s.Merge(f.Of(n))
		}
	}
}

func intoTuple[N syntax.Node](f *Flow, s *Class, items []N) {
	for ; len(items) > 1; s, items = s.Part(PartSecond), items[1:] {
		Into(f, s.Part(PartFirst), items[0])
	}
	Into(f, s, items...)
}

// function makes s a curried function, and returns the pool of its result.
func (f *Flow) function(s *Class, params ...syntax.Pattern) *Class {
	for _, param := range params {
		Into(f, s.Part(PartParam), param)
		s = s.Part(PartResult)
	}
	return s
}

// constructed makes s a value of a constructor's type, and returns the pool of the payload.
func (f *Flow) constructed(s *Class, name string) *Class {
	if symbol, _ := f.Source.Value(name); symbol.Item >= 0 {
		s.Merge(f.TopLevel(name, false))
	}
	return s.Part(name)
}

func (f *Flow) Declaration(n syntax.Node) {
	declareType := func(name *syntax.Ident, params []*syntax.Ident) *Class {
		for i, param := range params {
			Into(f, f.TypeParam(name.Name, i), param)
		}
		return f.TopLevel(name.Name, true)
	}
	switch n := n.(type) {
	case *syntax.Def:
		Into[syntax.Node](f, f.function(f.TopLevel(n.Name.Name, false), n.Params...), n.Body, n.Result)
	case *syntax.TypeDecl:
		s := declareType(n.Name, n.Params)
		for _, v := range n.Variants {
			intoTuple(f, f.constructed(s, v.Name.Name), v.Fields)
		}
	case *syntax.Alias:
		Into(f, declareType(n.Name, n.Params), n.Type)
	case *syntax.New:
		Into(f, f.Of(n.Name).Part(PartCarried), n.Type)
	case *syntax.Buffer:
		Into(f, f.Of(n.Name).Part(PartCarried), n.Values...)
	case *syntax.Thread:
		if n.Main {
			Into(f, f.TopLevel("main", false), n.Body)
		}
	}
}

func (f *Flow) Expr(e syntax.Expr, local bool) {
	switch s := f.Of(e); e := e.(type) {
	case *syntax.Var:
		if symbol, _ := f.Source.Value(e.Name); !local && symbol.Item >= 0 {
			s.Merge(f.TopLevel(e.Name, false))
		} else if !local && e.Name == "recover" {
			s.Part(PartParam).Part(PartResult).Merge(s.Part(PartResult).Part("Returned"))
		}
	case *syntax.Ctor:
		if symbol, _ := f.Source.Value(e.Name); symbol.Type.Kind == types.Func {
			f.constructed(s.Part(PartResult), e.Name).Merge(s.Part(PartParam))
		} else {
			f.constructed(s, e.Name)
		}
	case *syntax.Paren:
		f.Same(e, e.X)
	case *syntax.Tuple:
		intoTuple(f, s, e.Items)
	case *syntax.List:
		Into(f, s.Part(PartItem), e.Items...)
	case *syntax.Annotated:
		f.Same(e, e.X, e.Type)
	case *syntax.Apply:
		Into(f, f.Of(e.Fn).Part(PartParam), e.Arg)
		f.Of(e.Fn).Part(PartResult).Merge(s)
	case *syntax.Prim:
		f.primitive(e)
	case *syntax.Binary:
		f.operator(e)
	case *syntax.Let:
		f.Same(e.Pattern, e.Value)
		f.Same(e, e.Body)
	case *syntax.Seq:
		f.Same(e, e.Rest)
	case *syntax.If:
		f.Same(e, e.Then, e.Else)
	case *syntax.Fun:
		Into(f, f.function(s, e.Params...), e.Body)
	case *syntax.Rec:
		f.Same(e, e.Name)
		Into(f, f.function(s, e.Param), e.Body)
	case *syntax.Case:
		for _, a := range e.Arms {
			f.Same(e.Subject, a.Pattern)
			f.Same(e, a.Body)
		}
	case *syntax.Choice:
		for _, o := range e.Offers {
			f.Same(e, o.Body)
			if o.Op == syntax.Give {
				Into(f, f.Of(o.Args[1]).Part(PartCarried), o.Args[0])
			} else if o.Op == syntax.Take {
				Into(f, f.Of(o.Args[0]).Part(PartCarried), o.Pattern)
			}
		}
	case *syntax.Int, *syntax.String, *syntax.Bool, *syntax.Negate, *syntax.Hole: // their values have no parts
	case *syntax.Select: // an analysis of λact must join its arms with the messages
	default:
		panic(Unhandled(e))
	}
}

func (f *Flow) primitive(n *syntax.Prim) {
	switch s := f.Of(n); n.Op {
	case syntax.Return, syntax.Roll, syntax.Unroll:
		f.Same(n, n.Args[0])
	case syntax.Inl, syntax.Inr:
		Into(f, s.Part(n.Op.String()), n.Args[0])
	case syntax.Give:
		Into(f, f.Of(n.Args[1]).Part(PartCarried), n.Args[0])
	case syntax.Take:
		f.Of(n.Args[0]).Part(PartCarried).Merge(s)
	case syntax.Choose:
		f.Of(n.Args[0]).Part(PartCarried).Merge(s.Part(syntax.Inl.String()))
		f.Of(n.Args[1]).Part(PartCarried).Merge(s.Part(syntax.Inr.String()))
	case syntax.NewCh, syntax.NewChOf, syntax.Fork:
	default:
		panic(Unhandled(n))
	}
}

func (f *Flow) operator(n *syntax.Binary) {
	switch n.Op {
	case syntax.Eq, syntax.NotEq:
		f.Same(n.X, n.Y)
	case syntax.Append:
		f.Same(n, n.X, n.Y)
	case syntax.Cons:
		f.Same(n, n.Y)
		Into(f, f.Of(n).Part(PartItem), n.X)
	}
}

func (f *Flow) Pattern(p syntax.Pattern) {
	switch s := f.Of(p); p := p.(type) {
	case *syntax.PatParen:
		f.Same(p, p.X)
	case *syntax.PatTuple:
		intoTuple(f, s, p.Items)
	case *syntax.PatList:
		Into(f, s.Part(PartItem), p.Items...)
	case *syntax.PatCons:
		f.Same(p, p.Tail)
		Into(f, s.Part(PartItem), p.Head)
	case *syntax.PatCtor:
		Into(f, f.constructed(s, p.Name.Name), p.Arg)
	case *syntax.PatInject:
		Into(f, s.Part(p.Op.String()), p.Arg)
	case *syntax.PatOr:
		Into(f, s, p.Items...)
		first := map[string]syntax.Node{}
		syntax.Inspect(p, func(n syntax.Node) bool {
			if v, ok := n.(*syntax.PatVar); ok {
				f.Same(v, first[v.Name])
				first[v.Name] = v
			}
			return true
		})
	case *syntax.PatTyped:
		f.Same(p, p.X, p.Type)
	}
}

// BuiltinParts says which part of a value the argument of a built-in type describes.
var BuiltinParts = map[string]string{"ChanRef": PartCarried, "List": PartItem, "Option": "Some", "Ending": "Returned"}

func (f *Flow) Type(t syntax.Type, local map[syntax.Node]bool) {
	switch s := f.Of(t); t := t.(type) {
	case *syntax.TypeName:
		if local[t.Name] {
			f.Same(t, t.Name)
		} else if symbol, ok := f.Source.Type(t.Name.Name); ok && symbol.Item >= 0 {
			s.Merge(f.TopLevel(t.Name.Name, true))
			for i, arg := range t.Args {
				Into(f, f.TypeParam(t.Name.Name, i), arg)
			}
		} else if len(t.Args) > 0 {
			Into(f, s.Part(BuiltinParts[t.Name.Name]), t.Args[0])
		}
	case *syntax.TypeParen:
		f.Same(t, t.X)
	case *syntax.TypeBinary:
		left := PartFirst
		right := PartSecond
		if t.Op == syntax.Add {
			left = syntax.Inl.String()
			right = syntax.Inr.String()
		}
		Into(f, s.Part(left), t.X)
		Into(f, s.Part(right), t.Y)
	case *syntax.TypeArrow:
		Into(f, s.Part(PartParam), t.From)
		Into(f, s.Part(PartResult), t.To)
	case *syntax.TypeMu:
		f.Same(t, t.Var, t.Body)
	}
}
