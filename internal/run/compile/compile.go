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
	program := &code.Program{
		Actors:   checked.File.Calculus == syntax.Actors,
		Sources:  checked.Sources(),
		Internal: map[int32]bool{},
		Locks:    map[int64]string{},
		Operands: map[int32][]syntax.Span{},
	}
	c := &compiler{
		program:  program,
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

func (c *compiler) declare(file *syntax.File, isOpaque func(check.Source) bool) {
	c.declareVariant("Some", true)
	c.declareVariant("None", false)
	for i, item := range file.Items {
		switch decl := item.Decl.(type) {
		case *syntax.Def:
			source := origin.At(c.program.Sources, item.Offset)
			c.globals[decl.Name.Name] = &global{def: decl, item: c.linked.Decl(i), opaque: isOpaque(source)}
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
	c.program.Returned = c.declareEnding("Returned")
	c.program.Failed = c.declareEnding("Failed")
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
	c.item = g.item
	c.site = g.site
	c.within(g.builder, func() {
		if len(g.def.Params) == 0 {
			result := c.operand(g.def.Body)
			c.emit(g.def, code.OpRemember, result, c.number, 0)
			c.emit(g.def, code.OpReturn, result, 0, 0)
			return
		}
		c.Def = c.linked.Written(g.def.Name.Name)
		c.Span = c.place(g.def.Name)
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

func takeLast[T any](stack *[]T) T {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}
