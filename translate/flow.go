package translate

import (
	"strconv"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A flow says which values may take each other's place. It unifies as type inference does, but it
// tells apart two channels of one type that never mix, and it is not polymorphic. So all
// channels of one pool can be given a type of their own, and the program still checks.
type flow struct {
	source *program
	nodes  map[syntax.Node]*pool
	names  map[topLevel]*pool
}

// A pool is a set of values, with a pool for each of their parts.
type pool struct {
	merged *pool
	parts  map[string]*pool // by constructor, or by one of the names below
}

const (
	partFirst, partSecond = "first", "second"
	partParam, partResult = "param", "result"
	partItem, partCarried = "item", "carried"
)

// A topLevel names a definition, a constructor's type, a type, or one of a type's parameters.
type topLevel struct {
	name   string
	isType bool
}

func (s *pool) root() *pool {
	for s.merged != nil {
		if s.merged.merged != nil {
			s.merged = s.merged.merged
		}
		s = s.merged
	}
	return s
}

func (s *pool) part(name string) *pool {
	if s = s.root(); s.parts == nil {
		s.parts = map[string]*pool{}
	}
	if s.parts[name] == nil {
		s.parts[name] = &pool{}
	}
	return s.parts[name].root()
}

func (s *pool) merge(other *pool) {
	for pending := [][2]*pool{{s, other}}; len(pending) > 0; pending = pending[1:] {
		kept, lost := pending[0][0].root(), pending[0][1].root()
		if kept == lost {
			continue
		}
		if len(kept.parts) < len(lost.parts) {
			kept, lost = lost, kept
		}
		lost.merged = kept
		for name, part := range lost.parts {
			pending = append(pending, [2]*pool{kept.part(name), part})
		}
	}
}

// shown returns the pools that printing main's value can reach.
func (f *flow) shown() map[*pool]bool {
	set := map[*pool]bool{}
	for pending := []*pool{f.named("main", false)}; len(pending) > 0; pending = pending[1:] {
		if s := pending[0].root(); !set[s] {
			set[s] = true
			for name, part := range s.parts {
				if name != partParam && name != partResult && name != partCarried {
					pending = append(pending, part)
				}
			}
		}
	}
	return set
}

func newFlow(r *program) *flow {
	f := &flow{source: r, nodes: map[syntax.Node]*pool{}, names: map[topLevel]*pool{}}
	for _, decl := range r.declarations() {
		local := map[syntax.Node]bool{}
		check.Resolve(decl, func(name check.Name) {
			if name.Binder != nil {
				local[name.Node] = true
				f.same(name.Node, name.Binder)
			}
		})
		syntax.Inspect(decl, func(n syntax.Node) bool {
			switch n := n.(type) {
			case syntax.Expr:
				f.expr(n, local[n])
			case syntax.Pattern:
				f.pattern(n)
			case syntax.Type:
				f.typ(n, local)
			default:
				f.declaration(n)
			}
			return true
		})
	}
	return f
}

// of returns the pool of an expression, a pattern, a name or a written type.
func (f *flow) of(n syntax.Node) *pool {
	if f.nodes[n] == nil {
		f.nodes[n] = &pool{}
	}
	return f.nodes[n].root()
}

func (f *flow) named(name string, isType bool) *pool {
	key := topLevel{name, isType}
	if f.names[key] == nil {
		f.names[key] = &pool{}
	}
	return f.names[key]
}

func (f *flow) typeParam(name string, i int) *pool { return f.named(name+" "+strconv.Itoa(i), true) }

func (f *flow) same(n syntax.Node, others ...syntax.Node) { flowInto(f, f.of(n), others...) }

// flowInto merges the pools of some nodes with s. It skips those that are missing.
func flowInto[N syntax.Node](f *flow, s *pool, nodes ...N) {
	for _, n := range nodes {
		if syntax.Node(n) != nil {
			s.merge(f.of(n))
		}
	}
}

func flowTuple[N syntax.Node](f *flow, s *pool, items []N) {
	for ; len(items) > 1; s, items = s.part(partSecond), items[1:] {
		flowInto(f, s.part(partFirst), items[0])
	}
	flowInto(f, s, items...)
}

// function makes s a curried function, and returns the pool of its result.
func (f *flow) function(s *pool, params ...syntax.Pattern) *pool {
	for _, param := range params {
		flowInto(f, s.part(partParam), param)
		s = s.part(partResult)
	}
	return s
}

// constructed makes s a value of a constructor's type, and returns the pool of the payload.
func (f *flow) constructed(s *pool, name string) *pool {
	if symbol, _ := f.source.Value(name); symbol.Item >= 0 {
		s.merge(f.named(name, false))
	}
	return s.part(name)
}

func (f *flow) declaration(n syntax.Node) {
	declareType := func(name *syntax.Ident, params []*syntax.Ident) *pool {
		for i, param := range params {
			flowInto(f, f.typeParam(name.Name, i), param)
		}
		return f.named(name.Name, true)
	}
	switch n := n.(type) {
	case *syntax.Def:
		flowInto[syntax.Node](f, f.function(f.named(n.Name.Name, false), n.Params...), n.Body, n.Result)
	case *syntax.TypeDecl:
		s := declareType(n.Name, n.Params)
		for _, v := range n.Variants {
			flowTuple(f, f.constructed(s, v.Name.Name), v.Fields)
		}
	case *syntax.Alias:
		flowInto(f, declareType(n.Name, n.Params), n.Type)
	case *syntax.New:
		flowInto(f, f.of(n.Name).part(partCarried), n.Type)
	case *syntax.Buffer:
		flowInto(f, f.of(n.Name).part(partCarried), n.Values...)
	case *syntax.Thread:
		if n.Main {
			flowInto(f, f.named("main", false), n.Body)
		}
	}
}

func (f *flow) expr(e syntax.Expr, local bool) {
	switch s := f.of(e); e := e.(type) {
	case *syntax.Var:
		if symbol, _ := f.source.Value(e.Name); !local && symbol.Item >= 0 {
			s.merge(f.named(e.Name, false))
		} else if !local && e.Name == "recover" {
			s.part(partParam).part(partResult).merge(s.part(partResult).part("Returned"))
		}
	case *syntax.Ctor:
		if symbol, _ := f.source.Value(e.Name); symbol.Type.Kind == types.Func {
			f.constructed(s.part(partResult), e.Name).merge(s.part(partParam))
		} else {
			f.constructed(s, e.Name)
		}
	case *syntax.Paren:
		f.same(e, e.X)
	case *syntax.Tuple:
		flowTuple(f, s, e.Items)
	case *syntax.List:
		flowInto(f, s.part(partItem), e.Items...)
	case *syntax.Annotated:
		f.same(e, e.X, e.Type)
	case *syntax.Apply:
		flowInto(f, f.of(e.Fn).part(partParam), e.Arg)
		f.of(e.Fn).part(partResult).merge(s)
	case *syntax.Prim:
		f.primitive(e)
	case *syntax.Binary:
		f.operator(e)
	case *syntax.Let:
		f.same(e.Pattern, e.Value)
		f.same(e, e.Body)
	case *syntax.Seq:
		f.same(e, e.Rest)
	case *syntax.If:
		f.same(e, e.Then, e.Else)
	case *syntax.Fun:
		flowInto(f, f.function(s, e.Params...), e.Body)
	case *syntax.Rec:
		f.same(e, e.Name)
		flowInto(f, f.function(s, e.Param), e.Body)
	case *syntax.Case:
		for _, a := range e.Arms {
			f.same(e.Subject, a.Pattern)
			f.same(e, a.Body)
		}
	case *syntax.Choice:
		for _, o := range e.Offers {
			if f.same(e, o.Body); o.Op == syntax.Give {
				flowInto(f, f.of(o.Args[1]).part(partCarried), o.Args[0])
			} else if o.Op == syntax.Take {
				flowInto(f, f.of(o.Args[0]).part(partCarried), o.Pattern)
			}
		}
	}
}

func (f *flow) primitive(n *syntax.Prim) {
	switch s := f.of(n); n.Op {
	case syntax.Return, syntax.Roll, syntax.Unroll:
		f.same(n, n.Args[0])
	case syntax.Inl, syntax.Inr:
		flowInto(f, s.part(n.Op.String()), n.Args[0])
	case syntax.Give:
		flowInto(f, f.of(n.Args[1]).part(partCarried), n.Args[0])
	case syntax.Take:
		f.of(n.Args[0]).part(partCarried).merge(s)
	case syntax.Choose:
		f.of(n.Args[0]).part(partCarried).merge(s.part(syntax.Inl.String()))
		f.of(n.Args[1]).part(partCarried).merge(s.part(syntax.Inr.String()))
	case syntax.NewCh, syntax.NewChOf, syntax.Fork:
	default:
		panic(unhandled(n))
	}
}

func (f *flow) operator(n *syntax.Binary) {
	switch n.Op {
	case syntax.Eq, syntax.NotEq:
		f.same(n.X, n.Y)
	case syntax.Append:
		f.same(n, n.X, n.Y)
	case syntax.Cons:
		f.same(n, n.Y)
		flowInto(f, f.of(n).part(partItem), n.X)
	}
}

func (f *flow) pattern(p syntax.Pattern) {
	switch s := f.of(p); p := p.(type) {
	case *syntax.PatParen:
		f.same(p, p.X)
	case *syntax.PatTuple:
		flowTuple(f, s, p.Items)
	case *syntax.PatList:
		flowInto(f, s.part(partItem), p.Items...)
	case *syntax.PatCons:
		f.same(p, p.Tail)
		flowInto(f, s.part(partItem), p.Head)
	case *syntax.PatCtor:
		flowInto(f, f.constructed(s, p.Name.Name), p.Arg)
	case *syntax.PatInject:
		flowInto(f, s.part(p.Op.String()), p.Arg)
	case *syntax.PatOr:
		flowInto(f, s, p.Items...)
		first := map[string]syntax.Node{}
		syntax.Inspect(p, func(n syntax.Node) bool {
			if v, ok := n.(*syntax.PatVar); ok {
				f.same(v, first[v.Name])
				first[v.Name] = v
			}
			return true
		})
	case *syntax.PatTyped:
		f.same(p, p.X, p.Type)
	}
}

// builtinParts says which part of a value the argument of a built-in type describes.
var builtinParts = map[string]string{"ChanRef": partCarried, "List": partItem, "Option": "Some", "Ending": "Returned"}

func (f *flow) typ(t syntax.Type, local map[syntax.Node]bool) {
	switch s := f.of(t); t := t.(type) {
	case *syntax.TypeName:
		if local[t.Name] {
			f.same(t, t.Name)
		} else if symbol, ok := f.source.Type(t.Name.Name); ok && symbol.Item >= 0 {
			s.merge(f.named(t.Name.Name, true))
			for i, arg := range t.Args {
				flowInto(f, f.typeParam(t.Name.Name, i), arg)
			}
		} else if len(t.Args) > 0 {
			flowInto(f, s.part(builtinParts[t.Name.Name]), t.Args[0])
		}
	case *syntax.TypeParen:
		f.same(t, t.X)
	case *syntax.TypeBinary:
		left, right := partFirst, partSecond
		if t.Op == syntax.Add {
			left, right = syntax.Inl.String(), syntax.Inr.String()
		}
		flowInto(f, s.part(left), t.X)
		flowInto(f, s.part(right), t.Y)
	case *syntax.TypeArrow:
		flowInto(f, s.part(partParam), t.From)
		flowInto(f, s.part(partResult), t.To)
	case *syntax.TypeMu:
		f.same(t, t.Var, t.Body)
	}
}
