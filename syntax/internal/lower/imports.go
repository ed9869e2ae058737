package lower

import (
	"strings"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

func (l *lowerer) importLine(n ref) *ast.Import {
	c := l.children(n)
	line := &ast.Import{Span: l.span(n), Path: l.ident(c.after())}
	line.Path.Name = scan.MeantPath(line.Path.Name)
	if c.skip("as") {
		line.As = l.ident(c.next())
	} else if prefix := line.Prefix(); !scan.IsPrefix(prefix) {
		l.report(needsPrefix(line.Path.Span, prefix))
	}
	line.Names = items(c, l.ident)
	return line
}

func needsPrefix(path ast.Span, last string) ast.Diagnostic {
	d := ast.SyntaxError(path, "`%s` cannot be a prefix, so this import needs `as` and a name", last).
		WithHelp("a prefix, like the `list` in `list.map`, is a lower-case name that is not a keyword")
	name := strings.ToLower(strings.ReplaceAll(last, "-", "_"))
	if !scan.IsPrefix(name) {
		name = "m"
	}
	return d.WithFix("Add `as "+name+"`", ast.Span{Start: path.End, End: path.End}, " as "+name)
}
