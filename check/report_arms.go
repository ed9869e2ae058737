package check

import "github.com/metaphor/metaphor/syntax"

// unsharedName reports an alternative that lacks a name which another binds.
func (c *reporter) unsharedName(lacking syntax.Pattern, l *local) {
	d := c.problem(lacking, codeUnknownName, "%s does not bind `%s`, but another alternative does",
		c.quoted(lacking, "this alternative"), l.name)
	d.Label = "no `" + l.name + "` here"
	d.Help = "the arm runs whichever alternative matches, so all of them bind the same names.\n" +
		"If the arm does not need `" + l.name + "`, write `_` for it. If it does, give this alternative an arm of its own"
	c.relate(&d, c.Place(l.node), "`"+l.name+"` is bound here")
	c.add(d)
}

func (c *reporter) sharedNameMismatch(p *syntax.PatVar, first *local, t *term) {
	spelt := c.spell(first.typ, t)
	d := c.problem(p, codeTypeMismatch, "`%s` is %s in this alternative, but %s in an earlier one", p.Name, spelt[1], spelt[0])
	d.Label = "this is " + spelt[1]
	d.Help = "the alternatives share one body, in which a name has one type. Give each an arm of its own"
	c.relate(&d, c.Place(first.node), "this is "+spelt[0])
	c.poisonClash(first.typ, t)
	c.add(d)
}

// sawRepeated notes where a later alternative binds l again.
func (c *reporter) sawRepeated(l *local, p *syntax.PatVar) {
	c.seen.repeats[l] = append(c.seen.repeats[l], p)
}

// rebind returns the edits that write text in each place that binds l: one for each alternative.
func (c *reporter) rebind(l *local, text string) []syntax.Edit {
	edits := []syntax.Edit{{Span: c.Place(l.node), Text: text}}
	for _, again := range c.seen.repeats[l] {
		edits = append(edits, syntax.Edit{Span: c.Place(again), Text: text})
	}
	return edits
}
