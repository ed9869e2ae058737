package syntax

import (
	"cmp"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax/internal/cst"
)

// A draft is a long text that the grammar accepts, with its concrete tree. An edit to it is parsed apart from
// the rest and spliced in, because tree-sitter's own reparse still visits each element of a long sequence.
type draft struct {
	sync.Mutex
	text     string
	nodes    []cst.Node
	comments []Span
	nesting  int // no place in it has more
}

// The drafts of the long chunk that is being edited: as it last was without errors, and as it was last repaired.
var soundDraft, repairedDraft draft

const shortestDraft, longestDraft = 2 << 10, 1 << 20

// sequences has, for each kind of node whose elements parse alike wherever they stand, the text that can go
// before the first of a run of them, and after the separator of its last.
var sequences = map[string]struct{ before, after string }{
	"block":              {"def f = x; ", "x"},
	"list":               {"def f = [x, ", "x]"},
	"case_expression":    {"def f = case x { x -> x | ", "x -> x }"},
	"receive_expression": {"def f = receive { x -> x | ", "x -> x }"},
	"choose_expression":  {"def f = choose { else -> x | ", "else -> x }"},
}

// A run is some elements of a sequence, with the separators after them.
type run struct {
	Span
	path     []ref // from the root to the sequence
	from, to ref
	isLast   bool // it reaches to the end of the sequence
}

// keep makes the draft that of a text which p has just parsed.
func (d *draft) keep(p *chunkParser, text string, comments []Span) {
	if !p.typing || len(text) < shortestDraft || len(text) > longestDraft || !d.TryLock() {
		return
	}
	defer d.Unlock()
	d.text, d.nesting = text, p.deepest
	d.nodes, d.comments = append(d.nodes[:0], p.nodes...), append(d.comments[:0], comments...)
}

// follow edits the draft into one of text, gives p its tree, and returns its comments.
// It fails unless the two texts differ only in a short run, which has no error.
func (d *draft) follow(p *chunkParser, text string) (comments []Span, ok bool) {
	if !p.typing || len(text) < shortestDraft || len(text) > longestDraft || !d.TryLock() {
		return nil, false
	}
	defer d.Unlock()
	prefix, suffix := cst.Common(d.text, text)
	old, found := d.runAround(Span{prefix, len(d.text) - suffix})
	growth := len(text) - len(d.text)
	if !found || 2*(old.End+growth-old.Start) > len(text) || !d.splice(old, text[old.Start:old.End+growth]) {
		return nil, false
	}
	d.text, p.nodes = text, append(p.nodes[:0], d.nodes...)
	return append(comments, d.comments...), true
}

// runAround returns the innermost run that holds an edit.
func (d *draft) runAround(edit Span) (innermost run, found bool) {
	l := lowerer{text: d.text, nodes: d.nodes}
	for path := []ref{0}; len(d.nodes) > 0; {
		parent := path[len(path)-1]
		c := l.children(parent)
		if l.kind(parent) == "case_expression" {
			c.after() // in a subject, "receive {" has another meaning
		}
		if _, isSequence := sequences[l.kind(parent)]; isSequence {
			if r, ok := l.runIn(parent, c, edit); ok {
				innermost, innermost.path, found = r, path, true
			}
		}
		for c.more() && l.span(c.at).End < edit.End {
			c.next()
		}
		if !c.more() || l.span(c.at).Start > edit.Start {
			break
		}
		path = append(path, c.at)
	}
	return innermost, found
}

// runIn returns the shortest run around an edit whose ends cannot have joined the tokens beside them.
func (l *lowerer) runIn(parent ref, c cursor, edit Span) (r run, ok bool) {
	for c.more() {
		n := c.next()
		switch l.kind(n) {
		case "[", "]", "{", "}", ",", "|", "receive", "choose":
			continue
		}
		if start := l.span(n).Start; start+utf8.UTFMax <= edit.Start {
			r.from, r.Start = n, start
		} else if start >= edit.End {
			r.to, r.End = n, start
			return r, r.from > 0
		}
	}
	r.to, r.End, r.isLast = c.end, l.span(parent).End, true
	return r, r.from > 0 && edit.End <= r.End && (r.End == len(l.text) || l.text[r.End] <= ' ')
}

// splice puts the elements that text spells in the place of a run, if it spells nothing else.
func (d *draft) splice(old run, text string) bool {
	kind := words[d.nodes[old.path[len(old.path)-1]].Symbol]
	around := sequences[kind]
	if old.isLast {
		around.after = ""
	}
	p := typingParsers.Get().(*chunkParser)
	defer typingParsers.Put(p)
	p.chunk = &Chunk{Text: around.before + text + around.after}
	if p.scan(); !p.recognize() || len(p.chunk.Errors) > 0 || d.nesting+p.deepest > maxNesting {
		return false
	}
	l := lowerer{nodes: cst.Parse(printable(p.chunk.Text), nil)}
	const body = 5 // after the root, the definition, and "def f ="
	if len(l.nodes) <= body || l.kind(body) != kind || l.span(body).End != len(p.chunk.Text) {
		return false
	}
	from, hasStart := l.childAt(body, len(around.before))
	to, hasEnd := l.childAt(body, len(around.before)+len(text))
	if !hasStart || !hasEnd && !old.isLast {
		return false
	}
	d.replace(old, l.nodes[from:to], p.chunk.Comments, Span{len(around.before), len(around.before) + len(text)})
	d.nesting += p.deepest // once that is too much, a whole parse finds the true figure
	return true
}

// childAt returns the child that starts at an offset, or else the end of the children.
func (l *lowerer) childAt(parent ref, offset int) (ref, bool) {
	c := l.children(parent)
	for c.more() && l.span(c.at).Start != offset {
		c.next()
	}
	return c.at, c.more()
}

// replace puts nodes and comments, which lie within a span of another text, in the place of a run.
func (d *draft) replace(old run, nodes []cst.Node, comments []Span, within Span) {
	moved := old.Start - within.Start
	growth := within.End + moved - old.End
	for _, n := range old.path {
		d.nodes[n].End += uint32(growth)
		d.nodes[n].Size += uint32(len(nodes) - int(old.to-old.from))
	}
	shiftNodes(nodes, moved)
	shiftNodes(d.nodes[old.to:], growth)
	d.nodes = slices.Replace(d.nodes, int(old.from), int(old.to), nodes...)

	byStart := func(comment Span, offset int) int { return cmp.Compare(comment.Start, offset) }
	from, _ := slices.BinarySearchFunc(d.comments, old.Start, byStart)
	to, _ := slices.BinarySearchFunc(d.comments, old.End, byStart)
	shiftSpans(comments, moved)
	shiftSpans(d.comments[to:], growth)
	d.comments = slices.Replace(d.comments, from, to, comments...)
}

func shiftNodes(nodes []cst.Node, by int) {
	for i := range nodes {
		nodes[i].Start += uint32(by)
		nodes[i].End += uint32(by)
	}
}

func shiftSpans(spans []Span, by int) {
	for i := range spans {
		spans[i] = spans[i].Shift(by)
	}
}
