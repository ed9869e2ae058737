package check

import (
	"slices"
	"sync"
)

// A target is the declaration that a top-level name stands for.
type target struct {
	item      int32 // -1 if the file does not declare the name
	part      int32 // 0 for the declaration's own name, k for its kth constructor
	ambiguous bool  // a later declaration has the name too
}

// A graph says which items use which. It follows from the outlines alone, so it outlives most edits.
type graph struct {
	names      map[name]target
	outlines   []*outline
	uses       [][]target // parallel to each outline's uses
	groups     [][]int    // recursive groups, each after those it uses, with their items in order
	groupOf    []int32
	duplicates []duplicate
	main       int // or -1

	indexOnce sync.Once
	users     map[name][]int

	spellings spellings
}

// A duplicate is a declaration whose name, or role as the program, was already taken by first.
type duplicate struct{ again, first target }

func newGraph(entries []*entry) *graph {
	g := &graph{
		names:    make(map[name]target, len(entries)*3/2),
		outlines: make([]*outline, len(entries)),
		uses:     make([][]target, len(entries)),
		main:     -1,
	}
	count := 0
	for item, e := range entries {
		g.outlines[item] = e.outline
		g.declare(int32(item), e.outline)
		count += len(e.outline.uses)
	}
	targets := make([]target, 0, count)
	for item, o := range g.outlines {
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
	g.groups, g.groupOf = components(len(entries), func(item int, needed []int) []int {
		for _, t := range g.uses[item] {
			if g.depends(item, t) {
				needed = append(needed, int(t.item))
			}
		}
		return needed
	})
	return g
}

func (g *graph) declare(item int32, o *outline) {
	fresh := g.add(o.name, target{item: item}, true)
	for i, constructor := range o.constructors {
		g.add(name{text: constructor}, target{item: item, part: int32(i + 1)}, fresh)
	}
	switch {
	case !o.isProgram:
	case g.main < 0:
		g.main = int(item)
	case fresh:
		g.duplicates = append(g.duplicates, duplicate{target{item: item}, target{item: int32(g.main)}})
	}
}

func (g *graph) add(n name, t target, report bool) (fresh bool) {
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
func (g *graph) depends(item int, t target) bool {
	return t.item >= 0 && !g.outlines[t.item].isProgram && !g.outlines[item].broken
}

// usersOf returns, in order, the items that mention a name.
func (g *graph) usersOf(n name) []int { return g.index()[n] }

func (g *graph) index() map[name][]int {
	g.indexOnce.Do(func() {
		g.users = map[name][]int{}
		for item, o := range g.outlines {
			for _, used := range o.uses {
				g.users[used] = append(g.users[used], item)
			}
		}
	})
	return g.users
}

// components returns the strongly connected components of a graph, by Tarjan's algorithm.
// Each is sorted, and comes after those that it has edges to.
func components(nodes int, appendEdges func(node int, to []int) []int) (groups [][]int, groupOf []int32) {
	groups, groupOf = make([][]int, 0, nodes), make([]int32, nodes)
	low := make([]int, nodes) // 0 until visited, and above every depth once in a group
	done := make([]int, 0, nodes)
	var stack, edges []int
	var visit func(int)
	visit = func(next int) {
		if low[next] != 0 {
			return
		}
		stack = append(stack, next)
		depth := len(stack)
		low[next] = depth
		first := len(edges)
		edges = appendEdges(next, edges)
		for i := first; i < len(edges); i++ {
			to := edges[i]
			visit(to)
			low[next] = min(low[next], low[to])
		}
		if edges = edges[:first]; low[next] < depth {
			return
		}
		start := len(done)
		done, stack = append(done, stack[depth-1:]...), stack[:depth-1]
		slices.Sort(done[start:])
		for _, node := range done[start:] {
			low[node], groupOf[node] = nodes+1, int32(len(groups))
		}
		groups = append(groups, done[start:])
	}
	for node := range nodes {
		visit(node)
	}
	return groups, groupOf
}
