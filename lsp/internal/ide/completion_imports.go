package ide

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

const (
	// lettersToImport is how much of a word must be typed before modules that are not imported are searched for it.
	lettersToImport = 2
	// completedModules is the most files near this one that are then read.
	completedModules = 32
)

// qualifiedAt returns the prefix before a word, which may be empty, and the word without it. The whole has both.
func qualifiedAt(f *syntax.File, word syntax.Span, offset int) (prefix string, member, whole syntax.Span) {
	prefix = prefixOf(f.Text[word.Start:word.End])
	if prefix != "" {
		if end := word.Start + len(prefix); offset <= end {
			return "", span(word.Start, end), word
		}
		return prefix, span(word.Start+len(prefix)+1, word.End), word
	}
	if strings.HasSuffix(f.Text[:word.Start], ".") { // only the scanner can tell "list." from "λx."
		item := f.Items[f.ItemAt(word.Start-1)]
		l := scan.Of(f.Text[item.Offset:word.Start] + "x")
		last := l.Before(len(l.Source))
		prefix = prefixOf(l.Text(last))
		if prefix != "" && last.Kind == syntax.LowerToken {
			return prefix, word, span(item.Offset+last.Start, word.End)
		}
	}
	return "", word, word
}

// imported calls visit on what the file's modules give it, under the names that it must write.
func (c *completer) imported(visit func(check.Symbol)) {
	for _, line := range c.r.File.Imports() {
		for _, s := range each(c.ctx, importedBy(c.r, line)) {
			if !slices.ContainsFunc(line.Names, func(listed *syntax.Ident) bool { return listed.Name == s.Name }) {
				s.Name = line.Prefix() + "." + s.Name
			}
			visit(s)
		}
	}
	if utf8.RuneCountInString(c.typed) < lettersToImport {
		return
	}
	starts := func(name string) bool { return strings.HasPrefix(strings.ToLower(name), strings.ToLower(c.typed)) }
	for _, offered := range importable(c.ctx, c.workspace, c.r, "", completedModules) {
		c.missing[offered.module] = offered.path
		for _, s := range exportsOf(offered.module) {
			if prefix := lastSegment(offered.path); starts(s.Name) || starts(prefix) {
				s.Name = prefix + "." + s.Name
				visit(s)
			}
		}
	}
}

// members calls visit on what may follow the prefix, whether or not its module is imported yet.
func (c *completer) members(visit func(check.Symbol)) {
	var symbols []check.Symbol
	if line := importAs(c.r.File, c.prefix); line != nil {
		symbols = importedBy(c.r, line)
	} else {
		for _, offered := range importable(c.ctx, c.workspace, c.r, c.prefix, completedModules) {
			c.missing[offered.module] = offered.path
			symbols = append(symbols, exportsOf(offered.module)...)
		}
	}
	for _, s := range each(c.ctx, symbols) {
		visit(s)
	}
}

func (c *completer) prefixes() {
	for _, line := range c.r.File.Imports() {
		if module := c.r.Imported(line); module != nil {
			c.offer(Completion{Label: line.Prefix(), Kind: Module, Detail: "import " + line.Path.Name, Doc: summaryOf(module)}, possible)
		}
	}
}

// amongImports reports whether no declaration starts before offset.
func amongImports(f *syntax.File, offset int) bool {
	for _, item := range f.Items[:min(len(f.Items), 2)] {
		if _, imports := item.Decl.(*syntax.Imports); !imports && item.Decl != nil {
			return offset <= item.Place(item.Decl).Start
		}
	}
	return true
}

// listAt returns the import whose list of names is open at offset, or nil.
func listAt(f *syntax.File, offset int) *syntax.Import {
	if !amongImports(f, offset) {
		return nil
	}
	for _, line := range slices.Backward(f.Imports()) {
		if line.Start < offset {
			l := treeOf(f.Items[0].Chunk).tokens()
			if last := l.Before(offset); last.Start > line.Path.Start && (l.Is(last, "(") || l.Is(last, ",")) {
				return line
			}
			break
		}
	}
	return nil
}

// listable offers the names that an import's list does not have yet.
func (c *completer) listable(line *syntax.Import, word syntax.Span) {
	taken := map[string]bool{}
	for _, name := range line.Names {
		taken[name.Name] = name.Span != word
	}
	for _, s := range importedBy(c.r, line) {
		if !taken[s.Name] {
			taken[s.Name] = true
			c.symbol(s, possible)
		}
	}
}
