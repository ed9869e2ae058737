package check

import (
	"slices"
	"strings"
	"sync"

	"github.com/metaphor/metaphor/check/graph"
)

// A target is the declaration that a top-level name stands for.
type target struct {
	item      int32 // -1 if the file does not declare the name
	part      int32 // 0 for the declaration's own name, k for its kth constructor
	ambiguous bool  // a later declaration has the name too
}

// dependencies is the graph of which items use which. It follows from the outlines alone, so it outlives most edits.
type dependencies struct {
	names      map[name]target
	owners     map[string][]int32 // the types that have a field of each name
	outlines   []*outline
	uses       [][]target // parallel to each outline's uses
	groups     [][]int    // recursive groups, each after those it uses, with their items in order
	groupOf    []int32
	duplicates []duplicate
	main       int // or -1

	indexOnce sync.Once
	users     map[name][]int
	prefixes  map[string]bool // of the qualified names that are used

	spellings spellings
}

// A duplicate is a declaration whose name, or role as the program, was already taken by first.
type duplicate struct{ again, first target }

func newGraph(entries []*entry, work *meter) *dependencies {
	g := &dependencies{
		names:    make(map[name]target, len(entries)*3/2),
		owners:   map[string][]int32{},
		outlines: make([]*outline, len(entries)),
		uses:     make([][]target, len(entries)),
		main:     -1,
	}
	count := 0
	for item, e := range entries {
		work.Tick(1 + len(e.outline.constructors))
		g.outlines[item] = e.outline
		g.declare(int32(item), e.outline)
		count += len(e.outline.uses)
	}
	targets := make([]target, 0, count)
	for item, o := range g.outlines {
		work.Tick(1 + len(o.uses))
		start := len(targets)
		for _, n := range o.uses {
			t, ok := g.names[n]
			if !ok {
				t.item = -1
			}
			targets = append(targets, t)
		}
		g.uses[item] = targets[start:]
	}
	g.group(work)
	return g
}

func (g *dependencies) group(work *meter) {
	items := len(g.outlines)
	g.groups = make([][]int, 0, items)
	g.groupOf = make([]int32, items)
	grouped := make([]int, 0, items)
	others := make([][]int, 0, items)
	for component := range graph.Components(items, g.edge) {
		work.Tick(len(component))
		slices.Sort(component)
		for _, item := range component {
			grouped = append(grouped, int(item))
		}
		group := grouped[len(grouped)-len(component):]
		if g.outlines[group[0]].name.isType {
			g.groups = append(g.groups, group)
		} else {
			others = append(others, group)
		}
	}
	// Types come first, since a def may reach one by the name of a field alone.
	g.groups = append(g.groups, others...)
	for i, group := range g.groups {
		for _, item := range group {
			g.groupOf[item] = int32(i)
		}
	}
}

// edge returns the item that an item needs for its ith use. If it needs none, that is itself.
func (g *dependencies) edge(item int32, i int) (needed int32, ok bool) {
	uses := g.uses[item]
	if i < len(uses) && g.depends(int(item), uses[i]) {
		return uses[i].item, true
	}
	return item, i < len(uses)
}

func (g *dependencies) declare(item int32, o *outline) {
	fresh := g.add(o.name, target{item: item}, true)
	for i, constructor := range o.constructors {
		n := name{text: constructor}
		if !g.repeatsLabel(n, o) {
			g.add(n, target{item: item, part: int32(i + 1)}, fresh)
		}
	}
	for _, field := range o.fields {
		if owners := g.owners[field]; len(owners) == 0 || owners[len(owners)-1] != item {
			g.owners[field] = append(owners, item)
		}
	}
	switch {
	case !o.isProgram:
	case g.main < 0:
		g.main = int(item)
	case fresh:
		g.duplicates = append(g.duplicates, duplicate{target{item: item}, target{item: int32(g.main)}})
	}
}

// repeatsLabel reports whether a protocol declares a label again. The name then stands for the first.
func (g *dependencies) repeatsLabel(n name, o *outline) bool {
	first, taken := g.names[n]
	return taken && len(o.labels) > 0 && len(g.outlines[first.item].labels) > 0
}

func (g *dependencies) add(n name, t target, report bool) (fresh bool) {
	first, taken := g.names[n]
	switch {
	case n.text == "":
	case !taken:
		g.names[n] = t
	default:
		first.ambiguous = true
		g.names[n] = first
		if report {
			g.duplicates = append(g.duplicates, duplicate{t, first})
		}
	}
	return !taken
}

// depends reports whether item has to be checked after t. A broken item's signature depends on nothing.
func (g *dependencies) depends(item int, t target) bool {
	return t.item >= 0 && !g.outlines[t.item].isProgram && !g.outlines[item].broken
}

// usersOf returns, in order, the items that mention a name.
func (g *dependencies) usersOf(n name) []int { return g.index()[n] }

func (g *dependencies) usesPrefix(prefix string) bool {
	g.index()
	return g.prefixes[prefix]
}

func (g *dependencies) index() map[name][]int {
	g.indexOnce.Do(func() {
		g.users = map[name][]int{}
		g.prefixes = map[string]bool{}
		for item, o := range g.outlines {
			for _, used := range o.uses {
				g.users[used] = append(g.users[used], item)
				if prefix, _, qualified := strings.Cut(used.text, "."); qualified {
					g.prefixes[prefix] = true
				}
			}
		}
	})
	return g.users
}
