package golang

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/flow"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// A survey is what must be known of the whole program before any of it is written.
type survey struct {
	Flow *flow.Flow // values of one class may take each other's place, so they must have one form in Go

	natives     map[int]*native         // by item
	nativeTypes map[string]*libraryType // by their names in the linked file
	needed      map[int]bool            // the items that are reached, if no native's body is
	reached     map[origin]bool         // the declarations of modules among those
	seenThrough map[string]bool         // the modules that turn out to need translating

	defs         map[string]*definition
	channelUses  map[*flow.Class]*channelUse
	conventions  map[*flow.Class]*convention
	fieldHints   map[fieldOf]string
	tails        tailGraph
	overflows    map[syntax.Node]bool // the operations that may overflow
	canFault     bool
	faultingDefs map[*definition]bool
	comparisons
	needs

	// What has been worked out so far.
	seen       map[flowType]bool
	hasFunc    map[*types.Type]bool
	expansive  map[int]bool // by the first item of a group
	comparable map[string]bool
	layouts    map[string]*layout
	muNames    map[string]bool // the aliases that have given theirs
}

// A definition is a def, with "def f = fun x -> M" taken as "def f(x) = M".
type definition struct {
	returning
	name      string
	item      int
	typ       flowType
	variables []*types.Type // its type parameters
	params    []syntax.Pattern
	body      syntax.Expr
	interval  *interval // of a constant, once it is known
	native    *native   // that stands for it, or nil
	isValue   bool      // somewhere it is not called with all its arguments
}

// arities says how many of Go's parameters each of the source's becomes.
func (d *definition) arities() (all []int) {
	for _, p := range d.params {
		all = append(all, code.Arity(p))
	}
	return all
}

// A fieldOf is one of so many fields of a constructor.
type fieldOf struct {
	constructor  string
	count, index int
}

// surveyProgram surveys the program with Go's own for each module of the library that is not to be translated.
func (w *writer) surveyProgram(translated map[string]bool) {
	w.survey = &survey{
		natives:     map[int]*native{},
		nativeTypes: map[string]*libraryType{},
		reached:     map[origin]bool{},
		seenThrough: map[string]bool{},
		defs:        map[string]*definition{},
		channelUses: map[*flow.Class]*channelUse{},
		conventions: map[*flow.Class]*convention{},
		fieldHints:  map[fieldOf]string{},
		tails:       newTailGraph(),
		overflows:   map[syntax.Node]bool{},
		comparisons: newComparisons(),
		seen:        map[flowType]bool{},
		hasFunc:     map[*types.Type]bool{},
		expansive:   map[int]bool{},
		comparable:  map[string]bool{},
		layouts:     map[string]*layout{},
		muNames:     map[string]bool{},
	}
	w.chooseNatives(translated)
	if len(w.seenThrough) > 0 {
		return
	}
	w.followFlow()
	for i, item := range w.File.Items {
		if def, ok := item.Decl.(*syntax.Def); ok && w.needed[i] {
			w.defs[def.Name.Name] = w.newDefinition(i, def)
		}
	}
	w.eachTranslated(w.noteDeclaration)
	w.exposeAll()
	w.checkLibraryChannels()
	w.noteFaults()
	w.findCycles()
	for _, d := range w.defs {
		w.settle(d)
	}
}

// eachTranslated makes each declaration that is translated the one at hand, in turn.
func (w *writer) eachTranslated(visit func(syntax.Decl)) {
	for i, item := range w.File.Items {
		if w.isTranslated(i) {
			w.enter(i)
			visit(item.Decl)
		}
	}
}

func (w *writer) noteDeclaration(decl syntax.Decl) {
	w.noteRanges()
	syntax.Inspect(decl, w.note)
	w.noteTailCalls(decl)
	if len(w.nativeTypes) > 0 {
		w.noteUnlocks(decl, nil)
	}
	if main, ok := w.Main(); ok && main == w.item.Index {
		w.noteResult(w.mainResult(decl))
	}
}

// settle decides what is left of a def's signature, once the whole program is known.
func (w *writer) settle(d *definition) {
	if d.native != nil {
		return
	}
	spelt := map[int]bool{}
	w.eachSpeltVariable(d.typ, func(v *types.Type) { spelt[v.ID] = true })
	if d.never {
		spelt[w.resultAfter(d.typ, len(d.params)).ID] = false
	}
	d.variables = slices.DeleteFunc(d.variables, func(v *types.Type) bool { return !spelt[v.ID] })
	d.void = d.void || d.never
	d.results = w.resultCount(d)
}

func (w *writer) newDefinition(item int, def *syntax.Def) *definition {
	w.Tick(1)
	d := &definition{
		name:   def.Name.Name,
		item:   item,
		typ:    withClass(w.Declared(item)[0].Type, w.Flow.TopLevel(def.Name.Name, false).Root()),
		params: def.Params,
		body:   def.Body,
		native: w.natives[item],
	}
	if main, ok := w.Main(); ok && main == item {
		return d
	}
	if f, ok := syntax.Bare(def.Body).(*syntax.Fun); ok && len(def.Params) == 0 {
		d.params, d.body = f.Params, f.Body
	}
	result := w.resultAfter(d.typ, len(d.params))
	d.variables = types.Vars(d.typ.Type)
	d.void = len(d.params) > 0 && result.Kind == types.Unit
	d.never = len(d.params) > 0 && result.Kind == types.Var
	isResult := func(v *types.Type) bool { return v.ID == result.ID }
	for i := range d.params {
		param := w.resultAfter(d.typ, i).Args[0]
		if slices.ContainsFunc(types.Vars(param), isResult) {
			d.never = false // it may return what it was given
		}
	}
	return d
}

// resultAfter returns what a function gives once it has been applied so many times.
func (w *writer) resultAfter(s flowType, applications int) flowType {
	for range applications {
		s = w.arg(s, 1)
	}
	return s
}

// note records what one node says of the program. It is a visitor for [syntax.Inspect].
func (w *writer) note(n syntax.Node) bool {
	w.Tick(1)
	switch n := n.(type) {
	case *syntax.Def:
		d := w.defs[n.Name.Name]
		w.noteType(d.typ)
		w.noteParams(d.typ, d.params)
		w.noteRecursion(d)
	case *syntax.TypeDecl:
		for _, c := range w.Constructors(w.Declared(w.item.Index)[0].Type) {
			if c.Payload != nil {
				w.noteType(withClass(c.Payload, w.payloadClass(c.Name)))
			}
		}
	case *syntax.Alias:
		w.noteType(withClass(w.Declared(w.item.Index)[0].Type, w.Flow.Of(n.Type)))
	case *syntax.New:
		w.noteType(w.typeOf(n.Name))
		w.noteCarried(w.typeOf(n.Name))
	case *syntax.Fun:
		w.noteParams(w.typeOf(n), n.Params)
	case *syntax.Rec:
		w.noteParams(w.typeOf(n), []syntax.Pattern{n.Param})
		w.recurses = true
	case *syntax.PatCtor:
		w.noteFields(n)
	case syntax.Type:
		return false
	default:
		w.noteChannels(n)
		w.noteComparisons(n)
		w.noteNeeds(n)
	}
	if tree.Is[syntax.Expr](n) || tree.Is[syntax.Pattern](n) {
		w.noteType(w.typeOf(n))
		w.noteCarried(w.typeOf(n))
	}
	return true
}

// noteFields takes the names in a pattern as suggestions for the fields of its constructor.
func (w *writer) noteFields(p *syntax.PatCtor) {
	count := code.Arity(p.Arg)
	for i, item := range itemPatterns(p.Arg, count) {
		field := fieldOf{p.Name.Name, count, i}
		if v, ok := syntax.Bare(item).(*syntax.PatVar); ok && w.fieldHints[field] == "" && v.Name[0] != '_' {
			w.fieldHints[field] = v.Name
		}
	}
}

// definitionOf returns the def that e names, or nil.
func (w *writer) definitionOf(e syntax.Expr) *definition {
	if def := w.item.Def(e); def != nil {
		return w.defs[def.Name.Name]
	}
	return nil
}
