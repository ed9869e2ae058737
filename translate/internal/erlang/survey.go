package erlang

import (
	"fmt"
	"maps"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

// A survey is what must be known of the whole program before any of it is written.
type survey struct {
	defs         map[string]*definition
	constructors map[string]constructor
	typeNames    map[string]string
	isLocal      map[syntax.Node]bool
	effects      map[syntax.Node]effect
	comparisons  map[*syntax.Binary]bool // those that could come to two functions

	faults       bool // some actor may fault
	keepsEndings bool // some wait or watch is for an actor that may have ended
}

// A definition is a def, with "def f = fun x -> M" taken as "def f(x) = M". A config is one too.
type definition struct {
	atom   string
	arity  int
	params []syntax.Pattern
	body   syntax.Expr

	uses, users         []*definition
	hasEffects, reached bool
}

type constructor struct {
	atom   string
	fields int
}

var builtinConstructors = map[string]constructor{
	"None":     {"none", 0},
	"Some":     {"some", 1},
	"Returned": {"returned", 1},
	"Failed":   {"failed", 1},
}

// An effect says how much it matters when an expression is evaluated.
type effect uint8

const (
	pure effect = iota
	mayLoop
	hasEffects
)

func (w *writer) surveyProgram() {
	w.survey = survey{
		defs: map[string]*definition{}, typeNames: map[string]string{}, isLocal: map[syntax.Node]bool{},
		effects: map[syntax.Node]effect{}, comparisons: map[*syntax.Binary]bool{},
		constructors: maps.Clone(builtinConstructors),
	}
	w.nameGlobals()
	passesFunctions := false
	for i, item := range w.File.Items {
		if w.definitionAt(i) != nil {
			w.enter(i)
			passesFunctions = w.noteNames(w.definitionAt(i), passesFunctions)
			syntax.Inspect(item.Decl, w.note)
		}
	}
	if !passesFunctions {
		clear(w.comparisons)
	}
	w.faults = w.faults || len(w.comparisons) > 0
	var acting []*definition
	for _, d := range w.defs {
		if d.body != nil && w.effectOf(d.body) == hasEffects {
			acting = append(acting, d)
		}
	}
	flood(acting, func(d *definition) (*bool, []*definition) { return &d.hasEffects, d.users })
	clear(w.effects)
	if main, ok := w.Main(); ok {
		flood([]*definition{w.definitionAt(main)}, func(d *definition) (*bool, []*definition) {
			return &d.reached, d.uses
		})
	}
}

// flood sets a mark on some definitions, and on all that they lead to.
func flood(pending []*definition, step func(*definition) (mark *bool, next []*definition)) {
	for ; len(pending) > 0; pending = pending[1:] {
		if mark, next := step(pending[0]); !*mark {
			*mark = true
			pending = append(pending, next...)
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
			w.defs[configName] = &definition{atom: "main"}
		case *syntax.Def:
			d := &definition{atom: "main", params: decl.Params, body: decl.Body}
			w.defs[decl.Name.Name] = d
			if !hasMain || i != main {
				d.name(decl.Name.Name, functions)
			}
		case *syntax.Alias:
			nameType(decl.Name.Name, len(decl.Params))
		case *syntax.TypeDecl:
			nameType(decl.Name.Name, len(decl.Params))
			for _, v := range decl.Variants {
				w.constructors[v.Name.Name] = constructor{tags.claim(v.Name.Name, func(string) bool {
					return false
				}), len(v.Fields)}
			}
		}
	}
}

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

// noteNames also reports whether a type variable has stood for a function, here or before.
func (w *writer) noteNames(d *definition, passesFunctions bool) bool {
	check.Resolve(w.item.Decl, func(n check.Name) {
		w.Tick(1)
		v, ok := n.Node.(*syntax.Var)
		if !ok {
			return
		}
		w.isLocal[v] = n.Binder != nil
		if n.Binder != nil || w.defs[v.Name] == nil {
			return
		}
		used := w.defs[v.Name]
		d.uses = append(d.uses, used)
		used.users = append(used.users, d)
		for _, t := range w.facts.Instance(v) {
			passesFunctions = passesFunctions || w.holdsFunction(t)
		}
	})
	return passesFunctions
}

func (w *writer) holdsFunction(t *types.Type) (found bool) {
	w.partsOf(t, func(part *types.Type) { found = found || part.Kind == types.Func })
	return found
}

// partsOf visits the types of all that can be seen in a value of type t, and each declared type once.
func (w *writer) partsOf(t *types.Type, visit func(*types.Type)) {
	type dataType struct {
		name string
		id   int
	}
	seen := map[dataType]bool{}
	for pending := []*types.Type{t}; len(pending) > 0; pending = pending[1:] {
		types.Inspect(pending[0], func(part *types.Type) bool {
			w.Tick(1)
			if key := (dataType{part.Name, part.ID}); part.Kind != types.Data {
				visit(part)
			} else if !seen[key] {
				seen[key] = true
				visit(part)
				for _, c := range w.Constructors(part) {
					if c.Payload != nil {
						pending = append(pending, c.Payload)
					}
				}
			}
			return part.Kind != types.Func && part.Kind != types.Actor
		})
	}
}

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
		if (n.Op == syntax.Eq || n.Op == syntax.NotEq) && !isFixed(n.X) && !isFixed(n.Y) {
			w.partsOf(w.facts.TypeOf(n.X), func(part *types.Type) {
				if part.Kind == types.Var {
					w.comparisons[n] = true
				}
			})
		}
	}
	return true
}

// isFixed is true of [] and the like, whose type may have variables though they hold nothing.
func isFixed(e syntax.Expr) bool {
	list, ok := syntax.Bare(e).(*syntax.List)
	return ok && len(list.Items) == 0 || is[*syntax.Ctor](syntax.Bare(e))
}

// builtin returns the built-in function that e names.
func (w *writer) builtin(e syntax.Expr) (syntax.Op, bool) {
	if v, ok := syntax.Bare(e).(*syntax.Var); ok && !w.isLocal[v] && w.defs[v.Name] == nil {
		return syntax.Spelt(syntax.Function, v.Name)
	}
	return 0, false
}

// function returns the def with parameters that e names, or nil.
func (w *writer) function(e syntax.Expr) *definition {
	v, ok := syntax.Bare(e).(*syntax.Var)
	if ok && !w.isLocal[v] && w.defs[v.Name] != nil && len(w.defs[v.Name].params) > 0 {
		return w.defs[v.Name]
	}
	return nil
}

func (w *writer) effectOf(n syntax.Node) effect {
	result, known := w.effects[n]
	if known || is[*syntax.Fun](n) || is[*syntax.Rec](n) {
		return result
	}
	w.Tick(1)
	result = w.ownEffect(n)
	if result != hasEffects {
		syntax.Children(n, func(child syntax.Node) { result = max(result, w.effectOf(child)) })
	}
	w.effects[n] = result
	return result
}

func (w *writer) ownEffect(n syntax.Node) effect {
	switch n := n.(type) {
	case *syntax.Select:
		return hasEffects
	case *syntax.Prim:
		if slices.Contains([]syntax.Op{syntax.Spawn, syntax.Send, syntax.Receive, syntax.Wait}, n.Op) {
			return hasEffects
		}
	case *syntax.Binary:
		if mayDivideByZero(n) || w.comparisons[n] {
			return hasEffects
		}
	case *syntax.Apply:
		if d := w.function(n.Fn); d != nil && !d.hasEffects {
			return mayLoop
		}
		op, _ := w.builtin(n.Fn)
		if op != syntax.Not && op != syntax.IntToString && !is[*syntax.Ctor](syntax.Bare(n.Fn)) {
			return hasEffects
		}
	}
	return pure
}
