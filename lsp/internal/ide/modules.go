package ide

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A Workspace is the files around the one that a feature is asked about.
type Workspace interface {
	// Importer gives the module that the file would get by importing a path.
	check.Importer
	// List returns the names of the modules and the folders in a folder, which is "" or like "../net/".
	List(folder string) (modules, folders []string)
	// Users returns a module as it is now, and each file that imports it, directly or not.
	Users(module *check.Result) []*check.Result
}

// A Location is a span in some file.
type Location struct {
	Module *check.Result // nil for the file that was asked about
	syntax.Span
}

// elsewhere returns module as an answer about r names it.
func elsewhere(r, module *check.Result) *check.Result {
	if module == r {
		return nil
	}
	return module
}

// declaringFile returns the file that the Item and the Node of s belong to.
func declaringFile(r *check.Result, s check.Symbol) *check.Result { return cmp.Or(s.Module, r) }

func isLibrary(module *check.Result) bool { return strings.HasPrefix(module.Name, "std/") }

func fileName(module *check.Result) string {
	if isLibrary(module) {
		return module.Name
	}
	return path.Base(strings.ReplaceAll(module.Name, `\`, "/"))
}

// bare returns a name without its prefix.
func bare(name string) string { return name[strings.LastIndexByte(name, '.')+1:] }

// prefixOf returns what stands before the dot in a qualified name, or "".
func prefixOf(name string) string { return name[:max(strings.LastIndexByte(name, '.'), 0)] }

// bareSpan returns the place of a name without its prefix.
func bareSpan(n syntax.Node) syntax.Span {
	if prefix := prefixOf(nameOf(n)); prefix != "" {
		return span(min(n.Pos().Start+len(prefix)+1, n.Pos().End), n.Pos().End)
	}
	return n.Pos()
}

// importAs returns the import that has a prefix, or nil.
func importAs(f *syntax.File, prefix string) *syntax.Import {
	for _, line := range f.Imports() {
		if prefix != "" && line.Prefix() == prefix {
			return line
		}
	}
	return nil
}

// importAt returns the import whose path or prefix the cursor is on, and the place of that word in the file.
func importAt(f *syntax.File, c cursor) (*syntax.Import, syntax.Span) {
	n := c.node()
	if line, ok := c.outer(1).(*syntax.Import); ok && (n == line.Path || n == line.As) {
		return line, n.Pos()
	}
	if prefix := prefixOf(nameOf(n)); prefix != "" && c.at <= n.Pos().Start+len(prefix) {
		return importAs(f, prefix), c.Place(span(0, len(prefix)).Shift(n.Pos().Start))
	}
	return nil, syntax.Span{}
}

// exportsOf returns what a module, which may be nil, gives to its importers.
func exportsOf(module *check.Result) []check.Symbol {
	if module == nil {
		return nil
	}
	exports := slices.Clone(module.Exports())
	for i := range exports {
		exports[i].Module = module
	}
	return exports
}

// importedBy returns what one of r's imports gives it, with the types in r's words.
func importedBy(r *check.Result, line *syntax.Import) []check.Symbol {
	symbols := exportsOf(r.Imported(line))
	for i, s := range symbols {
		seen, _ := namesake(r, s, line.Prefix()+"."+s.Name)
		symbols[i].Type = cmp.Or(seen.Type, s.Type)
	}
	return symbols
}

// listedBy returns what a name in an import's list brings: a type, a value, or one of each.
func listedBy(r *check.Result, n syntax.Node) (brought []check.Symbol) {
	for _, line := range r.File.Imports() {
		if !slices.ContainsFunc(line.Names, func(name *syntax.Ident) bool { return name == n }) {
			continue
		}
		for _, find := range []func(string) (check.Symbol, bool){r.Type, r.Value} {
			if s, ok := find(line.Prefix() + "." + nameOf(n)); ok && s.Module != nil {
				brought = append(brought, s)
			}
		}
	}
	return brought
}

// reached returns some files and all that they import, directly or not. Of two versions of a file, the first counts.
func reached(roots ...*check.Result) (all []*check.Result) {
	seen := map[string]bool{}
	add := func(module *check.Result) {
		if module != nil && !seen[module.Name] {
			seen[module.Name] = true
			all = append(all, module)
		}
	}
	for _, root := range roots {
		add(root)
	}
	for i := 0; i < len(all); i++ {
		for _, line := range all[i].File.Imports() {
			add(all[i].Imported(line))
		}
	}
	return all
}

// usersOf returns the files that can name what a module declares: r, then the others by name.
// The module is r, or one that r imports.
func usersOf(w Workspace, r, module *check.Result) []*check.Result {
	others := slices.Concat(w.Users(module), []*check.Result{module})
	others = slices.DeleteFunc(others, func(user *check.Result) bool { return user.Name == r.Name })
	slices.SortStableFunc(others, func(a, b *check.Result) int { return strings.Compare(a.Name, b.Name) })
	others = slices.CompactFunc(others, func(a, b *check.Result) bool { return a.Name == b.Name })
	return slices.Insert(others, 0, r)
}

// declarationOfType returns the declaration of a data type that r has, which may be in any module that it reaches.
func declarationOfType(r *check.Result, t *types.Type) (check.Symbol, bool) {
	if s, ok := r.Type(t.Name); ok && s.Node != nil && s.Type != nil && s.Type.ID == t.ID {
		return s, true
	}
	for _, file := range reached(r) { // a module's types have one ID in all its importers
		for _, line := range file.File.Imports() {
			s, ok := file.Type(line.Prefix() + "." + bare(t.Name))
			if ok && s.Kind == check.TypeName && s.Type != nil && s.Type.ID == t.ID {
				return s, true
			}
		}
	}
	return check.Symbol{}, false
}

// compatibleAcross is like [compatible], for types in the words of two files.
func compatibleAcross(ra *check.Result, a *types.Type, rb *check.Result, b *types.Type) bool {
	declares := func(module, user *check.Result, t *types.Type) bool {
		s, ok := declarationOfType(user, t)
		return ok && declaringFile(user, s).Name == module.Name
	}
	return compatibleBy(a, b, func(a, b *types.Type) bool {
		switch {
		case bare(a.Name) != bare(b.Name):
			return false
		case a.ID == 0:
			return declares(ra, rb, b) || ra == rb && b.ID == 0
		case b.ID == 0:
			return declares(rb, ra, a)
		}
		return a.ID == b.ID
	})
}
