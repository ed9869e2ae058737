package syntax

import "cmp"

func (p *printer) decl(n Decl) {
	switch n := n.(type) {
	case *Def:
		p.def(n)
	case *TypeDecl:
		p.typeHeader("type ", n.Name, n.Params, n.Sign)
		p.variants(n)
	case *Alias:
		p.typeHeader("alias ", n.Name, n.Params, n.Sign)
		p.spaced("", n.Type, levelAny)
	case *Config:
		p.text("config")
		p.group()
		p.indent(2)
		p.breakBefore(n.Body, spaceGap)
		p.node(n.Body, levelAny)
	}
}

func (p *printer) def(n *Def) {
	p.text("def ")
	p.node(n.Name, levelAny)
	for _, param := range n.Params {
		_, several := param.(*PatTuple)
		p.argument(param, n, several)
	}
	if n.Result != nil {
		if len(n.Params) == 0 {
			p.text(" ")
		}
		p.text(": ")
		p.node(n.Result, levelAny)
	}
	if n.Receives != nil {
		p.indent(2)
		p.spaced("receives", n.Receives, levelAny)
		p.endIndent()
	}
	p.text(" ", cmp.Or(n.Sign, "="))
	p.body(n.Body, 2)
}

func (p *printer) typeHeader(keyword string, name *Ident, params []*Ident, sign string) {
	p.text(keyword)
	p.node(name, levelAny)
	if len(params) > 0 {
		brackets(p, parens, params, levelAny, false)
	}
	p.text(" ", cmp.Or(sign, "="))
}

func (p *printer) variants(n *TypeDecl) {
	angled := n.Angled
	for _, v := range n.Variants {
		angled = angled && len(v.Fields) == 1
	}
	if angled {
		p.text(" ")
		bracketsWith(p, angles, n.Variants, true, func(v *Variant) {
			depth := p.depth()
			p.enter(v)
			p.node(v.Name, levelAny)
			p.text(": ")
			p.node(v.Fields[0], levelAny)
			p.unwind(depth)
		})
		return
	}
	p.group()
	p.indent(2)
	for i, v := range n.Variants {
		p.alternative(i, v)
		p.node(v, levelAny)
	}
}

func (p *printer) variant(n *Variant) {
	p.node(n.Name, levelAny)
	if len(n.Fields) > 0 {
		brackets(p, parens, n.Fields, levelAny, len(n.Fields) > 1)
	}
}

func (p *printer) process(n Process) {
	switch n := n.(type) {
	case *New:
		if n.Tight {
			p.binders(n)
		} else {
			p.restrictions(n)
		}
	case *Par:
		p.composition(n)
	case *Group:
		brackets(p, parens, []Process{n.X}, levelAny, true)
	case *Buffer:
		p.text("buffer ")
		p.node(n.Name, levelAny)
		p.text(" ")
		brackets(p, squares, n.Values, levelAny, true)
	case *Thread:
		p.text(leafKeyword(n.Main, "thread"))
		p.braces(n.Body)
	case *Actor:
		p.text(leafKeyword(n.Main, "actor"), " ")
		p.node(n.Name, levelAny)
		p.braces(n.Body)
		if n.Values != nil {
			p.text(" ")
			brackets(p, squares, n.Values, levelAny, true)
		}
	}
}

func leafKeyword(isMain bool, otherwise string) string {
	if isMain {
		return "main"
	}
	return otherwise
}

// restrictions fills lines with a chain of "new a in", and puts the rest after it or below it.
func (p *printer) restrictions(n *New) {
	p.group()
	p.restriction(n)
	for next, ok := n.Body.(*New); ok && !next.Tight; next, ok = n.Body.(*New) {
		n = next
		p.group()
		p.breakBefore(n, itemGap)
		p.enter(n)
		p.restriction(n)
		p.endGroup()
	}
	p.breakBefore(n.Body, itemGap)
	p.node(n.Body, levelAny)
}

// binders fills lines with a chain of "(νa)", and puts the process that they restrict after it.
func (p *printer) binders(n *New) {
	p.restriction(n)
	for next, ok := n.Body.(*New); ok && next.Tight; next, ok = n.Body.(*New) {
		n = next
		p.group()
		p.breakBefore(n, tightGap)
		p.enter(n)
		p.restriction(n)
		p.endGroup()
	}
	if _, grouped := n.Body.(*Group); !grouped && p.level(n.Body) > levelAny {
		p.spaced("", n.Body, levelOp)
	} else {
		p.node(n.Body, levelOp)
	}
}

func (p *printer) restriction(n *New) {
	opening, closing := cmp.Or(n.Keyword, "new")+" ", " in"
	if n.Tight {
		if opening, closing = "(new ", ")"; n.Keyword == "ν" {
			opening = "(ν"
		}
	}
	p.text(opening)
	p.node(n.Name, levelAny)
	if n.Type != nil {
		p.text(": ")
		p.node(n.Type, levelAny)
	}
	p.text(closing)
}

// composition prints a chain of "||": on one line, or each process on its own, except that
// buffers, being short, fill theirs.
func (p *printer) composition(n *Par) {
	p.group()
	p.node(n.Left, levelOp)
	for {
		next, level := n.Right, levelAny
		rest, chained := next.(*Par)
		if chained {
			next, level = rest.Left, levelOp
		}
		_, afterBuffer := n.Left.(*Buffer)
		_, isBuffer := next.(*Buffer)
		fill := afterBuffer && isBuffer
		if fill {
			p.group()
		}
		bars := cmp.Or(n.Spelling, "||")
		p.breakBefore(next, gap{flat: " ", lead: bars, blank: true})
		p.text(bars, " ")
		if chained {
			p.enter(rest)
		}
		p.node(next, level)
		if fill {
			p.endGroup()
		}
		if !chained {
			return
		}
		n = rest
	}
}
