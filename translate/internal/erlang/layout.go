package erlang

import (
	"strings"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

// A block is a body: expressions with commas between them.
type block struct {
	lines    []*code.Doc
	comments *code.Doc // for the next line
}

func (b *block) add(parts ...any) {
	b.lines = append(b.lines, code.Cat(b.comments, code.Cat(parts...)))
	b.comments = nil
}

// bind adds a match. What has several lines starts on the next.
func (b *block) bind(pattern, value *code.Doc) {
	if value.HasLines() {
		b.add(pattern, " =", code.Indent(code.Line, value))
	} else {
		b.add(pattern, " = ", value)
	}
}

func (b *block) doc() *code.Doc { return code.Join(b.lines, ",", code.Line) }

func bracketed(open string, items []*code.Doc, closing string) *code.Doc {
	if len(items) == 0 {
		return code.Cat(open, closing)
	}
	return code.Group(open, code.Indent(code.Soft(""), code.Join(items, ",", code.Soft(" "))), code.Soft(""), closing)
}

func word(text string) *code.Doc { return code.Cat(text) }

func tuple(items ...*code.Doc) *code.Doc { return bracketed("{", items, "}") }

func tagged(tag string, fields ...*code.Doc) *code.Doc {
	if len(fields) == 0 {
		return code.Cat(tag)
	}
	return tuple(append([]*code.Doc{code.Cat(tag)}, fields...)...)
}

// pairs nests a tuple to the right, since a polymorphic function may take any tuple for a pair.
func pairs(items []*code.Doc) *code.Doc {
	if len(items) == 0 {
		return code.Cat("ok")
	}
	rest := items[len(items)-1]
	for i := len(items) - 2; i >= 0; i-- {
		rest = tuple(items[i], rest)
	}
	return rest
}

// flatTuple is for a tuple that is taken apart on the spot.
func flatTuple(items []*code.Doc) *code.Doc {
	if len(items) == 1 {
		return items[0]
	}
	return tuple(items...)
}

// consList is a list whose last item is its tail.
func consList(items []*code.Doc) *code.Doc {
	last := len(items) - 1
	heads := code.Join(items[:last], ",", code.Soft(" "))
	return bracketed("[", []*code.Doc{code.Cat(heads, code.Soft(" "), "| ", items[last])}, "]")
}

func call(name string, args ...*code.Doc) *code.Doc { return bracketed(name+"(", args, ")") }

func clause(head, body *code.Doc) *code.Doc {
	return code.Group(head, " ->", code.Indent(code.Soft(" "), body))
}

func clauseLines(clauses []*code.Doc) *code.Doc {
	if len(clauses) == 0 {
		return nil
	}
	return code.Indent(code.Line, code.Join(clauses, ";", code.Line))
}

func caseOf(subject *code.Doc, clauses ...*code.Doc) *code.Doc {
	return code.Cat("case ", subject, " of", clauseLines(clauses), code.Line, "end")
}

func fun(head, body *code.Doc) *code.Doc {
	return code.Group("fun", head, " ->", code.Indent(code.Soft(" "), body), code.Soft(" "), "end")
}

// commentLines always has a space after the percent signs, so that escript finds no flags there.
func commentLines(comments []code.Comment) *code.Doc {
	var lines []*code.Doc
	for _, c := range comments {
		lines = append(lines, code.Cat(strings.TrimRight("%% "+strings.TrimPrefix(c.Text, " "), " "), code.Line))
		if c.Apart && !c.Trailing {
			lines = append(lines, code.Line)
		}
	}
	return code.Cat(lines)
}

// commentsAbove takes the comments that come before n, or end the line on which it starts.
func (w *writer) commentsAbove(n syntax.Node) *code.Doc {
	const longLine = 200
	start, text := n.Pos().Start, w.item.Text
	if start <= 0 || start >= len(text) {
		return nil
	}
	line, _, _ := strings.Cut(text[start:min(len(text), start+longLine)], "\n")
	return commentLines(w.comments.Before(start + len(line)))
}
