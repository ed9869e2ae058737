package ide

import (
	"iter"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

// A tree lists a chunk's nodes in source order, so that a place is found by bisection.
// Walking down to it instead would take a step for each "let" above it.
type tree struct {
	chunk    *syntax.Chunk
	nodes    []syntax.Node // those that have text
	parents  []int32
	typeVars []*syntax.TypeVar
	fields   map[syntax.Node]bool // the names of fields
	names    func() map[syntax.Node]check.Name
	tokens   func() scan.List
}

const (
	noNode = -1
	// longChunk is the size in bytes from which a tree costs more to list again than to keep.
	longChunk = 4096
)

// lastLongTree spares a feature that looks at many places in one long declaration from listing it for each.
var lastLongTree atomic.Pointer[tree]

func treeOf(chunk *syntax.Chunk) *tree {
	if last := lastLongTree.Load(); last != nil && last.chunk == chunk {
		return last
	}
	t := newTree(chunk)
	if len(chunk.Text) >= longChunk {
		lastLongTree.Store(t)
	}
	return t
}

func newTree(chunk *syntax.Chunk) *tree {
	t := &tree{
		chunk:  chunk,
		fields: map[syntax.Node]bool{},
		names:  sync.OnceValue(func() map[syntax.Node]check.Name { return namesIn(chunk.Decl) }),
		tokens: sync.OnceValue(func() scan.List { return scan.Of(chunk.Text) }),
	}
	parent := int32(noNode)
	var add func(syntax.Node)
	add = func(n syntax.Node) {
		if v, ok := n.(*syntax.TypeVar); ok {
			t.typeVars = append(t.typeVars, v)
		}
		for _, name := range fieldNamesOf(n) {
			t.fields[name] = true
		}
		if s := n.Pos(); s.Start < s.End {
			outer := parent
			parent = int32(len(t.nodes))
			t.nodes = append(t.nodes, n)
			t.parents = append(t.parents, outer)
			syntax.Children(n, add)
			parent = outer
		}
	}
	if chunk.Decl != nil {
		add(chunk.Decl)
	}
	return t
}

// startingBefore returns the number of nodes that start before offset.
func (t *tree) startingBefore(offset int) int {
	return sort.Search(len(t.nodes), func(i int) bool { return t.nodes[i].Pos().Start >= offset })
}

// startingIn returns the nodes that start in s, or at its end.
func (t *tree) startingIn(s syntax.Span) []syntax.Node {
	return t.nodes[t.startingBefore(s.Start):t.startingBefore(s.End+1)]
}

// innermost returns the smallest node that touches offset, or noNode.
// It prefers one that starts there, except that a cursor just after a name is still on it.
func (t *tree) innermost(offset int) int {
	if i := t.startingBefore(offset) - 1; i >= 0 && nameOf(t.nodes[i]) != "" && t.nodes[i].Pos().End == offset {
		return i
	}
	i := t.startingBefore(offset+1) - 1
	for i != noNode && t.nodes[i].Pos().End < offset {
		i = int(t.parents[i])
	}
	return i
}

// outward yields a node and then those around it, up to the declaration.
func (t *tree) outward(from int) iter.Seq[syntax.Node] {
	return func(yield func(syntax.Node) bool) {
		for i := from; i != noNode && yield(t.nodes[i]); {
			i = int(t.parents[i])
		}
	}
}
