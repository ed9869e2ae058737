package printer

import (
	"strings"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/chars"
)

// This file holds what the printer takes from the source text rather than from the tree: comments,
// line breaks, and the spelling of literals. The spans of a translated tree are only near the
// truth, so nothing here may rely on what the text holds at an offset.
//
// A comment is printed at the first place to break that follows it, which makes that place break.
// Formatting again finds it at the same place, and so changes nothing.

// nowhere is the offset of something that is not in the source.
const nowhere = -1

// written returns the source text of n, or "".
func (p *printer) written(n ast.Node) string {
	if span := n.Pos(); 0 <= span.Start && span.Start < span.End && span.End <= len(p.source) {
		return p.source[span.Start:span.End]
	}
	return ""
}

// start returns where n starts in the source. A new node starts where its first old part does.
func (p *printer) start(n ast.Node) int {
	if p.written(n) != "" {
		return n.Pos().Start
	}
	at := nowhere
	budget := 16 // of nodes to look at, or a deep new tree would take quadratic time
	if f, ok := n.(*field); ok {
		n = f.value
	}
	if p.source != "" && n != nil {
		ast.Inspect(n, func(part ast.Node) bool {
			budget--
			if at == nowhere && p.written(part) != "" {
				at = part.Pos().Start
			}
			return at == nowhere && budget > 0
		})
	}
	return at
}

// nextToken returns the first offset from at on that is in neither white space nor a comment.
func (p *printer) nextToken(at int) int {
	for {
		rest := strings.TrimLeftFunc(p.source[at:], chars.IsSpace)
		at = len(p.source) - len(rest)
		if !strings.HasPrefix(rest, "//") {
			return at
		}
		at = chars.LineEnd(p.source, at)
	}
}

// tokenAfter returns the offset of token if that is what follows n.
func (p *printer) tokenAfter(n ast.Node, token string) int {
	if p.written(n) != "" {
		if at := p.nextToken(n.Pos().End); strings.HasPrefix(p.source[at:], token) {
			return at
		}
	}
	return nowhere
}

// lineEndsBefore counts the line ends in the white space before an offset or, if there are none,
// before the lead token that stands there.
func (p *printer) lineEndsBefore(at int, lead string) int {
	before := strings.TrimRightFunc(p.source[:at], chars.IsSpace)
	count := chars.LineBreaks(p.source[len(before):at])
	if count == 0 && lead != "" && strings.HasSuffix(before, lead) {
		return p.lineEndsBefore(len(before)-len(lead), "")
	}
	return count
}

func (p *printer) hasComment(before int) bool {
	return len(p.comments) > 0 && p.comments[0].Start < before
}

func (p *printer) takeComments(before int) []ast.Span {
	all := p.comments
	for p.hasComment(before) {
		p.comments = p.comments[1:]
	}
	return all[:len(all)-len(p.comments)]
}

func (p *printer) commentText(comment ast.Span) string {
	return strings.TrimRightFunc(p.source[comment.Start:comment.End], chars.IsSpace)
}

// printComments prints the comments before an offset, and reports whether there were any.
// If so, a hard break must follow.
func (p *printer) printComments(before int, keepBlank bool) bool {
	comments := p.takeComments(before)
	for i, comment := range comments {
		if ends := p.lineEndsBefore(comment.Start, ""); i == 0 && ends == 0 {
			p.zeroWidth(" ")
		} else {
			p.hardBreak(ends > 1 && (keepBlank || i > 0))
		}
		p.zeroWidth(p.commentText(comment))
	}
	return len(comments) > 0
}

// lastComments prints the comments that are left when a declaration ends, and reports whether
// any took a line of its own.
func (p *printer) lastComments() bool {
	ownLine := len(p.comments) > 1 || len(p.comments) == 1 && p.lineEndsBefore(p.comments[0].Start, "") > 0
	p.indent(2)
	p.printComments(len(p.source), true)
	p.endIndent()
	return ownLine
}

// A gap is a kind of place to break.
type gap struct {
	flat  string // what it reads as on one line
	lead  string // the token that begins the new line, if it is not part of the next node
	blank bool   // whether a blank line is kept there
}

var (
	tightGap = gap{}
	spaceGap = gap{flat: " "}
	itemGap  = gap{flat: " ", blank: true}
)

// mustBreak reports whether a comment, or the person's own line break, comes before an offset.
// Of the nodes that share a start, only the first can have one.
func (p *printer) mustBreak(at int, lead string) bool {
	return p.hasComment(at) || at > p.seen && p.lineEndsBefore(at, lead) > 0
}

// breakAt adds a place to break before the token that is at an offset in the source.
func (p *printer) breakAt(at int, g gap) {
	if p.mustBreak(at, g.lead) {
		commented := p.printComments(at, g.blank)
		p.hardBreak((g.blank || commented) && at > p.seen && p.lineEndsBefore(at, g.lead) > 1)
	} else {
		p.softBreak(g.flat)
	}
	p.seen = max(p.seen, at)
}

func (p *printer) breakBefore(n ast.Node, g gap) { p.breakAt(p.start(n), g) }

// closeAt ends an indent and adds a place to break before the closing token at an offset.
// Comments there belong with what is indented.
func (p *printer) closeAt(at int, flat string) {
	commented := p.printComments(at, true)
	p.endIndent()
	if commented {
		p.hardBreak(false)
	} else {
		p.softBreak(flat)
	}
}

// isSpacedNewCh reports whether the person wrote "newCh n", and not "newCh(n)".
func (p *printer) isSpacedNewCh(n *ast.Prim) bool {
	rest, found := strings.CutPrefix(p.written(n), "newCh")
	return n.Op == ast.NewChOf && found && rest != "" && rest[0] != '('
}
