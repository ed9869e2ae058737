package check

import (
	"cmp"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/syntax"
)

// unknownQualified reports a name with a prefix, which is a type, a constructor or another value.
func (c *reporter) unknownQualified(at syntax.Node, n name) {
	prefix, text, _ := strings.Cut(n.text, ".")
	im := c.result.imports
	if im == nil {
		im = &imports{}
	}
	if i, imported := im.prefixes[prefix]; imported {
		c.unknownMember(at, im.lines[i], name{text, n.isType})
		return
	}
	d := c.problem(at, codeUnknownName, "`%s` is not defined, since no module is imported as `%s`", n.text, prefix)
	d.Label = "not in scope here"
	d.Help = "if it is the file `" + prefix + "." + c.calculus.String() + "`, write `import " + prefix + "` at the top of this one"
	near := newNearest(prefix)
	library := wording.LibraryPrefixes[c.calculus][prefix]
	meant := ""
	for _, line := range im.lines {
		if !line.module.exports(name{text, n.isType}) {
			continue
		}
		near.Consider(line.Prefix(), nil)
		if bare(strings.ReplaceAll(line.Path.Name, "/", ".")) == prefix || line.Path.Name == "std/"+library {
			meant = line.Prefix()
		}
	}
	if meant == "" && library == "" && len(near.Best) > 0 {
		meant = near.Best[0].Text
	}
	habit := wording.PackageHabit(n.text, c.calculus)
	_, isGlobal := c.result.graph.names[name{text: prefix}]
	switch {
	case meant != "":
		c.suggest(&d, meant+"."+text)
	case library == prefix && habit == "":
		d.Help = "write `import std/" + library + "` at the top of the file"
	case c.byName.Lookup(prefix) != nil || isGlobal:
		d.Help = "`" + prefix + "` is a value, and the name of a field starts with a lower-case letter"
		if c.calculus == syntax.Channels {
			d.Help = cmp.Or(wording.MethodHabit(prefix, text), d.Help)
		}
	case library != "" && habit == "":
		d.Help = "write `import std/" + library + "` at the top of the file, and the prefix `" + library + ".`"
	case habit != "":
		d.Help = habit
	case wording.LibraryPrefixes[1-c.calculus][prefix] != "":
		d.Help = "`std/" + prefix + "` is only for `." + (1 - c.calculus).String() + "` files"
	}
	c.add(d)
}

func (c *reporter) unknownMember(at syntax.Node, line importLine, own name) {
	d, meant := missingMember(line, c.Place(at), own.text, func(s Symbol) bool {
		_, inPattern := at.(*syntax.Ident)
		return s.isType() == own.isType && (own.isType || !inPattern || s.Kind == Constructor)
	})
	habit := wording.PackageHabit(strings.TrimPrefix(line.Path.Name, "std/")+"."+own.text, c.calculus)
	switch {
	case habit != "" && strings.HasPrefix(line.Path.Name, "std/"):
		d.Help = habit
	case !line.module.exports(name{own.text, !own.isType}):
		if meant != "" {
			c.suggest(&d, line.Prefix()+"."+meant)
		}
	case own.isType:
		d.Message = "`" + c.source(at) + "` is a constructor, not a type"
		d.Help = "write the name of the `type` that it belongs to"
	default:
		d.Message = "`" + c.source(at) + "` is a type, not a constructor"
		d.Help = "make a value with one of its constructors, or a function of that module"
	}
	c.add(d)
}

// suggestPrefix advises on a name that a module has, but that is not listed. It reports whether there is one.
func (c *reporter) suggestPrefix(d *syntax.Diagnostic, at syntax.Node, n name) bool {
	if c.result.imports == nil {
		return false
	}
	var spellings []string
	for _, line := range c.result.imports.lines {
		if line.module.exports(n) {
			spellings = append(spellings, line.Prefix()+"."+n.text)
		}
	}
	if len(spellings) == 0 {
		return false
	}
	d.Help = "write `" + strings.Join(spellings, "` or `") + "`, or list it in parentheses after its import"
	if len(spellings) == 1 && (n.isType || !c.isParameter(at)) {
		d.Fixes = replacement("Change to `"+spellings[0]+"`", d.Span, spellings[0])
	}
	return true
}

// isParameter reports whether n is a constructor's name among a function's parameters, where a dot would end them.
func (c *reporter) isParameter(n syntax.Node) bool {
	if _, inPattern := n.(*syntax.Ident); !inPattern {
		return false
	}
	around := c.ancestors(n)
	if len(around) < 2 {
		return true
	}
	switch around[1].(type) {
	case *syntax.Fun, *syntax.Rec:
		return true
	}
	return false
}

// nearestNames is [Result.nearestGlobals] with the listed names.
func (r *Result) nearestNames(n name) []candidate {
	if r.imports == nil {
		return r.nearestGlobals(n)
	}
	near := newNearest(n.text)
	near.Best = slices.Clone(r.nearestGlobals(n))
	for _, line := range r.imports.lines {
		for _, written := range line.Names {
			if line.module.exports(name{written.Name, n.isType}) {
				near.Consider(written.Name, nil)
			}
		}
	}
	return near.Best
}

// lateImport reports an import after a declaration, which reads as more of that, and whether n starts one.
func (c *reporter) lateImport(n syntax.Node) bool {
	at := c.Place(n)
	if c.source(n) != "import" || !startsLine(c.Text, n.Pos().Start) {
		return false
	}
	rest := c.Text[n.Pos().Start:]
	line := rest[:strings.IndexAny(rest+"\n", "\r\n")]
	d := c.problem(n, codeUnknownName, "an import must come before the first declaration")
	d.Label = "here it is read as a name"
	d.Help = "move it to the top of the file"
	ending := strings.TrimSuffix(rest[len(line):], strings.TrimPrefix(strings.TrimPrefix(rest[len(line):], "\r"), "\n"))
	if alone := syntax.Parse(line, c.calculus); len(alone.Imports()) > 0 && len(alone.Errors()) == 0 {
		top := len(c.result.File.Items[0].Text) - len(strings.TrimPrefix(c.result.File.Items[0].Text, "\uFEFF"))
		if others := c.result.File.Imports(); len(others) > 0 {
			top = others[0].Start
		}
		d.Fixes = []syntax.Fix{{Title: "Move the import to the top", Edits: []syntax.Edit{
			{Span: syntax.Span{Start: top, End: top}, Text: line + cmp.Or(ending, "\n")},
			{Span: syntax.Span{Start: at.Start, End: at.Start + len(line) + len(ending)}},
		}}}
	}
	c.memory.lateImports = append(c.memory.lateImports, d)
	c.readsBodies = true
	return true
}

// keepLateImports drops what else was found in a declaration that ran into an import.
func (c *reporter) keepLateImports() {
	for _, m := range c.members {
		if m.memory.lateImports != nil {
			m.diagnostics = m.memory.lateImports
			m.signature = brokenSignature(c.result.graph.outlines[m.item])
		}
	}
}
