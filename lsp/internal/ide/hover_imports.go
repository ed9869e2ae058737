package ide

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// summaryOf returns the comment with which a module begins.
func summaryOf(module *check.Result) Markup {
	header := headerOf(module.File)
	if len(header) == 0 {
		return nil
	}
	var lines []string
	for line := range strings.Lines(source.WithLineEnds(module.File.Text[header[0].Start:header[0].End], "\n")) {
		lines = append(lines, strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(line), "//")))
	}
	return Markup{}.with(comment, strings.Join(lines, "\n"))
}

// describeImport says what a module is for, and what it has.
func describeImport(line *syntax.Import, module *check.Result) Markup {
	const mostNames = 40
	if module == nil {
		return nil
	}
	head := "import " + line.Path.Name
	if line.As != nil {
		head += " as " + line.As.Name
	}
	var names []string
	for _, s := range module.Exports() {
		if len(names) == mostNames {
			names = append(names, "…")
			break
		}
		name := "`" + s.Name + "`"
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return append(Markup{}.with(code, head), summaryOf(module)...).with(prose, strings.Join(names, ", "))
}
