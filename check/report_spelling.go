package check

import (
	"maps"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// A misspelling is an unknown name that is near several known ones, so that its type has to decide.
type misspelling struct {
	origin
	candidates []candidate
	calls      int   // how many arguments it is given
	typ        *term // with those
}

// suggestNearest suggests a name for n, whose type is t. [reporter.adviseSpellings] may find a better one.
func (c *reporter) suggestNearest(d *syntax.Diagnostic, n syntax.Node, text string, t *term) {
	const farthest = 100
	near := newNearest(text)
	_, inPattern := n.(*syntax.Ident)
	if !inPattern {
		for l, n := c.scope, 0; l != nil && n < farthest; l, n = l.outer, n+1 {
			near.consider(l.name, l)
		}
		near.consider("true", nil)
		near.consider("false", nil)
		for p := range syntax.Primitives(syntax.Keyword) {
			if p.Op.In(c.calculus) {
				near.consider(p.Spelling, nil)
			}
		}
	}
	for _, global := range c.result.nearestNames(name{text: text}) {
		if !inPattern || startsUpper(global.text) {
			near.consider(global.text, nil)
		}
	}
	if len(near.best) > 0 {
		c.suggestValue(d, n, near.best[0].text)
	}
	if len(near.best) > 1 {
		c.seen.misspellings[n] = &misspelling{origin: c.at(n), candidates: near.best, typ: t}
	}
}

// usedAs notes the type that a name, if it is misspelt, should have once it is given some arguments.
func (c *reporter) usedAs(n syntax.Node, calls int, t *term) {
	if m := c.seen.misspellings[n]; m != nil {
		m.calls = calls
		m.typ = t
	}
}

// adviseSpellings prefers a name that may fit to one that cannot, then the nearer, then one that surely fits.
func (c *reporter) adviseSpellings() {
	for _, n := range slices.SortedFunc(maps.Keys(c.seen.misspellings), func(a, b syntax.Node) int { return a.Pos().Start - b.Pos().Start }) {
		m := c.seen.misspellings[n]
		c.member = m.member
		var best candidate
		for _, next := range m.candidates {
			fits, sure := c.fits(next, m)
			if fits && (best.text == "" || sure && next.distance == best.distance) {
				best = next
				if sure {
					break
				}
			}
		}
		if d := c.errorAt(n); d != nil && d.Code == codeUnknownName && best.text != "" && best != m.candidates[0] {
			c.suggestValue(d, n, best.text)
		}
	}
}

// fits reports whether a name may stand for a misspelt one, and whether its type is known.
func (c *reporter) fits(meant candidate, m *misspelling) (fits, sure bool) {
	t := c.typeOfCandidate(meant)
	if t == nil {
		return true, false
	}
	wanted := m.typ
	for range m.calls {
		wanted = c.arrow(c.fresh(), wanted, c.newActor())
	}
	return c.agree(wanted, t), true
}

// typeOfCandidate returns nil for a keyword, and for a declaration that is checked later.
func (c *reporter) typeOfCandidate(meant candidate) *term {
	g, isGlobal := c.result.lookup(name{text: meant.text})
	in := instantiation{checker: c.checker}
	groupOf := c.result.graph.groupOf
	switch {
	case meant.local != nil:
		return meant.local.typ
	case isTruthValue(meant.text):
		return boolTerm
	case !isGlobal || g.item >= 0 && groupOf[g.item] > groupOf[c.item]:
		return nil
	case c.memberAt(g.item) != nil:
		return c.memberAt(g.item).typ
	case g.part > 0:
		return in.term(g.constructor().typ)
	}
	return in.term(g.typ)
}
