package printer

import (
	"strings"

	"github.com/metaphor/metaphor/syntax/internal/ast"
)

// A printer lays out one declaration.
type printer struct {
	layout
	source    string     // the chunk's text, if there is one
	item      ast.Item   // its Offset is negative if no mappings are wanted
	comments  []ast.Span // those not yet printed
	seen      int        // the furthest offset in source at which something printed began
	inSubject bool       // a "{" here would be taken for that of a case
	ownLines  ast.Expr   // a block whose steps each get a line
}

// begin makes p ready for an item.
func (p *printer) begin(item ast.Item) {
	p.item = item
	p.source = item.Text
	p.comments = item.Comments
	p.seen = 0
}

// Each node has a level, and takes parentheses in a place that wants a higher one. Expressions
// use the operators' precedences between levelAny and levelUnary.
const (
	levelAny    = 0
	levelOp     = ast.PrecOr // in a pattern, all but a typed one; in a type, all but arrows, mu and protocols
	levelUnary  = ast.PrecMul + 1
	levelPrefix = ast.PrecMul + 2 // take c, inl x, and the pattern Some(x)
	levelSpaced = ast.PrecMul + 3 // f x
	levelAtom   = ast.PrecMul + 4
)

func (p *printer) level(n ast.Node) int {
	switch n := n.(type) {
	case *ast.Let, *ast.Seq, *ast.If, *ast.Fun, *ast.Rec, *ast.PatTyped, *ast.TypeArrow, *ast.TypeMu, *ast.TypeStep, *ast.TypeChoice, *ast.Par:
		return levelAny
	case *ast.New:
		if !n.Tight {
			return levelAny
		}
	case *ast.Binary:
		return n.Op.Precedence()
	case *ast.TypeBinary:
		return n.Op.Precedence()
	case *ast.PatCons:
		return ast.PrecJoin
	case *ast.Negate:
		return levelUnary
	case *ast.Int:
		if strings.HasPrefix(p.intText(n), "-") {
			return levelUnary
		}
	case *ast.Prim:
		if p.isSpacedNewCh(n) {
			return levelSpaced
		}
		if len(n.Args) > 0 && n.Op != ast.NewChOf {
			return levelPrefix
		}
	case *ast.PatInject:
		return levelPrefix
	case *ast.PatCtor:
		if n.Arg != nil && n.Style != ast.Angled {
			return levelPrefix
		}
	case *ast.Apply:
		if n.Style == ast.Spaced {
			return levelSpaced
		}
	}
	return levelAtom
}

// node prints n in a place that wants the given level.
// It ends the groups, indents and mappings that the printing of n leaves open.
func (p *printer) node(n ast.Node, level int) {
	if ast.Is[*ast.Select](n) && p.inSubject || p.level(n) < level {
		brackets(p, parens, []ast.Node{n}, levelAny, !ast.Is[ast.Pattern](n) && !ast.Is[ast.Type](n))
		return
	}
	depth := p.depth()
	p.enter(n)
	switch n := n.(type) {
	case *ast.Ident:
		p.text(n.Name)
	case *ast.Arm:
		p.arm(n)
	case *ast.Offer:
		p.offer(n)
	case *ast.Import:
		p.importLine(n)
	case *ast.Variant:
		p.variant(n)
	case *ast.Branch:
		p.branch(n)
	case ast.Decl:
		p.decl(n)
	case ast.Expr:
		p.expr(n)
	case ast.Pattern:
		p.pattern(n)
	case ast.Type:
		p.typ(n)
	case ast.Process:
		p.process(n)
	default:
		panic(ast.Unhandled(n))
	}
	p.unwind(depth)
}

// enclosed prints a node that a closing bracket or a keyword will follow.
func (p *printer) enclosed(n ast.Node, level int) {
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
func (p *printer) enter(n ast.Node) {
	if span := n.Pos(); span.Start < span.End {
		p.seen = max(p.seen, span.Start)
		if p.item.Offset >= 0 {
			p.mark(p.item.Place(n))
		}
	}
}
