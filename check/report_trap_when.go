package check

import (
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// findShortWhen notes a "when" whose next statement is laid out as if it belonged to it.
func (c *reporter) findShortWhen(e *syntax.Seq) {
	if syntax.IsWhen(e.First) && c.isIndentedUnder(e.First, e.Rest) {
		c.seen.shortWhens = append(c.seen.shortWhens, c.at(e))
	}
}

func (c *reporter) isIndentedUnder(when, next syntax.Node) bool {
	start := next.Pos().Start
	return c.between(when, next) != "" && c.startsLine(start) && c.column(start) > c.column(when.Pos().Start)
}

func (c *reporter) shortWhen(e *syntax.Seq) {
	when := e.First.(*syntax.If)
	d := c.problem(e.Rest, codeShortWhen, "this is not part of the `when`, so it runs whatever the condition is")
	if next, ok := e.Rest.(*syntax.Seq); ok {
		d.Span = c.Place(next.First)
	}
	d.Span = c.firstLine(d.Span)
	d.Warning = true
	d.Label = "this always runs"
	d.Help = "a `when` ends at the first `;`. Put several steps in parentheses, `when … then (a; b)`, or else indent this less"
	c.relate(&d, c.keyword(when, "when"), "this `when` has ended")
	if last := c.lastIndented(when, e.Rest); last != nil {
		edits := c.parenthesize(when.Then.Pos().Start, last.Pos().End)
		head := strings.TrimRight(c.between(when.Cond, when.Then), " \t\r\n")
		if strings.TrimSpace(head) == "then" && c.startsLine(when.Then.Pos().Start) {
			edits[0] = c.insertion(when.Cond.Pos().End+len(head), " (")
		}
		d.Fixes = []syntax.Fix{{Title: "Make it part of the `when`, with parentheses", Edits: edits}}
	}
	c.add(d)
}

// lastIndented returns the last of the steps that are indented under a "when". It returns nil if they
// cannot be put in parentheses: one binds a name, gives the run its value, or has a value of its own.
func (c *reporter) lastIndented(when *syntax.If, rest syntax.Expr) (last syntax.Expr) {
	for !c.startsLine(rest.Pos().Start) || c.isIndentedUnder(when, rest) {
		link, ok := rest.(*syntax.Seq)
		if !ok {
			return nil
		}
		last = link.First
		rest = link.Rest
	}
	for _, discarded := range c.seen.discarded {
		if discarded.node.(*syntax.Seq).First == last && !c.agree(discarded.typ, unitTerm) {
			return nil
		}
	}
	return last
}
