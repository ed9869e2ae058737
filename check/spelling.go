package check

import (
	"strings"
	"sync"
)

// A nearest keeps the candidate that is most likely what a misspelt name meant.
type nearest struct {
	word     []rune
	best     string
	distance int // of best; at first one more than is tolerated
}

func newNearest(text string) *nearest {
	word := []rune(strings.ToLower(text))
	return &nearest{word: word, distance: min(len(word)/3, 2) + 1}
}

func (n *nearest) consider(candidate string) {
	const longest = 64
	if candidate == "" || len(candidate) < len(n.word)-2 || len(candidate) > longest || len(n.word) > longest {
		return
	}
	if d := editDistance(n.word, []rune(strings.ToLower(candidate)), n.distance); d < n.distance {
		n.best, n.distance = candidate, d
	}
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours, but no further than most.
func editDistance(a, b []rune, most int) int {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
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
	meant      map[name]string
	affordable bool
}

// nearestGlobal returns the top-level or built-in name that n is likely a misspelling of, or "".
func (r *Result) nearestGlobal(n name) string {
	g := r.graph
	g.spellings.Lock()
	defer g.spellings.Unlock()
	if g.spellings.meant == nil {
		g.spellings.meant, g.spellings.affordable = map[name]string{}, g.unknownNames()*len(g.names) < 2<<20
	}
	if meant, ok := g.spellings.meant[n]; ok {
		return meant
	}
	near := newNearest(n.text)
	for i := 0; i < len(g.outlines) && g.spellings.affordable; i++ {
		o := g.outlines[i]
		if o.name.isType == n.isType && !o.isProgram {
			near.consider(o.name.text)
		}
		for j := 0; j < len(o.constructors) && !n.isType; j++ {
			near.consider(o.constructors[j])
		}
	}
	for _, s := range r.Builtins() {
		if (s.Kind == TypeName) == n.isType {
			near.consider(s.Name)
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
