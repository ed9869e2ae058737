package ide

import (
	"regexp"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

var pathBeingTyped = regexp.MustCompile(`^[\x{feff} \t]*import[ \t]+([^\s(]*)$`)

// pathAt returns the path, perhaps empty, of the import that is being typed at offset.
func pathAt(f *syntax.File, offset int) (syntax.Span, bool) {
	if !amongImports(f, offset) {
		return syntax.Span{}, false
	}
	found := pathBeingTyped.FindStringSubmatch(f.Text[strings.LastIndexAny(f.Text[:offset], "\r\n")+1 : offset])
	if found == nil || strings.Contains(found[1], "//") {
		return syntax.Span{}, false
	}
	rest, _, _ := strings.Cut(f.Text[offset:], "//")
	if end := strings.IndexAny(rest, " \t\r\n("); end >= 0 {
		rest = rest[:end]
	}
	return span(offset-len(found[1]), offset+len(rest)), true
}

// paths offers the library's modules, those near the file, and what is in the folder that is typed.
func (c *completer) paths(word syntax.Span) {
	seen := map[string]bool{}
	for _, line := range c.r.File.Imports() {
		seen[line.Path.Name] = seen[line.Path.Name] || !overlaps(line.Path.Span, word)
	}
	offer := func(path string, kind Kind, fit int) {
		if _, matches := FuzzyRank(c.typed, path); !matches || seen[path] {
			return
		}
		seen[path] = true
		item := Completion{Label: path, Kind: kind}
		if kind == Module && strings.HasPrefix(path, "std/") {
			if module, err := c.workspace.Import(path); err == nil {
				item.Doc = summaryOf(module)
			}
		}
		c.offer(item, fit)
	}
	for _, path := range libraryPaths(c.r.File) {
		offer(path, Module, fitting)
	}
	folder := strings.TrimSuffix(c.typed, lastSegment(c.typed))
	if strings.HasPrefix(folder, "std/") {
		return
	}
	modules, folders := c.workspace.List(folder)
	for _, name := range modules {
		offer(folder+name, Module, fitting)
	}
	for _, path := range nearPaths(c.workspace) {
		offer(path, Module, possible)
	}
	for _, name := range folders {
		offer(folder+name+"/", Folder, unlikely)
	}
}
