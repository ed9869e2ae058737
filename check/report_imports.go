package check

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

func noImporter(path string) error {
	return ImportError{Message: "there is no module `" + path + "` here",
		Help: "this text is checked by itself, with no files around it"}
}

func noSuchModule(path string, calculus syntax.Calculus) error {
	return ImportError{Message: fmt.Sprintf("there is no module `%s` for a `.%s` file", path, calculus)}
}

// importProblems returns the mistakes in the file's imports, whose spans are also the file's.
func (r *Result) importProblems() (all []syntax.Diagnostic) {
	for i, line := range r.imports.lines {
		before := len(all)
		switch {
		case line.err != nil:
			all = append(all, failedImport(line))
		case line.module == nil: // a syntax error
		case !line.module.OK():
			all = append(all, syntax.Diagnostic{
				Span: line.Path.Span, Code: codeBrokenModule, Message: "the module `" + line.Path.Name + "` has errors",
				Label: "this file cannot run until they are mended", Help: "they are shown in that file",
			})
		}
		if first := r.imports.prefixes[line.Prefix()]; first != i && line.Prefix() != "" {
			all = append(all, r.prefixTwice(line, r.imports.lines[first]))
		}
		for _, written := range line.Names {
			if d, ok := r.listedProblem(line, written); ok {
				all = append(all, d)
			}
		}
		if len(all) == before && line.module != nil && !r.hasSyntaxErrors { // a syntax error may hide a use
			all = append(all, r.unusedOf(line)...)
		}
	}
	if len(r.File.Items[0].Errors) > 0 {
		return nil // the imports are a guess
	}
	return all
}

func failedImport(line importLine) syntax.Diagnostic {
	reason := ImportError{Message: line.err.Error()}
	if pointer := (*ImportError)(nil); errors.As(line.err, &pointer) {
		reason = *pointer
	} else {
		errors.As(line.err, &reason)
	}
	d := syntax.Diagnostic{Span: line.Path.Span, Code: codeUnknownModule, Message: reason.Message, Help: reason.Help}
	if reason.Cycle {
		d.Code = codeImportCycle
		d.Help = cmp.Or(d.Help, "move what they share into a module that imports none of them")
	}
	return d
}

func (line importLine) prefixSpan() syntax.Span { return cmp.Or(line.As, line.Path).Span }

func (r *Result) prefixTwice(again, first importLine) syntax.Diagnostic {
	d := syntax.Diagnostic{
		Span: again.prefixSpan(), Code: codeDuplicate, Message: "two imports have the prefix `" + again.Prefix() + "`",
		Label: "the second", Help: "give one another prefix, as in `import " + again.Path.Name + " as other`",
		Related: []syntax.Related{{Span: first.prefixSpan(), Message: "the first"}},
	}
	if again.module != nil && again.module == first.module {
		d.Message = "`" + again.Path.Name + "` is imported twice"
		d.Help = "keep one import, with all the names that you want in its parentheses"
		if len(again.Names) == 0 {
			d.Fixes = r.removeImport(again)
		}
	}
	return d
}

func (r *Result) listedProblem(line importLine, written *syntax.Ident) (syntax.Diagnostic, bool) {
	names := line.namesOf(written)
	if len(names) == 0 || line.module == nil {
		return syntax.Diagnostic{}, false
	}
	if !line.module.exports(names[0]) {
		d, _ := missingMember(line, written.Span, written.Name, func(Symbol) bool { return true })
		return d, !line.module.hasSyntaxErrors || isPrivate(written.Name)
	}
	qualified := "`" + line.Prefix() + "." + written.Name + "`"
	d := syntax.Diagnostic{Span: written.Span, Code: codeDuplicate,
		Help: "take it out of these parentheses, and write " + qualified}
	for _, n := range names {
		if own, declared := r.graph.names[n]; declared {
			d.Message = "`" + n.text + "` is both imported and declared"
			d.Label = "imported here"
			d.Related = []syntax.Related{{Span: r.declaredAt(own), Message: "declared here"}}
			return d, true
		}
		if first := r.imports.listed[n]; first.Ident != written {
			d.Message = "`" + n.text + "` is imported twice"
			d.Label = "the second"
			d.Related = []syntax.Related{{Span: first.Span, Message: "the first"}}
			return d, true
		}
	}
	return d, false
}

// missingMember words a name that a module does not export, and returns the likeliest of those that fit.
func missingMember(line importLine, at syntax.Span, text string, fits func(Symbol) bool) (d syntax.Diagnostic, meant string) {
	d = syntax.Diagnostic{Span: at, Code: codeUnknownName,
		Message: "`" + line.Path.Name + "` has no `" + text + "`", Label: "not in that module"}
	switch {
	case isPrivate(text):
		d.Message = "`" + text + "` is private to `" + line.Path.Name + "`"
		d.Label = "not visible here"
		d.Help = "a name that starts with `_` can be used only in its own file"
		return d, ""
	case text == "main":
		d.Help = "a module's `main` is ignored by its importers"
		return d, ""
	}
	near, offered := newNearest(text), []string{}
	for _, s := range line.module.Exports() {
		if fits(s) && !slices.Contains(offered, s.Name) {
			near.Consider(s.Name, nil)
			offered = append(offered, s.Name)
		}
	}
	const most = 30
	switch {
	case len(near.Best) > 0:
		meant = near.Best[0].Text
		d.Help = "did you mean `" + meant + "`?"
	case len(offered) > most:
		d.Help = "it has `" + strings.Join(offered[:most], "`, `") + "` and others"
	case len(offered) > 0:
		d.Help = "it has `" + strings.Join(offered, "`, `") + "`"
	}
	return d, meant
}

func (r *Result) unusedOf(line importLine) (all []syntax.Diagnostic) {
	for i, written := range line.Names {
		if slices.ContainsFunc(line.namesOf(written), func(n name) bool { return len(r.graph.usersOf(n)) > 0 }) {
			continue
		}
		span := syntax.Span{Start: line.prefixSpan().End, End: line.End}
		if i > 0 {
			span = syntax.Span{Start: line.Names[i-1].End, End: written.End}
		} else if len(line.Names) > 1 {
			span = syntax.Span{Start: written.Start, End: line.Names[1].Start}
		}
		all = append(all, syntax.Diagnostic{
			Span: written.Span, Code: codeUnusedName, Warning: true,
			Message: "`" + written.Name + "` is listed but never used without its prefix",
			Help:    "take it out of the parentheses", Fixes: r.removal("Remove `"+written.Name+"` from the import", span),
		})
	}
	if len(all) < len(line.Names) || r.graph.usesPrefix(line.Prefix()) {
		return all
	}
	return []syntax.Diagnostic{{
		Span: line.Span, Code: codeUnusedName, Warning: true, Message: "`" + line.Path.Name + "` is imported but never used",
		Help: "remove the import", Fixes: r.removeImport(line),
	}}
}

// removeImport takes the whole line too, if nothing else is on it.
func (r *Result) removeImport(line importLine) []syntax.Fix {
	span, text := line.Span, r.File.Items[0].Text
	before := strings.TrimRight(text[:span.Start], " \t")
	rest := strings.TrimLeft(text[span.End:], " \t")
	next := strings.TrimPrefix(strings.TrimPrefix(rest, "\r"), "\n")
	span.End = len(text) - len(rest)
	if startsLine(text, len(before)) && len(next) < len(rest) {
		span = syntax.Span{Start: len(before), End: len(text) - len(next)}
	}
	return r.removal("Remove the import", span)
}

// removal returns no fix if a comment would be lost.
func (r *Result) removal(title string, span syntax.Span) []syntax.Fix {
	if strings.Contains(r.slice(span.Start, span.End), "//") {
		return nil
	}
	return replacement(title, span, "")
}

func startsLine(text string, at int) bool {
	return at == 0 || text[at-1] == '\n' || text[at-1] == '\r' || text[:at] == "\uFEFF"
}
