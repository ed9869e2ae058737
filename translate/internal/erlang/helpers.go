package erlang

import (
	_ "embed"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/metaphor/metaphor/translate/internal/code"
)

// Each paragraph of helpers.erl is one function or type.
//
//go:embed helpers.erl
var helperText string

type helper struct {
	name     string // a type's ends in "()"
	text     string
	mentions []string
}

type library struct {
	all        []*helper
	byName     map[string]*helper
	signatures map[string]bool // such as "print/1"
}

var helpers = sync.OnceValue(func() library {
	head := regexp.MustCompile(`(?m)^(-type )?([a-z_]+)\((.*?)\)(?: ->| when| ::)`)
	comment := regexp.MustCompile(`%%.*`)
	nested := regexp.MustCompile(`\{.*?\}|\[.*?\]`)
	mention := regexp.MustCompile(`([\w:]+)[(/]`)
	lib := library{byName: map[string]*helper{}, signatures: map[string]bool{"value_labels/0": true}}
	for text := range strings.SplitSeq(strings.TrimSpace(helperText), "\n\n") {
		found := head.FindStringSubmatch(text)
		h := &helper{name: found[2], text: text}
		if found[1] != "" {
			h.name += "()"
		} else {
			params := strings.FieldsFunc(nested.ReplaceAllString(found[3], "_"), func(r rune) bool { return r == ',' })
			lib.signatures[fmt.Sprintf("%s/%d", h.name, len(params))] = true
		}
		for _, m := range mention.FindAllStringSubmatch(comment.ReplaceAllString(text, ""), -1) {
			h.mentions = append(h.mentions, m[1])
		}
		lib.all = append(lib.all, h)
		lib.byName[h.name] = h
	}
	return lib
})

func (w *writer) helper(name string, args ...*code.Doc) *code.Doc {
	w.used[name] = true
	return call(name, args...)
}

func (w *writer) neededHelpers() []*helper {
	lib := helpers()
	needed := map[*helper]bool{}
	var need func(string)
	need = func(name string) {
		if h := lib.byName[name]; h != nil && !needed[h] {
			needed[h] = true
			for _, other := range h.mentions {
				need(other)
			}
		}
	}
	for name, used := range w.used {
		if used {
			need(name)
		}
	}
	return slices.DeleteFunc(slices.Clone(lib.all), func(h *helper) bool { return !needed[h] })
}

func (w *writer) usedHelpers() *code.Doc {
	needed := w.neededHelpers()
	if len(needed) == 0 {
		return nil
	}
	parts := []*code.Doc{code.Cat(code.Line, "%%% Helpers", code.Line)}
	for _, h := range needed {
		parts = append(parts, code.Cat(code.Line, code.Lines(h.text), code.Line))
	}
	return code.Cat(parts)
}
