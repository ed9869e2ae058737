package golang

import (
	"strings"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

// breakConstraints breaks up what Go's tools would take for a build constraint, wherever in a comment it is.
var breakConstraints = strings.NewReplacer("+build", "+ build", "go:build", "go: build")

// commentText always has a space after the slashes, which no directive has.
func commentText(c code.Comment) string {
	return strings.TrimRight("// "+breakConstraints.Replace(strings.TrimPrefix(c.Text, " ")), " ")
}

// comment adds comments. One that followed code in the source joins the last statement's line.
func (b *block) comment(comments []code.Comment) {
	for _, c := range comments {
		last := len(b.lines) - 1
		if c.Trailing && last >= 0 && isLineEnd(b.lines[last]) {
			b.lines[last] = " " + commentText(c) + "\n"
			continue
		}
		b.lines = append(b.lines, commentText(c)+"\n")
		if c.Apart {
			b.lines = append(b.lines, "\n\n")
		}
	}
}

func isLineEnd(t text) bool {
	s, _ := t.(string)
	return s == "\n"
}

// renamedIn returns the comments above a declaration. If they start with a def's name, they get the one that it has in Go.
func (w *writer) renamedIn(comments []code.Comment, decl syntax.Decl) []code.Comment {
	def, ok := decl.(*syntax.Def)
	if !ok || def.Name.Name == "main" {
		return comments
	}
	for i, c := range comments {
		rest, found := strings.CutPrefix(c.Text, " "+def.Name.Name+" ")
		if found && (i == 0 || comments[i-1].Apart) {
			comments[i].Text = " " + w.valueNames[def.Name.Name] + " " + rest
		}
	}
	return comments
}

// commentsAbove adds the comments that come before n.
func (w *writer) commentsAbove(b *block, n syntax.Node) {
	b.comment(w.comments.Before(n.Pos().Start))
}

// commentsBeside adds the comments that are inside n, or follow it on its last line.
func (w *writer) commentsBeside(b *block, n syntax.Node) {
	end := n.Pos().End
	if len(w.item.Comments) == 0 || end <= 0 || end > len(w.item.Text) {
		return
	}
	rest := strings.TrimLeft(strings.TrimPrefix(strings.TrimLeft(w.item.Text[end:], " \t;)"), "in"), " \t")
	if strings.HasPrefix(rest, "//") {
		end = len(w.item.Text) - len(rest) + 1
	}
	b.comment(w.comments.Before(end))
}
