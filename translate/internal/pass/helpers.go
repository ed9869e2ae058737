package pass

import (
	"fmt"
	"strings"
	"sync"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/helpers"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// A Library is the helper definitions that one translation can add to its output.
type Library struct {
	chunks     []*syntax.Chunk
	declaredIn map[string]int // the chunk of each definition, type and constructor
}

// libraries has each Library that has been loaded, by its flags and files.
var libraries sync.Map

// LoadLibrary parses a variant of some files of [helpers], once. The first file's extension gives the calculus.
func LoadLibrary(flags helpers.Flags, files ...string) *Library {
	key := fmt.Sprint(flags, files)
	known, ok := libraries.Load(key)
	if ok {
		return known.(*Library)
	}
	calculus := syntax.Channels
	if strings.HasSuffix(files[0], ".lact") {
		calculus = syntax.Actors
	}
	lib := &Library{declaredIn: map[string]int{}}
	for i, item := range syntax.Parse(helpers.Text(flags, files...), calculus).Items {
		lib.chunks = append(lib.chunks, item.Chunk)
		check.Resolve(item.Decl, func(name check.Name) {
			if name.Declares && name.Binder == nil {
				lib.declaredIn[name.Text] = i
			}
		})
	}
	libraries.Store(key, lib)
	return lib
}

// Declaration returns the declaration of one of the library's names, or nil. The caller must not change it.
func (lib *Library) Declaration(name string) syntax.Decl {
	i, declared := lib.declaredIn[name]
	if !declared {
		return nil
	}
	return lib.chunks[i].Decl
}

// usedHelpers is the part of a library that one output uses.
type usedHelpers struct {
	*Library
	taken Names
	used  map[int]*syntax.Chunk
	named map[string]string // what the output calls each name, once it has been asked for
}

// Name returns what the output calls one of the library's names,
// and sees to it that the output declares it, with all that it needs.
func (h *usedHelpers) Name(name string) string {
	i, declared := h.declaredIn[name]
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
func (h *usedHelpers) Call(name string, arg syntax.Expr) *syntax.Apply {
	return Call(Variable(h.Name(name)), arg)
}

// items returns the helpers that were used, in the library's order.
func (h *usedHelpers) items() []syntax.Item {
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
