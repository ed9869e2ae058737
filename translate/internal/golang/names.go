package golang

import (
	"go/token"
	"strconv"
	"strings"
	"unicode"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

// globals are the names at the top of the file. Go has one namespace where the source has two.
type globals struct {
	valueNames, typeNames map[string]string // by the source's names
	helperNames           map[string]string
	declared              map[string]bool // in Go
	spelt                 map[string]bool // anywhere in the source
}

// everywhere has the names that the body of any function may need.
var everywhere = map[string]bool{
	"any": true, "bool": true, "int": true, "string": true, "true": true, "false": true, "nil": true,
	"make": true, "close": true, "panic": true, "fmt": true, "strconv": true, "_": true,
}

// spell changes a name as little as it takes to make an identifier.
func spell(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return '_'
	}, name)
	if !token.IsIdentifier(name) || everywhere[name] {
		name += "_"
	}
	if !token.IsIdentifier(name) {
		return "x" + name
	}
	return name
}

func (w *writer) nameGlobals() {
	w.globals = globals{map[string]string{}, map[string]string{}, map[string]string{}, map[string]bool{
		"main": true,
		"init": true,
	}, map[string]bool{}}
	var symbols []check.Symbol
	for i, item := range w.File.Items {
		w.Tick()
		if item.Decl != nil {
			check.Resolve(item.Decl, func(n check.Name) {
				w.spelt[spell(n.Text)] = w.spelt[spell(n.Text)] || n.Declares
			})
			symbols = append(symbols, w.Declared(i)...)
		}
	}
	// Those that can keep their names choose first.
	for _, insist := range []bool{false, true} {
		for _, s := range symbols {
			names := w.valueNames
			name := spell(s.Name)
			if s.Kind == check.TypeName || s.Kind == check.Alias {
				names = w.typeNames
			}
			if names[s.Name] == "" && (insist || name == s.Name && w.isFree(name)) {
				for !w.isFree(name) {
					name += "_"
				}
				names[s.Name], w.declared[name] = name, true
			}
		}
	}
	for _, h := range helpers().decls {
		for _, name := range h.names {
			if h.receiver == "" {
				w.helperNames[name] = w.newGlobal(name)
			}
		}
	}
}

func (w *writer) isFree(name string) bool { return !w.declared[name] && !helpers().reserved[name] }

// newGlobal returns a name that nothing in the source can hide.
func (w *writer) newGlobal(base string) string {
	name := base
	for i := 2; !w.isFree(name) || w.spelt[name]; i++ {
		name = base + strconv.Itoa(i)
	}
	w.declared[name] = true
	return name
}

func (w *writer) helperName(name string) string {
	if chosen, ok := w.helperNames[name]; ok {
		return chosen
	}
	return name
}

// A variable is a local name in Go.
type variable struct {
	name    string
	binder  syntax.Node // nil unless it is the source's
	used    bool        // known once the text is complete
	changes bool        // from one round of a loop to the next
}

// locals hands out the names in one declaration. No name hides another that is still needed, so
// statements can move in and out of blocks.
type locals struct {
	own     map[string]bool // what the source calls its variables here
	visible map[string]bool
	ever    map[string]bool
	numbers map[string]int // the last that each base was given
	stack   []taken
}

type taken struct {
	name, base string
	number     int // that the base had before
}

// declare returns a new variable. Only the source's own may have one of the source's names.
func (w *writer) declare(base string, isOwn bool) *variable {
	name := base
	entry := taken{base: base, number: w.numbers[base]}
	for w.visible[name] || everywhere[name] || w.hidesGlobal(name) || w.own[name] && (!isOwn || name != base) {
		w.numbers[base] = max(w.numbers[base], 1) + 1
		name = base + strconv.Itoa(w.numbers[base])
	}
	entry.name = name
	w.visible[name] = true
	w.ever[name] = true
	w.stack = append(w.stack, entry)
	return &variable{name: name}
}

// hidesGlobal is true of all that the writer added. What the source mentions is visible from the start.
func (w *writer) hidesGlobal(name string) bool { return w.declared[name] && !w.own[name] }

func (w *writer) temp(base string) *variable { return w.declare(base, false) }

// unique returns a name that the declaration has nowhere else.
func (w *writer) unique(base string) string {
	name := base
	for w.ever[name] || w.visible[name] || w.own[name] || w.declared[name] {
		w.numbers[" "+base] = max(w.numbers[" "+base], 1) + 1
		name = base + strconv.Itoa(w.numbers[" "+base])
	}
	w.ever[name], w.visible[name] = true, true
	return name
}

// release gives up the name that was declared last.
func (w *writer) release() {
	last := w.stack[len(w.stack)-1]
	delete(w.visible, last.name)
	w.numbers[last.base] = last.number
	w.stack = w.stack[:len(w.stack)-1]
}

// nested returns the block that write fills. Its names end with it.
func (w *writer) nested(write func(*block)) *block {
	w.depth++
	if w.depth > maxBlocks {
		code.Refuse("it would be over the limit of %d blocks of Go, one inside the other", maxBlocks)
	}
	b := &block{}
	height := len(w.stack)
	write(b)
	for len(w.stack) > height {
		w.release()
	}
	w.depth--
	return b
}

// bindName declares the variable for a name of the source.
func (w *writer) bindName(binder syntax.Node, name string) *variable {
	v := w.declare(spell(name), true)
	v.binder = binder
	w.values[binder] = named(v, w.sortOf(binder))
	return v
}

// orBlank is the variable's name where it is declared, or "_" if nothing uses it.
func (v *variable) orBlank() text { return v.ifUsed(v.name, "_") }

func (v *variable) ifUsed(used, unused text) text {
	return func() text {
		if v.used {
			return used
		}
		return unused
	}
}

// excuse keeps Go from objecting to a variable whose uses all came to nothing.
func (b *block) excuse(variables ...*variable) {
	for _, v := range variables {
		if last := len(b.lines) - 1; !b.dead {
			b.lines = append(b.lines[:last], v.ifUsed(nil, "\n_ = "+v.name), "\n")
		}
	}
}

func lowerFirst(name string) string {
	first := []rune(name)[0]
	return spell(string(unicode.ToLower(first)) + name[len(string(first)):])
}

func upperFirst(name string) string {
	first := []rune(name)[0]
	return string(unicode.ToUpper(first)) + name[len(string(first)):]
}
