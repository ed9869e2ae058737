package erlang

import (
	_ "embed"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/pass"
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
	lib := library{
		byName:     map[string]*helper{},
		signatures: map[string]bool{"value_labels/0": true}, // each module has its own
	}
	for text := range strings.SplitSeq(strings.TrimSpace(helperText), "\n\n") {
		source := withoutComments(text)
		head, isType := strings.CutPrefix(strings.TrimSpace(source), "-type ")
		name, params, _ := strings.Cut(head, "(")
		h := &helper{name: name, text: text, mentions: mentionsIn(source)}
		if isType {
			h.name += "()"
		} else {
			lib.signatures[fmt.Sprintf("%s/%d", name, countParams(params))] = true
		}
		lib.all = append(lib.all, h)
		lib.byName[h.name] = h
	}
	return lib
})

func withoutComments(text string) string {
	var lines []string
	for line := range strings.SplitSeq(text, "\n") {
		line, _, _ = strings.Cut(line, "%%")
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

// countParams counts the patterns before the ")" that ends a function's head.
func countParams(params string) int {
	params, _, _ = strings.Cut(params, ")")
	if params == "" {
		return 0
	}
	count := 1
	depth := 0
	for _, r := range params {
		switch {
		case r == '{' || r == '[':
			depth++
		case r == '}' || r == ']':
			depth--
		case r == ',' && depth == 0:
			count++
		}
	}
	return count
}

// mentionsIn returns the names that are called, or written as in "fun name/1". Another module's keep their prefix.
func mentionsIn(source string) (names []string) {
	start := 0
	for i, r := range source {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == ':' {
			continue
		}
		if i > start && (r == '(' || r == '/') {
			names = append(names, source[start:i])
		}
		start = i + utf8.RuneLen(r)
	}
	return names
}

// helper writes a call of a helper, and sees that the module has it.
func (w *writer) helper(name string, args ...*code.Doc) *code.Doc {
	w.used[name] = true
	return call(name, args...)
}

// neededHelpers returns, in order, the helpers that the program reaches.
func (w *writer) neededHelpers() []*helper {
	lib := helpers()
	needed := pass.Reachable(slices.Collect(maps.Keys(w.used)), func(name string) []string {
		if h := lib.byName[name]; h != nil {
			return h.mentions
		}
		return nil
	})
	return slices.DeleteFunc(slices.Clone(lib.all), func(h *helper) bool { return !needed[h.name] })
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
