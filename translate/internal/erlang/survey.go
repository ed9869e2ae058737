package erlang

import (
	"fmt"
	"maps"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// A survey is what must be known of the whole program before any of it is written.
type survey struct {
	defs         map[string]*definition
	constructors map[string]constructor
	typeNames    map[string]string
	effects      map[syntax.Node]effect
	comparisons  map[*syntax.Binary]bool // those that could come to two functions

	passesFunctions bool // some type variable stands for a type that holds a function
	faults          bool // some actor may fault
	keepsEndings    bool // some wait or watch is for an actor that may have ended
}

// A definition is a def, with "def f = fun x -> M" taken as "def f(x) = M". A config is one too.
type definition struct {
	item   int
	atom   string
	arity  int
	params []syntax.Pattern
	body   syntax.Expr

	uses, users []*definition
	hasEffects  bool // a call of it has
	reached     bool // from main, so it need not be exported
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

func (w *writer) surveyProgram() {
	w.survey = survey{
		defs:         map[string]*definition{},
		constructors: maps.Clone(builtinConstructors),
		typeNames:    map[string]string{},
		effects:      map[syntax.Node]effect{},
		comparisons:  map[*syntax.Binary]bool{},
	}
	w.nameGlobals()
	for i, item := range w.File.Items {
		if d := w.definitionAt(i); d != nil {
			w.enter(i)
			w.noteUses(d)
			syntax.Inspect(item.Decl, w.note)
		}
	}
	if !w.passesFunctions {
		clear(w.comparisons)
	}
	w.faults = w.faults || len(w.comparisons) > 0
	w.markEffectful()
	if main, ok := w.Main(); ok {
		uses := func(d *definition) []*definition { return d.uses }
		for d := range pass.Reachable([]*definition{w.definitionAt(main)}, uses) {
			d.reached = true
		}
	}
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

// nameGlobals gives each def, type and constructor its atom.
func (w *writer) nameGlobals() {
	functions, typeNames := namespace{"main": 1}, namespace{}
	tags := namespace{"ok": 1, "true": 1, "false": 1, "inl": 1, "inr": 1, "roll": 1}
	if watch, ok := w.Value("watch"); ok && watch.Item < 0 && len(w.Mentions(watch)) > 0 {
		tags["returned"], tags["failed"] = 1, 1
	}
	nameType := func(name string, arity int) {
		w.typeNames[name] = typeNames.claim(name, func(s string) bool {
			hidesBuiltin := (name == "Option" || name == "Ending") && tags["returned"] == 0
			return reserved()[fmt.Sprintf("types %s/%d", s, arity)] || helpers().byName[s+"()"] != nil && !hidesBuiltin
		})
	}
	main, hasMain := w.Main()
	for i, item := range w.File.Items {
		w.Tick(1)
		switch decl := item.Decl.(type) {
		case *syntax.Config:
			w.defs[configName] = &definition{item: i, atom: "main"}
		case *syntax.Def:
			d := &definition{item: i, atom: "main", params: decl.Params, body: decl.Body}
			w.defs[decl.Name.Name] = d
			if !hasMain || i != main {
				d.name(decl.Name.Name, functions)
			}
		case *syntax.Alias:
			nameType(decl.Name.Name, len(decl.Params))
		case *syntax.TypeDecl:
			nameType(decl.Name.Name, len(decl.Params))
			for _, v := range decl.Variants {
				tag := tags.claim(v.Name.Name, func(string) bool { return false })
				w.constructors[v.Name.Name] = newConstructor(tag, v)
			}
		}
	}
}

// name settles the arity of a def other than main, and then its atom, since Erlang reserves names by arity.
func (d *definition) name(source string, functions namespace) {
	if f, ok := syntax.Bare(d.body).(*syntax.Fun); ok && len(d.params) == 0 {
		d.params, d.body = f.Params, f.Body
	}
	if len(d.params) > 0 {
		d.arity = code.Arity(d.params[0])
	}
	if d.arity > maxArity {
		code.Refuse("an Erlang function has at most %d arguments, and `%s` has %d", maxArity, source, d.arity)
	}
	d.atom = functions.claim(source, func(s string) bool {
		signature := fmt.Sprintf("%s/%d", s, d.arity)
		return reserved()["functions "+signature] || helpers().signatures[signature]
	})
}

// noteUses records the defs that d mentions, and at which types.
func (w *writer) noteUses(d *definition) {
	syntax.Inspect(w.item.Decl, func(n syntax.Node) bool {
		w.Tick(1)
		name, isName := n.(*syntax.Var)
		if !isName || w.item.Def(name) == nil {
			return true
		}
		used := w.defs[name.Name]
		d.uses = append(d.uses, used)
		used.users = append(used.users, d)
		for _, t := range w.item.Facts().Instance(name) {
			w.passesFunctions = w.passesFunctions || w.HoldsFunction(t)
		}
		return true
	})
}

// note records what one node says of the program. It is a visitor for [syntax.Inspect].
func (w *writer) note(n syntax.Node) bool {
	w.Tick(1)
	switch n := n.(type) {
	case *syntax.Var:
		op, ok := w.builtin(n)
		w.faults = w.faults || ok && (op == syntax.Fail || op == syntax.Assert)
		w.keepsEndings = w.keepsEndings || ok && op == syntax.Watch
	case *syntax.Apply:
		if op, ok := w.builtin(n.Fn); ok && op == syntax.Watch && isPrim(n.Arg, syntax.Spawn) {
			syntax.Inspect(n.Arg, w.note)
			return false
		}
	case *syntax.Prim:
		w.keepsEndings = w.keepsEndings || n.Op == syntax.Wait && !isPrim(n.Args[0], syntax.Spawn)
	case *syntax.Binary:
		w.faults = w.faults || mayDivideByZero(n)
		if tree.IsEquality(n) && !isFixed(n.X) && !isFixed(n.Y) && w.Holds(w.item.Facts().TypeOf(n.X), types.Var) {
			w.comparisons[n] = true
		}
	}
	return true
}

// isFixed is true of [] and the like, whose type may have variables though they hold nothing.
func isFixed(e syntax.Expr) bool {
	list, ok := syntax.Bare(e).(*syntax.List)
	return ok && len(list.Items) == 0 || tree.Is[*syntax.Ctor](syntax.Bare(e))
}

// builtin returns the built-in function that e names.
func (w *writer) builtin(e syntax.Expr) (syntax.Op, bool) { return w.item.Builtin(syntax.Bare(e)) }

// function returns the def with parameters that e names, or nil.
func (w *writer) function(e syntax.Expr) *definition {
	def := w.item.Def(syntax.Bare(e))
	if def == nil || len(w.defs[def.Name.Name].params) == 0 {
		return nil
	}
	return w.defs[def.Name.Name]
}
