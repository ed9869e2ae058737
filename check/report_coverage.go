package check

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/internal/coverage"
	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/syntax"
)

func (c *reporter) missingCase(e *syntax.Case, missing []*coverage.Pattern) {
	d := c.problem(syntax.Span{Start: e.Start, End: e.Subject.Pos().End},
		codeMissingCase, "this `case` has no arm for %s", listValues(missing))
	d.Label = "not every value is matched"
	d.Help = "add the missing arms, or end with `| _ -> …`"
	if missing[0] == coverage.Anything {
		d.Message = "every arm of this `case` has a guard, and all may be false"
	}
	if slices.ContainsFunc(e.Arms, func(arm *syntax.Arm) bool { return arm.Guard != nil }) {
		d.Help += ".\nAn arm with a guard does not count, since the guard may be false"
	}
	if isPrim(e.Subject, syntax.Receive) {
		d.Help += ".\nTo leave other messages in the mailbox, use a selective `receive { … }`"
	}
	d.Fixes = []syntax.Fix{{Title: "Add the missing arms", Edits: []syntax.Edit{c.missingArms(e, missing)}}}
	c.add(d)
}

func (c *reporter) unreachable(p syntax.Pattern, noun string, catchAll syntax.Pattern) {
	d := c.problem(p, codeUnreachableArm, "this %s is never reached", noun)
	d.Warning = true
	d.Label = "the arms above match all of its values"
	d.Help = "remove it, or move it above them"
	if noun != "arm" {
		d.Label = "the patterns before it match all of its values"
		d.Help = "remove it, or move it before them"
	}
	if catchAll != nil {
		d.Related = append(d.Related, c.see(catchAll, "this matches every value"))
		if v, ok := syntax.Unparen(catchAll).(*syntax.PatVar); ok {
			d.Help = "a lower-case name in a pattern binds anything; it is not compared with another `" + v.Name + "`.\n" +
				"A constructor starts with a capital letter"
		}
	}
	c.add(d)
}

func listValues(values []*coverage.Pattern) string {
	const most = 5
	var quoted []string
	for _, value := range values[:min(len(values), most)] {
		quoted = append(quoted, "`"+value.Spell(true)+"`")
	}
	if len(values) > most || slices.ContainsFunc(values, (*coverage.Pattern).HasExample) {
		return strings.Join(quoted, ", ") + " and others"
	}
	return wording.JoinWith(quoted, "or")
}

// missingArms returns the edit that adds arms, laid out as the last one is.
func (c *reporter) missingArms(e *syntax.Case, missing []*coverage.Pattern) syntax.Edit {
	var arms []string
	for _, value := range missing {
		arms = append(arms, "| "+value.Spell(false)+" -> ?")
	}
	if len(missing) == coverage.MostMissing {
		arms = append(arms, "| _ -> ?")
	}
	last := e.Arms[len(e.Arms)-1]
	gap := slice(c.Text, last.End, e.End)
	end := strings.LastIndexAny(gap, "\r\n")
	if end < 0 {
		return syntax.Edit{Span: after(c.Place(last)), Text: " " + strings.Join(arms, " ")}
	}
	newline := gap[end : end+1]
	if strings.HasSuffix(gap[:end+1], "\r\n") {
		newline = "\r\n"
	}
	line := c.Text[strings.LastIndexAny(slice(c.Text, 0, last.Start), "\r\n")+1:]
	indent := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	return c.insertion(last.End+end+1, indent+strings.Join(arms, newline+indent)+newline)
}

// refutable reports a pattern of "let", "as", "fun" or "def" that can fail.
func (c *reporter) refutable(p syntax.Pattern, missing []*coverage.Pattern, in syntax.Node) {
	d := c.problem(p, codeMissingCase, "this pattern must not fail, but it does not match %s", listValues(missing))
	d.Label = "not every value is matched"
	d.Help = "name the parameter, and take it apart with `case`, with an arm for each case"
	if _, ok := in.(*syntax.Offer); ok {
		d.Help = "a `take` gets the oldest value, whatever it is; it cannot pick one by its form.\n" +
			"Name it, and take it apart in the arm: `as x -> case x { … }`"
	}
	if let, ok := in.(*syntax.Let); ok {
		d.Help = "use `case`, with an arm for each case"
		if isPrim(let.Value, syntax.Receive) {
			d.Help += ",\nor wait for this message alone: `receive { " + wording.Brief(c.source(p), "…") + " -> … }`"
		}
	}
	c.add(d)
}
