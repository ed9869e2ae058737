package syntax

import (
	"fmt"
	"strings"
)

const (
	pathAdvice = "`import net/queue` is the file `net/queue`, with this file's extension, from this file's folder.\n" +
		"`../` may start a path, and `std/list` is in the standard library"
	importAdvice = "each module has an import of its own: `import std/list`, `import net/queue as q` or `import shapes (Shape, area)`"
	moduleAdvice = "every file is a module, with no heading, and exports each name that does not start with `_`.\nUse one with `import std/list`"
)

// checkPath reports what stands after "import" and is no path.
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

// importMistake explains an import that comes too late, or another language's way to name what is in a module.
func (p *chunkParser) importMistake(i int) (Diagnostic, bool) {
	for at := i; at > max(i-8, 0) && p.tokens[0].symbol != importSymbol; at-- {
		if p.text(p.tokens[at]) == "import" && isLineEnd(p.chunk.Text[p.tokens[at].Start-1]) {
			return syntaxError(p.tokens[at].Span, "an import must come before the first declaration").withHelp("move it to the top of the file"), true
		}
	}
	for at := max(i-3, 1); at < i && at+2 < len(p.tokens); at++ {
		module := p.tokens[at]
		sign := p.tokens[at+1].word()
		member := p.tokens[at+2]
		whole := Span{module.Start, member.End}
		written := p.chunk.Text[whole.Start:whole.End]
		name := p.text(member)
		isErlang := module.word() == "lower" && sign == ":" && member.word() == "lower" &&
			p.acceptsOperand(p.before[at]) && p.tokens[at+3].preferred == callParen
		isHaskell := module.word() == "upper" && sign == "." && at+1 == i && (member.word() == "lower" || member.word() == "upper")
		if !isErlang && !isHaskell || strings.ContainsFunc(written, isSpace) || name == "" || libraryHabits[written] != "" {
			continue
		}
		prefix := strings.ToLower(p.text(module))
		d := syntaxError(whole, "a module's name is written with a lower-case prefix and a dot, as in `list.map`")
		if ours := libraryModules[prefix]; ours != "" {
			return d.withHelp("write `import std/" + ours + "` at the top of the file, and then the prefix `" + ours + ".`"), true
		}
		help := fmt.Sprintf("`import %[1]s` at the top of the file gives `%[1]s.%[2]s`, if the file `%[1]s` declares it", prefix, name)
		return d.withHelp(help), true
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
		if p.startsLine(i) && p.acceptsEnd(p.before[i]) && i+1 < len(p.tokens) {
			return p.declarationHabit(i)
		}
		return importAdvice
	}
	for at := i - 2; at > max(i-12, 1) && p.tokens[i].word() == "->"; at-- {
		prefix := p.tokens[at-1]
		dot := p.tokens[at]
		name := p.tokens[at+1]
		if dot.word() == "." && prefix.word() == "lower" && name.word() == "upper" && name.Start == prefix.End+1 {
			return "this `.` ends the parameters. A constructor with a prefix needs parentheses there: `fun (" +
				p.chunk.Text[prefix.Start:name.End] + " …) -> …`"
		}
	}
	return ""
}
