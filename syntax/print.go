package syntax

import (
	"bytes"
	"context"
	"strings"
)

const defaultWidth = 90

// A Mapping says that a stretch of printed text came from a stretch of the source.
// Both count from the start of their whole text.
type Mapping struct{ Output, Source Span }

// Print formats f for lines of width characters, or a default width if that is 0. Lines end in LF.
// A file with syntax errors comes back as it is.
//
// It keeps comments, single blank lines, parentheses, the spelling of symbols, and each line
// break at a place where it might have broken the line itself. To a tree built by hand it adds
// the parentheses that precedence needs, and it places comments by the spans of the nodes.
//
// There is a mapping for each node whose span is not empty, parents before children, except in
// items with a negative Offset, which have no source.
func Print(f *File, width int) (string, []Mapping) {
	text, mappings, _ := PrintContext(context.Background(), f, width)
	return text, mappings
}

// PrintContext is like [Print], but fails soon after ctx ends.
func PrintContext(ctx context.Context, f *File, width int) (string, []Mapping, error) {
	for _, item := range f.Items {
		if len(item.Errors) > 0 {
			return f.Text, nil, nil
		}
	}
	w := fileWriter{width: width, out: make([]byte, 0, len(f.Text)+len(f.Text)/8)}
	for _, item := range f.Items {
		if err := ctx.Err(); err != nil {
			return "", nil, err
		}
		w.item(item)
	}
	return string(w.out), w.mappings, nil
}

// PrintNode formats one node as [Print] does, but with no comments and no final line end.
func PrintNode(n Node, width int) string {
	p := printer{item: Item{Offset: -1}}
	p.node(n, levelAny)
	out, _ := p.render(width, nil, nil)
	return string(out)
}

// A fileWriter joins declarations and the comments between them.
type fileWriter struct {
	width    int
	out      []byte
	mappings []Mapping
	printer  printer
	decl     []byte // the current declaration, rendered

	// About the previous item:
	lineEnds  int  // how many it ends with
	tall      bool // its declaration took several lines
	needsRoom bool // a blank line must follow it
}

func (w *fileWriter) item(item Item) {
	p := &w.printer
	p.item, p.source, p.comments, p.seen = item, item.Text, item.Comments, 0
	start := p.nextToken(0)
	above := p.takeComments(start)

	firstMapping, strays := len(w.mappings), false
	w.decl = w.decl[:0]
	if item.Decl != nil {
		p.seen = start
		p.node(item.Decl, levelAny)
		strays = p.lastComments()
		w.decl, w.mappings = p.render(w.width, w.decl, w.mappings)
	}
	tall := bytes.IndexByte(w.decl, '\n') >= 0
	sourceless := item.Offset < 0 || item.Text == ""

	// Comments that a blank line parts from this declaration may be the end of the last one.
	attached := item.Decl != nil
	for i := range above {
		next := start
		if i+1 < len(above) {
			next = above[i+1].Start
		}
		attached = attached && p.lineEndsBefore(next, "") < 2
	}
	blank := w.needsRoom || sourceless || attached && (tall || w.tall)

	startLine := func(at int) {
		blank = blank || w.lineEnds+p.lineEndsBefore(at, "") > 1
		if blank && len(w.out) > 0 {
			w.out = append(w.out, '\n')
		}
		blank, w.lineEnds = false, 0
	}
	for _, comment := range above {
		startLine(comment.Start)
		w.out = append(append(w.out, p.commentText(comment)...), '\n')
	}
	if item.Decl != nil {
		startLine(start)
		for i := firstMapping; i < len(w.mappings); i++ {
			w.mappings[i].Output = w.mappings[i].Output.Shift(len(w.out))
		}
		w.out = append(append(w.out, w.decl...), '\n')
	}
	w.lineEnds += p.lineEndsBefore(len(item.Text), "")
	w.tall, w.needsRoom = tall, sourceless || strays
}

// A printer lays out one declaration.
type printer struct {
	layout
	source    string // the chunk's text, if there is one
	item      Item   // its Offset is negative if no mappings are wanted
	comments  []Span // those not yet printed
	seen      int    // the furthest offset in source at which something printed began
	inSubject bool   // a "{" here would be taken for that of a case
	ownLines  Expr   // a block whose steps each get a line
}

// Each node has a level, and takes parentheses in a place that wants a higher one. Expressions
// use the operators' precedences between levelAny and levelUnary.
const (
	levelAny    = 0
	levelOp     = precOr // in a pattern, all but a typed one; in a type, all but arrows, mu and protocols
	levelUnary  = precMul + 1
	levelPrefix = precMul + 2 // take c, inl x, and the pattern Some(x)
	levelSpaced = precMul + 3 // f x
	levelAtom   = precMul + 4
)

func (p *printer) level(n Node) int {
	switch n := n.(type) {
	case *Let, *Seq, *If, *Fun, *Rec, *PatTyped, *TypeArrow, *TypeMu, *TypeStep, *TypeChoice, *Par:
		return levelAny
	case *New:
		if !n.Tight {
			return levelAny
		}
	case *Binary:
		return n.Op.precedence()
	case *TypeBinary:
		return n.Op.precedence()
	case *PatCons:
		return precJoin
	case *Negate:
		return levelUnary
	case *Int:
		if strings.HasPrefix(p.intText(n), "-") {
			return levelUnary
		}
	case *Prim:
		if p.isSpacedNewCh(n) {
			return levelSpaced
		} else if len(n.Args) > 0 && n.Op != NewChOf {
			return levelPrefix
		}
	case *PatInject:
		return levelPrefix
	case *PatCtor:
		if n.Arg != nil && n.Style != Angled {
			return levelPrefix
		}
	case *Apply:
		if n.Style == Spaced {
			return levelSpaced
		}
	}
	return levelAtom
}

// node prints n in a place that wants the given level.
// It ends the groups, indents and mappings that the printing of n leaves open.
func (p *printer) node(n Node, level int) {
	if is[*Select](n) && p.inSubject || p.level(n) < level {
		brackets(p, parens, []Node{n}, levelAny, !is[Pattern](n) && !is[Type](n))
		return
	}
	depth := p.depth()
	p.enter(n)
	switch n := n.(type) {
	case *Ident:
		p.text(n.Name)
	case *Arm:
		p.arm(n)
	case *Offer:
		p.offer(n)
	case *Import:
		p.importLine(n)
	case *Variant:
		p.variant(n)
	case *Branch:
		p.branch(n)
	case Decl:
		p.decl(n)
	case Expr:
		p.expr(n)
	case Pattern:
		p.pattern(n)
	case Type:
		p.typ(n)
	case Process:
		p.process(n)
	default:
		panic(unhandled(n))
	}
	p.unwind(depth)
}

// enclosed prints a node that a closing bracket or a keyword will follow.
func (p *printer) enclosed(n Node, level int) {
	inSubject := p.setInSubject(false)
	p.node(n, level)
	p.inSubject = inSubject
}

func (p *printer) setInSubject(now bool) (before bool) {
	before, p.inSubject = p.inSubject, now
	return before
}

// enter starts the mapping of n. The links of a chain are entered in a loop, and end together.
func (p *printer) enter(n Node) {
	if span := n.Pos(); span.Start < span.End {
		p.seen = max(p.seen, span.Start)
		if p.item.Offset >= 0 {
			p.mark(p.item.Place(n))
		}
	}
}
