package ide

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/std"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

const (
	nearFolders = 32  // how many of a folder's subfolders are searched for modules
	nearModules = 200 // the most files that a quick fix reads for a name without a prefix
)

// libraryPaths and nearPaths return the paths from which a missing import is chosen, likeliest first.
func libraryPaths(f *syntax.File) []string { return slices.Clip(std.Names(f.Calculus)) }

func nearPaths(w Workspace) (paths []string) {
	add := func(folder string) []string {
		modules, folders := w.List(folder)
		for _, name := range modules {
			paths = append(paths, folder+name)
		}
		return folders
	}
	folders := add("")
	for _, name := range folders[:min(len(folders), nearFolders)] {
		if name != "std" {
			add(name + "/")
		}
	}
	add("../")
	return paths
}

func lastSegment(path string) string { return path[strings.LastIndexByte(path, '/')+1:] }

// An offeredImport is a module that a file could import.
type offeredImport struct {
	path   string
	module *check.Result
}

// importable returns the modules that r lacks and could import under their own names: those with a prefix,
// or, if that is "", the library's, and those near r unless they are more than a few.
func importable(ctx context.Context, w Workspace, r *check.Result, prefix string, few int) (found []offeredImport) {
	paths := libraryPaths(r.File)
	if near := nearPaths(w); prefix != "" || len(near) <= few {
		paths = append(paths, near...)
	}
	for _, path := range each(ctx, paths) {
		if prefix != "" && lastSegment(path) != prefix {
			continue
		}
		if checkSpelling("x", lastSegment(path)) != nil || importAs(r.File, lastSegment(path)) != nil {
			continue
		}
		module, err := importer{file: r, others: w}.Import(path)
		if err == nil && !importsModule(r, module) {
			found = append(found, offeredImport{path, module})
		}
	}
	return found
}

// importsModule reports whether r imports a module already, by whatever path.
func importsModule(r, module *check.Result) bool {
	return slices.ContainsFunc(r.File.Imports(), func(line *syntax.Import) bool {
		return r.Imported(line) != nil && r.Imported(line).Name == module.Name
	})
}

// addImport returns the edit that imports a path: the library's modules first, and each kind by the alphabet.
func addImport(f *syntax.File, path string) syntax.Edit {
	line := "import " + path
	end := source.LineEnd(f.Text)
	imports := f.Imports()
	if len(imports) == 0 {
		if header := headerOf(f); len(header) > 0 {
			at := header[len(header)-1].End
			if f.Items[0].Decl != nil && !blankLine.MatchString(f.Text[at:f.Items[0].Decl.Pos().Start]) {
				return syntax.Edit{Span: point(at), Text: end + line + end}
			}
			return syntax.Edit{Span: point(at), Text: end + end + line}
		}
		return syntax.Edit{Span: point(len(f.Text) - len(strings.TrimPrefix(f.Text, "\ufeff"))), Text: line + end + end}
	}
	key := func(path string) string { // a space sorts before any path
		if strings.HasPrefix(path, "std/") {
			return " " + path
		}
		return path
	}
	for _, above := range slices.Backward(imports) {
		if key(above.Path.Name) < key(path) {
			rest := f.Text[above.End:]
			if i := strings.IndexAny(rest, "\r\n"); i >= 0 {
				rest = rest[:i]
			}
			if !strings.HasPrefix(strings.TrimSpace(rest), "//") {
				return syntax.Edit{Span: point(above.End), Text: end + line}
			}
			return syntax.Edit{Span: point(above.End + len(rest)), Text: end + line}
		}
	}
	return syntax.Edit{Span: point(imports[0].Start), Text: line + end}
}

var blankLine = regexp.MustCompile(`\n[ \t]*\r?\n|\r[ \t]*\r`)

// headerOf returns the blocks of comments at the top of a file that are about all of it.
// One just above the first declaration is about that, unless it is the program.
func headerOf(f *syntax.File) []syntax.Span {
	if len(f.Items) == 0 {
		return nil
	}
	first := f.Items[0]
	start := scan.Of(first.Text).At(0).Start
	blocks := slices.DeleteFunc(commentBlocks(first.Chunk), func(block syntax.Span) bool { return block.Start > start })
	switch decl := first.Decl.(type) {
	case nil, *syntax.Imports, *syntax.Config:
		return blocks
	case *syntax.Def:
		if decl.Name.Name == "main" {
			return blocks
		}
	}
	if last := len(blocks) - 1; last >= 0 && !blankLine.MatchString(first.Text[blocks[last].End:start]) {
		return blocks[:last]
	}
	return blocks
}

// importFixes returns the fixes that take the unknown name at d from a module that r does not import yet.
func importFixes(ctx context.Context, w Workspace, r *check.Result, d syntax.Diagnostic) (fixes []syntax.Fix) {
	const mostFixes = 5
	c := cursorAt(r.File, min(d.Start+1, d.End))
	_, inImports := c.Decl.(*syntax.Imports)
	name := nameOf(c.node())
	if access, ok := c.outer(1).(*syntax.Access); ok && c.Place(access) == d.Span { // with the import, it is one name
		name = nameOf(access.X) + "." + access.Name.Name
	} else if c.tree.fields[c.node()] {
		return nil
	}
	if _, known := symbolAt(r, c); known || inImports || name == "" {
		return nil
	}
	wantsType := c.tree.names()[c.node()].IsType
	isWanted := func(s check.Symbol) bool { return s.Name == bare(name) && isType(s) == wantsType }
	for _, offered := range importable(ctx, w, r, prefixOf(name), nearModules) {
		if len(fixes) == mostFixes || !slices.ContainsFunc(offered.module.Exports(), isWanted) {
			continue
		}
		fix := syntax.Fix{Title: "Import `" + offered.path + "`", Edits: []syntax.Edit{addImport(r.File, offered.path)}}
		if prefixOf(name) != "" { // the text says which module it means, whatever errors that uncovers
			after := importer{file: r, others: w}.try(ctx, fix.Edits).after
			if len(after.File.Errors()) <= len(r.File.Errors()) {
				fixes = append(fixes, fix)
			}
			continue
		}
		qualified := lastSegment(offered.path) + "." + name
		fix.Title += " and write `" + qualified + "`"
		fix.Edits = append(fix.Edits, syntax.Edit{Span: c.Place(c.node()), Text: qualified})
		t := importer{file: r, others: w}.try(ctx, fix.Edits)
		t.mends = &d
		t.title = fix.Title
		if len(t.addedErrors()) == 0 {
			fixes = append(fixes, fix)
		}
	}
	return fixes
}
