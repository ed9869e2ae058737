package syntax

import "strings"

const pathAdvice = "`import net/queue` is the file `net/queue`, with this file's extension, from this file's folder. " +
	"`../` may start a path, and `std/list` is in the standard library"

// meantPath returns the path that text is, or would be without other languages' habits, or "".
func meantPath(text string) string {
	if isPath(text) {
		return text
	}
	text = strings.ReplaceAll(strings.Trim(text, "\"'`<>;,"), `\`, "/")
	text = strings.TrimSuffix(strings.TrimSuffix(strings.TrimPrefix(text, "./"), ".lch"), ".lact")
	rest := strings.TrimLeft(text, "./")
	text = text[:len(text)-len(rest)] + strings.NewReplacer(".", "/", "::", "/").Replace(rest)
	if !isPath(text) {
		return ""
	}
	return text
}

func (p *chunkParser) checkPath(t token) {
	text := p.text(t)
	if isPath(text) {
		return
	}
	d := syntaxError(t.Span, "expected a module's path: names with `/` between them").withHelp(pathAdvice)
	if meant := meantPath(text); meant != "" {
		d.Message = "this path is written `" + meant + "`"
		d = d.withFix("Write `"+meant+"`", t.Span, meant)
	}
	p.report(d)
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
