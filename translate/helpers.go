package translate

import (
	"strings"
	"sync"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// A library is the helper definitions that one translation can add to its output.
type library struct {
	chunks   []*syntax.Chunk
	declares map[string]int // the chunk of each definition, type and constructor
}

// newLibrary parses commented source text when it is first needed.
func newLibrary(c syntax.Calculus, text string) func() library {
	return sync.OnceValue(func() library {
		lib := library{declares: map[string]int{}}
		for i, item := range syntax.Parse(text, c).Items {
			lib.chunks = append(lib.chunks, item.Chunk)
			check.Resolve(item.Decl, func(name check.Name) {
				if name.Declares && name.Binder == nil {
					lib.declares[name.Text] = i
				}
			})
		}
		return lib
	})
}

// helpers is the part of a library that one output uses.
type helpers struct {
	library
	taken names
	used  map[int]*syntax.Chunk
	named map[string]string // what the output calls each name, once it has been asked for
}

// name returns what the output calls one of the library's names,
// and sees to it that the output declares it, with all that it needs.
func (h *helpers) name(name string) string {
	i, declared := h.declares[name]
	if !declared {
		return name
	}
	if h.named[name] == "" {
		h.named[name] = h.taken.claim(name)
	}
	if h.used[i] == nil {
		chunk := *h.chunks[i]
		h.used[i] = &chunk
		chunk.Decl = mapped(chunk.Decl, func(_, n syntax.Node) syntax.Node {
			if name := nameOf(n); name != nil {
				*name = h.name(*name)
			}
			return n
		})
	}
	return h.named[name]
}

// call applies the helper function of that name.
func (h *helpers) call(name string, arg syntax.Expr) *syntax.Apply {
	return call(variable(h.name(name)), arg)
}

// items returns the helpers that were used, in the library's order.
func (h *helpers) items() []syntax.Item {
	var items []syntax.Item
	for i := range h.chunks {
		if chunk := h.used[i]; chunk != nil {
			items = append(items, syntax.Item{Offset: noSource, Chunk: chunk})
		}
	}
	return items
}

// noSource is the offset of an item that stands for nothing in the source.
const noSource = -1

// helperCalled returns the name that a translation gave to a def of its library, or "" if it had no use for it.
func (r *program) helperCalled(name string) string {
	for i, decl := range r.declarations() {
		if def, ok := decl.(*syntax.Def); ok && r.File.Items[i].Offset == noSource && strings.TrimRight(def.Name.Name, "'") == name {
			return def.Name.Name
		}
	}
	return ""
}
