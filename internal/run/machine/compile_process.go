package machine

import "github.com/metaphor/metaphor/syntax"

// boot compiles the code that sets up the first processes and their buffers.
func (c *compiler) boot(decl syntax.Decl) {
	c.within(c.newBuilder(0), func() {
		nothing := c.fresh()
		c.emit(decl, opAtom, nothing, tagUnit, 0)
		switch decl := decl.(type) {
		case *syntax.Config:
			c.configuration(decl.Body, nothing)
		case *syntax.Def:
			mailbox := nothing
			if c.program.actors {
				mailbox = c.fresh()
				c.emit(decl, opNewCh, mailbox, 0, 0)
			}
			c.process(decl.Name, opLaunch, mailbox, decl.Body, true)
		}
		c.emit(decl, opReturn, nothing, 0, 0)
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
		c.emit(p.Name, opNewCh, name, 0, 0)
		c.emit(p.Name, opName, name, c.stringIndex(p.Name.Name), 0)
		c.bind(p.Name.Name, name)
		c.configuration(p.Body, nothing)
	case *syntax.Buffer:
		c.stock(p.Name, p.Values)
	case *syntax.Thread:
		c.process(p, opLaunch, nothing, p.Body, p.Main)
	case *syntax.Actor:
		c.process(p, opLaunch, c.locals.Lookup(p.Name.Name).register, p.Body, p.Main)
		c.stock(p.Name, p.Values)
	default:
		panic(noCode(p))
	}
	c.leave(start)
}

func (c *compiler) stock(name *syntax.Ident, values []syntax.Expr) {
	for _, v := range values {
		start := c.enter()
		c.emit(v, opStock, c.locals.Lookup(name.Name).register, c.operand(v), 0)
		c.leave(start)
	}
}

// process compiles the body of a new process, and the instruction that starts it.
func (c *compiler) process(at syntax.Node, op opcode, register int32, body syntax.Expr, main bool) {
	b := c.newBuilder(0)
	b.main, b.name, b.span = main, c.processName(body), c.item.Place(at)
	if main {
		b.name = "main"
	}
	c.within(b, func() { c.expr(body, returned) })
	c.enclose(at, op, register, b)
}

// processName names a process after the def that it starts with.
func (c *compiler) processName(body syntax.Expr) string {
	switch e := bare(body).(type) {
	case *syntax.Seq:
		return c.processName(e.First)
	case *syntax.Apply:
		return c.processName(e.Fn)
	case *syntax.Var:
		if g := c.globals[e.Name]; g != nil && c.localOf(e) == nil && len(g.def.Params) > 0 {
			return e.Name
		}
	}
	if c.program.actors {
		return "actor"
	}
	return "thread"
}

// selective compiles the paper's Sel-Recv: a loop that tries every clause on each message, oldest first.
// Guards are ordinary code, so they may call functions, fault, or be paused.
func (c *compiler) selective(e *syntax.Select, to int32) {
	index, message := c.fresh(), c.fresh()
	c.emit(e, opInt, index, 0, 0)
	keyword := syntax.Span{Start: e.Start, End: min(e.End, e.Start+len(syntax.Receive.String()))}
	peek := c.emit(keyword, opPeek, message, index, 0)
	var done []int
	for _, arm := range e.Arms {
		start := c.enter()
		var misses []int
		c.match(arm.Pattern, message, &misses)
		if arm.Guard != nil {
			misses = append(misses, c.unless(arm.Guard))
		}
		c.emit(arm.Pattern, opAccept, index, 0, 0)
		done = c.branch(arm.Body, to, done)
		c.land(misses...)
		c.leave(start)
	}
	c.emit(keyword, opSkip, index, int32(peek-len(c.code)-1), 0)
	c.land(done...)
}
