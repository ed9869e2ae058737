package machine

import (
	"context"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// Compile links and compiles the program of a checked file, and the definitions that it uses.
// The place of whatever happens in the standard library is the call that led there.
func Compile(checked *check.Result) (*Program, error) {
	return compile(context.Background(), checked, origin.IsLibrary, nil)
}

// CompileLocal is like [Compile], but does the same for every module, so that places are in the file itself.
// It fails soon after ctx ends.
func CompileLocal(ctx context.Context, checked *check.Result) (*Program, error) {
	return compile(ctx, checked, origin.IsModule, nil)
}

func compile(ctx context.Context, checked *check.Result, isOpaque func(check.Source) bool, marks *marker) (*Program, error) {
	main, err := schedule.MainOf(checked)
	if err == nil {
		checked, err = check.Link(ctx, checked)
	}
	if err != nil {
		return nil, err
	}
	c := &compiler{
		program:  &Program{actors: checked.File.Calculus == syntax.Actors, sources: checked.Sources(), internal: map[int32]bool{}, locks: map[int64]string{}, operands: map[int32][]syntax.Span{}},
		written:  checked.Written,
		marks:    marks,
		copies:   map[callSite]*global{},
		globals:  map[string]*global{},
		variants: map[string]variant{},
		strings:  map[string]int32{},
		lambdas:  map[syntax.Node]*builder{},
	}
	c.declare(checked.File, isOpaque)
	c.item = checked.File.Items[main]
	c.boot(c.item.Decl)
	for len(c.pending) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.define(pop(&c.pending))
	}
	c.link()
	return c.program, nil
}

type compiler struct {
	*builder // the function being compiled
	program  *Program
	builders []*builder
	globals  map[string]*global
	variants map[string]variant
	locals   check.Scope[*local]
	strings  map[string]int32
	lambdas  map[syntax.Node]*builder
	bound    []string    // the names that the latest alternative has bound
	pending  []*global   // used, but not compiled yet
	item     syntax.Item // that is being compiled
	site     syntax.Span // if that is opaque, the call that this copy is for
	copies   map[callSite]*global
	copied   int // bytes of source
	written  func(name string) string
	latest   *local  // that is in scope
	marks    *marker // nil, unless it is for a debugger
}

// A global is a def. Its code takes all its parameters at once, with tuples spread out.
type global struct {
	def     *syntax.Def
	item    syntax.Item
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
	*function
	number   int32
	code     []instruction
	spans    []syntax.Span
	operands map[int][]syntax.Span // by the index of the instruction
	top      int32
	captured []*local
	indices  map[*local]int32
	body     syntax.Expr // of a lambda
	sites    []site      // for a debugger
	line     int         // of the latest mark on the way here
	unmarked bool        // what is being compiled is no statement, whatever its line
}

type local struct {
	name     string
	outer    *local // the one bound before it
	owner    *builder
	register int32
	function *builder // of the closure in it, if that is known
}

// A scope is a point to which names and registers can be released.
type scope struct {
	names  int
	top    int32
	latest *local
}

func (c *compiler) declare(file *syntax.File, isOpaque func(check.Source) bool) {
	c.declareVariant("Some", true)
	c.declareVariant("None", false)
	for _, item := range file.Items {
		switch decl := item.Decl.(type) {
		case *syntax.Def:
			c.globals[decl.Name.Name] = &global{def: decl, item: item, opaque: isOpaque(origin.At(c.program.sources, item.Offset))}
		case *syntax.TypeDecl:
			for _, v := range decl.Variants {
				c.declareVariant(v.Name.Name, len(v.Fields) > 0)
				if name := c.nameInSync(item, v.Name); name != "" {
					c.program.locks[int64(c.variants[v.Name.Name].tag)] = name
				}
			}
			for _, label := range decl.Labels() {
				c.declareVariant(label.Name.Name, len(label.Fields) > 0)
			}
		}
	}
	c.program.returned, c.program.failed = c.declareEnding("Returned"), c.declareEnding("Failed")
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
	c.variants[name] = variant{int32(tagVariant + len(c.program.variants)), payload}
	c.program.variants = append(c.program.variants, c.written(name))
}

// use returns the number of a def's function, and sees that it gets compiled.
func (c *compiler) use(g *global) int32 {
	if g.builder == nil {
		params := 0
		for _, param := range g.def.Params {
			params += len(spread(param))
		}
		g.builder = c.newBuilder(int32(params))
		g.builder.wrapper = g.wrapper
		c.pending = append(c.pending, g)
	}
	return g.builder.number
}

func (c *compiler) define(g *global) {
	c.item, c.site = g.item, g.site
	c.within(g.builder, func() {
		if len(g.def.Params) == 0 {
			result := c.operand(g.def.Body)
			c.emit(g.def, opRemember, result, c.number, 0)
			c.emit(g.def, opReturn, result, 0, 0)
			return
		}
		c.def, c.span = c.written(g.def.Name.Name), c.place(g.def.Name)
		register := int32(0)
		for _, param := range g.def.Params {
			for _, part := range spread(param) {
				c.variables = append(c.variables, variableOf(part))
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
	b := &builder{function: &function{params: params, size: params}, number: int32(len(c.builders)), top: params}
	c.builders = append(c.builders, b)
	return b
}

func (c *compiler) within(b *builder, compile func()) {
	outer := c.builder
	c.builder, b.inLibrary = b, c.isLibrary(c.item)
	if def, ok := c.item.Decl.(*syntax.Def); ok && b.inLibrary {
		b.lock = c.nameInSync(c.item, def.Name)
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
	c.latest = &local{name: name, outer: c.latest, owner: c.builder, register: register}
	c.locals.Bind(name, c.latest)
}

// registerOf returns where the function finds a variable, capturing it if it belongs to an outer one.
func (b *builder) registerOf(l *local) int32 {
	if l.owner == b {
		return l.register
	}
	index, ok := b.indices[l]
	if !ok {
		if b.indices == nil {
			b.indices = map[*local]int32{}
		}
		index = int32(len(b.captured))
		b.indices[l], b.captured = index, append(b.captured, l)
	}
	return ^index
}

func (b *builder) fresh() int32 {
	b.top++
	b.size = max(b.size, b.top)
	return b.top - 1
}

// emit adds an instruction, and returns its index for [builder.land].
func (c *compiler) emit(at syntax.Node, op opcode, x, y, z int32) int {
	c.code = append(c.code, instruction{op, x, y, z})
	c.spans = append(c.spans, c.place(at))
	if c.marks != nil {
		c.sites = append(c.sites, c.siteOf(at))
	}
	return len(c.code) - 1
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
		b.code[jump].b = int32(len(b.code) - jump - 1)
	}
}

func (c *compiler) stringIndex(s string) int32 {
	index, ok := c.strings[s]
	if !ok {
		index = int32(len(c.program.strings))
		c.strings[s], c.program.strings = index, append(c.program.strings, s)
	}
	return index
}

// link joins the functions' code, and gives captured variables their final registers.
func (c *compiler) link() {
	p := c.program
	for _, b := range c.builders {
		b.captures = int32(len(b.captured))
		b.size += b.captures
		b.entry = int32(len(p.code))
		for _, in := range b.code {
			operands := [...]*int32{&in.a, &in.b, &in.c}
			for _, register := range operands[:in.op.registers()] {
				if *register < 0 {
					*register = b.params + ^*register
				} else if *register >= b.params {
					*register += b.captures
				}
			}
			if in.op == opReturn {
				in.b = workOf(int32(len(b.code)))
			}
			p.code, p.has[in.op] = append(p.code, in), true
		}
		b.end = int32(len(p.code))
		for index, spans := range b.operands {
			p.operands[b.entry+int32(index)] = spans
		}
		p.spans, p.sites = append(p.spans, b.spans...), append(p.sites, b.sites...)
		p.functions = append(p.functions, b.function)
	}
	p.noteUsages()
	// Most processes start with a tail call. Room for it now saves them a second stack.
	for _, f := range p.functions {
		if last := p.code[f.end-1]; f.name != "" && last.op == opTailCall {
			f.size = max(f.size, p.functions[last.b].size)
		}
	}
}
