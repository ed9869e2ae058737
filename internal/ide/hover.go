package ide

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/source"
	"github.com/metaphor/metaphor/internal/types"
	"github.com/metaphor/metaphor/syntax"
)

// Hover describes the name, expression, pattern or type at offset. It returns nil if there is none.
func Hover(r *check.Result, offset int) (Markup, syntax.Span) {
	c := cursorAt(r.File, offset)
	if _, inComment := c.comment(); inComment || c.node() == nil || c.inBlank() {
		return nil, syntax.Span{}
	}
	h := hover{r: r, cursor: c, facts: r.Facts(c.index)}
	n := c.node()
	if s, ok := symbolAt(r, c); ok {
		return h.symbol(s, n), c.spanOf(n)
	}
	switch n := n.(type) {
	case *syntax.Prim:
		return h.primitive(n, n.Op, primitives[n.Op].does), c.spanOf(n)
	case *syntax.Select:
		return h.primitive(n, syntax.Receive, selectDoes), c.spanOf(n)
	case *syntax.Hole:
		return h.typed(n, h.facts.Expected(n)), c.spanOf(n)
	case *syntax.Bad:
	case syntax.Expr, syntax.Pattern:
		return h.typed(n, h.facts.TypeOf(n)), c.spanOf(n)
	case *syntax.TypeArrow:
		return h.arrow(n), c.spanOf(n)
	case *syntax.Def, *syntax.TypeDecl, *syntax.Alias:
		if declared := r.Declared(c.index); len(declared) > 0 {
			return h.symbol(declared[0], declared[0].Node), c.spanOf(n)
		}
	}
	return nil, syntax.Span{}
}

// inBlank reports whether the cursor has white space on both sides, outside a string.
func (c cursor) inBlank() bool {
	_, inString := c.node().(*syntax.String)
	return !inString && strings.TrimSpace(c.Text[max(c.at-1, 0):min(c.at+1, len(c.Text))]) == ""
}

type hover struct {
	cursor
	r     *check.Result
	facts *check.Facts
}

// actor returns the mailbox and R of the actor that runs the innermost expression at the cursor.
// In the head of a function or of main, that is its body.
func (h hover) actor() (mailbox, result *types.Type) {
	for n := range h.around() {
		switch n := n.(type) {
		case *syntax.Fun:
			if n != h.node() {
				return h.facts.Actor(n.Body)
			}
			return h.facts.Actor(n)
		case *syntax.Def:
			if len(n.Params) > 0 || n.Name.Name == "main" {
				return h.facts.Actor(n.Body)
			}
		case *syntax.Actor:
			return h.facts.Actor(n.Body)
		case syntax.Expr:
			if mailbox, result = h.facts.Actor(n); mailbox != nil {
				return mailbox, result
			}
		}
	}
	return nil, nil
}

// mailbox says what the actor that runs here receives.
func (h hover) mailbox(p *types.Printer) string {
	mailbox, result := h.actor()
	if invalid(mailbox) {
		return ""
	}
	line := "Mailbox here: `" + p.String(mailbox) + "`"
	if mailbox.Kind == types.Var {
		line += " (any type)"
	}
	if !vague(result) && result.Kind != types.Unit {
		line += ", in an actor that ends with `" + p.String(result) + "`"
	}
	return line
}

func (h hover) symbol(s check.Symbol, n syntax.Node) Markup {
	var m Markup
	switch s.Kind {
	case check.TypeName, check.Alias:
		return append(m.with(code, h.declaration(s)), documentation(h.r, s)...)
	case check.TypeVariable:
		return m.with(code, s.Name).with(prose, h.typeVariable(s))
	}
	here := h.facts.TypeOf(n)
	if here == nil {
		here = s.Type
	}
	if here == nil {
		return nil
	}
	p := printerIn(h.r, h.index, here)
	if s.Kind == check.Local || s.Type == nil {
		m = m.with(code, s.Name+" : "+p.String(here))
	} else {
		m = m.with(code, s.Name+" : "+spell(s.Type))
		if n != s.Node && !invalid(here) && spell(here) != spell(s.Type) {
			m = m.with(prose, "Type here: `"+p.String(here)+"`")
		}
	}
	return append(m, documentation(h.r, s)...).with(prose, h.mailbox(p))
}

// declaration returns the beginning of the declaration of a type, as it is written.
func (h hover) declaration(s check.Symbol) string {
	const mostLines, mostBytes = 24, 2000
	decl := declarationOf(h.r, s)
	if decl == nil {
		return "type " + spell(s.Type)
	}
	whole := h.r.File.Items[s.Item].Text[decl.Pos().Start:decl.Pos().End]
	text := source.WithLineEnds(strings.ToValidUTF8(whole[:min(len(whole), mostBytes)], ""), "\n")
	if lines := strings.Split(text, "\n"); len(lines) > mostLines || len(whole) > mostBytes {
		return strings.Join(lines[:min(len(lines), mostLines)], "\n") + "\n  …"
	}
	return text
}

func (h hover) typeVariable(s check.Symbol) string {
	_, inDef := h.Decl.(*syntax.Def)
	switch first, _ := utf8.DecodeRuneInString(s.Name); {
	case unicode.IsUpper(first):
		return "Stands for the whole `mu` type that binds it."
	case inDef:
		return "A type variable. The definition must work whatever type it is."
	}
	return "A type parameter."
}

func (h hover) typed(n syntax.Node, t *types.Type) Markup {
	if invalid(t) {
		return nil
	}
	p := printerIn(h.r, h.index, t)
	return Markup{}.with(code, excerpt(h.Text, n, 40)+" : "+p.String(t)).with(prose, h.mailbox(p))
}

func (h hover) arrow(n *syntax.TypeArrow) Markup {
	t := h.facts.TypeOf(n)
	if t == nil || t.Kind != types.Func {
		return nil
	}
	p := printerIn(h.r, h.index, t)
	m := Markup{}.with(code, p.String(t))
	if mailbox, _ := t.Effects(); !invalid(mailbox) && showsMailbox(p, t) {
		return m.with(prose, "A function that only an actor with mailbox `"+p.String(mailbox)+"` can call.")
	}
	return m
}

func (h hover) primitive(n syntax.Expr, op syntax.Op, does string) Markup {
	t := h.facts.TypeOf(n)
	if !belongs(op, h.r.File.Calculus) {
		return Markup{}.with(prose, does).with(prose, "`"+op.String()+"` belongs to the other calculus.")
	} else if t == nil {
		return Markup{}.with(prose, does)
	}
	rule := ruleFor(h.facts, h.Text, n)
	p := printerIn(h.r, h.index, rule.types()...)
	return Markup{}.with(code, excerpt(h.Text, n, 40)+" : "+p.String(t)).
		with(prose, does).with(prose, h.mailbox(p)).with(figure, rule.draw(p))
}

// excerpt returns n's text, or its first few bytes and "…".
func excerpt(text string, n syntax.Node, bytes int) string {
	if short, ok := shortText(text, n, bytes); ok {
		return short
	}
	start := text[n.Pos().Start:min(n.Pos().End, n.Pos().Start+bytes)]
	if end := strings.IndexAny(start, "\r\n"); end >= 0 {
		start = start[:end]
	}
	// Stopping at a token keeps out a comment or half a string, which would swallow the type.
	tokens, end := tokensOf(start).tokens, 0
	for i, t := range tokens {
		if t.Kind == syntax.InvalidToken || i == len(tokens)-1 && t.End == bytes {
			break
		}
		end = t.End
	}
	return strings.TrimSpace(start[:end] + " …")
}

// shortText returns n's text if it is on one line and has at most that many bytes.
func shortText(text string, n syntax.Node, bytes int) (string, bool) {
	whole := text[n.Pos().Start:n.Pos().End]
	return whole, whole != "" && len(whole) <= bytes && !strings.ContainsAny(whole, "\r\n")
}
