package flow

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// Declaration notes the flow in a declaration or a process, but not in its parts.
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

// Expr notes the flow between an expression and its children. If it is a name, local says whether it is bound locally.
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
	case *syntax.Record:
		f.Same(e, e.Base)
		intoFields(f, s, e.Name.Name, e.Names, e.Values)
	case *syntax.Access:
		for _, constructor := range f.constructorsWith(e) {
			intoFields(f, f.Of(e.X), constructor.Name, []*syntax.Ident{e.Name}, []syntax.Expr{e})
		}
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
			switch o.Op {
			case syntax.Give:
				Into(f, f.Of(o.Args[1]).Part(PartCarried), o.Args[0])
			case syntax.Take:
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

// Pattern notes the flow between a pattern and its children.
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
		if fields, ok := p.Arg.(*syntax.PatFields); ok {
			intoFields(f, s, p.Name.Name, fields.Names, fields.Items)
		}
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

// Type notes the flow between a written type and its children. local has the names that a mu or a declaration binds.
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
