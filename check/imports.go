package check

import (
	"slices"
	"strings"
	"sync"

	"github.com/metaphor/metaphor/syntax"
)

// An Importer finds the modules of one file.
type Importer interface {
	// Import returns the checked module at a path, as that is written in the file.
	Import(path string) (*Result, error)
}

// An ImportError is an [Importer]'s reason for having no module, in words for the user.
type ImportError struct {
	Message, Help string
	Cycle         bool // the module imports the file, directly or not
}

func (e ImportError) Error() string { return e.Message }

// imports is what a file's imports bring. Versions of the file share it while they and their modules stay the same.
type imports struct {
	lines    []importLine
	prefixes map[string]int   // the first line that has each
	listed   map[name]listing // the first for each name
	views    sync.Map         // from a module's *signature to the one that this file sees

	reachOnce sync.Once
	reached   map[string]*Result // the modules that are imported, directly or not
}

type importLine struct {
	*syntax.Import
	module    *Result // nil if it failed
	err       error
	ambiguous bool // a later line has the prefix too
}

// A listing is a name in the parentheses of an import.
type listing struct {
	*syntax.Ident
	line      int
	ambiguous bool // another module's is listed too
}

// load returns nil for a file without imports.
func (m Module) load(f *syntax.File, previous *Result) *imports {
	written := f.Imports()
	if len(written) == 0 {
		return nil
	}
	lines := make([]importLine, len(written))
	for i, n := range written {
		lines[i].Import = n
		if n.Path.Name != "" {
			lines[i].module, lines[i].err = m.find(n.Path.Name, f.Calculus)
		}
	}
	same := func(a, b importLine) bool {
		return a.Import == b.Import && a.module == b.module && a.err == nil && b.err == nil
	}
	if previous != nil && previous.imports != nil && slices.EqualFunc(lines, previous.imports.lines, same) {
		return previous.imports
	}
	im := &imports{lines: lines, prefixes: map[string]int{}, listed: map[name]listing{}}
	for i := range lines {
		im.add(i)
	}
	return im
}

func (m Module) find(path string, calculus syntax.Calculus) (*Result, error) {
	if m.Importer == nil {
		return nil, noImporter(path)
	}
	module, err := m.Importer.Import(path)
	switch {
	case err != nil:
		return nil, err
	case module == nil || module.File.Calculus != calculus:
		return nil, noSuchModule(path, calculus)
	default:
		return module, nil
	}
}

func (im *imports) add(i int) {
	line := im.lines[i]
	if first, taken := im.prefixes[line.Prefix()]; !taken {
		im.prefixes[line.Prefix()] = i
	} else if im.lines[first].module != line.module {
		im.lines[first].ambiguous = true
	}
	for _, written := range line.Names {
		for _, n := range line.namesOf(written) {
			first, taken := im.listed[n]
			if !taken {
				first = listing{Ident: written, line: i}
			}
			first.ambiguous = first.ambiguous || im.lines[first.line].module != line.module
			im.listed[n] = first
		}
	}
}

// namesOf returns what a listed name brings: a value, a type, or both. One that the module lacks
// stands for both, so that its uses draw no more errors.
func (line importLine) namesOf(written *syntax.Ident) []name {
	both := []name{{written.Name, false}, {written.Name, true}}
	if written.Name == "" {
		return nil
	}
	if found := slices.DeleteFunc(slices.Clone(both), func(n name) bool { return !line.module.exports(n) }); len(found) > 0 {
		return found
	}
	return both
}

func isPrivate(text string) bool { return strings.HasPrefix(text, "_") }

// exports reports whether importers see a name. A nil module has none.
func (r *Result) exports(n name) bool {
	if r == nil || isPrivate(n.text) || isReservedType(n) {
		return false
	}
	t, ok := r.graph.names[n]
	return ok && !r.graph.outlines[t.item].isProgram
}

// lookup resolves a qualified or listed name. One whose mistake is reported at its import stands for nothing, and draws no error.
func (im *imports) lookup(n name) (global, bool) {
	unresolved := global{target: target{item: -1, ambiguous: true}, name: n, signature: unknownSignature}
	prefix, bare, qualified := strings.Cut(n.text, ".")
	if !qualified {
		l, ok := im.listed[n]
		if module := im.lines[l.line].module; ok && !l.ambiguous && module.exports(n) {
			return im.member(module, n, n), true
		}
		return unresolved, ok
	}
	i, ok := im.prefixes[prefix]
	line, own := im.lines[i], (name{bare, n.isType})
	switch {
	case !ok:
		return global{}, false
	case line.module == nil || line.ambiguous:
		return unresolved, true
	case line.module.exports(own):
		return im.member(line.module, own, n), true
	default:
		return unresolved, line.module.hasSyntaxErrors && !isPrivate(bare)
	}
}

// member returns what a module calls own, and this file writes otherwise.
func (im *imports) member(module *Result, own, written name) global {
	t := module.graph.names[own]
	g := global{target: t, name: written, signature: im.view(module, module.entries[t.item].signature), module: module}
	g.item = -1
	return g
}

// bare returns a name without its prefix.
func bare(text string) string { return text[strings.LastIndexByte(text, '.')+1:] }

// Imported returns the module of one of the file's imports, or nil if that failed.
func (r *Result) Imported(n *syntax.Import) *Result {
	if i := slices.Index(r.File.Imports(), n); i >= 0 && r.imports != nil {
		return r.imports.lines[i].module
	}
	return nil
}

// listedNames is the rule for the item of imports. Their mistakes depend on the whole file, and are found last.
func (c *checker) listedNames(decl *syntax.Imports) {
	c.signature = unknownSignature
	if !c.recording || c.result.imports == nil {
		return
	}
	for i := range decl.List {
		line := c.result.imports.lines[i]
		for _, written := range line.Names {
			for _, n := range line.namesOf(written) { // if it is both, the type is noted
				if line.module.exports(n) {
					s := c.result.symbol(c.result.imports.member(line.module, n, n))
					c.noteSymbol(written, s)
					c.note(written).typ = s.Type
				}
			}
		}
	}
}
