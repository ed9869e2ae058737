package ide

import (
	"context"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// An importer gives another version of a file the modules that it has, without a look at the disk.
type importer struct {
	file    *check.Result
	others  check.Importer                    // for the paths that the file lacks; may be nil
	instead func(*check.Result) *check.Result // another version of a module; may be nil
}

func (i importer) Import(path string) (*check.Result, error) {
	for _, line := range i.file.File.Imports() {
		if line.Path.Name != path {
			continue
		}
		switch module := i.file.Imported(line); {
		case module == nil:
			cycle := slices.ContainsFunc(i.file.Diagnostics, func(d syntax.Diagnostic) bool {
				return d.Code == "import-cycle" && overlaps(d.Span, line.Span)
			})
			return nil, &check.ImportError{Message: "`" + path + "` cannot be imported", Cycle: cycle}
		case i.instead != nil:
			return i.instead(module), nil
		default:
			return module, nil
		}
	}
	if i.others != nil {
		if module, err := i.others.Import(path); err == nil && !leadsTo(module, i.file) {
			return module, nil
		}
	}
	return nil, &check.ImportError{Message: "`" + path + "` cannot be imported"}
}

// leadsTo reports whether r, by importing a module, would import itself.
func leadsTo(module, r *check.Result) bool {
	return slices.ContainsFunc(reached(module), func(m *check.Result) bool { return m.Name == r.Name })
}

func (i importer) recheck(ctx context.Context, text string) (*check.Result, error) {
	f, err := i.file.File.ReparseContext(ctx, text)
	if err != nil {
		return nil, err
	}
	return check.Module{Name: i.file.Name, Importer: i}.File(ctx, f, i.file)
}

// Recheck parses and checks another version of a file, with the same modules. It fails only if ctx ends.
func Recheck(ctx context.Context, previous *check.Result, text string) (*check.Result, error) {
	return importer{file: previous}.recheck(ctx, text)
}

// edited checks the file as it would be after some edits, which must be in order.
func edited(ctx context.Context, r *check.Result, edits ...syntax.Edit) *check.Result {
	return finished(Recheck(ctx, r, applied(r.File.Text, edits)))
}

func applied(text string, edits []syntax.Edit) string {
	var parts []string
	end := 0
	for _, edit := range edits {
		parts = append(parts, text[end:edit.Start], edit.Text)
		end = edit.End
	}
	return strings.Join(append(parts, text[end:]), "")
}
