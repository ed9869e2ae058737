package tidy

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/paper"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// configuration puts the common actor around the whole, if anything needs it.
func (t *tidyActors) configuration(n *syntax.Config) *syntax.Config {
	config := syntax.Rewrite(n, t.node)
	switch {
	case t.features.declared:
		t.shared.DeclareActor(config, t.Helpers.Call("gather", Tuple(Integer(int64(t.buffers)), t.noStocks())))
	case !t.shared.IsNeededIn(n):
	case t.features.coordinated:
		t.shared.DeclareActor(config, t.Helpers.Call("coordinate", Tuple(t.noStocks(), List(), Integer(pass.FirstLot))))
	default:
		t.shared.DeclareActor(config, t.Helpers.Call("serveLots", Integer(pass.FirstLot)))
	}
	return config
}

func (t *tidyActors) noStocks() syntax.Expr { return Variable(t.Helpers.Name("noStocks")) }

func (t *tidyActors) restriction(n *syntax.New) *syntax.New {
	restriction := &syntax.New{Span: n.Span, Keyword: n.Keyword, Tight: n.Tight, Name: Clone(n.Name)}
	if n.Type != nil && !t.features.boxed { // a box's mailbox need not mention what the channel carries
		restriction.Type = From(n.Type, Named(t.Helpers.Name("Request"), t.carriedType(n.Type)))
	}
	restriction.Body = Translated(t.node, n.Body)
	return restriction
}

// buffer is the body of the actor for a buffer.
func (t *tidyActors) buffer(n *syntax.Buffer) syntax.Expr {
	values := t.operands(n.Values)
	if t.wrapped != nil && len(values) > 0 {
		carried := paper.CarriedBy(t.Facts(), n)[0]
		for i, v := range values {
			values[i] = t.wrapped.Inject(carried, v)
		}
	}
	if !t.features.bounded && !t.features.coordinated {
		return t.Helpers.Call("channelOf", List(values...))
	}
	var room syntax.Expr
	if capacity, ok := n.Capacity.(*syntax.Int); ok {
		room = Integer(capacity.Value)
	} else {
		room = Variable(t.Helpers.Name("unlimited"))
	}
	closed := &syntax.Bool{Value: n.Closed}
	if !t.features.coordinated {
		return t.Helpers.Call("channelOf", Tuple(List(values...), room, closed))
	}
	t.buffers++
	return t.Helpers.Call("declared", Tuple(Integer(int64(t.buffers)), List(values...), room, closed, Variable(t.shared.Name)))
}
