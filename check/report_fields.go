package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

func quotedNames(names []string, conjunction string) string {
	const most = 8
	if len(names) > most {
		return "`" + strings.Join(names[:most], "`, `") + "`, …"
	}
	last := len(names) - 1
	if last == 0 {
		return "`" + names[0] + "`"
	}
	return "`" + strings.Join(names[:last], "`, `") + "` " + conjunction + " `" + names[last] + "`"
}

func theFields(names []string) string {
	if len(names) == 1 {
		return "the field " + quotedNames(names, "and")
	}
	return "the fields " + quotedNames(names, "and")
}

func (c *reporter) fieldDeclaredTwice(variant *syntax.Variant, again, first *syntax.Ident) {
	c.reject(again, codeDuplicate, fmt.Sprintf("`%s` already has a field `%s`", variant.Name.Name, again.Name),
		"declared again here", "give one of them another name", c.see(first, "first declared here"))
}

func (c *reporter) unnamedFields(n *syntax.Ident, g global) {
	d := c.problem(n, codeUnknownName, "the fields of `%s` have no names", n.Name)
	d.Help = "give them by position, or name them in the `type`, as in `" + bare(n.Name) + "(name: Int)`"
	switch {
	case g.constructor().fields == 0:
		d.Message = "`" + n.Name + "` has no fields"
		d.Help = "write it without parentheses"
	case g.isBuiltin() || g.isLabel():
		d.Help = "give them by position"
	}
	c.relateConstructor(&d, g)
	c.add(d)
}

func (c *reporter) relateConstructor(d *syntax.Diagnostic, g global) {
	if g.item >= 0 {
		c.relate(d, c.result.declaredAt(g.target), "it is declared here")
	}
}

func (c *reporter) copyOfVariant(e *syntax.Record, g global) {
	d := c.problem(e.Base, codeTypeMismatch, "`..` copies only a type with one constructor, and `%s` has %d", g.typ.Name, len(g.constructors))
	d.Label = "this need not be a `" + e.Name.Name + "`"
	d.Help = "take it apart with `case`, and give every field"
	c.add(d)
}

// unusedFields returns the names of a constructor's fields that are not written.
func unusedFields(g global, written []*syntax.Ident) []string {
	return slices.DeleteFunc(slices.Clone(g.constructor().names), func(name string) bool { return syntax.IndexOfName(written, name) >= 0 })
}

// nearestField returns the one of some names that a misspelt one is likely to be, or "".
func nearestField(text string, names []string) string {
	near := newNearest(text)
	for _, name := range names {
		near.Consider(name, nil)
	}
	if len(near.Best) == 0 {
		return ""
	}
	return near.Best[0].Text
}

// offerFields says which fields there are, and offers to change a name to the nearest of the choices, or else to each.
func (c *reporter) offerFields(d *syntax.Diagnostic, text string, all, choices []string) {
	const most = 3
	d.Help = "it has " + theFields(all)
	if meant := nearestField(text, choices); meant != "" {
		c.suggest(d, meant)
	} else if len(choices) <= most {
		for _, choice := range choices {
			d.Fixes = append(d.Fixes, replacement("Change to `"+choice+"`", d.Span, choice)...)
		}
	}
}

func (c *reporter) unknownField(field *syntax.Ident, g global, written []*syntax.Ident) {
	if field.Name == "" {
		return
	}
	d := c.problem(field, codeUnknownName, "`%s` has no field `%s`", g.name.text, field.Name)
	d.Label = "no such field"
	c.offerFields(&d, field.Name, g.constructor().names, unusedFields(g, written))
	c.relateConstructor(&d, g)
	c.add(d)
}

// repeatedField reports the ith name of a record or a pattern.
func (c *reporter) repeatedField(in syntax.Node, i int, first *syntax.Ident, g global, written []*syntax.Ident) {
	again := written[i]
	d := c.problem(again, codeDuplicate, "the field `%s` is given twice", again.Name)
	d.Label = "again here"
	d.Help = "give each field once"
	c.relate(&d, c.Place(first), "first here")
	unused := unusedFields(g, written)
	if len(unused) == 1 {
		d.Help += ". Did you mean `" + unused[0] + "`?"
		d.Fixes = replacement("Change to `"+unused[0]+"`", d.Span, unused[0])
	}
	second := syntax.Span{Start: fieldEnd(in, i-1), End: fieldEnd(in, i)}
	if len(unused) == 0 && !c.hasComment(second) {
		d.Fixes = append(d.Fixes, replacement("Remove the second `"+again.Name+"`", c.Place(second), "")...)
	}
	c.add(d)
}

// fieldEnd returns where the ith field of a record or a pattern ends.
func fieldEnd(in syntax.Node, i int) int {
	if record, ok := in.(*syntax.Record); ok {
		return record.Values[i].Pos().End
	}
	return in.(*syntax.PatFields).Items[i].Pos().End
}

// addFields returns the edit that adds fields after the last one that is written, on lines of their own if that has one.
func (c *reporter) addFields(in syntax.Node, written []*syntax.Ident, added ...string) []syntax.Edit {
	last := len(written) - 1
	separator := "," + c.separatorBefore(written[last].Start)
	return []syntax.Edit{c.insertion(fieldEnd(in, last), separator+strings.Join(added, separator))}
}

func withSuffix(names []string, suffix string) (all []string) {
	for _, name := range names {
		all = append(all, name+suffix)
	}
	return all
}

func (c *reporter) missingFields(e *syntax.Record, missing []string) {
	if len(e.Names) == 0 { // a syntax error took them
		return
	}
	d := c.problem(e.Name, codeMissingField, "this `%s` lacks %s", e.Name.Name, theFields(missing))
	d.Label = "every field needs a value"
	d.Help = "add `" + missing[0] + " = …`, or copy the others from another value: `" + e.Name.Name + "(..old, " + e.Names[0].Name + " = …)`"
	d.Fixes = []syntax.Fix{{Title: "Add " + theFields(missing), Edits: c.addFields(e, e.Names, withSuffix(missing, " = ?")...)}}
	c.add(d)
}

func (c *reporter) unmatchedFields(p *syntax.PatCtor, fields *syntax.PatFields, missing []string) {
	d := c.problem(p.Name, codeMissingField, "this pattern leaves out %s of `%s`", theFields(missing), p.Name.Name)
	d.Label = "every field must be named"
	d.Help = "end the pattern with `..` to ignore the other fields"
	d.Fixes = []syntax.Fix{
		{Title: "Ignore the other fields with `..`", Edits: c.addFields(fields, fields.Names, "..")},
		{Title: "Add " + theFields(missing), Edits: c.addFields(fields, fields.Names, withSuffix(missing, " = _")...)},
	}
	c.add(d)
}
