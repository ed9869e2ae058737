// Package compile turns a checked file into register code.
package compile

import (
	"context"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// File links and compiles the program of a checked file, and the definitions that it uses.
// The place of whatever happens in the standard library is the call that led there.
func File(checked *check.Result) (*code.Program, error) {
	return compile(context.Background(), checked, origin.IsLibrary, nil)
}

// Local is like [File], but does the same for every module, so that places are in the file itself.
// It fails soon after ctx ends.
func Local(ctx context.Context, checked *check.Result) (*code.Program, error) {
	return compile(ctx, checked, origin.IsModule, nil)
}

func compile(ctx context.Context, checked *check.Result, isOpaque func(check.Source) bool, marks *marker) (*code.Program, error) {
	main, err := schedule.MainOf(checked)
	if err != nil {
		return nil, err
	}
	linked, err := resolved.Load(ctx, checked)
	if err != nil {
		return nil, err
	}
	checked = linked.Result
	c := &compiler{
		program:  &code.Program{Actors: checked.File.Calculus == syntax.Actors, Sources: checked.Sources(), Internal: map[int32]bool{}, Locks: map[int64]string{}, Operands: map[int32][]syntax.Span{}},
		linked:   linked,
		marks:    marks,
		copies:   map[callSite]*global{},
		globals:  map[string]*global{},
		variants: map[string]variant{},
		strings:  map[string]int32{},
		lambdas:  map[syntax.Node]*builder{},
	}
	c.declare(checked.File, isOpaque)
	c.item = linked.Decl(main)
	c.boot(c.item.Decl)
	for len(c.pending) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.define(takeLast(&c.pending))
	}
	c.link()
	return c.program, nil
}

type compiler struct {
	*builder // the function being compiled
	program  *code.Program
	builders []*builder
	globals  map[string]*global
	variants map[string]variant
	locals   check.Scope[*local]
	strings  map[string]int32
	lambdas  map[syntax.Node]*builder
	bound    []string       // the names that the latest alternative has bound
	pending  []*global      // used, but not compiled yet
	item     *resolved.Decl // that is being compiled
	site     syntax.Span    // if that is opaque, the call that this copy is for
	copies   map[callSite]*global
	copied   int // bytes of source
	linked   *resolved.Program
	latest   *code.Variable // that is in scope
	marks    *marker        // nil, unless it is for a debugger
}

// A global is a def. Its code takes all its parameters at once, with tuples spread out.
type global struct {
	def     *syntax.Def
	item    *resolved.Decl
	builder *builder // nil until it is used
	wrapper bool
	opaque  bool // see [compiler.copyFor]
	site    syntax.Span
}

type variant struct {
	tag     int32
	payload bool
}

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

func (c *compiler) declare(file *syntax.File, isOpaque func(check.Source) bool) {
	c.declareVariant("Some", true)
	c.declareVariant("None", false)
	for i, item := range file.Items {
		switch decl := item.Decl.(type) {
		case *syntax.Def:
			c.globals[decl.Name.Name] = &global{def: decl, item: c.linked.Decl(i), opaque: isOpaque(origin.At(c.program.Sources, item.Offset))}
		case *syntax.TypeDecl:
			for _, v := range decl.Variants {
				c.declareVariant(v.Name.Name, len(v.Fields) > 0)
				c.nameFields(v)
				if name := c.nameInSync(item, v.Name); name != "" {
					c.program.Locks[int64(c.variants[v.Name.Name].tag)] = name
				}
			}
			for _, label := range decl.Labels() {
				if s, _ := c.linked.Value(label.Name.Name); s.Node == label.Name { // and not a repetition
					c.declareVariant(label.Name.Name, len(label.Fields) > 0)
				}
			}
		}
	}
	c.program.Returned, c.program.Failed = c.declareEnding("Returned"), c.declareEnding("Failed")
}

// nameFields keeps the names of a constructor's fields, for the debugger.
func (c *compiler) nameFields(v *syntax.Variant) {
	tag := int64(c.variants[v.Name.Name].tag)
	for _, field := range v.Names {
		if c.program.Fields == nil {
			c.program.Fields = map[int64][]string{}
		}
		c.program.Fields[tag] = append(c.program.Fields[tag], field.Name)
	}
}

// declareEnding returns the tag of a built-in constructor, which it has even if the file hides its name.
func (c *compiler) declareEnding(name string) int64 {
	own, hidden := c.variants[name]
	c.declareVariant(name, true)
	tag := c.variants[name].tag
	if hidden {
		c.variants[name] = own
	}
	return int64(tag)
}

func (c *compiler) declareVariant(name string, payload bool) {
	c.variants[name] = variant{int32(code.TagVariant + len(c.program.Variants)), payload}
	c.program.Variants = append(c.program.Variants, c.linked.Written(name))
}

// use returns the number of a def's function, and sees that it gets compiled.
func (c *compiler) use(g *global) int32 {
	if g.builder == nil {
		params := 0
		for _, param := range g.def.Params {
			params += len(spread(param))
		}
		g.builder = c.newBuilder(int32(params))
		g.builder.Wrapper = g.wrapper
		c.pending = append(c.pending, g)
	}
	return g.builder.number
}

func (c *compiler) define(g *global) {
	c.item, c.site = g.item, g.site
	c.within(g.builder, func() {
		if len(g.def.Params) == 0 {
			result := c.operand(g.def.Body)
			c.emit(g.def, code.OpRemember, result, c.number, 0)
			c.emit(g.def, code.OpReturn, result, 0, 0)
			return
		}
		c.Def, c.Span = c.linked.Written(g.def.Name.Name), c.place(g.def.Name)
		register := int32(0)
		for _, param := range g.def.Params {
			for _, part := range spread(param) {
				c.Variables = append(c.Variables, variableOf(part))
				c.match(part, register, nil)
				register++
			}
		}
		c.expr(g.def.Body, returned)
	})
}

// variableOf returns the name in a pattern that is only a variable, or else "".
func variableOf(p syntax.Pattern) string {
	if name, ok := syntax.Bare(p).(*syntax.PatVar); ok {
		return name.Name
	}
	return ""
}

func (c *compiler) newBuilder(params int32) *builder {
	b := &builder{Function: &code.Function{Params: params, Size: params}, number: int32(len(c.builders)), top: params}
	c.builders = append(c.builders, b)
	return b
}

func (c *compiler) within(b *builder, compile func()) {
	outer := c.builder
	c.builder, b.InLibrary = b, c.isLibrary(c.item.Item)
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
	c.top, c.latest = s.top, s.latest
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
		c.strings[s], c.program.Strings = index, append(c.program.Strings, s)
	}
	return index
}

// link joins the functions' code, and gives captured variables their final registers.
func (c *compiler) link() {
	p := c.program
	for _, b := range c.builders {
		b.Captures = int32(len(b.Captured))
		b.Size += b.Captures
		b.Entry = int32(len(p.Instructions))
		for _, in := range b.instructions {
			operands := [...]*int32{&in.A, &in.B, &in.C}
			for _, register := range operands[:in.Op.Registers()] {
				if *register < 0 {
					*register = b.Params + ^*register
				} else if *register >= b.Params {
					*register += b.Captures
				}
			}
			if in.Op == code.OpReturn {
				in.B = code.WorkOf(int32(len(b.instructions)))
			}
			p.Instructions, p.Has[in.Op] = append(p.Instructions, in), true
		}
		b.End = int32(len(p.Instructions))
		for index, spans := range b.operands {
			p.Operands[b.Entry+int32(index)] = spans
		}
		p.Spans, p.Sites = append(p.Spans, b.spans...), append(p.Sites, b.sites...)
		p.Functions = append(p.Functions, b.Function)
	}
	p.NoteUsages()
	// Most processes start with a tail call. Room for it now saves them a second stack.
	for _, f := range p.Functions {
		if last := p.Instructions[f.End-1]; f.Name != "" && last.Op == code.OpTailCall {
			f.Size = max(f.Size, p.Functions[last.B].Size)
		}
	}
}

func takeLast[T any](stack *[]T) T {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}
