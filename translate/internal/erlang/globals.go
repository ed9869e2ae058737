package erlang

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/pass"
)

// globals has the atoms of the top-level names. The file's own come first, since other modules call them.
type globals struct {
	origins      []origin // of each item
	defs         map[string]*definition
	constructors map[string]constructor
	typeNames    map[string]declaredType
	libraryTags  map[string]string // of the library's constructors, as "std_actor.Down"

	spellings  map[string]string // of the functions of Erlang and of the runtime whose names the file has taken
	overridden []string          // those of Erlang, as "length/1"
}

// An origin says where an item was written.
type origin struct {
	source  int    // the file itself is 0
	library string // the module of the standard library, such as "list", or ""
	name    string // what the item declares, as it was written
}

func (o origin) isOwn() bool { return o.source == 0 }

func (o origin) isPublic() bool { return o.isOwn() && o.name != "" && !strings.HasPrefix(o.name, "_") }

// A definition is a def, with "def f = fun x -> M" taken as "def f(x) = M". A config is one too.
type definition struct {
	origin
	item   int
	atom   string
	arity  int
	params []syntax.Pattern
	body   syntax.Expr

	uses       []*definition
	native     *part // what the runtime has in its place, or nil
	needed     bool  // main or a public def leads to it
	exported   bool
	hasEffects bool // a call of it has
	allTimed   bool // each receive in it has a time-out
	isTimed    bool // and the harness relies on that
}

type declaredType struct {
	atom string
	item int
}

type constructor struct {
	atom    string
	fields  int
	written []*syntax.Ident // the names of the fields, or nil
	keys    []string        // their atoms
}

var builtinConstructors = map[string]constructor{
	"None":     {atom: "none", fields: 0},
	"Some":     {atom: "some", fields: 1},
	"Returned": {atom: "returned", fields: 1},
	"Failed":   {atom: "failed", fields: 1},
}

const configName = "config" // which no def can have

func (w *writer) definitionAt(item int) *definition {
	switch decl := w.File.Items[item].Decl.(type) {
	case *syntax.Def:
		return w.defs[decl.Name.Name]
	case *syntax.Config:
		return w.defs[configName]
	}
	return nil
}

// definitions returns all of them, in order.
func (w *writer) definitions() (all []*definition) {
	for i := range w.File.Items {
		if d := w.definitionAt(i); d != nil {
			all = append(all, d)
		}
	}
	return all
}

// findOrigins takes an item that a pass has added for the file's own, with no written name.
func (w *writer) findOrigins() {
	for _, item := range w.File.Items {
		found := pass.OriginOf(w.Linked, item)
		o := origin{source: found.Source, name: found.Name}
		if library, ok := strings.CutPrefix(found.Module, "std/"); ok {
			o.library = library
		}
		w.origins = append(w.origins, o)
	}
}

// findDefinitions settles the arity of each def.
func (w *writer) findDefinitions() {
	w.defs = map[string]*definition{}
	for i, item := range w.File.Items {
		d := &definition{origin: w.origins[i], item: i}
		switch decl := item.Decl.(type) {
		case *syntax.Config:
			w.defs[configName] = d
		case *syntax.Def:
			w.defs[decl.Name.Name] = d
			d.params, d.body = decl.Params, decl.Body
		}
		if f, ok := syntax.Bare(d.body).(*syntax.Fun); ok && len(d.params) == 0 && !w.isMain(i) {
			d.params, d.body = f.Params, f.Body
		}
		if len(d.params) > 0 {
			d.arity = code.Arity(d.params[0])
		}
		if d.arity > maxArity {
			code.Refuse("an Erlang function has at most %d arguments, and `%s` has %d", maxArity, d.name, d.arity)
		}
	}
}

func (w *writer) isMain(item int) bool {
	main, ok := w.Main()
	return ok && main == item
}

// baseName returns the name that an item should have, if that is free.
func (w *writer) baseName(item int) string {
	o := w.origins[item]
	name := o.name
	if name == "" || !o.isOwn() && o.library == "" {
		name = pass.DeclaredName(w.File.Items[item].Decl).Name // the linker has told it from those of other modules
	}
	return cmp.Or(strings.TrimLeft(name, "_"), "private")
}

// libraryName returns the name of a def of the standard library, such as list_sort_by.
func (w *writer) libraryName(d *definition) string {
	return d.library + "_" + snakeCase(w.baseName(d.item))
}

// inOrderOfNaming returns the items that declare names, with the file's public ones first.
func (w *writer) inOrderOfNaming() (items []int) {
	var others []int
	for i, item := range w.File.Items {
		switch {
		case pass.DeclaredName(item.Decl) == nil:
		case w.origins[i].isPublic():
			items = append(items, i)
		default:
			others = append(others, i)
		}
	}
	return append(items, others...)
}

// nameFunctions gives each def that is written its atom. Erlang's functions and the runtime's yield to the file's.
func (w *writer) nameFunctions() {
	w.spellings = map[string]string{}
	functions := namespace{"main": 1}
	var displaced []string
	for _, item := range w.inOrderOfNaming() {
		d := w.definitionAt(item)
		if d == nil || !d.needed || d.native != nil || w.isMain(item) {
			continue
		}
		w.Tick(1)
		base := w.baseName(item)
		if d.library != "" {
			base = w.libraryName(d)
		}
		d.atom = functions.claim(base, func(name string) bool {
			key := fmt.Sprintf("%s/%d", name, d.arity)
			standsForPart := d.library != "" && name == base
			isTaken := reserved()["functions "+key] || anyRuntime()[key] != nil && !standsForPart
			return reserved()["compiler "+key] || isTaken && !d.isOwn()
		})
		key := fmt.Sprintf("%s/%d", d.atom, d.arity)
		if reserved()["functions "+key] {
			w.spellings[d.atom] = "erlang:" + d.atom
			w.overridden = append(w.overridden, key)
		} else if anyRuntime()[key] != nil {
			displaced = append(displaced, d.atom)
		}
	}
	for _, name := range displaced {
		w.spellings[name] = functions.claim(name, func(string) bool { return false })
	}
	if main, ok := w.Main(); ok {
		w.definitionAt(main).atom = "main"
	}
}

// spell returns how the module refers to a function of Erlang or of the runtime.
func (w *writer) spell(name string) string { return cmp.Or(w.spellings[name], name) }

// nameTypes gives each type and constructor its atom.
func (w *writer) nameTypes() {
	w.typeNames = map[string]declaredType{}
	w.constructors = maps.Clone(builtinConstructors)
	w.libraryTags = map[string]string{}
	typeNames := namespace{}
	tags := w.newTagSet()
	for _, item := range w.inOrderOfNaming() {
		w.Tick(1)
		var params []*syntax.Ident
		switch decl := w.File.Items[item].Decl.(type) {
		case *syntax.Alias:
			params = decl.Params
		case *syntax.TypeDecl:
			params = decl.Params
			for _, v := range decl.Variants {
				written := w.Linked.Written(v.Name.Name)
				c := newConstructor(tags.claim(written, v), v)
				w.constructors[v.Name.Name] = c
				w.libraryTags[nativeFile(w.origins[item].library)+"."+written] = c.atom
			}
		default:
			continue
		}
		name := pass.DeclaredName(w.File.Items[item].Decl).Name
		atom := typeNames.claim(w.baseName(item), func(s string) bool {
			return reserved()[fmt.Sprintf("types %s/%d", s, len(params))] || w.runtimeMayNeedType(s, item)
		})
		w.typeNames[name] = declaredType{atom, item}
	}
}

// runtimeMayNeedType reports whether the name of a type must be kept from an item.
func (w *writer) runtimeMayNeedType(atom string, item int) bool {
	switch atom {
	case "option":
		return !w.isHidden("Option")
	case "ending":
		return !w.isHidden("Ending") || w.catchesFaults
	case "channel":
		return w.File.Calculus == syntax.Channels
	case "dict":
		return w.nativeTypes["dict"] && w.origins[item].library != "dict"
	}
	return anyRuntime()[atom+"()"] != nil
}

// isHidden reports whether the program declares a type with the name of a built-in one.
func (w *writer) isHidden(typeName string) bool {
	s, _ := w.Type(typeName)
	return s.Item >= 0
}

// A tagSet hands out the atoms of constructors. Those that print alike and have as many fields share one.
type tagSet struct {
	atoms  namespace
	shared map[tagKey]string
}

type tagKey struct {
	written string
	fields  int
}

func (w *writer) newTagSet() tagSet {
	tags := tagSet{namespace{"ok": 1, "true": 1, "false": 1, "inl": 1, "inr": 1, "roll": 1}, map[tagKey]string{}}
	for name, c := range builtinConstructors {
		s, _ := w.Value(name)
		if s.Item < 0 || w.catchesFaults && slices.Contains([]string{"Returned", "Failed"}, name) {
			tags.atoms[c.atom] = 1
			tags.shared[tagKey{name, c.fields}] = c.atom
		}
	}
	return tags
}

func (t tagSet) claim(written string, v *syntax.Variant) string {
	key := tagKey{written, len(v.Fields)}
	if t.shared[key] != "" && v.Names == nil {
		return t.shared[key]
	}
	tag := t.atoms.claim(written, func(string) bool { return false })
	t.shared[key] = tag
	return tag
}
