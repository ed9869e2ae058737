package golang

import (
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/flow"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// A module of the library becomes Go's own unless the program could tell the difference, as by printing a lock or
// closing a context's channel. Then it is translated like the program's own code.

// An origin says where an item of the linked file comes from.
type origin struct {
	module string // such as "std/sync"; empty for the program's own file, and for what a translation has added
	name   string // that its declaration has there
}

func (w *writer) originOf(index int) origin {
	found := pass.OriginOf(w.Linked, w.File.Items[index])
	return origin{module: found.Module, name: found.Name}
}

// surveyWithLibrary surveys the program again each time that it finds a module which must be translated.
func (w *writer) surveyWithLibrary() {
	translated := map[string]bool{}
	for {
		w.surveyProgram(translated)
		if len(w.seenThrough) == 0 {
			return
		}
		for module := range w.seenThrough {
			translated[module] = true
		}
	}
}

// chooseNatives finds the declarations that have Go of their own, and the items that are still needed.
func (w *writer) chooseNatives(translated map[string]bool) {
	var roots []int
	for i, item := range w.File.Items {
		from := w.originOf(i)
		module, isLibrary := library[from.module]
		if !isLibrary || translated[from.module] {
			roots = append(roots, i)
			continue
		}
		switch n := item.Decl.(type) {
		case *syntax.Def:
			if found, ok := module.defs[from.name]; ok && !takesMailbox(n, found) {
				w.natives[i] = &found
			}
		case *syntax.TypeDecl:
			if found, ok := module.types[from.name]; ok {
				w.nativeTypes[n.Name.Name] = &libraryType{nativeType: found, module: from.module}
			}
		}
	}
	w.needed = pass.Reachable(roots, w.neededBy)
	for i := range w.needed {
		from := w.originOf(i)
		module := from.module
		if module != "" {
			w.reached[from] = true
		}
		// A def that is translated cannot work on Go's types.
		isDef := tree.Is[*syntax.Def](w.File.Items[i].Decl)
		if isDef && w.natives[i] == nil && len(library[module].types) > 0 && !translated[module] {
			w.seenThrough[module] = true
		}
	}
}

// A libraryType is a [nativeType] in one program.
type libraryType struct {
	nativeType
	module    string
	isChecked bool
}

// takesMailbox reports whether the translation from λact has given a def a parameter that its native lacks.
func takesMailbox(def *syntax.Def, n native) bool {
	params := 0
	for _, p := range def.Params {
		params += code.Arity(p)
	}
	return params != strings.Count(n.call, "§")
}

// neededBy returns the items that an item's Go mentions.
func (w *writer) neededBy(index int) (items []int) {
	w.Tick(1)
	decl := w.File.Items[index].Decl
	switch n := decl.(type) {
	case nil:
		return nil
	case *syntax.TypeDecl:
		if w.nativeTypes[n.Name.Name] != nil {
			return nil
		}
	case *syntax.Def:
		if w.natives[index] != nil {
			signature := *n
			signature.Body = &syntax.Tuple{}
			decl = &signature
		}
	}
	check.Resolve(decl, func(name check.Name) {
		find := w.Value
		if name.IsType {
			find = w.Type
		}
		symbol, ok := find(name.Text)
		if !ok || name.Binder != nil || symbol.Item < 0 {
			return
		}
		items = append(items, symbol.Item)
		if owner, ok := w.File.Items[symbol.Item].Decl.(*syntax.TypeDecl); ok && !name.IsType {
			w.lookInto(owner.Name.Name)
		}
	})
	return items
}

// lookInto notes that the program depends on what a value of the type holds.
func (w *writer) lookInto(typeName string) {
	if t := w.nativeTypes[typeName]; t != nil {
		w.seenThrough[t.module] = true
	}
}

// lookThrough is [writer.lookInto] for all that a value of type t may have inside.
func (w *writer) lookThrough(t *types.Type) {
	if len(w.nativeTypes) == 0 {
		return
	}
	w.Parts(t, func(part *types.Type) {
		if part.Kind == types.Data && part.ID != types.Builtin {
			w.lookInto(part.Name)
		}
	})
}

// isTranslated reports whether an item's declaration is written as it stands.
func (w *writer) isTranslated(index int) bool {
	decl := w.File.Items[index].Decl
	if n, ok := decl.(*syntax.TypeDecl); ok && w.nativeTypes[n.Name.Name] != nil {
		return false
	}
	return decl != nil && w.needed[index] && w.natives[index] == nil
}

// nativeOf returns the Go for the def that e names, or nil.
func (w *writer) nativeOf(e syntax.Expr) *native {
	if d := w.definitionOf(e); d != nil {
		return d.native
	}
	return nil
}

// isNative reports whether e names that def of the library, and the def has Go of its own.
func (w *writer) isNative(e syntax.Expr, wanted origin) bool {
	d := w.definitionOf(e)
	return d != nil && d.native != nil && w.originOf(d.item) == wanted
}

// followFlow finds the classes of values. Each use of a native has classes of its own, as Go's generics allow.
func (w *writer) followFlow() {
	w.Flow = flow.New(w.Program.Program)
	for i, item := range w.File.Items {
		if !w.isTranslated(i) {
			continue
		}
		w.Tick(1)
		w.Flow.Follow(item.Decl, func(name *syntax.Var) bool {
			symbol, ok := w.Value(name.Name)
			if !ok || w.natives[symbol.Item] == nil {
				return false
			}
			w.instantiate(withClass(symbol.Type, w.Flow.Of(name)), map[int]*flow.Class{})
			return true
		})
	}
}

// instantiate merges the classes of the places in s that have the same type variable.
func (w *writer) instantiate(s flowType, variables map[int]*flow.Class) {
	if s.Kind != types.Var {
		for _, arg := range w.args(s) {
			w.instantiate(arg, variables)
		}
	} else if variables[s.ID] == nil {
		variables[s.ID] = s.class
	} else {
		variables[s.ID].Merge(s.class)
	}
}

// checkLibraryChannels finds the channels of contexts and timers that the program uses in a way that Go's cannot be.
func (w *writer) checkLibraryChannels() {
	for _, use := range w.channelUses {
		isOwnToo := use.given || use.closed || use.made
		if use.ofContext && (isOwnToo || use.ofTimer || w.comparesChannels) {
			w.seenThrough["std/context"] = true
		}
		if use.ofTimer && (use.given || use.closed || use.watched || use.isQueue()) {
			w.seenThrough["std/time"] = true
		}
		use.closed = use.closed || use.ofContext
	}
}
