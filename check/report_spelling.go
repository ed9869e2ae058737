package check

import (
	"maps"
	"slices"
	"sync"

	"github.com/metaphor/metaphor/check/internal/wording"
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
			near.Consider(l.name, l)
		}
		near.Consider("true", nil)
		near.Consider("false", nil)
		for p := range syntax.Primitives(syntax.Keyword) {
			if p.Op.In(c.calculus) {
				near.Consider(p.Spelling, nil)
			}
		}
	}
	for _, global := range c.result.nearestNames(name{text: text}) {
		if !inPattern || startsUpper(global.Text) {
			near.Consider(global.Text, nil)
		}
	}
	if len(near.Best) > 0 {
		c.suggestValue(d, n, near.Best[0].Text)
	}
	if len(near.Best) > 1 {
		c.seen.misspellings[n] = &misspelling{origin: c.at(n), candidates: near.Best, typ: t}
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
			if fits && (best.Text == "" || sure && next.Distance == best.Distance) {
				best = next
				if sure {
					break
				}
			}
		}
		if d := c.errorAt(n); d != nil && d.Code == codeUnknownName && best.Text != "" && best != m.candidates[0] {
			c.suggestValue(d, n, best.Text)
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
	g, isGlobal := c.result.lookup(name{text: meant.Text})
	in := instantiation{checker: c.checker}
	groupOf := c.result.graph.groupOf
	switch {
	case meant.Value != nil:
		return meant.Value.typ
	case isTruthValue(meant.Text):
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

// A candidate is a name that a misspelt one may have meant, with its local if it is one.
type candidate = wording.Candidate[*local]

func newNearest(text string) *wording.Nearest[*local] { return wording.NewNearest[*local](text) }

// spellings remembers the suggestions for one graph, since renaming a def leaves all its uses unknown at once.
type spellings struct {
	sync.Mutex
	meant      map[name][]candidate
	affordable bool
}

// nearestGlobals returns the top-level or built-in names that n is likely a misspelling of.
func (r *Result) nearestGlobals(n name) []candidate {
	g := r.graph
	g.spellings.Lock()
	defer g.spellings.Unlock()
	if g.spellings.meant == nil {
		g.spellings.meant = map[name][]candidate{}
		g.spellings.affordable = g.unknownNames()*len(g.names) < 2<<20
	}
	if meant, ok := g.spellings.meant[n]; ok {
		return meant
	}
	near := newNearest(n.text)
	for i := 0; i < len(g.outlines) && g.spellings.affordable; i++ {
		o := g.outlines[i]
		if o.name.isType == n.isType && !o.isProgram {
			near.Consider(o.name.text, nil)
		}
		for j := 0; j < len(o.constructors) && !n.isType; j++ {
			near.Consider(o.constructors[j], nil)
		}
	}
	for _, s := range r.undeclaredBuiltins() {
		if (s.Kind == TypeName) == n.isType {
			near.Consider(s.Name, nil)
		}
	}
	g.spellings.meant[n] = near.Best
	return near.Best
}

// unknownNames counts the different names that the file uses and does not declare.
func (g *dependencies) unknownNames() int {
	unknown := map[name]bool{}
	for item, targets := range g.uses {
		for i, t := range targets {
			if t.item < 0 {
				unknown[g.outlines[item].uses[i]] = true
			}
		}
	}
	return len(unknown)
}
