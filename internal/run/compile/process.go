package compile

import (
	"math"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/syntax"
)

// boot compiles the code that sets up the first processes and their buffers.
func (c *compiler) boot(decl syntax.Decl) {
	c.within(c.newBuilder(0), func() {
		nothing := c.fresh()
		c.emit(decl, code.OpAtom, nothing, code.TagUnit, 0)
		switch decl := decl.(type) {
		case *syntax.Config:
			c.configuration(decl.Body, nothing)
		case *syntax.Def:
			mailbox := nothing
			if c.program.Actors {
				mailbox = c.fresh()
				c.emit(decl, code.OpNewCh, mailbox, 0, 0)
			}
			c.process(decl.Name, code.OpLaunch, mailbox, decl.Body, true)
		}
		c.emit(decl, code.OpReturn, nothing, 0, 0)
	})
}

func (c *compiler) configuration(p syntax.Process, nothing int32) {
	start := c.enter()
	switch p := p.(type) {
	case *syntax.Group:
		c.configuration(p.X, nothing)
	case *syntax.Par:
		c.configuration(p.Left, nothing)
		c.configuration(p.Right, nothing)
	case *syntax.New:
		name := c.fresh()
		c.emit(p.Name, code.OpNewCh, name, 0, 0)
		c.emit(p.Name, code.OpName, name, c.stringIndex(p.Name.Name), 0)
		c.bind(p.Name.Name, name)
		c.configuration(p.Body, nothing)
	case *syntax.Buffer:
		c.limit(p)
		c.stock(p.Name, p.Values)
	case *syntax.Thread:
		c.process(p, code.OpLaunch, nothing, p.Body, p.Main)
	case *syntax.Actor:
		c.process(p, code.OpLaunch, c.locals.Lookup(p.Name.Name).Register, p.Body, p.Main)
		c.stock(p.Name, p.Values)
	default:
		panic(noCode(p))
	}
	c.leave(start)
}

func (c *compiler) limit(b *syntax.Buffer) {
	capacity, closed := int32(-1), int32(0)
	if b.Capacity != nil {
		capacity = int32(min(syntax.Bare(b.Capacity).(*syntax.Int).Value, math.MaxInt32))
	}
	if b.Closed {
		closed = 1
	}
	if capacity >= 0 || b.Closed {
		c.emit(b, code.OpLimit, c.locals.Lookup(b.Name.Name).Register, capacity, closed)
	}
}

func (c *compiler) stock(name *syntax.Ident, values []syntax.Expr) {
	for _, v := range values {
		start := c.enter()
		c.emit(v, code.OpStock, c.locals.Lookup(name.Name).Register, c.operand(v), 0)
		c.leave(start)
	}
}

// process compiles the body of a new process, and the instruction that starts it.
func (c *compiler) process(at syntax.Node, op code.Opcode, register int32, body syntax.Expr, main bool) {
	b := c.newBuilder(0)
	b.Main = main
	b.Name = c.processName(body)
	b.Span = c.place(at)
	if main {
		b.Name = c.linked.Written("main") // or the test that stands in its place
	}
	c.within(b, func() { c.expr(body, returned) })
	c.enclose(at, op, register, b)
}

// processName names a process after the def that it starts with.
func (c *compiler) processName(body syntax.Expr) string {
	switch e := syntax.Bare(body).(type) {
	case *syntax.Seq:
		return c.processName(e.First)
	case *syntax.Apply:
		return c.processName(e.Fn)
	case *syntax.Var:
		if g := c.globals[e.Name]; g != nil && c.localOf(e) == nil && len(g.def.Params) > 0 && !c.isLibrary(g.item.Item) {
			return c.linked.Written(e.Name)
		}
	}
	if c.program.Actors {
		return "actor"
	}
	return "thread"
}
