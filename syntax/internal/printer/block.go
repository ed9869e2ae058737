package printer

import (
	"cmp"
	"strings"

	"github.com/metaphor/metaphor/syntax/internal/ast"
)

// maxElseIndents is how often the else-branches of one chain indent what follows them.
// A long run of "if … else let … in if …" goes on down the page, not across it.
const maxElseIndents = 4

// chain prints any mix of lets, semicolons and else-branches, without recursion.
func (p *printer) chain(n ast.Expr) {
	elses := 0
	for {
		if link, ok := n.(*ast.If); ok {
			n = p.conditional(link)
			elses++
			if elses > maxElseIndents && continuesChain(n) {
				p.startBody(n, 0)
			} else {
				p.startBody(n, 2)
			}
		} else {
			n = p.block(n)
		}
		if !continuesChain(n) {
			p.node(n, levelAny)
			return
		}
		p.enter(n)
	}
}

func continuesChain(n ast.Expr) bool { return ast.Is[*ast.If](n) && !ast.IsWhen(n) || isBlock(n) }

// block prints lets and semicolons, on one line or each on its own, and returns what follows them.
func (p *printer) block(n ast.Expr) ast.Expr {
	p.group()
	if n == p.ownLines {
		p.force()
	}
	for {
		switch link := n.(type) {
		case *ast.Let:
			p.binding(link)
			n = link.Body
		case *ast.Seq:
			p.node(link.First, stepLevel(link.First))
			p.text(";")
			n = link.Rest
		}
		p.breakBefore(n, itemGap)
		if !isBlock(n) {
			return n
		}
		p.enter(n)
	}
}

func isBlock(n ast.Node) bool { return ast.Is[*ast.Let](n) || ast.Is[*ast.Seq](n) }

// isNewBlock reports whether n is a block that the person did not write.
func (p *printer) isNewBlock(n ast.Expr) bool {
	switch n := n.(type) {
	case *ast.Let:
		return !strings.HasPrefix(p.written(n), "let")
	case *ast.Seq:
		return p.written(n) == "" || p.tokenAfter(n.First, ";") == nowhere
	}
	return false
}

// binding prints "let p = value in".
func (p *printer) binding(n *ast.Let) {
	p.text("let ")
	p.node(n.Pattern, levelAny)
	p.text(" ", cmp.Or(n.Sign, "="))
	level := levelAny
	in := p.tokenAfter(n.Value, "in")
	bracketed := false
	switch n.Value.(type) {
	case *ast.Paren, *ast.Tuple, *ast.List, *ast.Annotated, *ast.Apply, *ast.Record, *ast.Access, *ast.Prim:
		bracketed = true
	case *ast.Let, *ast.Seq:
		if p.isNewBlock(n.Value) {
			level, bracketed = levelOp, true // parentheses are not needed, but "let a = let b" reads badly
		}
	}
	// A value that can break inside its own brackets starts on this line, and so does a function.
	broken := p.mustBreak(p.start(n.Value), "")
	if bracketed && !broken {
		p.text(" ")
		p.enclosed(n.Value, level)
		p.text(" in")
		return
	}
	p.group()
	if isFunction(n.Value) && !broken {
		p.text(" ")
		p.enclosed(n.Value, level)
		p.indent(2)
	} else {
		p.indent(2)
		p.breakBefore(n.Value, spaceGap)
		p.enclosed(n.Value, level)
	}
	p.closeAt(in, " ")
	p.endGroup()
	p.text("in")
}

func isFunction(n ast.Expr) bool { return ast.Is[*ast.Fun](n) || ast.Is[*ast.Rec](n) }

// conditional prints a chain of "else if": on one line, or with each "else" starting one.
// It stops after the last "else", and returns that branch.
func (p *printer) conditional(n *ast.If) ast.Expr {
	p.group()
	for {
		inSubject := p.setInSubject(false)
		p.text("if")
		p.spaced("", n.Cond, levelAny)
		p.text(" then")
		p.body(n.Then, 2)
		p.inSubject = inSubject
		p.breakAt(p.tokenAfter(n.Then, "else"), spaceGap)
		p.text("else")
		next, chained := n.Else.(*ast.If)
		if !chained || ast.IsWhen(next) || p.hasComment(p.start(next)) {
			return n.Else
		}
		n = next
		p.text(" ")
		p.enter(n)
	}
}

// when prints "when C then M". Parentheses around several steps open on its first line.
func (p *printer) when(n *ast.If) {
	inSubject := p.setInSubject(false)
	p.text("when")
	p.spaced("", n.Cond, levelAny)
	p.text(" then")
	p.inSubject = inSubject
	level := stepLevel(n.Then)
	if (ast.Is[*ast.Paren](n.Then) || p.level(n.Then) < level) && !p.mustBreak(p.start(n.Then), "") {
		p.text(" ")
	} else {
		p.group()
		p.indent(2)
		p.breakBefore(n.Then, spaceGap)
	}
	p.node(n.Then, level)
}

// stepLevel is the level that is wanted before a ";", or after the "then" of a "when": an operation, or a "when".
func stepLevel(n ast.Expr) int {
	if ast.IsWhen(n) {
		return levelAny
	}
	return levelOp
}

func (p *printer) function(n *ast.Fun) {
	keyword := cmp.Or(n.Keyword, "fun")
	p.text(keyword)
	for i, param := range n.Params {
		if i > 0 || keyword == "fun" {
			p.text(" ")
		}
		p.parameter(param, levelAtom)
	}
	p.functionBody(n.Arrow, n.Body)
}

func (p *printer) functionBody(arrow string, body ast.Expr) {
	if arrow != "." {
		p.text(" ")
	}
	p.text(cmp.Or(arrow, "->"))
	p.body(body, 2)
}

// body prints what follows "=", "->", "then" or "else": on the same line if it all fits, or else
// indented below. A list or a function starts on the same line in any case.
func (p *printer) body(n ast.Expr, indent int) {
	defer p.unwind(p.depth())
	p.startBody(n, indent)
	p.node(n, levelAny)
}

func (p *printer) startBody(n ast.Expr, indent int) {
	if (ast.Is[*ast.List](n) || isFunction(n)) && !p.mustBreak(p.start(n), "") {
		p.text(" ")
		p.indent(indent - 2)
		return
	}
	p.group()
	p.indent(indent)
	p.breakBefore(n, spaceGap)
	if ast.Is[*ast.Let](n) && p.source != "" && p.isNewBlock(n) {
		p.force() // what a translation adds is easier to see on lines of its own
		p.ownLines = n
	}
}
