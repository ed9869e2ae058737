package syntax

import "strings"

func (l *lowerer) importLine(n ref) *Import {
	c := l.children(n)
	line := &Import{Span: l.span(n), Path: l.ident(c.after())}
	line.Path.Name = meantPath(line.Path.Name)
	if c.skip("as") {
		line.As = l.ident(c.next())
	} else if prefix := line.Prefix(); !isPrefix(prefix) {
		l.report(needsPrefix(line.Path.Span, prefix))
	}
	line.Names = items(c, l.ident)
	return line
}

func needsPrefix(path Span, last string) Diagnostic {
	d := syntaxError(path, "`%s` cannot be a prefix, so this import needs `as` and a name", last).
		withHelp("a prefix, like the `list` in `list.map`, is a lower-case name that is not a keyword")
	name := strings.ToLower(strings.ReplaceAll(last, "-", "_"))
	if !isPrefix(name) {
		name = "m"
	}
	return d.withFix("Add `as "+name+"`", Span{path.End, path.End}, " as "+name)
}
