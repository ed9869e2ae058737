package check

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/syntax"
)

// ancestors returns the nodes around n, innermost first. Each search may cross the whole
// declaration, so after many it returns nil, and advice that needs it is left out.
func (c *reporter) ancestors(n syntax.Node) (path []syntax.Node) {
	const most = 100
	c.memory.searches++
	if c.memory.searches > most {
		return nil
	}
	found, at := false, n.Pos()
	c.inspect(c.Decl, func(around syntax.Node) bool {
		found = found || around == n
		inside := !found && around.Pos().Contains(at)
		if inside {
			path = append(path, around)
		}
		return inside
	})
	slices.Reverse(path)
	return path
}

// parent returns the node around n, or nil.
func (c *reporter) parent(n syntax.Node) syntax.Node {
	if path := c.ancestors(n); len(path) > 0 {
		return path[0]
	}
	return nil
}

// insertion adds text at an offset in m.
func (m *member) insertion(at int, text string) syntax.Edit {
	return syntax.Edit{Span: m.Place(syntax.Span{Start: at, End: at}), Text: text}
}

func (m *member) parenthesize(start, end int) []syntax.Edit {
	return []syntax.Edit{m.insertion(start, "("), m.insertion(end, ")")}
}

// apart returns text, with a space if it would run into a word that starts at the offset in m.
func (m *member) apart(text string, next int) string {
	if r, _ := utf8.DecodeRuneInString(slice(m.Text, next, len(m.Text))); unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' {
		return text + " "
	}
	return text
}

// unusedName returns a name like stem that can neither capture nor hide one in the member.
func (c *reporter) unusedName(stem string) string {
	if c.memory.names == nil {
		c.memory.names = map[string]bool{}
		c.inspect(c.Decl, func(n syntax.Node) bool {
			switch n.(type) {
			case *syntax.Var, *syntax.PatVar, *syntax.Ident:
				c.memory.names[c.source(n)] = true
			}
			return true
		})
	}
	for c.memory.names[stem] {
		stem += "'"
	}
	return stem
}

// lineBefore returns what stands before an offset in m on its line, as far back as anyone would indent.
func (m *member) lineBefore(at int) string {
	const widest = 400
	text := slice(m.Text, max(at-widest, 0), at)
	return text[strings.LastIndexAny(text, "\r\n")+1:]
}

func (m *member) startsLine(at int) bool { return strings.TrimLeft(m.lineBefore(at), " \t") == "" }

func (m *member) column(at int) (column int) {
	const tabStop = 8
	for _, r := range m.lineBefore(at) {
		column++
		if r == '\t' {
			column += (tabStop - column%tabStop) % tabStop
		}
	}
	return column
}

// separatorBefore returns what to put after a new step that goes in front of the offset in m.
func (m *member) separatorBefore(at int) string {
	switch {
	case !m.startsLine(at):
		return " "
	case strings.Contains(m.Text, "\r\n"):
		return "\r\n" + m.lineBefore(at)
	}
	return "\n" + m.lineBefore(at)
}

// asAtom returns the text of n, in parentheses unless it can be an operand of anything.
func (m *member) asAtom(n syntax.Node, otherwise string) string {
	text := wording.Brief(m.source(n), "")
	atom := true
	switch n := n.(type) {
	case *syntax.Let, *syntax.Seq, *syntax.If, *syntax.Fun, *syntax.Rec, *syntax.Binary, *syntax.Negate:
		atom = false
	case *syntax.Int:
		atom = n.Value >= 0
	case *syntax.Prim:
		atom = len(n.Args) == 0
	case *syntax.Apply:
		atom = n.Style != syntax.Spaced
	}
	switch {
	case text == "":
		return otherwise
	case atom:
		return text
	}
	return "(" + text + ")"
}

// lastStep returns the expression that gives a run of "let" and ";" its value.
func lastStep(e syntax.Expr) syntax.Expr {
	for {
		switch link := syntax.Unparen(e).(type) {
		case *syntax.Let:
			e = link.Body
		case *syntax.Seq:
			e = link.Rest
		default:
			return link
		}
	}
}

func (m *member) hasComment(within syntax.Span) bool {
	next, _ := slices.BinarySearchFunc(m.Comments, within.Start, func(s syntax.Span, start int) int { return s.Start - start })
	return next < len(m.Comments) && m.Comments[next].Start < within.End
}
