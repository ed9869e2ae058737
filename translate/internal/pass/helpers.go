package pass

import (
	"sync"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// A Library is the helper definitions that one translation can add to its output.
type Library struct {
	chunks   []*syntax.Chunk
	Declares map[string]int // the chunk of each definition, type and constructor
}

// NewLibrary parses commented source text when it is first needed.
func NewLibrary(c syntax.Calculus, text string) func() *Library {
	return sync.OnceValue(func() *Library {
		lib := &Library{Declares: map[string]int{}}
		for i, item := range syntax.Parse(text, c).Items {
			lib.chunks = append(lib.chunks, item.Chunk)
			check.Resolve(item.Decl, func(name check.Name) {
				if name.Declares && name.Binder == nil {
					lib.Declares[name.Text] = i
				}
			})
		}
		return lib
	})
}

// helpers is the part of a library that one output uses.
type helpers struct {
	*Library
	taken Names
	used  map[int]*syntax.Chunk
	named map[string]string // what the output calls each name, once it has been asked for
}

// Name returns what the output calls one of the library's names,
// and sees to it that the output declares it, with all that it needs.
func (h *helpers) Name(name string) string {
	i, declared := h.Declares[name]
	if !declared {
		return name
	}
	if h.named[name] == "" {
		h.named[name] = h.taken.Claim(name)
	}
	if h.used[i] == nil {
		chunk := *h.chunks[i]
		h.used[i] = &chunk
		chunk.Decl = Mapped(chunk.Decl, func(_, n syntax.Node) syntax.Node {
			if name := NameOf(n); name != nil {
				*name = h.Name(*name)
			}
			return n
		})
	}
	return h.named[name]
}

// Call applies the helper function of that name.
func (h *helpers) Call(name string, arg syntax.Expr) *syntax.Apply {
	return Call(Variable(h.Name(name)), arg)
}

// items returns the helpers that were used, in the library's order.
func (h *helpers) items() []syntax.Item {
	var items []syntax.Item
	for i := range h.chunks {
		if chunk := h.used[i]; chunk != nil {
			items = append(items, syntax.Item{Offset: NoSource, Chunk: chunk})
		}
	}
	return items
}

// NoSource is the offset of an item that stands for nothing in the source.
const NoSource = -1
