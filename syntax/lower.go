package syntax

import "github.com/metaphor/metaphor/syntax/internal/cst"

// A lowerer builds our tree from a concrete one that has no errors. A token that a repair
// inserted is empty, and becomes a [Bad] node or an [Ident] without a name.
type lowerer struct {
	text   string
	nodes  []cst.Node
	report func(Diagnostic)

	// The commonest nodes:
	lets     batch[Let]
	binaries batch[Binary]
	vars     batch[Var]
	patVars  batch[PatVar]
	ints     batch[Int]
}

// A batch is nodes that were allocated together, which halves the time to lower a long declaration.
type batch[N any] []N

// add returns a copy of n. Batches are so small beside the declaration that little of them goes unused.
func (b *batch[N]) add(l *lowerer, n N) *N {
	if len(*b) == 0 {
		*b = make([]N, min(1+len(l.nodes)/512, 128))
	}
	added := &(*b)[0]
	*added, *b = n, (*b)[1:]
	return added
}

// A ref is the index of a concrete node.
type ref int

func (l *lowerer) kind(n ref) string { return words[l.nodes[n].Symbol] }

func (l *lowerer) span(n ref) Span { return Span{int(l.nodes[n].Start), int(l.nodes[n].End)} }

func (l *lowerer) source(n ref) string { return l.text[l.nodes[n].Start:l.nodes[n].End] }

// spelling returns a fixed token as it was written.
func (l *lowerer) spelling(n ref) string { return cst.Names[l.nodes[n].Symbol] }

func (l *lowerer) ident(n ref) *Ident { return &Ident{l.span(n), l.source(n)} }

func (l *lowerer) unknown(n ref) string { return "syntax: no lowering for " + l.kind(n) }

// A cursor reads the children of a node from left to right.
type cursor struct {
	l       *lowerer
	at, end ref
}

func (l *lowerer) children(n ref) cursor { return cursor{l, n + 1, n + ref(l.nodes[n].Size)} }

func (c *cursor) more() bool { return c.at < c.end }

func (c *cursor) next() ref {
	n := c.at
	c.at += ref(c.l.nodes[n].Size)
	return n
}

// after skips a token, and returns the child that follows it.
func (c *cursor) after() ref {
	c.next()
	return c.next()
}

func (c *cursor) sees(kind string) bool { return c.more() && c.l.kind(c.at) == kind }

// skip moves past the next child if it is of this kind.
func (c *cursor) skip(kind string) bool {
	found := c.sees(kind)
	if found {
		c.next()
	}
	return found
}

// items lowers the remaining children other than brackets and separators.
func items[T any](c cursor, lower func(ref) T) (all []T) {
	for c.more() {
		switch n := c.next(); c.l.kind(n) {
		case "(", ")", "[", "]", "{", "}", "⟨", "⟩", ",", "|", "::":
		default:
			all = append(all, lower(n))
		}
	}
	return all
}

func join(first, last Node) Span { return Span{first.Pos().Start, last.Pos().End} }

func (l *lowerer) decl(n ref) Decl {
	c, span := l.children(n), l.span(n)
	if l.kind(n) == "config" {
		return &Config{span, l.process(c.after())}
	}
	if l.kind(n) == "imports" {
		return &Imports{span, items(c, l.importLine)}
	}
	name := l.ident(c.after())
	if l.kind(n) == "definition" {
		return l.def(span, name, c)
	}
	var params []*Ident
	if c.sees("type_parameters") {
		params = items(l.children(c.next()), l.ident)
	}
	sign := l.spelling(c.next())
	switch l.kind(n) {
	case "alias_declaration":
		return &Alias{span, name, params, sign, l.typ(c.next())}
	case "type_declaration":
		if c.sees("protocol_step") || c.sees("tight_step") || c.sees("protocol_choice") {
			return l.declaredLabels(&TypeDecl{Span: span, Name: name, Params: params, Sign: sign, Protocol: l.typ(c.next())})
		}
		return &TypeDecl{span, name, params, sign, items(c, l.variant), c.sees("⟨"), nil}
	}
	panic(l.unknown(n))
}

func (l *lowerer) def(span Span, name *Ident, c cursor) *Def {
	def := &Def{Span: span, Name: name}
	for c.sees("tuple_pattern") {
		def.Params = append(def.Params, l.argumentPattern(c.next()))
	}
	if c.skip(":") {
		def.Result = l.typ(c.next())
	}
	if c.skip("receives") {
		def.Receives = l.typ(c.next())
	}
	def.Sign = l.spelling(c.next())
	def.Body = l.expr(c.next())
	return def
}

func (l *lowerer) variant(n ref) *Variant {
	c := l.children(n)
	name := l.ident(c.next())
	c.skip(":")
	return &Variant{l.span(n), name, items(c, l.typ)}
}

func (l *lowerer) process(n ref) Process {
	c, span := l.children(n), l.span(n)
	switch l.kind(n) {
	case "composition", "restricted_process":
		return l.composition(c, span.End)
	case "parenthesized_process":
		return &Group{span, l.process(c.after())}
	case "buffer_process":
		buffer := &Buffer{Span: span, Closed: c.skip("closed")}
		if buffer.Name = l.ident(c.after()); c.skip("(") {
			buffer.Capacity = l.expr(c.next())
			c.next()
		}
		buffer.Values = items(l.children(c.next()), l.expr)
		return buffer
	case "thread_process":
		main := l.kind(c.next()) == "main"
		return &Thread{span, main, l.expr(c.after())}
	case "actor_process":
		actor := &Actor{Span: span, Main: l.kind(c.next()) == "main"}
		actor.Name = l.ident(c.next())
		actor.Body = l.expr(c.after())
		if c.skip("}"); c.more() {
			actor.Values = append([]Expr{}, items(l.children(c.next()), l.expr)...)
		}
		return actor
	}
	panic(l.unknown(n))
}

func (l *lowerer) composition(c cursor, end int) (whole Process) {
	for rest := &whole; ; {
		n := c.next()
		span := Span{l.span(n).Start, end}
		switch {
		case l.kind(n) == "restriction", l.kind(n) == "binder":
			parts := l.children(n)
			link := &New{Span: span, Tight: parts.skip("(")}
			link.Keyword = l.spelling(parts.next())
			if link.Name = l.ident(parts.next()); parts.skip(":") {
				link.Type = l.typ(parts.next())
			}
			*rest, rest = link, &link.Body
		case c.more():
			link := &Par{Span: span, Left: l.process(n), Spelling: l.spelling(c.next())}
			*rest, rest = link, &link.Right
		default:
			*rest = l.process(n)
			return whole
		}
	}
}
