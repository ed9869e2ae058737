package explore

import (
	"slices"
	"unsafe"

	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/state"
)

// A stateGraph is the states that a search has kept, and the edges between them. The first state has the number 0.
type stateGraph struct {
	nodes      []node
	index      index
	lines      [][]string // what edges print; the first is nothing
	firstLines int32      // those before the first state

	// A state drops what can never move again, so the verdicts on that label the edges instead.
	events map[finding][]link

	bytes      int
	spareKeys  []byte
	spareEdges []edge
}

type node struct {
	key   []byte
	edges []edge
	from  link  // how it was first reached
	sets  int32 // how many times its persistent set has been chosen or widened
	local int32 // its number in the region that was decomposed last

	main    state.MainFate
	full    bool // every process that can move has been tried
	waited  bool // and letting time pass, if that is any use
	settled bool // it is known to lead to an ending in which no process is put off
}

// An edge is one move, and the forced moves after it.
type edge struct {
	to              int32
	process, option int32 // see [state.State.Option] and [sprinting]
	printed         int32 // an index into the graph's lines
}

// A link names an edge.
type link struct{ node, edge int32 }

// beginning stands for the way to the first state.
var beginning = link{node: -1}

// A finding is a verdict, on whichever process.
type finding struct {
	machine.Trouble
	tag int64 // of an unread message
}

const (
	nodeBytes             = 2*int(unsafe.Sizeof(node{})) + 32 // with its share of the tables
	edgeBytes             = int(unsafe.Sizeof(edge{}))
	linkBytes             = 2 * int(unsafe.Sizeof(link{}))
	lineBytes             = int(unsafe.Sizeof(""))
	loadedBytesPerKeyByte = 64 // about what a state takes while it is worked on
	turnBytes             = int(unsafe.Sizeof(schedule.Turn{}))
)

func newStateGraph() stateGraph {
	return stateGraph{index: newIndex(), lines: make([][]string, 1), events: map[finding][]link{}}
}

func (n *node) isExpanded() bool { return n.sets > 0 || len(n.edges) > 0 }
func (n *node) isFinal() bool    { return n.isExpanded() && len(n.edges) == 0 }

// end returns the state that an edge leads to.
func (g *stateGraph) end(l link) int32 {
	if l == beginning {
		return 0
	}
	return g.nodes[l.node].edges[l.edge].to
}

func (g *stateGraph) addNode(key []byte, hash uint32, main state.MainFate, from link) int32 {
	const keyChunk = 32 << 10
	number := int32(len(g.nodes))
	own := carve(&g.spareKeys, len(key), min(keyChunk, 256+g.bytes))
	copy(own, key)
	g.nodes = append(g.nodes, node{key: own, from: from, main: main})
	g.index.add(number, hash)
	g.bytes += nodeBytes + len(key)
	return number
}

// reserveEdges makes room for so many more edges from a state.
func (g *stateGraph) reserveEdges(number int32, more int) {
	const edgeChunk = 2048
	edges := &g.nodes[number].edges
	room := carve(&g.spareEdges, len(*edges)+more, min(edgeChunk, 8*len(g.nodes)))
	*edges = append(room[:0], *edges...)
	g.bytes += edgeBytes * len(room)
}

// label notes what has happened on an edge, and returns the number of its lines.
func (g *stateGraph) label(by link, printed []string, events []state.Event) (lines int32) {
	for _, event := range events {
		found := finding{event.Trouble, event.Tag}
		links := g.events[found]
		if len(links) == 0 || links[len(links)-1] != by {
			g.events[found] = append(links, by)
			g.bytes += linkBytes
		}
	}
	if len(printed) == 0 {
		return 0
	}
	for _, line := range printed {
		g.bytes += 2*lineBytes + len(line)
	}
	g.lines = append(g.lines, slices.Clone(printed))
	return int32(len(g.lines) - 1)
}

// carve cuts a small slice from a large one, and makes another of some size when that is used up.
func carve[T any](spare *[]T, n, chunk int) []T {
	if len(*spare) < n {
		*spare = make([]T, max(n, chunk))
	}
	carved := (*spare)[:n:n]
	*spare = (*spare)[n:]
	return carved
}

// firstPath returns the edges by which a state was first reached.
func (g *stateGraph) firstPath(number int32) []link {
	var path []link
	for ; number > 0; number = g.nodes[number].from.node {
		path = append(path, g.nodes[number].from)
	}
	slices.Reverse(path)
	return path
}

// take removes the oldest or the newest number from a queue.
func take(queue *[]int32, oldest bool) (number int32) {
	all := *queue
	if oldest {
		*queue = all[1:]
		return all[0]
	}
	*queue = all[:len(all)-1]
	return all[len(all)-1]
}
