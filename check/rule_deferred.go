package check

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// deferred is what can only be judged when all of a group's types are known.
type deferred struct {
	folds      []fold
	accesses   []access
	owners     map[*syntax.Access]*signature // of those that are solved
	compared   []typed                       // by "==" or "!=", unless known at once to be Int, Bool or String
	comparedAs map[syntax.Node]*term         // the same, by the comparison
	holes      []hole
	guards     []guard
}

type typed struct {
	origin
	typ *term
}

type guard struct {
	origin
	match syntax.Expr
}

// A fold is a "roll" or "unroll" whose mu type was not known where it stands.
type fold struct {
	origin
	mu, unfolded *term
}

type hole struct {
	origin
	typ   *term
	actor *actor
	scope *local
}

// settle solves what inference had to put off.
func (c *checker) settle() {
	d := &c.deferred
	// One fold or field can reveal the type of another, before or after it, so the passes alternate.
	for {
		before := len(d.folds) + len(d.accesses)
		c.charge(before)
		d.folds = slices.DeleteFunc(d.folds, c.solveFold)
		d.accesses = slices.DeleteFunc(d.accesses, c.solveAccess)
		if len(d.folds)+len(d.accesses) == before && !c.guessOwner() {
			break
		}
		slices.Reverse(d.folds)
		slices.Reverse(d.accesses)
	}
	c.report.unknownOwners(d.accesses)
	c.report.unknownFolds(d.folds)
}

func (c *checker) solveFold(f fold) (done bool) {
	c.member = f.member
	e, mu := f.node.(*syntax.Prim), c.resolve(f.mu)
	switch {
	case mu.kind == types.Mu:
		unfolded := c.unfold(mu)
		if e.Op == syntax.Roll && !c.unify(unfolded, f.unfolded, f.origin) {
			c.report.mismatch(e.Args[0], expectation{typ: unfolded, role: asRolled, by: e}, f.unfolded)
		} else if e.Op == syntax.Unroll && !c.unify(f.unfolded, unfolded, f.origin) {
			c.report.mismatch(e, expectation{typ: f.unfolded, role: asUsed, by: e}, unfolded)
		}
		return true
	case mu.kind == types.Var && mu.poisoned:
	case c.isOpen(mu):
		return false
	default:
		c.report.notAMu(e, mu)
	}
	c.poison(f.unfolded)
	return true
}
