package check

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// Inference knows which names are ends, but not how far each has got. It gives every use of one,
// and every message of a session, a new variable, which the pass in rule_ends.go then settles.

// sessions is what inference leaves for that pass.
type sessions struct {
	active bool // the group has met a protocol. Until then the maps are nil

	binders  map[syntax.Node]*term // each name that is an end, and each "_"
	uses     map[*syntax.Var]endUse
	messages map[*syntax.Prim]*term // taken, or given on an end
	labels   map[syntax.Node]*labelUse
	offers   map[syntax.Expr]match // those whose coverage depends on an end
	callees  map[*syntax.Var]endCallee
	fails    map[*syntax.Var]bool
	opened   map[*syntax.Let]bool // by newSession

	taken     []typed // by "take" and "choose"
	instances []typed // of the variables of defs and constructors
	mentions  []labelMention
	repeats   []labelMention       // labels that are declared again
	guarded   []origin             // ends in guards
	bound     map[syntax.Node]bool // each "take" whose end has a name
	noResult  map[syntax.Node]bool // each "fail" that stands for a result with ends, and so makes none
}

// An endCallee is a use of a def that takes or returns ends.
type endCallee struct {
	typ   *term
	calls int // how many make a full one
}

type endUse struct {
	binder syntax.Node
	typ    *term
}

// A labelUse is a place where a label may stand. Its key is empty unless one does.
type labelUse struct {
	key     labelKey
	payload *term // nil if it has none
}

func (s *sessions) reset() { *s = sessions{taken: s.taken[:0], instances: s.instances[:0]} }

func (s *sessions) activate() {
	if s.active {
		return
	}
	s.active = true
	s.binders = map[syntax.Node]*term{}
	s.uses = map[*syntax.Var]endUse{}
	s.messages = map[*syntax.Prim]*term{}
	s.labels = map[syntax.Node]*labelUse{}
	s.offers = map[syntax.Expr]match{}
	s.callees = map[*syntax.Var]endCallee{}
	s.fails = map[*syntax.Var]bool{}
	s.opened = map[*syntax.Let]bool{}
	s.bound = map[syntax.Node]bool{}
	s.noResult = map[syntax.Node]bool{}
}

// endAnnotation is annotation, for a place that may be given a protocol.
func (c *checker) endAnnotation(written syntax.Type) *term {
	r := typeReader{checker: c, in: &instantiation{checker: c}}
	return c.settledBy(written, r.in.term(r.readAny(written)))
}

// mayBeEnd makes a name an end if its annotation has an error, which may hide a protocol.
func (c *checker) mayBeEnd(p syntax.Pattern, annotated *term) {
	if l := c.scope; l != nil && l.node == syntax.Unparen(p) && c.calculus == syntax.Channels && c.isPoisoned(annotated) {
		l.typ = annotated
		c.makeEnd(l)
	}
}

func (c *checker) isPoisoned(t *term) bool { return c.isOpen(t) && c.resolve(t).poisoned }

func (c *checker) makeEnd(l *local) {
	c.sessions.activate()
	l.isEnd = true
	c.sessions.binders[l.node] = l.typ
}

func (c *checker) endUse(v *syntax.Var, l *local) *term {
	t := c.fresh()
	t.poisoned = c.isPoisoned(l.typ)
	c.sessions.uses[v] = endUse{l.node, t}
	return t
}

func (c *checker) namesEnd(e syntax.Expr) bool {
	v, ok := syntax.Unparen(e).(*syntax.Var)
	if !ok || !c.sessions.active {
		return false
	}
	l := c.byName.Lookup(v.Name)
	return l != nil && l.isEnd
}

// globalUse keeps what the pass needs of a use of a def, whose type there is t.
func (c *checker) globalUse(v *syntax.Var, g global, arity []int, t *term) {
	switch {
	case !c.sessions.active:
	case g.isBuiltin():
		c.sessions.fails[v] = v.Name == syntax.Fail.String()
	case c.holdsEnd(t):
		c.sessions.callees[v] = endCallee{t, len(arity)}
	}
}

func (c *checker) instantiated(n syntax.Node, in *instantiation) {
	if c.calculus == syntax.Channels {
		in.each(func(_ int, t *term) { c.sessions.instances = append(c.sessions.instances, typed{c.at(n), t}) })
	}
}

// holdsEnd reports whether t has a protocol other than in what a channel carries.
func (c *checker) holdsEnd(t *term) bool {
	c.epoch++
	var holds func(t *term) bool
	holds = func(t *term) bool {
		t = c.resolve(t)
		if t.kind.IsProtocol() || len(t.args) == 0 || t.kind == types.Chan || t.visited == c.epoch {
			return t.kind.IsProtocol()
		}
		c.Tick(1)
		t.visited = c.epoch
		return slices.ContainsFunc(t.args, holds)
	}
	return holds(t)
}

// action is "give" or "take" on an end.
func (c *checker) action(e *syntax.Prim) *term {
	subject := c.infer(e.Args[len(e.Args)-1])
	if e.Op == syntax.Take {
		taken := c.fresh()
		taken.poisoned = c.isPoisoned(subject)
		return c.received(e, taken)
	}
	if label, _ := labelled(e.Args[0]); label != nil {
		c.sessions.labels[label] = &labelUse{}
	}
	c.sessions.messages[e] = c.infer(e.Args[0])
	if c.isPoisoned(subject) {
		c.poison(c.sessions.messages[e])
	}
	return unitTerm
}

func (c *checker) received(e *syntax.Prim, t *term) *term {
	c.sessions.taken = append(c.sessions.taken, typed{c.at(e), t})
	if c.sessions.active {
		c.sessions.messages[e] = t
	}
	return t
}

// labelled takes apart a message of the form L or L(payload). Of any other it returns nils.
func labelled(message syntax.Expr) (label *syntax.Ctor, payload syntax.Expr) {
	message = syntax.Unparen(message)
	if message == nil {
		return nil, nil
	}
	if call, ok := message.(*syntax.Apply); ok {
		message = syntax.Unparen(call.Fn)
		payload = call.Arg
	}
	if label, ok := message.(*syntax.Ctor); ok {
		return label, payload
	}
	return nil, nil
}

// label checks that a label stands where one may, and reports whether it does. It has the type t.
func (c *checker) label(n syntax.Node, g global, t *term) bool {
	use := c.sessions.labels[n]
	if use == nil {
		c.report.strayLabel(n, g)
		return false
	}
	use.key = labelKey{bare(g.name.text), g.typ.ID}
	if g.constructor().fields > 0 {
		use.payload = t.args[0]
	}
	return true
}

// caseOf is the rule Case. If the subject is "take" on an end, the arms may have labels.
func (c *checker) caseOf(e *syntax.Case, want expectation) *term {
	if take, ok := syntax.Unparen(e.Subject).(*syntax.Prim); ok && take.Op == syntax.Take && c.namesEnd(take.Args[0]) {
		for _, arm := range e.Arms {
			for _, p := range alternativesOf(arm.Pattern) {
				if ctor, ok := syntax.Unparen(p).(*syntax.PatCtor); ok {
					c.sessions.labels[ctor.Name] = &labelUse{}
				}
			}
		}
	}
	return c.arms(e, e.Arms, c.infer(e.Subject), want).typ
}

// labelOf returns the label that a pattern matches, or nil.
func (c *checker) labelOf(p syntax.Pattern) *labelUse {
	if ctor, ok := syntax.Unparen(p).(*syntax.PatCtor); ok {
		if use := c.sessions.labels[ctor.Name]; use != nil && use.key.name != "" {
			return use
		}
	}
	return nil
}

func (c *checker) hasLabels(arms []*syntax.Arm) bool {
	return c.sessions.active && slices.ContainsFunc(arms, func(arm *syntax.Arm) bool {
		return slices.ContainsFunc(alternativesOf(arm.Pattern), func(p syntax.Pattern) bool { return c.labelOf(p) != nil })
	})
}

func (c *checker) isNewSession(e syntax.Expr) bool {
	v, ok := syntax.Unparen(e).(*syntax.Var)
	if !ok || v.Name != syntax.NewSession.String() || c.byName.Lookup(v.Name) != nil {
		return false
	}
	g, ok := c.result.lookup(name{text: v.Name})
	return ok && g.isBuiltin()
}

// newSession is the rule NewSession, for "let (c: S, s) = newSession".
func (c *checker) newSession(e *syntax.Let) {
	c.sessions.activate()
	pair, ok := syntax.Unparen(e.Pattern).(*syntax.PatTuple)
	if !ok || len(pair.Items) != 2 {
		c.irrefutable(e.Pattern, c.infer(e.Value), e)
		return
	}
	ends := c.sessionEnds(e, pair)
	whole := c.product(ends[:])
	syntax.Inspect(e.Value, func(n syntax.Node) bool {
		c.noteExpr(n.(syntax.Expr), nil).has(whole)
		return true
	})
	c.noteType(e.Pattern, whole)
	g, _ := c.result.lookup(name{text: syntax.NewSession.String()})
	c.noteGlobal(syntax.Unparen(e.Value), g)
	c.sessions.opened[e] = true
	binder := patternChecker{checker: c, whole: pair, in: e}
	for i, item := range pair.Items {
		inner, _ := annotatedPattern(item)
		c.noteType(item, ends[i])
		binder.pattern(inner, ends[i])
		c.mayBeEnd(inner, ends[i])
	}
}

// sessionEnds returns the two protocols, of which one is enough to write.
func (c *checker) sessionEnds(e *syntax.Let, pair *syntax.PatTuple) (ends [2]*term) {
	r := typeReader{checker: c, in: &instantiation{checker: c}}
	for i, item := range pair.Items {
		_, written := annotatedPattern(item)
		if written == nil {
			continue
		}
		t := r.protocol(written)
		own := r.in.term(t)
		if ends[i] == nil {
			ends[1-i] = r.in.term(types.Opposite(t))
		} else if !c.unify(ends[i], own, c.at(written)) {
			c.report.notOpposite(written, ends[i], own)
			own = c.errorType()
		}
		ends[i] = own
	}
	if ends[0] == nil {
		c.report.sessionWithoutProtocol(e, pair)
		return [2]*term{c.errorType(), c.errorType()}
	}
	return ends
}

// annotatedPattern returns a pattern without its parentheses and its type, and that type or nil.
func annotatedPattern(p syntax.Pattern) (syntax.Pattern, syntax.Type) {
	if annotated, ok := syntax.Unparen(p).(*syntax.PatTyped); ok {
		return syntax.Unparen(annotated.X), annotated.Type
	}
	return syntax.Unparen(p), nil
}
