package golang

import (
	"math"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

// A survey is what must be known of the whole program before any of it is written.
type survey struct {
	defs       map[string]*definition
	families   map[Pool]*family
	shapes     map[Pool]*shape
	fieldHints map[fieldOf]string
	tails      tailGraph
	overflows  map[syntax.Node]bool // the operations that may
	canFault   bool

	seen       map[sort]bool
	hasFunc    map[*types.Type]bool
	growing    map[int]bool // by the first item of a group
	comparable map[string]bool
	muNames    map[string]bool // the aliases that have given theirs
}

// A definition is a def, with "def f = fun x -> M" taken as "def f(x) = M".
type definition struct {
	returning
	name      string
	item      int
	sort      sort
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

// A family is what the program does with a pool of channels.
type family struct {
	unbounded bool
	vast      bool // one has more room than Go can set aside
	mayMeet   bool // one may have no room
	given     bool
	closed    bool
	watched   bool // by a "closed" arm that has no "take" beside it
}

// isQueue is false if Go's own channels will do. They cannot wait to be closed without taking a value.
func (f *family) isQueue() bool { return f.unbounded || f.vast || f.watched && f.given }

// A shape is the signature that a pool of functions shares.
type shape struct {
	arity int // a tuple is spread over so many parameters
	returning

	takesUnit, takesMore bool
}

// returning is the way that a function hands over its result.
type returning struct {
	void   bool // it is always (), so there is none
	never  bool // its type shows that it does not return
	circle int  // the number of the circle of tail calls that it is on, or 0
}

// bounces reports whether the result comes in a Step, which may be a tail call instead.
func (r returning) bounces() bool { return r.circle > 0 }

func (w *writer) family(p Pool) *family {
	if w.families[p] == nil {
		w.families[p] = &family{}
	}
	return w.families[p]
}

func (w *writer) shape(p Pool) *shape {
	if _, ok := p.(thunks); ok {
		return &shape{}
	}
	if w.shapes[p] == nil {
		w.shapes[p] = &shape{arity: math.MaxInt, returning: returning{void: true}}
	}
	return w.shapes[p]
}

// limit notes that some function of the pool can take no more than so many parameters.
func (s *shape) limit(arity int) {
	s.takesUnit = s.takesUnit || arity == 0
	s.takesMore = s.takesMore || arity > 0
	s.arity = min(s.arity, arity)
	if s.takesUnit && s.takesMore {
		s.arity = 1
	}
}

func (w *writer) surveyProgram() {
	w.survey = &survey{
		defs:       map[string]*definition{},
		families:   map[Pool]*family{},
		shapes:     map[Pool]*shape{},
		fieldHints: map[fieldOf]string{},
		tails:      newTailGraph(),
		seen:       map[sort]bool{},
		hasFunc:    map[*types.Type]bool{},
		growing:    map[int]bool{},
		comparable: map[string]bool{},
		muNames:    map[string]bool{},
		overflows:  map[syntax.Node]bool{},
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
	w.findCircles()
	for _, d := range w.defs {
		if result := w.after(d.sort, len(d.params)); d.never {
			d.variables = slices.DeleteFunc(d.variables, func(v *types.Type) bool { return v.ID == result.ID })
		}
		d.void = d.void || d.never
	}
}

func (w *writer) newDefinition(item int, def *syntax.Def) *definition {
	w.Tick()
	d := &definition{
		name:   def.Name.Name,
		item:   item,
		sort:   sort{w.Declared(item)[0].Type, w.Flow.Definition(def.Name.Name)},
		params: def.Params,
		body:   def.Body,
	}
	if main, ok := w.Main(); ok && main == item {
		return d
	}
	if f, ok := syntax.Bare(def.Body).(*syntax.Fun); ok && len(def.Params) == 0 {
		d.params, d.body = f.Params, f.Body
	}
	result := w.after(d.sort, len(d.params))
	d.variables = types.Vars(d.sort.Type)
	d.void = len(d.params) > 0 && result.Kind == types.Unit
	d.never = len(d.params) > 0 && result.Kind == types.Var
	for i := range d.params {
		d.never = d.never && !slices.ContainsFunc(types.Vars(w.after(d.sort, i).Args[0]), func(v *types.Type) bool {
			return v.ID == result.ID
		})
	}
	return d
}

// after returns what a function gives once it has been applied so many times.
func (w *writer) after(s sort, applications int) sort {
	for range applications {
		s = w.arg(s, 1)
	}
	return s
}

func (w *writer) note(n syntax.Node) bool {
	w.Tick()
	switch n := n.(type) {
	case *syntax.Def:
		d := w.defs[n.Name.Name]
		w.noteSort(d.sort)
		w.noteParams(d.sort, d.params)
	case *syntax.TypeDecl:
		for _, c := range w.Constructors(w.Declared(w.index)[0].Type) {
			if c.Payload != nil {
				w.noteSort(sort{c.Payload, w.Flow.Payload(c.Name)})
			}
		}
	case *syntax.Alias:
		w.noteSort(sort{w.Declared(w.index)[0].Type, w.Flow.Of(n.Type)})
	case *syntax.New:
		w.noteSort(w.sortOf(n.Name))
	case *syntax.Fun:
		w.noteParams(w.sortOf(n), n.Params)
	case *syntax.Rec:
		w.noteParams(w.sortOf(n), []syntax.Pattern{n.Param})
	case *syntax.PatCtor:
		w.noteFields(n)
	case syntax.Type:
		return false
	default:
		w.noteChannels(n)
		w.canFault = w.canFault || w.overflows[n] || w.mayFault(n)
	}
	if is[syntax.Expr](n) || is[syntax.Pattern](n) {
		w.noteSort(w.sortOf(n))
	}
	return true
}

// noteSort narrows the shapes of the functions in s to what their types allow.
func (w *writer) noteSort(s sort) {
	if s.Type == nil || !w.holdsFunc(s.Type) || w.seen[s] {
		return
	}
	checkSize(s.Type)
	w.Tick()
	w.seen[s] = true
	if s.Kind == types.Func {
		shape := w.shape(s.pool)
		arity := 1
		// The parts of a mu type become parameters, which cannot be spread or left out.
		for t := s.Args[0]; t.Kind == types.Product && s.Closed(); t = t.Args[1] {
			arity++
		}
		if s.Args[0].Kind == types.Unit && s.Closed() {
			arity = 0
		}
		shape.limit(arity)
		shape.void = shape.void && s.Args[1].Kind == types.Unit && s.Closed()
	}
	for _, arg := range w.args(s) {
		w.noteSort(arg)
	}
}

func (w *writer) holdsFunc(t *types.Type) bool {
	found, known := w.hasFunc[t]
	if !known {
		found = t.Kind == types.Func
		for _, arg := range t.Args {
			found = found || w.holdsFunc(arg)
		}
		w.hasFunc[t] = found
	}
	return found
}

// noteParams keeps a tuple whole where a function takes it whole.
func (w *writer) noteParams(s sort, params []syntax.Pattern) {
	for _, p := range params {
		if s.Args[0].Kind == types.Product && !is[*syntax.PatWild](syntax.Bare(p)) {
			w.shape(s.pool).limit(code.Arity(p))
		}
		s = w.arg(s, 1)
	}
}

// itemPatterns returns the patterns for count items of a tuple, each nil unless p has one for just that item.
func itemPatterns(p syntax.Pattern, count int) []syntax.Pattern {
	all := make([]syntax.Pattern, count)
	if tuple, ok := syntax.Bare(p).(*syntax.PatTuple); count == 1 {
		all[0] = p
	} else if ok && len(tuple.Items) == count {
		copy(all, tuple.Items)
	} else if ok && count > 0 && len(tuple.Items) > 0 {
		copy(all, tuple.Items[:min(count, len(tuple.Items))-1])
	}
	return all
}

func (w *writer) noteFields(p *syntax.PatCtor) {
	count := code.Arity(p.Arg)
	for i, item := range itemPatterns(p.Arg, count) {
		field := fieldOf{p.Name.Name, count, i}
		if v, ok := syntax.Bare(item).(*syntax.PatVar); ok && w.fieldHints[field] == "" && v.Name[0] != '_' {
			w.fieldHints[field] = v.Name
		}
	}
}

func (w *writer) noteChannels(n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Var:
		if op, ok := w.builtin(n); ok && op == syntax.Close {
			w.family(w.arg(w.sortOf(n), 0).pool).closed = true
		}
	case *syntax.Buffer:
		f := w.family(w.Flow.Of(n.Name))
		f.unbounded = f.unbounded || n.Capacity == nil
		f.closed = f.closed || n.Closed
		f.given = f.given || len(n.Values) > 0
		if n.Capacity != nil {
			w.noteCapacity(w.Flow.Of(n.Name), w.constantInterval(n.Capacity))
		}
	case *syntax.Prim:
		switch n.Op {
		case syntax.NewCh:
			w.family(w.Flow.Of(n)).unbounded = true
		case syntax.Give:
			w.family(w.Flow.Of(n.Args[1])).given = true
		}
	case *syntax.Choice:
		partners := partners(n)
		for _, o := range n.Offers {
			if o.Op == syntax.Give {
				w.family(w.Flow.Of(o.Args[1])).given = true
			} else if o.Op == syntax.Closed && partners[o] == nil {
				w.family(w.Flow.Of(o.Args[0])).watched = true
			}
		}
	}
}

func (w *writer) noteCapacity(channels Pool, capacity interval) {
	f := w.family(channels)
	f.vast = f.vast || capacity.low > maxRoom
	f.mayMeet = f.mayMeet || capacity.holds(0)
}

// mayFault reports whether n can panic, or make a give do so.
func (w *writer) mayFault(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Var:
		op, ok := w.builtin(n)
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
		isEquality := n.Op == syntax.Eq || n.Op == syntax.NotEq
		return divides(n.Op) && (!ok || divisor.Value == 0) || isEquality && !w.sortOf(n.X).Ground()
	}
	return false
}

// partners pairs "take c" with "closed c", both ways round. In Go they are one case.
func partners(choice *syntax.Choice) map[*syntax.Offer]*syntax.Offer {
	pairs := map[*syntax.Offer]*syntax.Offer{}
	waiting := map[string]*syntax.Offer{}
	for _, o := range choice.Offers {
		if o.Op != syntax.Take && o.Op != syntax.Closed {
			continue
		}
		if v, ok := syntax.Bare(o.Args[0]).(*syntax.Var); !ok {
			continue
		} else if other := waiting[v.Name]; other != nil && other.Op != o.Op {
			pairs[o] = other
			pairs[other] = o
			waiting[v.Name] = nil
		} else {
			waiting[v.Name] = o
		}
	}
	return pairs
}

// builtin returns the built-in function that e names.
func (w *writer) builtin(e syntax.Expr) (syntax.Op, bool) {
	if v, ok := e.(*syntax.Var); ok && w.binders[v] == nil && w.defs[v.Name] == nil {
		return syntax.Spelt(syntax.Function, v.Name)
	}
	return 0, false
}

// definitionOf returns the def that e names, or nil.
func (w *writer) definitionOf(e syntax.Expr) *definition {
	if v, ok := e.(*syntax.Var); ok && w.binders[v] == nil {
		return w.defs[v.Name]
	}
	return nil
}

// enter makes an item the declaration at hand.
func (w *writer) enter(index int) {
	w.declaration = newDeclaration(index, w.File.Items[index])
	if w.item.Decl == nil {
		return
	}
	w.facts = w.Facts(index)
	check.Resolve(w.item.Decl, func(n check.Name) {
		w.Tick()
		switch {
		case n.IsType:
		case n.Binder != nil:
			w.binders[n.Node] = n.Binder
			w.own[spell(n.Text)] = true
			w.mentioned[n.Binder] = w.mentioned[n.Binder] || !n.Declares
		case !n.Declares:
			w.visible[w.valueNames[n.Text]] = true
		}
	})
}
