package erlang

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

// A configuration is written in stages, so that each process can know all the names, and finds its messages there.
// So its actors start idle, and are sent their bodies.
type configuration struct {
	*writer
	names                  []*variable
	values                 map[*variable]*code.Doc
	messages, bodies, main block
}

func (w *writer) configuration(decl *syntax.Config) *code.Doc {
	c := &configuration{writer: w, values: map[*variable]*code.Doc{}}
	w.pending++ // the stages are not written in their order
	c.visit(decl.Body)
	w.pending--
	var starts block
	for _, v := range c.names {
		starts.bind(v.binding, c.values[v])
	}
	if len(c.main.lines) == 0 {
		c.main.add("ok")
	}
	return (&block{lines: slices.Concat(starts.lines, c.messages.lines, c.bodies.lines, c.main.lines)}).doc()
}

func (c *configuration) visit(n syntax.Node) {
	switch n := n.(type) {
	case *syntax.New:
		defer c.scope.Leave(c.scope.Depth())
		c.names = append(c.names, c.declare(n.Name.Name))
		c.visit(n.Body)
	case *syntax.Actor:
		c.actor(n)
	case *syntax.Buffer:
		c.buffer(n)
	case *syntax.Thread:
		if n.Main {
			c.finish(&c.main, n.Body, valueUsed)
		} else {
			c.bodies.add(c.commentsAbove(n), c.fork(n.Body))
		}
	default:
		syntax.Children(n, c.visit)
	}
}

func (c *configuration) actor(n *syntax.Actor) {
	v := c.scope.Lookup(n.Name.Name)
	for _, e := range n.Values {
		c.messages.add(c.use(v), " ! ", c.expression(&c.messages, e).Doc)
	}
	if n.Main {
		c.values[v] = call(c.spell("self"))
		c.finish(&c.main, n.Body, valueUsed)
		return
	}
	c.values[v] = c.spawn(code.Cat("fun ", c.need("await_body", 0), "/0"))
	c.bodies.add(c.commentsAbove(n), c.use(v), " ! ", c.thunk(n.Body))
}

func (c *configuration) buffer(n *syntax.Buffer) {
	v := c.scope.Lookup(n.Name.Name)
	if n.Capacity == nil {
		c.values[v] = c.helper("new_channel")
	} else {
		c.values[v] = c.helper("new_channel", c.expression(nil, n.Capacity).Doc)
	}
	for _, e := range n.Values {
		c.messages.add(c.helper("give", c.expression(&c.messages, e).Doc, c.use(v)))
	}
	if n.Closed {
		c.messages.add(c.helper("close", c.use(v)))
	}
}
