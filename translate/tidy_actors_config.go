package translate

import "github.com/metaphor/metaphor/syntax"

// configuration puts the common actor around the whole, if anything needs it.
func (t *tidyActors) configuration(n *syntax.Config) *syntax.Config {
	config := syntax.Rewrite(n, t.node)
	switch {
	case t.kit.Declared:
		t.common.declareActor(config, t.helpers.call("gather", tuple(integer(int64(t.buffers)), list())))
	case !t.common.isNeededIn(n):
	case t.kit.Coordinated:
		t.common.declareActor(config, t.helpers.call("coordinate", tuple(list(), list(), integer(firstLot))))
	default:
		t.common.declareActor(config, t.helpers.call("serveLots", integer(firstLot)))
	}
	return config
}

func (t *tidyActors) restriction(n *syntax.New) *syntax.New {
	restriction := &syntax.New{Span: n.Span, Keyword: n.Keyword, Tight: n.Tight, Name: clone(n.Name)}
	if n.Type != nil && !t.kit.Boxed { // a box's mailbox need not mention what the channel carries
		restriction.Type = from(n.Type, named(t.helpers.name("Request"), t.carriedType(n.Type)))
	}
	restriction.Body = apply(t.node, n.Body)
	return restriction
}

// buffer is the body of the actor for a buffer.
func (t *tidyActors) buffer(n *syntax.Buffer) syntax.Expr {
	values := t.operands(n.Values)
	if t.wrapped != nil && len(values) > 0 {
		carried := carriedBy(t.facts(), n)[0]
		for i, v := range values {
			values[i] = t.wrapped.inject(carried, v)
		}
	}
	if !t.kit.Bounded && !t.kit.Coordinated {
		return t.helpers.call("channelOf", list(values...))
	}
	var room syntax.Expr
	if capacity, ok := n.Capacity.(*syntax.Int); ok {
		room = integer(capacity.Value)
	} else {
		room = variable(t.helpers.name("unlimited"))
	}
	closed := &syntax.Bool{Value: n.Closed}
	if !t.kit.Coordinated {
		return t.helpers.call("channelOf", tuple(list(values...), room, closed))
	}
	t.buffers++
	return t.helpers.call("declared", tuple(integer(int64(t.buffers)), list(values...), room, closed, variable(t.common.name)))
}

func integer(n int64) syntax.Expr { return &syntax.Int{Value: n} }
