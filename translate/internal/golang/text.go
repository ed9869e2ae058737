package golang

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

// A text is a tree of Go source. It is laid out only when its declaration is complete, because Go
// forbids an unused variable, and what is used shows only then. It is one of:
//
//	nil, string, []text, *block, mapped
//	*variable      a use of it
//	flowType       the Go type
//	helper, method a name that _helpers declares, or a package
//	func() text    what is decided last, and uses no variable
type text = any

type (
	helper string
	method string
	mapped struct {
		source syntax.Span // in the file
		text   text
	}
)

// fill puts a part in place of each § of a template.
func fill(template string, parts ...text) text {
	all := make([]text, 0, 2*len(parts)+1)
	for _, part := range parts {
		before, after, _ := strings.Cut(template, "§")
		all = append(all, before, part)
		template = after
	}
	return append(all, template)
}

func commas[T any](items []T) text {
	all := make([]text, 0, 2*len(items))
	for i, item := range items {
		if i > 0 {
			all = append(all, ", ")
		}
		all = append(all, item)
	}
	return all
}

// indexed returns a name with its type arguments or parameters, if it has any.
func indexed[T any](name text, args []T) text {
	if len(args) == 0 {
		return name
	}
	return fill("§[§]", name, commas(args))
}

// from marks t as standing for n.
func (w *writer) from(n syntax.Node, t text) text {
	if n == nil || w.item.Offset < 0 || n.Pos().End <= n.Pos().Start {
		return t
	}
	return mapped{w.item.Place(n), t}
}

// A block is a list of statements. gofmt indents them.
type block struct {
	lines      []text // each with its line end
	count      int    // of statements
	terminated bool   // its end cannot be reached, and go vet would object to more
}

func (b *block) add(template string, parts ...text) {
	if !b.terminated {
		b.lines = append(b.lines, fill(template, parts...), "\n")
		b.count = b.count + 1
	}
}

// end adds a statement that the next one cannot follow.
func (b *block) end(template string, parts ...text) {
	b.add(template, parts...)
	b.terminated = true
}

// include adds the statements of another block.
func (b *block) include(other *block) {
	const worthSharing = 64 // a long chain would be copied at each link
	if b.terminated {
		return
	}
	b.count = b.count + other.count
	b.terminated = other.terminated
	if len(other.lines) < worthSharing {
		b.lines = append(b.lines, other.lines...)
	} else {
		b.lines = append(b.lines, other)
	}
}

// mapLastStatement is for a call with no value, which has become the last of the statements that b has gained.
func (w *writer) mapLastStatement(b *block, before int, call syntax.Expr) {
	if last := len(b.lines) - 2; b.count > before && last >= 0 && isLineEnd(b.lines[last+1]) {
		b.lines[last] = w.from(call, b.lines[last])
	}
}

// braced returns b as the body of a function literal. gofmt leaves a short one on its line.
func (b *block) braced() text {
	if len(b.lines) == 0 || len(b.lines) == 2 && isLineEnd(b.lines[1]) && b.count == 1 {
		return fill("{ § }", b.lines[:min(1, len(b.lines))])
	}
	return fill("{\n§}", b)
}

// An output is text that has been laid out.
type output struct {
	strings.Builder
	mappings []syntax.Mapping
	isDraft  bool
}

// emit adds a whole declaration to the file.
func (w *writer) emit(t text) {
	w.countUses(t)
	w.layOut(&w.out, t)
}

func (w *writer) countUses(t text) {
	switch t := t.(type) {
	case *variable:
		t.used = true
	case []text:
		w.Tick(1)
		for _, part := range t {
			w.countUses(part)
		}
	case *block:
		w.countUses(t.lines)
	case mapped:
		w.countUses(t.text)
	}
}

func (w *writer) layOut(out *output, t text) {
	switch t := t.(type) {
	case nil:
	case string:
		out.WriteString(t)
		if out.Len() > maxBytes {
			code.Refuse("it would be over the limit of %d MiB of Go", maxBytes>>20)
		}
	case []text:
		w.Tick(1)
		for _, part := range t {
			w.layOut(out, part)
		}
	case *block:
		w.layOut(out, t.lines)
	case mapped:
		i := len(out.mappings)
		out.mappings = append(out.mappings, syntax.Mapping{Output: syntax.Span{Start: out.Len()}, Source: t.source})
		w.layOut(out, t.text)
		out.mappings[i].Output.End = out.Len()
	case *variable:
		out.WriteString(t.name)
	case flowType:
		w.layOut(out, w.goType(t))
	case helper:
		w.markUsed(out, string(t))
		out.WriteString(w.helperName(string(t)))
	case method:
		w.markUsed(out, "."+string(t))
		out.WriteString(string(t))
	case func() text:
		w.layOut(out, t())
	default:
		panic(fmt.Sprintf("golang: a text of type %T", t))
	}
}

func (w *writer) markUsed(out *output, name string) {
	if !out.isDraft {
		w.used[name] = true
	}
}

// draft returns how t reads, without adding it to the file.
func (w *writer) draft(t text) string {
	out := output{isDraft: true}
	w.layOut(&out, t)
	return out.String()
}
