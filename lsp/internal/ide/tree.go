package ide

import (
	"iter"
	"runtime"
	"sort"
	"sync"
	"weak"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// A tree lists a chunk's nodes in source order, so that a place is found by bisection.
// Walking down to it instead would take a step for each "let" above it.
type tree struct {
	nodes    []syntax.Node // those that have text
	parents  []int32
	typeVars []*syntax.TypeVar
	names    func() map[syntax.Node]check.Name
	tokens   func() tokenList
}

const (
	noNode = -1
	// keptBytes is the size of chunk from which a tree costs more to list again than to keep.
	keptBytes = 4096
)

// keptTrees maps a weak pointer to each long chunk that is still alive to a func() *tree.
var keptTrees sync.Map

func treeOf(chunk *syntax.Chunk) *tree {
	text, decl := chunk.Text, chunk.Decl
	if len(text) < keptBytes {
		return newTree(text, decl)
	}
	key := weak.Make(chunk)
	build, known := keptTrees.LoadOrStore(key, sync.OnceValue(func() *tree { return newTree(text, decl) }))
	if !known {
		runtime.AddCleanup(chunk, keptTrees.Delete, any(key))
	}
	return build.(func() *tree)()
}

func newTree(text string, decl syntax.Decl) *tree {
	t := &tree{
		names:  sync.OnceValue(func() map[syntax.Node]check.Name { return namesIn(decl) }),
		tokens: sync.OnceValue(func() tokenList { return tokensOf(text) }),
	}
	parent := int32(noNode)
	var add func(syntax.Node)
	add = func(n syntax.Node) {
		if v, ok := n.(*syntax.TypeVar); ok {
			t.typeVars = append(t.typeVars, v)
		}
		if s := n.Pos(); s.Start < s.End {
			outer := parent
			t.nodes, t.parents, parent = append(t.nodes, n), append(t.parents, outer), int32(len(t.nodes))
			syntax.Children(n, add)
			parent = outer
		}
	}
	if decl != nil {
		add(decl)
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
