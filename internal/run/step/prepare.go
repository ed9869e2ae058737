package step

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// prepare turns part of an item into a term. It drops annotations, whose type
// variables would mean nothing outside their def. Only roll and unroll cannot be checked without
// one, so each gets its own, which goes wherever it goes.
func (p *program) prepare(item int, e syntax.Expr) syntax.Expr {
	inItem := preparer{program: p, facts: p.Facts(item), item: p.File.Items[item], hints: map[syntax.Node]string{}}
	return inItem.node(e).(syntax.Expr)
}

// A preparer turns the nodes of one item into those of a term.
type preparer struct {
	*program
	facts *check.Facts
	item  syntax.Item
	hints map[syntax.Node]string // the name that a let gives to an expression
}

func (p preparer) node(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.Annotated:
		return p.node(n.X)
	case *syntax.PatTyped:
		return p.node(n.X)
	case *syntax.Var:
		return &syntax.Var{Span: p.item.Place(n), Name: p.nameOf(p.facts, n, n.Name)}
	case *syntax.PatVar:
		return &syntax.PatVar{Name: p.nameOf(p.facts, n, n.Name)}
	case *syntax.Rec:
		rec := syntax.Rewrite(n, p.node)
		rec.Name = &syntax.Ident{Name: p.nameOf(p.facts, n.Name, n.Name.Name)}
		return rec
	case *syntax.Let:
		p.hint(n.Pattern, n.Value)
		return syntax.Rewrite(n, p.node)
	case *syntax.Prim:
		return p.primitive(n)
	// What can fault or block keeps its place, counted from the start of the file.
	case *syntax.Binary:
		binary := syntax.Rewrite(n, p.node)
		binary.Span = p.item.Place(n.OpSpan)
		return binary
	case *syntax.Negate:
		return &syntax.Negate{Span: p.item.Place(n), X: p.node(n.X).(syntax.Expr)}
	case *syntax.Select:
		receive := syntax.Rewrite(n, p.node)
		receive.Span = p.keyword(n, syntax.Receive)
		return receive
	case *syntax.Choice:
		choice := syntax.Rewrite(n, p.node)
		choice.Span = p.keyword(n, syntax.Choose)
		return choice
	case *syntax.Offer:
		arm := syntax.Rewrite(n, p.node)
		arm.Span = p.item.Place(n)
		return arm
	case *syntax.Apply: // a built-in function has the place of its call, or else that of its name
		call := syntax.Rewrite(n, p.node)
		if _, ok := p.builtin(call.Fn); ok {
			call.Fn.(*syntax.Var).Span = p.item.Place(n)
		}
		return call
	default:
		return syntax.Rewrite(n, p.node)
	}
}

// keyword returns the place of the word that n starts with.
func (p preparer) keyword(n syntax.Node, op syntax.Op) syntax.Span {
	start := p.item.Place(n).Start
	return syntax.Span{Start: start, End: start + len(op.String())}
}

// hint notes the names that a let gives, so that a new channel or actor can be named after its own.
func (p preparer) hint(pattern syntax.Pattern, value syntax.Expr) {
	switch pattern := pattern.(type) {
	case *syntax.PatVar:
		p.hints[value] = pattern.Name
	case *syntax.PatTyped:
		p.hint(pattern.X, value)
	case *syntax.PatTuple:
		p.hintEnds(pattern, value)
		if tuple, ok := value.(*syntax.Tuple); ok && len(tuple.Items) == len(pattern.Items) {
			for i, item := range tuple.Items {
				p.hint(pattern.Items[i], item)
			}
		}
	}
}

func (p preparer) primitive(n *syntax.Prim) syntax.Expr {
	prim := syntax.Rewrite(n, p.node)
	prim.Span = p.item.Place(n)
	switch {
	case n.Op == syntax.Roll:
		return &syntax.Annotated{X: prim, Type: p.knownType(p.facts.TypeOf(n))}
	case n.Op == syntax.Unroll:
		prim.Args[0] = annotate(prim.Args[0], p.knownType(p.facts.TypeOf(n.Args[0])))
	case n.Op.Does(syntax.Creates):
		p.sites[prim.Span] = site{stem(p.hints[n], n.Op), p.knownType(p.facts.TypeOf(n).Args[0])}
	}
	return prim
}
