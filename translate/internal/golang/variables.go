package golang

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/pass"
)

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

// variableFor declares the variable for what is matched against p. It has p's name, or else a free one like base.
func (w *writer) variableFor(p syntax.Pattern, base string) *variable {
	if name, ok := syntax.Bare(p).(*syntax.PatVar); ok {
		return w.bindName(name, name.Name)
	}
	return w.temp(base)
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
