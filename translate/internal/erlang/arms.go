package erlang

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// A clauseSet gathers the clauses of one case, receive or function. They may use the same names.
type clauseSet struct {
	*writer
	at      position
	clauses []*code.Doc
	bound   []claim
}

// add writes a clause. The names that it binds are free again for the next.
func (f *clauseSet) add(comments *code.Doc, head, body func() *code.Doc) {
	depth := f.scope.Depth()
	count := len(f.names.trail)
	f.clauses = append(f.clauses, code.Cat(comments, clause(head(), body())))
	f.scope.Leave(depth)
	f.bound = append(f.bound, f.names.release(count)...)
}

// done returns the clauses. What any of them binds is unsafe in all that follows.
func (f *clauseSet) done() []*code.Doc {
	if f.at != inTail {
		for _, c := range f.bound {
			f.Tick(1)
			f.names.take(c)
		}
	}
	return f.clauses
}

func text(s string) func() *code.Doc { return func() *code.Doc { return code.Cat(s) } }

// A match says how to write some arms.
type match struct {
	at        position
	head      func(syntax.Pattern) *code.Doc
	body      func(syntax.Expr) *code.Doc
	otherwise *code.Doc // nil if the arms cover everything
}

func (w *writer) newMatch(at position) match {
	return match{at: at, head: w.pattern, body: func(e syntax.Expr) *code.Doc { return w.body(e, at) }}
}

func (w *writer) branching(b *block, e syntax.Expr, at position) *code.Doc {
	switch e := e.(type) {
	case *syntax.If:
		return w.from(e, w.conditional(b, e, at))
	case *syntax.Choice:
		return w.from(e, w.choice(b, e, at))
	case *syntax.Select:
		return w.from(e, w.receive(b, e, at))
	case *syntax.Case:
		return w.from(e, w.caseExpression(b, e, at))
	}
	panic(unhandled(e))
}

// conditional writes a case on a condition, or one Erlang if for a chain of conditions that are guards.
func (w *writer) conditional(b *block, e *syntax.If, at position) *code.Doc {
	f := clauseSet{writer: w, at: at}
	add := func(head func() *code.Doc, body syntax.Expr) {
		f.add(nil, head, func() *code.Doc { return w.body(body, at) })
	}
	chain, last := w.guardedChain(e)
	if len(chain) < 2 {
		subject := w.operand(b, e.Cond).Doc
		add(text("true"), e.Then)
		add(text("false"), e.Else)
		return caseOf(subject, f.done()...)
	}
	for _, link := range chain {
		add(func() *code.Doc { return w.guard(link.Cond) }, link.Then)
	}
	add(text("true"), last)
	return code.Cat("if", clauseLines(f.done()), code.Line, "end")
}

// guardedChain follows the elses of e for as long as they are ifs whose conditions are guards.
func (w *writer) guardedChain(e syntax.Expr) (chain []*syntax.If, last syntax.Expr) {
	for {
		link, ok := syntax.Bare(e).(*syntax.If)
		if !ok || !w.isGuard(link.Cond) {
			return chain, e
		}
		chain = append(chain, link)
		e = link.Else
	}
}

func (w *writer) caseExpression(b *block, e *syntax.Case, at position) *code.Doc {
	native := w.areNative(e.Arms)
	if native && isPrim(e.Subject, syntax.Receive) {
		return w.receive(b, &syntax.Select{Arms: e.Arms}, at)
	}
	var patterns []syntax.Pattern
	for _, a := range e.Arms {
		patterns = append(patterns, syntax.Alternatives(a.Pattern)...)
	}
	m := w.newMatch(at)
	count := flatWidth(e.Subject, patterns...)
	m.head = func(p syntax.Pattern) *code.Doc { return w.flatPattern(p, count) }
	subject := w.subject(b, e.Subject, count)
	v, isName := syntax.Bare(e.Subject).(*syntax.Var)
	isLocal := isName && w.scope.Lookup(v.Name) != nil
	if !isLocal && (!native || subject.HasLines()) {
		subject = w.store(b, w.hintFor(e.Subject, "subject"), subject)
	}
	return w.cases(b, subject, e.Arms, m)
}

// isNative reports whether an arm can be written as clauses. A guard is tried for only one alternative,
// so where it is repeated, no two may match.
func (w *writer) isNative(a *syntax.Arm) bool {
	patterns := syntax.Alternatives(a.Pattern)
	if len(patterns) > 1 && !isShort(a.Body) {
		return false
	}
	return a.Guard == nil || w.fitsGuard(a.Guard) && areDisjoint(patterns)
}

func (w *writer) areNative(arms []*syntax.Arm) bool {
	return !slices.ContainsFunc(arms, func(a *syntax.Arm) bool { return !w.isNative(a) })
}

// addArms adds the arms as far as they are native, and returns the others.
func (f *clauseSet) addArms(arms []*syntax.Arm, m match) []*syntax.Arm {
	for ; len(arms) > 0 && f.isNative(arms[0]); arms = arms[1:] {
		a := arms[0]
		for _, p := range syntax.Alternatives(a.Pattern) {
			f.add(f.commentsAbove(a), func() *code.Doc {
				return code.Cat(m.head(p), f.when(a.Guard))
			}, func() *code.Doc { return m.body(a.Body) })
		}
	}
	return arms
}

// cases matches a subject, which must be a variable unless all arms are native.
// Any other arm is tested by lines of its own, once those before it have failed.
func (w *writer) cases(b *block, subject *code.Doc, arms []*syntax.Arm, m match) *code.Doc {
	f := clauseSet{writer: w, at: m.at}
	tested := subject
	if len(arms) > 0 && !w.isNative(arms[0]) {
		b.comments = code.Cat(b.comments, w.commentsAbove(arms[0]))
		tested = f.addTested(b, subject, arms[0], m)
		arms = arms[1:]
	}
	covered := false
	if tested == subject {
		rest := f.addArms(arms, m)
		covered = slices.ContainsFunc(arms[:len(arms)-len(rest)], func(a *syntax.Arm) bool {
			return a.Guard == nil && slices.ContainsFunc(syntax.Alternatives(a.Pattern), matchesAll)
		})
		arms = rest
	}
	if len(arms) > 0 {
		f.add(nil, text("_"), func() *code.Doc {
			if len(arms) == 1 && arms[0].Guard == nil && tree.Is[*syntax.PatWild](syntax.Bare(arms[0].Pattern)) {
				return m.body(arms[0].Body)
			}
			var rest block
			rest.add(w.cases(&rest, subject, arms, m))
			return rest.doc()
		})
	} else if m.otherwise != nil && !covered {
		f.add(nil, text("_"), func() *code.Doc { return m.otherwise })
	}
	return caseOf(tested, f.done()...)
}

// addTested adds the clause for an arm that is not native, and returns what that clause must be matched against.
func (f *clauseSet) addTested(b *block, subject *code.Doc, a *syntax.Arm, m match) *code.Doc {
	patterns := syntax.Alternatives(a.Pattern)
	head := func() *code.Doc { return m.head(patterns[0]) }
	total := matchesAll(patterns[0])
	if len(patterns) > 1 {
		subject, head = f.firstAlternative(b, subject, patterns, m)
		total = false
	}
	guard := func() *code.Doc { return f.when(a.Guard) }
	if a.Guard != nil && !f.fitsGuard(a.Guard) {
		test := clauseSet{writer: f.writer}
		test.add(nil, head, func() *code.Doc { return f.body(a.Guard, valueUsed) })
		if !total {
			test.add(nil, text("_"), text("false"))
		}
		passes := f.store(b, "passes", caseOf(subject, test.done()...))
		guard = func() *code.Doc { return code.Cat(" when ", passes) }
	}
	f.add(nil, func() *code.Doc { return code.Cat(head(), guard()) }, func() *code.Doc { return m.body(a.Body) })
	return subject
}

// firstAlternative gives a variable to what the first pattern that matches binds, and returns a pattern for that.
func (w *writer) firstAlternative(b *block, subject *code.Doc, patterns []syntax.Pattern, m match) (*code.Doc, func() *code.Doc) {
	names := namesIn(patterns[0])
	f := clauseSet{writer: w}
	for _, p := range patterns {
		f.add(nil, func() *code.Doc { return m.head(p) }, func() *code.Doc {
			return tagged("match", mapSlice(names, func(name string) *code.Doc { return w.use(w.scope.Lookup(name)) })...)
		})
	}
	f.add(nil, text("_"), text("nomatch"))
	return w.store(b, "found", caseOf(subject, f.done()...)), func() *code.Doc {
		return tagged("match", mapSlice(names, func(name string) *code.Doc { return w.declare(name).binding })...)
	}
}
