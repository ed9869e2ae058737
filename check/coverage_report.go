package check

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// Exhaustive reports whether patterns from one match of a file without errors cover their type.
func (r *Result) Exhaustive(patterns []syntax.Pattern) bool {
	c := newChecker(r)
	c.member, c.budget = &member{Item: syntax.Item{Chunk: &syntax.Chunk{}}}, math.MaxInt
	rows, subject := make([]row, len(patterns)), c.fresh()
	for i, p := range patterns {
		s := c.wholePattern(p, subject, nil)
		if c.leave(nil); s == nil {
			return false
		}
		rows[i] = row{columns: prepend([]*shape{s}, nil), arm: i}
	}
	missing, _ := c.cover(rows)
	return len(missing) == 0
}

func (c *checker) cover(rows []row) (missing []*shape, reached []bool) {
	search := coverage{solver: &c.solver, reached: make([]bool, len(rows))}
	values := search.missing(rows, 1)
	if search.confused {
		return nil, nil
	}
	for _, value := range values {
		// A constructor that is declared twice cannot be written, and has its own error.
		if s := value.first; s.family.data == nil || !c.result.graph.names[name{text: s.constructorName()}].ambiguous {
			missing = append(missing, s)
		} else {
			c.fragile = true
		}
	}
	return missing, search.reached
}

// coverArms reports the values that a "case" misses, and the arms of any match that no value reaches.
func (c *checker) coverArms(e syntax.Expr, arms []*syntax.Arm, patterns []*shape) {
	if len(arms) == 0 {
		return
	}
	rows := make([]row, len(arms))
	for i, arm := range arms {
		rows[i] = row{prepend(patterns[i:i+1], nil), i, arm.Guard != nil}
	}
	missing, reached := c.cover(rows)
	catchAll := slices.IndexFunc(rows, func(r row) bool { return !r.refutable && !r.guarded })
	for i, ok := range reached {
		if !ok {
			c.unreachable(arms, i, catchAll)
		}
	}
	if e, ok := e.(*syntax.Case); ok && len(missing) > 0 {
		c.report(syntax.Diagnostic{
			Span: syntax.Span{Start: c.span(e).Start, End: c.span(e.Subject).End}, Code: "missing-case",
			Message: "this `case` has no arm for " + listValues(missing),
			Label:   "not every value is matched",
			Help:    c.missingArmsHelp(e),
			Fixes:   []syntax.Fix{{Title: "Add the missing arms", Edits: []syntax.Edit{c.missingArms(e, missing)}}},
		})
	}
}

func (c *checker) missingArmsHelp(e *syntax.Case) string {
	help := "add the missing arms, or end with `| _ -> …`"
	if isPrim(e.Subject, syntax.Receive) {
		help += ".\nTo leave other messages in the mailbox, use a selective `receive { … }`"
	}
	return help
}

func (c *checker) unreachable(arms []*syntax.Arm, i, catchAll int) {
	d := c.problem(arms[i].Pattern, "unreachable-arm", "this arm is never reached")
	d.Warning, d.Label, d.Help = true, "the arms above match all of its values", "remove it, or move it above them"
	if 0 <= catchAll && catchAll < i {
		d.Related = []syntax.Related{{Span: c.span(arms[catchAll].Pattern), Message: "this matches every value"}}
		if v, ok := syntax.Unparen(arms[catchAll].Pattern).(*syntax.PatVar); ok {
			d.Help = "a lower-case name in a pattern binds anything; it is not compared with another `" + v.Name + "`.\n" +
				"A constructor starts with a capital letter"
		}
	}
	c.report(d)
}

// coverAlone reports a pattern of "let", "fun" or "def" that can fail.
func (c *checker) coverAlone(p syntax.Pattern, s *shape, in syntax.Node) {
	missing, _ := c.cover([]row{{columns: prepend([]*shape{s}, nil)}})
	if len(missing) == 0 {
		return
	}
	d := c.problem(p, "missing-case", "this pattern must not fail, but it does not match %s", listValues(missing))
	d.Label, d.Help = "not every value is matched", "name the parameter, and take it apart with `case`, with an arm for each case"
	if let, ok := in.(*syntax.Let); ok {
		d.Help = "use `case`, with an arm for each case"
		if isPrim(let.Value, syntax.Receive) {
			d.Help += ",\nor wait for this message alone: `receive { " + brief(c.source(p), "…") + " -> … }`"
		}
	}
	c.report(d)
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
func (c *checker) missingArms(e *syntax.Case, missing []*shape) syntax.Edit {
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
		return syntax.Edit{Span: after(c.span(last)), Text: " " + strings.Join(arms, " ")}
	}
	newline := gap[end : end+1]
	if strings.HasSuffix(gap[:end+1], "\r\n") {
		newline = "\r\n"
	}
	line := c.Text[strings.LastIndexAny(slice(c.Text, 0, last.Start), "\r\n")+1:]
	indent := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	at := c.Offset + last.End + end + 1
	return syntax.Edit{Span: syntax.Span{Start: at, End: at}, Text: indent + strings.Join(arms, newline+indent) + newline}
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
		switch parts++; {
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
			return &syntax.PatInject{Op: syntax.Inl + syntax.Op(s.tag), Arg: build(s.parts[0])}
		case s.family == lists && s.tag == 0:
			return &syntax.PatList{}
		case s.family == lists:
			head, tail := build(s.parts[0]), build(s.parts[1])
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
