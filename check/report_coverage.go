package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

func (c *reporter) missingCase(e *syntax.Case, missing []*shape) {
	d := c.problem(syntax.Span{Start: e.Start, End: e.Subject.Pos().End}, codeMissingCase, "this `case` has no arm for %s", listValues(missing))
	d.Label = "not every value is matched"
	d.Help = "add the missing arms, or end with `| _ -> …`"
	if missing[0] == anything {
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

func listValues(values []*shape) string {
	const most = 5
	var quoted []string
	for _, value := range values[:min(len(values), most)] {
		quoted = append(quoted, "`"+value.spell(true)+"`")
	}
	if len(values) > most || slices.ContainsFunc(values, (*shape).hasExample) {
		return strings.Join(quoted, ", ") + " and others"
	}
	return joinWith(quoted, "or")
}

// missingArms returns the edit that adds arms, laid out as the last one is.
func (c *reporter) missingArms(e *syntax.Case, missing []*shape) syntax.Edit {
	var arms []string
	for _, value := range missing {
		arms = append(arms, "| "+value.spell(false)+" -> ?")
	}
	if len(missing) == mostMissing {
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

func (s *shape) constructorName() string { return s.family.data.constructors[s.tag].name }

func (s *shape) hasExample() bool {
	return s.example || slices.ContainsFunc(s.parts, (*shape).hasExample)
}

// spell writes s as a pattern. Parts beyond a depth that anyone would read become "_".
func (s *shape) spell(examples bool) string {
	parts := 0
	var build func(s *shape) syntax.Pattern
	spread := func(s *shape, least int) syntax.Pattern {
		var items []syntax.Pattern
		for ; s.family == pairs && parts < 40; s = s.parts[1] {
			items = append(items, build(s.parts[0]))
		}
		for items = append(items, build(s)); s == anything && len(items) < least; {
			items = append(items, &syntax.PatWild{})
		}
		if len(items) == 1 {
			return items[0]
		}
		return &syntax.PatTuple{Items: items}
	}
	build = func(s *shape) syntax.Pattern {
		parts++
		switch {
		case s == anything || parts > 40 || s.example && !examples:
			return &syntax.PatWild{}
		case s.literal != "":
			return &syntax.PatVar{Name: s.literal}
		case s.family == booleans:
			return &syntax.PatVar{Name: fmt.Sprint(s.tag == 0)}
		case s.family == pairs:
			parts--
			return spread(s, 0)
		case s.family == sums:
			return &syntax.PatInject{Op: injections[s.tag], Arg: build(s.parts[0])}
		case s.family == lists && s.tag == 0:
			return &syntax.PatList{}
		case s.family == lists:
			head := build(s.parts[0])
			tail := build(s.parts[1])
			if list, ok := tail.(*syntax.PatList); ok {
				return &syntax.PatList{Items: append([]syntax.Pattern{head}, list.Items...)}
			}
			return &syntax.PatCons{Head: head, Tail: tail}
		}
		p := &syntax.PatCtor{Name: &syntax.Ident{Name: s.constructorName()}}
		if len(s.parts) > 0 {
			p.Arg = spread(s.parts[0], min(s.family.data.constructors[s.tag].fields, 8))
		}
		return p
	}
	return syntax.PrintNode(build(s), 1<<20)
}

// refutable reports a pattern of "let", "as", "fun" or "def" that can fail.
func (c *reporter) refutable(p syntax.Pattern, missing []*shape, in syntax.Node) {
	d := c.problem(p, codeMissingCase, "this pattern must not fail, but it does not match %s", listValues(missing))
	d.Label = "not every value is matched"
	d.Help = "name the parameter, and take it apart with `case`, with an arm for each case"
	if _, ok := in.(*syntax.Offer); ok {
		d.Help = "a `take` gets the oldest value, whatever it is; it cannot pick one by its form.\nName it, and take it apart in the arm: `as x -> case x { … }`"
	}
	if let, ok := in.(*syntax.Let); ok {
		d.Help = "use `case`, with an arm for each case"
		if isPrim(let.Value, syntax.Receive) {
			d.Help += ",\nor wait for this message alone: `receive { " + brief(c.source(p), "…") + " -> … }`"
		}
	}
	c.add(d)
}
