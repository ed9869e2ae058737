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
	defs        map[string]*definition
	channelUses map[*flow.Class]*channelUse
	conventions map[*flow.Class]*convention
	fieldHints  map[fieldOf]string
	tails       tailGraph
	overflows   map[syntax.Node]bool // the operations that may overflow
	canFault    bool

	// What has been worked out so far.
	seen       map[flowType]bool
	hasFunc    map[*types.Type]bool
	expansive  map[int]bool // by the first item of a group
	comparable map[string]bool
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

func (w *writer) surveyProgram() {
	w.survey = &survey{
		defs:        map[string]*definition{},
		channelUses: map[*flow.Class]*channelUse{},
		conventions: map[*flow.Class]*convention{},
		fieldHints:  map[fieldOf]string{},
		tails:       newTailGraph(),
		seen:        map[flowType]bool{},
		hasFunc:     map[*types.Type]bool{},
		expansive:   map[int]bool{},
		comparable:  map[string]bool{},
		muNames:     map[string]bool{},
		overflows:   map[syntax.Node]bool{},
	}
	for i, item := range w.File.Items {
		if def, ok := item.Decl.(*syntax.Def); ok {
			w.defs[def.Name.Name] = w.newDefinition(i, def)
		}
	}
	for i, item := range w.File.Items {
		if item.Decl != nil {
			w.enter(i)
			w.noteRanges()
			syntax.Inspect(item.Decl, w.note)
			w.noteTailCalls(item.Decl)
		}
	}
	w.findCycles()
	for _, d := range w.defs {
		if result := w.resultAfter(d.typ, len(d.params)); d.never {
			d.variables = slices.DeleteFunc(d.variables, func(v *types.Type) bool { return v.ID == result.ID })
		}
		d.void = d.void || d.never
	}
}

func (w *writer) newDefinition(item int, def *syntax.Def) *definition {
	w.Tick(1)
	d := &definition{
		name:   def.Name.Name,
		item:   item,
		typ:    withClass(w.Declared(item)[0].Type, w.Flow.TopLevel(def.Name.Name, false).Root()),
		params: def.Params,
		body:   def.Body,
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
	case *syntax.Fun:
		w.noteParams(w.typeOf(n), n.Params)
	case *syntax.Rec:
		w.noteParams(w.typeOf(n), []syntax.Pattern{n.Param})
	case *syntax.PatCtor:
		w.noteFields(n)
	case syntax.Type:
		return false
	default:
		w.noteChannels(n)
		w.canFault = w.canFault || w.overflows[n] || w.mayFault(n)
	}
	if tree.Is[syntax.Expr](n) || tree.Is[syntax.Pattern](n) {
		w.noteType(w.typeOf(n))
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

// mayFault reports whether n can panic, or make a give do so.
func (w *writer) mayFault(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Var:
		op, ok := w.item.Builtin(n)
		return ok && op.Does(syntax.Faults)
	case *syntax.Buffer:
		return n.Closed
	case *syntax.Prim:
		if n.Op == syntax.NewChOf {
			room, ok := syntax.Bare(n.Args[0]).(*syntax.Int)
			return !ok || room.Value < 0
		}
	case *syntax.Binary:
		divisor, ok := syntax.Bare(n.Y).(*syntax.Int)
		mayDivideByZero := divides(n.Op) && (!ok || divisor.Value == 0)
		mayCompareFunctions := tree.IsEquality(n) && !w.typeOf(n.X).Ground()
		return mayDivideByZero || mayCompareFunctions
	}
	return false
}

// definitionOf returns the def that e names, or nil.
func (w *writer) definitionOf(e syntax.Expr) *definition {
	if def := w.item.Def(e); def != nil {
		return w.defs[def.Name.Name]
	}
	return nil
}
