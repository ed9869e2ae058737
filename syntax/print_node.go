package syntax

import "strings"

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

// begin makes p ready for an item.
func (p *printer) begin(item Item) {
	p.item = item
	p.source = item.Text
	p.comments = item.Comments
	p.seen = 0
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
		return n.Op.Precedence()
	case *TypeBinary:
		return n.Op.Precedence()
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
		}
		if len(n.Args) > 0 && n.Op != NewChOf {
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
	before = p.inSubject
	p.inSubject = now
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
