package golang

import (
	"slices"

	"github.com/metaphor/metaphor/check/graph"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// A tailGraph has an edge for each tail call, from one def or class of functions to another. Only
// on a cycle can such calls pile up, so only there do functions use a trampoline. A function that calls
// itself by name needs no edge, since it becomes a loop.
type tailGraph struct {
	numbers map[*returning]int32
	nodes   []*returning
	edges   [][]int32
	loops   map[syntax.Expr]bool // by the body of the def or "rec"
}

func newTailGraph() tailGraph {
	return tailGraph{numbers: map[*returning]int32{}, loops: map[syntax.Expr]bool{}}
}

func (g *tailGraph) number(r *returning) int32 {
	if _, ok := g.numbers[r]; !ok {
		g.numbers[r] = int32(len(g.nodes))
		g.nodes = append(g.nodes, r)
		g.edges = append(g.edges, nil)
	}
	return g.numbers[r]
}

func (g *tailGraph) connect(from, to *returning) {
	i, j := g.number(from), g.number(to)
	g.edges[i] = append(g.edges[i], j)
}

func (w *writer) findCycles() {
	g := &w.tails
	edge := func(from int32, i int) (int32, bool) {
		if i == len(g.edges[from]) {
			return 0, false
		}
		return g.edges[from][i], true
	}
	for cycle := range graph.Components(len(g.nodes), edge) {
		if len(cycle) == 1 && !slices.Contains(g.edges[cycle[0]], cycle[0]) {
			continue
		}
		// All on a cycle return one type of Step.
		never := !slices.ContainsFunc(cycle, func(node int32) bool { return !g.nodes[node].never })
		for _, node := range cycle {
			g.nodes[node].cycle = int(cycle[0]) + 1
			g.nodes[node].never = never
		}
	}
}

// A self is the name by which a function can call itself: a def, or the binder of a "rec".
type self struct {
	def    *definition
	binder syntax.Node
}

// callsSelf reports whether e is a whole call of s.
func (w *writer) callsSelf(s self, e syntax.Expr) bool {
	head, applications := spine(e)
	if s.def != nil {
		return w.definitionOf(head) == s.def && len(applications) == len(s.def.params)
	}
	return s.binder != nil && w.item.Binder(head) == s.binder && len(applications) == 1
}

func (w *writer) noteTailCalls(decl syntax.Decl) {
	whole := map[syntax.Node]bool{} // the names of defs that get all their arguments at once
	var own syntax.Expr             // the "fun" that is the def itself
	syntax.Inspect(decl, func(n syntax.Node) bool {
		w.Tick(1)
		switch n := n.(type) {
		case *syntax.Def:
			if d := w.defs[n.Name.Name]; len(d.params) > 0 {
				w.noteBody(&d.returning, self{def: d}, d.body)
				if d.body != n.Body {
					own = syntax.Bare(n.Body)
				}
			}
		case *syntax.Fun:
			if n != own {
				w.noteBody(&w.convention(w.resultAfter(w.typeOf(n), len(n.Params)-1)).returning, self{}, n.Body)
			}
		case *syntax.Rec:
			w.noteBody(&w.convention(w.typeOf(n)).returning, self{binder: n.Name}, n.Body)
		case *syntax.Apply:
			if !whole[n] {
				head, applications := spine(n)
				for _, inner := range applications {
					whole[inner] = true
				}
				whole[head] = w.definitionOf(head) != nil && len(applications) >= len(w.definitionOf(head).params)
			}
		case *syntax.Var:
			if d := w.definitionOf(n); d != nil && d.native == nil && len(d.params) > 0 && !whole[n] {
				d.isValue = true
				w.tails.connect(&w.convention(w.resultAfter(d.typ, len(d.params)-1)).returning, &d.returning)
			}
		}
		return true
	})
}

func (w *writer) noteBody(caller *returning, s self, body syntax.Expr) {
	eachTail(body, func(e syntax.Expr) {
		if w.callsSelf(s, e) {
			w.tails.loops[body] = true
		} else if callee := w.calleeOf(e); callee != nil {
			w.tails.connect(caller, callee)
		}
	})
}

// calleeOf returns how the function that e calls last returns, or nil if e runs no code of the program's.
func (w *writer) calleeOf(e syntax.Expr) *returning {
	head, applications := spine(e)
	_, isBuiltin := w.item.Builtin(head)
	d := w.definitionOf(head)
	count := len(applications)
	switch {
	case count == 0, count == 1 && (isBuiltin || tree.Is[*syntax.Ctor](head)), d != nil && count < len(d.params):
		return nil
	case d != nil && count == len(d.params):
		return &d.returning
	}
	return &w.convention(w.typeOf(applications[len(applications)-1].Fn)).returning
}

// eachTail visits the expressions that e may end with.
func eachTail(e syntax.Expr, visit func(syntax.Expr)) {
	for {
		switch n := syntax.Bare(e).(type) {
		case *syntax.Let:
			e = n.Body
		case *syntax.Seq:
			e = n.Rest
		case *syntax.If:
			eachTail(n.Then, visit)
			e = n.Else
		case *syntax.Case:
			for _, arm := range n.Arms {
				eachTail(arm.Body, visit)
			}
			return
		case *syntax.Choice:
			for _, offer := range n.Offers {
				eachTail(offer.Body, visit)
			}
			return
		case *syntax.Binary:
			if n.Op != syntax.And && n.Op != syntax.Or {
				return
			}
			e = n.Y
		default:
			visit(n)
			return
		}
	}
}
