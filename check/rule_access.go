package check

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// The rule for taking a field with a dot. It waits until the type before the dot is known.

// An access is an "x.name" whose x has a type that was not known where it stands.
type access struct {
	origin
	whole, part *term
}

// access is the rule for "x.name".
func (c *checker) access(e *syntax.Access) *term {
	if c.report.isMissingImport(e) {
		return c.errorType()
	}
	c.readsAllSignatures = true // the type need not be one that the def mentions
	a := access{c.at(e), c.infer(e.X), c.fresh()}
	if !c.solveAccess(a) {
		c.deferred.accesses = append(c.deferred.accesses, a)
	}
	return a.part
}

func (c *checker) solveAccess(a access) (done bool) {
	c.member = a.member
	e := a.node.(*syntax.Access)
	t := c.resolve(a.whole)
	switch {
	case t.kind == types.Var && t.poisoned:
	case c.isOpen(t):
		return false
	case t.kind != types.Data:
		c.report.noFields(e, t)
	default:
		owner := c.result.dataSignature(t.name, int(t.id))
		if owner.hasCommonField(e.Name.Name) {
			c.takeField(a, owner)
			return true
		}
		if !owner.broken {
			c.report.noCommonField(e, t, owner)
		}
	}
	c.poison(a.part)
	return true
}

func (c *checker) takeField(a access, owner *signature) {
	e := a.node.(*syntax.Access)
	whole, part := c.fieldOf(owner, e.Name.Name)
	c.unify(whole, a.whole, a.origin) // it only fills in the type's arguments
	c.noteField(e.Name, owner, part)
	if !c.unify(a.part, part, a.origin) {
		c.report.mismatch(e, expectation{typ: a.part, role: asUsed, by: e}, part)
	}
	if c.deferred.owners == nil {
		c.deferred.owners = map[*syntax.Access]*signature{}
	}
	c.deferred.owners[e] = owner
}

// fieldOf returns a new instance of a type, and the type of a field that all its constructors have.
func (c *checker) fieldOf(owner *signature, field string) (whole, part *term) {
	in := instantiation{checker: c}
	return in.term(owner.typ), in.term(owner.constructors[0].fieldType(field))
}

// guessOwner settles the first unknown type that only one in view can be, going by the name of a field.
// It reports whether there was one.
func (c *checker) guessOwner() bool {
	pending := c.deferred.accesses
	slices.SortStableFunc(pending, func(a, b access) int { return a.span().Start - b.span().Start })
	for _, a := range pending {
		e := a.node.(*syntax.Access)
		owners := c.result.ownersOf(e.Name.Name)
		c.charge(len(owners))
		if len(owners) != 1 {
			continue
		}
		c.member = a.member
		if owners[0].broken {
			c.poison(a.whole)
			return true
		}
		in := instantiation{checker: c}
		c.unify(a.whole, in.term(owners[0].typ), a.origin)
		if c.recording {
			c.note(e).guessed = true
		}
		return true
	}
	return false
}
