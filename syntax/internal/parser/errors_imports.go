package parser

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/chars"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

const (
	pathAdvice = "`import net/queue` is the file `net/queue`, with this file's extension, from this file's folder.\n" +
		"`../` may start a path, and `std/list` is in the standard library"
	importAdvice = "each module has an import of its own: `import std/list`, `import net/queue as q` or `import shapes (Shape, area)`"
	moduleAdvice = "every file is a module, with no heading, and exports each name that does not start with `_`.\n" +
		"Use one with `import std/list`"
)

// checkPath reports what stands after "import" and is no path.
func (p *Parser) checkPath(t scan.Terminal) {
	text := p.text(t)
	if scan.IsPath(text) {
		return
	}
	d := ast.SyntaxError(t.Span, "expected a module's path: names with `/` between them").WithHelp(pathAdvice)
	if meant := scan.MeantPath(text); meant != "" {
		d.Message = "this path is written `" + meant + "`"
		d = d.WithFix("Write `"+meant+"`", t.Span, meant)
	}
	p.report(d)
}

// importMistake explains an import that comes too late, or another language's way to name what is in a module.
func (p *Parser) importMistake(i int) (ast.Diagnostic, bool) {
	for at := i; at > max(i-8, 0) && p.tokens[0].Symbol != scan.ImportSymbol; at-- {
		if p.text(p.tokens[at]) == "import" && chars.IsLineEnd(p.chunk.Text[p.tokens[at].Start-1]) {
			return ast.SyntaxError(p.tokens[at].Span, "an import must come before the first declaration").
				WithHelp("move it to the top of the file"), true
		}
	}
	for at := max(i-3, 1); at < i && at+2 < len(p.tokens); at++ {
		module := p.tokens[at]
		sign := p.tokens[at+1].Word()
		member := p.tokens[at+2]
		whole := ast.Span{Start: module.Start, End: member.End}
		written := p.chunk.Text[whole.Start:whole.End]
		name := p.text(member)
		isErlang := module.Word() == "lower" && sign == ":" && member.Word() == "lower" &&
			p.acceptsOperand(p.before[at]) && p.tokens[at+3].Preferred == scan.CallParen
		isHaskell := module.Word() == "upper" && sign == "." && at+1 == i && (member.Word() == "lower" || member.Word() == "upper")
		if !isErlang && !isHaskell || strings.ContainsFunc(written, chars.IsSpace) || name == "" || libraryHabits[written] != "" {
			continue
		}
		prefix := strings.ToLower(p.text(module))
		d := ast.SyntaxError(whole, "a module's name is written with a lower-case prefix and a dot, as in `list.map`")
		if ours := libraryModules[prefix]; ours != "" {
			return d.WithHelp("write `import std/" + ours + "` at the top of the file, and then the prefix `" + ours + ".`"), true
		}
		help := fmt.Sprintf("`import %[1]s` at the top of the file gives `%[1]s.%[2]s`, if the file `%[1]s` declares it", prefix, name)
		return d.WithHelp(help), true
	}
	return ast.Diagnostic{}, false
}

// libraryModules has the standard library's module for one of another language.
var libraryModules = map[string]string{
	"list": "list", "lists": "list", "option": "option", "maybe": "option", "dict": "dict", "map": "dict", "maps": "dict",
}

// importHabit advises on an error among the imports, or after a qualified constructor among a function's parameters.
func (p *Parser) importHabit(i int) string {
	if p.tokens[0].Symbol == scan.ImportSymbol {
		if p.startsLine(i) && p.acceptsEnd(p.before[i]) && i+1 < len(p.tokens) {
			return p.declarationHabit(i)
		}
		return importAdvice
	}
	for at := i - 2; at > max(i-12, 1) && p.tokens[i].Word() == "->"; at-- {
		prefix := p.tokens[at-1]
		dot := p.tokens[at]
		name := p.tokens[at+1]
		if dot.Word() == "." && prefix.Word() == "lower" && name.Word() == "upper" && name.Start == prefix.End+1 {
			return "this `.` ends the parameters. A constructor with a prefix needs parentheses there: `fun (" +
				p.chunk.Text[prefix.Start:name.End] + " …) -> …`"
		}
	}
	return ""
}
