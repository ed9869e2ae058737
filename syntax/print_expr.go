package syntax

import (
	"cmp"
	"strconv"
)

func (p *printer) expr(n Expr) {
	switch n := n.(type) {
	case *Var:
		p.text(n.Name)
	case *Ctor:
		p.text(n.Name)
	case *Int:
		p.text(p.intText(n))
	case *String:
		p.text(p.stringText(n))
	case *Bool:
		p.text(strconv.FormatBool(n.Value))
	case *Hole, *Bad:
		p.text("?")
	case *Paren:
		brackets(p, parens, []Expr{n.X}, levelAny, true)
	case *Tuple:
		p.tuple(n, true)
	case *List:
		brackets(p, squares, n.Items, levelAny, true)
	case *Annotated:
		p.annotated(n)
	case *Apply:
		p.apply(n)
	case *Prim:
		p.prim(n)
	case *Negate:
		p.negate(n)
	case *Binary:
		p.binary(n)
	case *Let, *Seq, *If:
		p.chain(n)
	case *Fun:
		p.function(n)
	case *Rec:
		p.text("rec ")
		p.node(n.Name, levelAny)
		p.text(" ")
		p.parameter(n.Param, levelAtom)
		p.functionBody(n.Arrow, n.Body)
	case *Case:
		inSubject := p.setInSubject(true)
		p.text("case")
		p.spaced("", n.Subject, levelAny)
		p.inSubject = false
		p.arms(n)
		p.inSubject = inSubject
	case *Select:
		p.text("receive")
		p.arms(n)
	case *Choice:
		inSubject := p.setInSubject(false)
		p.text("choose")
		p.arms(n)
		p.inSubject = inSubject
	default:
		panic(unhandled(n))
	}
}

func (p *printer) annotated(n *Annotated) {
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

func (p *printer) apply(n *Apply) {
	ctor, isCtor := n.Fn.(*Ctor)
	switch {
	case isNewCh(n.Fn) && (n.Style == Spaced || !is[*Tuple](n.Arg)): // or the argument would become its capacity
		enclosed := *n
		enclosed.Fn = &Paren{X: n.Fn}
		p.apply(&enclosed)
	case n.Style == Spaced:
		p.node(n.Fn, levelSpaced)
		p.spaced("", n.Arg, levelAtom)
	case n.Style == Angled && isCtor:
		p.angled(ctor, n.Arg, levelAny)
	default:
		p.node(n.Fn, levelAtom)
		p.argument(n.Arg, n, true)
	}
}

func (p *printer) angled(name, payload Node, level int) {
	p.text("⟨")
	p.node(name, levelAny)
	p.text(" =")
	inSubject := p.setInSubject(false)
	p.spaced("", payload, level)
	p.inSubject = inSubject
	p.text("⟩")
}

func (p *printer) prim(n *Prim) {
	p.text(n.Op.String())
	if n.Op == NewChOf && !p.isSpacedNewCh(n) {
		brackets(p, parens, n.Args, levelAny, true)
		return
	}
	level := levelPrefix
	if len(n.Args) > 1 || n.Op == NewChOf {
		level = levelAtom
	}
	for _, arg := range n.Args {
		p.spaced("", arg, level)
	}
}

func (p *printer) negate(n *Negate) {
	p.text("-")
	if is[*Int](n.X) && p.level(n.X) == levelAtom {
		brackets(p, parens, []Expr{n.X}, levelAny, false) // or the sign would join the literal
		return
	}
	if p.level(n.X) == levelUnary {
		p.text(" ")
	}
	p.node(n.X, levelUnary)
}

// binary fills lines with a chain of operators, and breaks before them.
func (p *printer) binary(n *Binary) {
	level := n.Op.Precedence()
	if level == precJoin || level == precCompare {
		p.node(n.X, level+1)
	} else {
		p.node(n.X, level)
	}
	for level == precJoin {
		rest, ok := n.Y.(*Binary)
		if !ok || rest.Op.Precedence() != precJoin {
			break
		}
		p.operand(n, rest.X, rest)
		n = rest
	}
	p.operand(n, n.Y, nil)
}

// operand prints the operator of n and the operand y. If y starts the rest of a chain, that is entered.
func (p *printer) operand(n *Binary, y Expr, rest *Binary) {
	operator := cmp.Or(n.Spelling, n.Op.String())
	level := n.Op.Precedence() + 1
	inner := Unparen(y)
	hasArms := is[*Case](inner) || is[*Select](inner) || is[*Choice](inner)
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
