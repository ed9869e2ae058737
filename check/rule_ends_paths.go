package check

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// An end is one side of a session, as the pass knows it at the place that it has reached.
type end struct {
	binder    syntax.Node // a *PatVar, or a *PatWild
	depth     int         // how many ends were in scope before it
	enclosing syntax.Node // the function or guard that binds it
	peer      *end        // the other one from newSession
	position
	silenced bool // it has an error, and gets no more
}

// silence stops further errors about e, and about its peer too, since taking one for the other is one mistake.
func (e *end) silence() {
	e.silenced = true
	if e.peer != nil {
		e.peer.silenced = true
	}
}

// A position is how far an end has got on one path.
type position struct {
	rest, step  *term       // what is left, and the same unfolded
	named, body *term       // the last name that was unfolded, or nil, and the protocol of which step is a part
	last        syntax.Node // the action that led here
	handed      syntax.Node // where it was handed on
	diverged    *[2]outcome // two branches that left it differently; the first has not finished it
}

// An outcome is the position in which a branch leaves an end.
type outcome struct {
	position
	branch syntax.Expr
}

// A move is a use of an end. Those of a path make a list, which branches share.
type move struct {
	end      *end
	before   position
	rest     *term
	previous *move
	fact     *moveFact
}

func (c *endChecker) advance(from position, rest *term, by syntax.Node) position {
	rest = c.resolve(rest)
	to := position{rest: rest, step: c.firstStep(rest), named: from.named, body: from.body, last: by}
	if rest.kind == types.Protocol || rest.kind == types.Dual {
		to.named = rest
		to.body = to.step
	} else if to.body == nil {
		to.body = to.step
	}
	return to
}

func (c *endChecker) moveTo(e *end, to position) {
	c.moves = &move{end: e, before: e.position, rest: to.rest, previous: c.moves}
	e.position = to
}

// usedSince returns the ends in scope that were used after a move, each once.
func (c *endChecker) usedSince(start *move) (used []*end) {
	seen := map[*end]bool{}
	for m := c.moves; m != start; m = m.previous {
		c.charge(1)
		if !seen[m.end] && m.end.depth < len(c.inner) && c.inner[m.end.depth] == m.end {
			seen[m.end] = true
			used = append(used, m.end)
		}
	}
	return used
}

// fork hands on the ends that its operand uses, to a thread that must finish them.
func (c *endChecker) fork(e *syntax.Prim) {
	start, failed := c.moves, c.failed
	c.failed = false
	c.walk(e.Args[0], e)
	for _, used := range c.usedSince(start) {
		c.finish(used, e.Args[0])
		c.handOn(used, e)
	}
	c.failed = failed
}

func (c *endChecker) handOn(e *end, to syntax.Node) {
	handed := e.position
	handed.handed = to
	handed.diverged = nil
	c.moveTo(e, handed)
}

// A branching is the paths from one place, of which just one runs.
type branching struct {
	*endChecker
	start     *move
	hadFailed bool
	returning []syntax.Expr // the branches that do not fail
	used      []*end
	first     map[*end]outcome   // of any branch that uses each
	outcomes  map[*end][]outcome // of the returning branches that use each
}

func (c *endChecker) split() *branching {
	b := &branching{endChecker: c, start: c.moves, hadFailed: c.failed}
	c.failed = false
	return b
}

// follow notes what one branch does, and undoes it.
func (b *branching) follow(branch syntax.Expr, walk func()) {
	walk()
	if !b.failed {
		b.returning = append(b.returning, branch)
	}
	for _, e := range b.usedSince(b.start) {
		if b.outcomes == nil {
			b.first = map[*end]outcome{}
			b.outcomes = map[*end][]outcome{}
		}
		if _, known := b.first[e]; !known {
			b.used = append(b.used, e)
			b.first[e] = outcome{e.position, branch}
		}
		if !b.failed {
			b.outcomes[e] = append(b.outcomes[e], outcome{e.position, branch})
		}
	}
	for ; b.moves != b.start; b.moves = b.moves.previous {
		b.moves.end.position = b.moves.before
	}
	b.failed = false
}

// join leaves each end as the branches do. If they differ, that is reported at what comes next.
func (b *branching) join() {
	b.failed = b.hadFailed || len(b.returning) == 0
	for _, e := range b.used {
		outcomes := b.outcomes[e]
		for i, branch := range b.returning {
			if i == len(outcomes) || outcomes[i].branch != branch { // it stands for all that leave e alone
				outcomes = append(outcomes, outcome{e.position, branch})
				break
			}
		}
		joined := b.first[e] // for code that no branch reaches
		for i, next := range outcomes {
			if i == 0 {
				joined = next
			} else {
				joined = b.meet(joined, next)
			}
		}
		b.moveTo(e, joined.position)
	}
}

func (c *endChecker) meet(a, b outcome) outcome {
	switch {
	case a.diverged != nil, b.diverged == nil && b.step.kind == types.Var:
		return a
	case b.diverged != nil, a.step.kind == types.Var:
		return b
	case a.isDone() && b.isDone():
		if b.handed != nil {
			return b
		}
		return a
	case a.isDone():
		a, b = b, a
	case !b.isDone() && c.unify(a.rest, b.rest, c.at(b.branch)):
		return a
	}
	a.diverged = &[2]outcome{a, b}
	return a
}

// A moveFact is a move, for Facts.
type moveFact struct {
	binder   syntax.Node
	rest     *types.Type
	previous *moveFact
}

func (f freezer) move(m *move) *moveFact {
	if m == nil {
		return nil
	}
	if m.fact == nil {
		m.fact = &moveFact{m.end.binder, f.freeze(m.rest), f.move(m.previous)}
	}
	return m.fact
}
