package printer

import (
	"cmp"
	"strconv"

	"github.com/metaphor/metaphor/syntax/internal/ast"
)

func (p *printer) expr(n ast.Expr) {
	switch n := n.(type) {
	case *ast.Var:
		p.text(n.Name)
	case *ast.Ctor:
		p.text(n.Name)
	case *ast.Int:
		p.text(p.intText(n))
	case *ast.String:
		p.text(p.stringText(n))
	case *ast.Bool:
		p.text(strconv.FormatBool(n.Value))
	case *ast.Hole, *ast.Bad:
		p.text("?")
	case *ast.Paren:
		brackets(p, parens, []ast.Expr{n.X}, levelAny, true)
	case *ast.Tuple:
		p.tuple(n, true)
	case *ast.List:
		brackets(p, squares, n.Items, levelAny, true)
	case *ast.Annotated:
		p.annotated(n)
	case *ast.Apply:
		p.apply(n)
	case *ast.Record:
		p.record(n)
	case *ast.Access:
		p.access(n)
	case *ast.Prim:
		p.prim(n)
	case *ast.Negate:
		p.negate(n)
	case *ast.Binary:
		p.binary(n)
	case *ast.Let, *ast.Seq:
		p.chain(n)
	case *ast.If:
		if ast.IsWhen(n) {
			p.when(n)
		} else {
			p.chain(n)
		}
	case *ast.Fun:
		p.function(n)
	case *ast.Rec:
		p.text("rec ")
		p.node(n.Name, levelAny)
		p.text(" ")
		p.parameter(n.Param, levelAtom)
		p.functionBody(n.Arrow, n.Body)
	case *ast.Case:
		inSubject := p.setInSubject(true)
		p.text("case")
		p.spaced("", n.Subject, levelAny)
		p.inSubject = false
		p.arms(n)
		p.inSubject = inSubject
	case *ast.Select:
		p.text("receive")
		p.arms(n)
	case *ast.Choice:
		inSubject := p.setInSubject(false)
		p.text("choose")
		p.arms(n)
		p.inSubject = inSubject
	default:
		panic(ast.Unhandled(n))
	}
}

func (p *printer) annotated(n *ast.Annotated) {
	p.text("(")
	p.group()
	p.indent(2)
	p.breakBefore(n.X, tightGap)
	p.enclosed(n.X, levelAny)
	p.breakBefore(n.Type, gap{flat: " ", lead: ":"})
	p.text(": ")
	p.node(n.Type, levelAny)
	p.closeAt(p.tokenAfter(n.Type, ")"), "")
	p.endGroup()
	p.text(")")
}

func (p *printer) apply(n *ast.Apply) {
	ctor, isCtor := n.Fn.(*ast.Ctor)
	switch {
	case ast.IsNewCh(n.Fn) && (n.Style == ast.Spaced || !ast.Is[*ast.Tuple](n.Arg)): // or the argument would become its capacity
		enclosed := *n
		enclosed.Fn = &ast.Paren{X: n.Fn}
		p.apply(&enclosed)
	case n.Style == ast.Spaced:
		p.node(n.Fn, levelSpaced)
		p.spaced("", n.Arg, levelAtom)
	case n.Style == ast.Angled && isCtor:
		p.angled(ctor, n.Arg, levelAny)
	default:
		p.node(n.Fn, levelAtom)
		p.argument(n.Arg, n, true)
	}
}

func (p *printer) angled(name, payload ast.Node, level int) {
	p.text("⟨")
	p.node(name, levelAny)
	p.text(" =")
	inSubject := p.setInSubject(false)
	p.spaced("", payload, level)
	p.inSubject = inSubject
	p.text("⟩")
}

func (p *printer) prim(n *ast.Prim) {
	p.text(n.Op.String())
	if n.Op == ast.NewChOf && !p.isSpacedNewCh(n) {
		brackets(p, parens, n.Args, levelAny, true)
		return
	}
	level := levelPrefix
	if len(n.Args) > 1 || n.Op == ast.NewChOf {
		level = levelAtom
	}
	for _, arg := range n.Args {
		p.spaced("", arg, level)
	}
}

func (p *printer) negate(n *ast.Negate) {
	p.text("-")
	if ast.Is[*ast.Int](n.X) && p.level(n.X) == levelAtom {
		brackets(p, parens, []ast.Expr{n.X}, levelAny, false) // or the sign would join the literal
		return
	}
	if p.level(n.X) == levelUnary {
		p.text(" ")
	}
	p.node(n.X, levelUnary)
}

// binary fills lines with a chain of operators, and breaks before them.
func (p *printer) binary(n *ast.Binary) {
	level := n.Op.Precedence()
	if level == ast.PrecJoin || level == ast.PrecCompare {
		p.node(n.X, level+1)
	} else {
		p.node(n.X, level)
	}
	for level == ast.PrecJoin {
		rest, ok := n.Y.(*ast.Binary)
		if !ok || rest.Op.Precedence() != ast.PrecJoin {
			break
		}
		p.operand(n, rest.X, rest)
		n = rest
	}
	p.operand(n, n.Y, nil)
}

// operand prints the operator of n and the operand y. If y starts the rest of a chain, that is entered.
func (p *printer) operand(n *ast.Binary, y ast.Expr, rest *ast.Binary) {
	operator := cmp.Or(n.Spelling, n.Op.String())
	level := n.Op.Precedence() + 1
	inner := ast.Unparen(y)
	hasArms := ast.Is[*ast.Case](inner) || ast.Is[*ast.Select](inner) || ast.Is[*ast.Choice](inner)
	if hasArms && rest == nil && !p.hasComment(p.start(y)) {
		p.text(" ", operator, " ") // its arms can break instead
		p.node(y, level)
		return
	}
	p.group()
	p.indent(2)
	p.breakBefore(y, gap{flat: " ", lead: operator})
	p.text(operator, " ")
	if rest != nil {
		p.enter(rest)
	}
	p.node(y, level)
	p.endIndent()
	p.endGroup()
}
