package compile

import (
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/syntax"
)

// This file keeps the instructions, registers and names of the function that is being compiled.

// A builder holds a function's code until it is linked. Registers are taken and released like a stack.
// Captured variables are known only at the end, so until then the i-th has the register ^i.
type builder struct {
	*code.Function
	number       int32
	instructions []code.Instruction
	spans        []syntax.Span
	operands     map[int][]syntax.Span // by the index of the instruction
	top          int32
	outers       []*local // those that it captures
	indices      map[*local]int32
	body         syntax.Expr // of a lambda
	sites        []code.Site // for a debugger
	line         int         // of the latest mark on the way here
	unmarked     bool        // what is being compiled is no statement, whatever its line
}

type local struct {
	code.Variable
	function *builder // of the closure in it, if that is known
}

// A scope is a point to which names and registers can be released.
type scope struct {
	names  int
	top    int32
	latest *code.Variable
}

func (c *compiler) newBuilder(params int32) *builder {
	b := &builder{Function: &code.Function{Params: params, Size: params}, number: int32(len(c.builders)), top: params}
	c.builders = append(c.builders, b)
	return b
}

func (c *compiler) within(b *builder, compile func()) {
	outer := c.builder
	c.builder = b
	b.InLibrary = c.isLibrary(c.item.Item)
	if def, ok := c.item.Decl.(*syntax.Def); ok && b.InLibrary {
		b.Lock = c.nameInSync(c.item.Item, def.Name)
	}
	start := c.enter()
	compile()
	c.leave(start)
	c.builder = outer
}

func (c *compiler) enter() scope { return scope{c.locals.Depth(), c.top, c.latest} }

func (c *compiler) leave(s scope) {
	c.locals.Leave(s.names)
	c.top = s.top
	c.latest = s.latest
}

func (c *compiler) bind(name string, register int32) {
	bound := &local{Variable: code.Variable{Name: name, Outer: c.latest, Owner: c.Function, Register: register}}
	c.latest = &bound.Variable
	c.locals.Bind(name, bound)
}

// registerOf returns where the function finds a variable, capturing it if it belongs to an outer one.
func (b *builder) registerOf(l *local) int32 {
	if l.Owner == b.Function {
		return l.Register
	}
	index, ok := b.indices[l]
	if !ok {
		if b.indices == nil {
			b.indices = map[*local]int32{}
		}
		index = int32(len(b.Captured))
		b.indices[l] = index
		b.outers = append(b.outers, l)
		b.Captured = append(b.Captured, &l.Variable)
	}
	return ^index
}

func (b *builder) fresh() int32 {
	b.top++
	b.Size = max(b.Size, b.top)
	return b.top - 1
}

// emit adds an instruction, and returns its index for [builder.land].
func (c *compiler) emit(at syntax.Node, op code.Opcode, x, y, z int32) int {
	c.instructions = append(c.instructions, code.Instruction{Op: op, A: x, B: y, C: z})
	c.spans = append(c.spans, c.place(at))
	if c.marks != nil {
		c.sites = append(c.sites, c.siteOf(at))
	}
	return len(c.instructions) - 1
}

// noteOperands keeps how the instruction with an index writes the channels or the actor that it may wait on.
func (c *compiler) noteOperands(index int, written ...syntax.Expr) {
	if c.builder.operands == nil {
		c.builder.operands = map[int][]syntax.Span{}
	}
	for _, e := range written {
		c.builder.operands[index] = append(c.builder.operands[index], c.item.Place(syntax.Bare(e)))
	}
}

// land makes jumps lead to the next instruction.
func (b *builder) land(jumps ...int) {
	for _, jump := range jumps {
		b.instructions[jump].B = int32(len(b.instructions) - jump - 1)
	}
}

func (c *compiler) stringIndex(s string) int32 {
	index, ok := c.strings[s]
	if !ok {
		index = int32(len(c.program.Strings))
		c.strings[s] = index
		c.program.Strings = append(c.program.Strings, s)
	}
	return index
}
