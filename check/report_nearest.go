package check

import (
	"slices"
	"strings"
	"sync"
)

// A nearest keeps the few names that a misspelt one most likely meant.
type nearest struct {
	word []rune
	best []candidate // nearest first, then in the order of meeting them
}

type candidate struct {
	text     string
	distance int
	local    *local // if it is one
}

func newNearest(text string) *nearest { return &nearest{word: []rune(strings.ToLower(text))} }

func (n *nearest) consider(text string, l *local) {
	const longest, most = 64, 8
	if text == "" || len(text) < len(n.word)-2 || len(text) > longest || len(n.word) > longest {
		return
	}
	tooFar := min(len(n.word)/3, 2) + 1
	if len(n.best) == most {
		tooFar = n.best[most-1].distance
	}
	d := editDistance(n.word, []rune(strings.ToLower(text)), tooFar)
	if d < tooFar && !slices.ContainsFunc(n.best, func(other candidate) bool { return other.text == text }) {
		n.best = append(n.best[:min(len(n.best), most-1)], candidate{text, d, l})
		slices.SortStableFunc(n.best, func(a, b candidate) int { return a.distance - b.distance })
	}
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours, but no further than most.
func editDistance(a, b []rune, most int) int {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a = a[1:]
		b = b[1:]
	}
	if gap := max(len(a)-len(b), len(b)-len(a)); len(a) == 0 || len(b) == 0 || gap >= most || most <= 1 {
		return min(max(gap, min(len(a), len(b), most)), most)
	}
	rest := min(editDistance(a[1:], b, most-1), editDistance(a, b[1:], most-1), editDistance(a[1:], b[1:], most-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		rest = min(rest, editDistance(a[2:], b[2:], most-1))
	}
	return 1 + rest
}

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
			near.consider(o.name.text, nil)
		}
		for j := 0; j < len(o.constructors) && !n.isType; j++ {
			near.consider(o.constructors[j], nil)
		}
	}
	for _, s := range r.undeclaredBuiltins() {
		if (s.Kind == TypeName) == n.isType {
			near.consider(s.Name, nil)
		}
	}
	g.spellings.meant[n] = near.best
	return near.best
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
