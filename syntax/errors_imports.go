package syntax

import "strings"

const (
	pathAdvice = "`import net/queue` is the file `net/queue`, with this file's extension, from this file's folder.\n" +
		"`../` may start a path, and `std/list` is in the standard library"
	importAdvice = "each module has an import of its own: `import std/list`, `import net/queue as q` or `import shapes (Shape, area)`"
	moduleAdvice = "every file is a module, with no heading, and exports each name that does not start with `_`.\nUse one with `import std/list`"
)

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

// importMistake explains an import that comes too late, or another language's way to name what is in a module.
func (p *chunkParser) importMistake(i int) (Diagnostic, bool) {
	for at := i; at > max(i-8, 0) && p.tokens[0].symbol != importSymbol; at-- {
		if p.text(p.tokens[at]) == "import" && isLineEnd(p.chunk.Text[p.tokens[at].Start-1]) {
			return syntaxError(p.tokens[at].Span, "an import must come before the first declaration").withHelp("move it to the top of the file"), true
		}
	}
	for at := max(i-3, 1); at < i && at+2 < len(p.tokens); at++ {
		module, sign, member := p.tokens[at], p.tokens[at+1].word(), p.tokens[at+2]
		whole := Span{module.Start, member.End}
		written, name := p.chunk.Text[whole.Start:whole.End], p.text(member)
		isErlang := module.word() == "lower" && sign == ":" && member.word() == "lower" &&
			p.accepts(p.before[at], "case") && p.tokens[at+3].preferred == callParen
		isHaskell := module.word() == "upper" && sign == "." && at+1 == i && (member.word() == "lower" || member.word() == "upper")
		if !isErlang && !isHaskell || strings.ContainsFunc(written, isSpace) || name == "" || libraryHabits[written] != "" {
			continue
		}
		prefix := strings.ToLower(p.text(module))
		d := syntaxError(whole, "a module's name is written with a lower-case prefix and a dot, as in `list.map`")
		if ours := libraryModules[prefix]; ours != "" {
			return d.withHelp("write `import std/" + ours + "` at the top of the file, and then the prefix `" + ours + ".`"), true
		}
		return d.withHelp("`import " + prefix + "` at the top of the file gives `" + prefix + "." + name + "`, if the file `" + prefix + "` declares it"), true
	}
	return Diagnostic{}, false
}

// libraryModules has the standard library's module for one of another language.
var libraryModules = map[string]string{
	"list": "list", "lists": "list", "option": "option", "maybe": "option", "dict": "dict", "map": "dict", "maps": "dict",
}

// importHabit advises on an error among the imports, or after a qualified constructor among a function's parameters.
func (p *chunkParser) importHabit(i int) string {
	if p.tokens[0].symbol == importSymbol {
		if p.startsLine(i) && p.accepts(p.before[i], "end") && i+1 < len(p.tokens) {
			return p.declarationHabit(i)
		}
		return importAdvice
	}
	for at := i - 2; at > max(i-12, 1) && p.tokens[i].word() == "->"; at-- {
		prefix, dot, name := p.tokens[at-1], p.tokens[at], p.tokens[at+1]
		if dot.word() == "." && prefix.word() == "lower" && name.word() == "upper" && name.Start == prefix.End+1 {
			return "this `.` ends the parameters. A constructor with a prefix needs parentheses there: `fun (" +
				p.chunk.Text[prefix.Start:name.End] + " …) -> …`"
		}
	}
	return ""
}
