package golang

import (
	"go/token"
	"strings"
	"unicode"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// globals are the names at the top of the file. Go has one namespace where the source has two.
type globals struct {
	valueNames  map[string]string // by the source's names
	typeNames   map[string]string // likewise
	helperNames map[string]string // by the names in _helpers
	declared    pass.Names        // at the top level, in Go
	inSource    pass.Names        // declared anywhere in the source
	packages    pass.Names        // that the calls of natives name

	wrapperNames map[string]string // of the exported functions that stand before defs, by the source's names
	mainThread   string            // of the function with main's body, if that is not Go's main
}

// alwaysNeeded has the names that the body of any function may need.
var alwaysNeeded = map[string]bool{
	"any": true, "bool": true, "int": true, "string": true, "true": true, "false": true, "nil": true,
	"make": true, "close": true, "panic": true, "fmt": true, "strconv": true, "_": true,
}

// identifierOf replaces the characters that Go does not allow in a name.
func identifierOf(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return '_'
	}, name)
}

// spell changes a name as little as it takes to make an identifier.
func spell(name string) string {
	name = identifierOf(name)
	if !token.IsIdentifier(name) || alwaysNeeded[name] {
		name += "_"
	}
	if !token.IsIdentifier(name) {
		return "x" + name
	}
	return name
}

// nameGlobals names the program's declarations, and then the helpers.
func (w *writer) nameGlobals() {
	w.globals = globals{
		valueNames:  map[string]string{},
		typeNames:   map[string]string{},
		helperNames: map[string]string{},
		declared:    pass.Names{"main": true, "init": true},
		inSource:    pass.Names{},
		packages:    pass.Names{},

		wrapperNames: map[string]string{},
	}
	var symbols []check.Symbol
	for i := range w.File.Items {
		w.Tick(1)
		if w.natives[i] != nil {
			for _, name := range library[w.originOf(i).module].packages {
				w.packages[name] = true
			}
		}
		if !w.isWritten(i) {
			continue
		}
		check.Resolve(w.File.Items[i].Decl, func(n check.Name) {
			if n.Declares {
				w.inSource[spell(n.Text)] = true
			}
		})
		symbols = append(symbols, w.Declared(i)...)
	}
	// Those that can keep their names choose first, but a package's functions come before its constructors.
	for _, hasTurn := range []func(check.Symbol) bool{
		func(s check.Symbol) bool { return w.canKeepName(s) && (s.Kind != check.Constructor || !w.isPackage()) },
		func(s check.Symbol) bool { return s.Kind != check.Constructor && w.isExported(s.Item) },
		w.canKeepName,
		func(check.Symbol) bool { return true },
	} {
		for _, s := range symbols {
			if hasTurn(s) {
				w.nameSymbol(s)
			}
		}
	}
	w.mainThread = w.newGlobal("mainThread")
	w.nameHelpers(symbols)
}

func (w *writer) canKeepName(s check.Symbol) bool {
	return w.wantedName(s) == s.Name && !w.isTaken(s.Name)
}

// wantedName returns the name that a declaration has in Go, if no other has taken it.
func (w *writer) wantedName(s check.Symbol) string {
	d := w.defs[s.Name]
	switch {
	case s.Kind == check.Constructor && w.isPackage() && w.isTaken(s.Name): // AddRequest, beside a function Add
		return spell(s.Name + w.Declared(s.Item)[0].Name)
	case d == nil || s.Kind == check.TypeName || s.Kind == check.Alias:
		return spell(s.Name)
	case w.isExported(s.Item) && !d.trampolined() && s.Name != "main":
		return w.exportedName(d)
	}
	// What is private in the source starts with a "_", and in Go with a small letter.
	plain := strings.TrimPrefix(s.Name, "_")
	if token.IsIdentifier(plain) && !token.IsExported(plain) && !w.inSource[plain] && !w.isTaken(plain) {
		return spell(plain)
	}
	return spell(s.Name)
}

// nameSymbol gives a declaration its name in Go, unless it has one.
func (w *writer) nameSymbol(s check.Symbol) {
	names := w.valueNames
	if s.Kind == check.TypeName || s.Kind == check.Alias {
		names = w.typeNames
	}
	if names[s.Name] != "" {
		return
	}
	names[s.Name] = w.claim(w.wantedName(s))
	if d := w.defs[s.Name]; d != nil && d.item == s.Item && d.trampolined() && w.isExported(s.Item) {
		w.wrapperNames[s.Name] = w.claim(w.exportedName(d))
	}
}

func (w *writer) claim(wanted string) string {
	name, _ := pass.Fresh(wanted, pass.Repeating("_"), 0, w.isTaken)
	w.declared[name] = true
	return name
}

func (w *writer) nameHelpers(symbols []check.Symbol) {
	for _, h := range w.helpers.decls {
		if h.receiver != "" {
			continue
		}
		if w.isPackage() && isForCallers(h.name) {
			w.helperNames[h.name] = w.newGlobal(exported(h.name))
		} else {
			w.helperNames[h.name] = w.newGlobal(h.name)
		}
	}
	// The helpers for a module also name those of its types that are translated, and their constructors.
	for _, s := range symbols {
		item := w.File.Items[s.Item]
		if _, isLibrary := library[w.originOf(s.Item).module]; !isLibrary || !tree.Is[*syntax.TypeDecl](item.Decl) {
			continue
		}
		written := item.Text[s.Node.Pos().Start:s.Node.Pos().End]
		if _, isHelper := w.helperNames[written]; !isHelper && s.Kind == check.TypeName {
			w.helperNames[written] = w.typeNames[s.Name]
		} else if !isHelper {
			w.helperNames[written] = w.valueNames[s.Name]
		}
	}
}

func (w *writer) isTaken(name string) bool { return w.declared[name] || w.helpers.reserved[name] }

// newGlobal returns a name that nothing in the source can hide.
func (w *writer) newGlobal(base string) string {
	name, _ := pass.Fresh(base, pass.Numbering, 0, func(name string) bool {
		return w.isTaken(name) || w.inSource[name]
	})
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
	own     pass.Names // what the source calls its variables here
	visible pass.Names // in scope at the place being written
	ever    pass.Names // declared anywhere so far
	stack   []taken

	lastNumbers       map[string]int // by base, for variables
	lastUniqueNumbers map[string]int // by base, for labels and type parameters
}

func newLocals() locals {
	return locals{
		own:               pass.Names{},
		visible:           pass.Names{},
		ever:              pass.Names{},
		lastNumbers:       map[string]int{},
		lastUniqueNumbers: map[string]int{},
	}
}

// numbered returns base if that is free, or else base with a number past the last that it was given.
func numbered(base string, lastNumbers map[string]int, isTaken func(string) bool) string {
	if !isTaken(base) {
		return base
	}
	name, attempt := pass.Fresh(base, pass.Numbering, max(lastNumbers[base], 1), isTaken)
	lastNumbers[base] = attempt + 1
	return name
}

// A taken is a name in scope.
type taken struct {
	name, base string
	number     int // that the base had before
}

// reserveSourceNames keeps the writer's own variables from taking a name that the declaration at hand has in the source.
func (w *writer) reserveSourceNames() {
	if w.item.Decl == nil {
		return
	}
	check.Resolve(w.item.Decl, func(n check.Name) {
		w.Tick(1)
		switch {
		case n.IsType:
		case n.Binder != nil:
			w.own[spell(n.Text)] = true
		case !n.Declares:
			w.visible[w.valueNames[n.Text]] = true
		}
	})
}

// declare returns a new variable. Only the source's own may have one of the source's names.
func (w *writer) declare(base string, isOwn bool) *variable {
	numberBefore := w.lastNumbers[base]
	name := numbered(base, w.lastNumbers, func(name string) bool {
		isOthers := w.own[name] && (!isOwn || name != base)
		return isOthers || w.visible[name] || alwaysNeeded[name] || w.packages[name] || w.hidesGlobal(name)
	})
	w.visible[name] = true
	w.ever[name] = true
	w.stack = append(w.stack, taken{name: name, base: base, number: numberBefore})
	return &variable{name: name}
}

// hidesGlobal is true of all that the writer added. What the source mentions is visible from the start.
func (w *writer) hidesGlobal(name string) bool { return w.declared[name] && !w.own[name] }

func (w *writer) temp(base string) *variable { return w.declare(base, false) }

// unique returns a name that the declaration has nowhere else.
func (w *writer) unique(base string) string {
	name := numbered(base, w.lastUniqueNumbers, func(name string) bool {
		return w.ever[name] || w.visible[name] || w.own[name] || w.declared[name]
	})
	w.ever[name] = true
	w.visible[name] = true
	return name
}

// release gives up the name that was declared last.
func (w *writer) release() {
	last := w.stack[len(w.stack)-1]
	delete(w.visible, last.name)
	w.lastNumbers[last.base] = last.number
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
	w.values[binder] = named(v, w.typeOf(binder))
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

// allowUnused keeps Go from objecting to a variable whose uses all came to nothing.
func (b *block) allowUnused(variables ...*variable) {
	for _, v := range variables {
		if last := len(b.lines) - 1; !b.terminated {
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
