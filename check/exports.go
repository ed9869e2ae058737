package check

import (
	"cmp"
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// Exports returns, in order, what importers see: all but private names, main and a config.
func (r *Result) Exports() []Symbol {
	var all []Symbol
	for item, e := range r.entries {
		if e.isExported() {
			all = append(all, r.Declared(item)...)
		}
	}
	return all
}

func (e *entry) isExported() bool {
	return e.outline.name.text != "" && !isPrivate(e.outline.name.text) && !e.outline.isProgram
}

// SameExports reports whether two versions of a module look the same to every importer, so that
// no importer's diagnostics can differ.
func (r *Result) SameExports(other *Result) bool {
	switch {
	case r == other:
		return true
	case r == nil || other == nil || r.Name != other.Name || r.hasSyntaxErrors != other.hasSyntaxErrors || r.OK() != other.OK():
		return false
	}
	same := func(a, b *entry) bool {
		return a.outline.name == b.outline.name && (a.signature == b.signature || a.signature.equal(b.signature))
	}
	return r.imports.sameWords(other.imports) && slices.EqualFunc(r.exported(), other.exported(), same) &&
		r.sameConstants(other) && r.exposesTheSameTypes(other)
}

func (r *Result) exported() []*entry {
	return slices.DeleteFunc(slices.Clone(r.entries), func(e *entry) bool { return !e.isExported() })
}

// exposesTheSameTypes compares the declarations of the other modules' types that the exports hold, directly or not.
func (r *Result) exposesTheSameTypes(other *Result) bool {
	if r.imports == other.imports {
		return true
	}
	var pending []*types.Type
	meet := func(s *signature) {
		held := []*types.Type{s.typ, cmp.Or(s.protocol, s.typ)}
		for _, one := range s.constructors {
			held = append(held, one.typ)
		}
		for _, t := range held {
			types.Inspect(t, func(part *types.Type) bool {
				if (part.Kind == types.Data || part.Kind == types.Protocol) && part.ID >= firstModuleID {
					pending = append(pending, part)
				}
				return true
			})
		}
	}
	for _, e := range r.exported() {
		meet(e.signature)
	}
	for compared := map[*signature]bool{}; len(pending) > 0; pending = pending[1:] {
		t := pending[0]
		if ours := r.dataSignature(t.Name, t.ID); !compared[ours] && r.imports.home(t.ID) != other.imports.home(t.ID) {
			compared[ours] = true
			if !ours.equal(other.dataSignature(t.Name, t.ID)) {
				return false
			}
			meet(ours)
		}
	}
	return true
}

func (im *imports) sameWords(other *imports) bool {
	if im == nil || other == nil {
		return im == other
	}
	return slices.EqualFunc(im.lines, other.lines, func(a, b importLine) bool {
		return a.Prefix() == b.Prefix() && (a.module == b.module || a.module != nil && b.module != nil && a.module.Name == b.module.Name) &&
			slices.EqualFunc(a.Names, b.Names, func(x, y *syntax.Ident) bool { return x.Name == y.Name })
	})
}

// importedMentions returns the items that refer to a module's symbol, by any spelling.
func (r *Result) importedMentions(s Symbol, own name) (items []int) {
	for i, line := range r.imports.lines {
		if !line.module.exports(own) {
			continue
		}
		declared, _ := line.module.find(own)
		if declared.Kind != s.Kind || declared.Node != s.Node && (s.Module == nil || s.Module.Name != line.module.Name) {
			continue
		}
		if r.imports.prefixes[line.Prefix()] == i {
			items = append(items, r.graph.usersOf(name{line.Prefix() + "." + own.text, own.isType})...)
		}
		if l, ok := r.imports.listed[own]; ok && l.line == i {
			items = append(items, 0)
			if _, hidden := r.graph.names[own]; !hidden {
				items = append(items, r.graph.usersOf(own)...)
			}
		}
	}
	slices.Sort(items)
	return slices.Compact(items)
}
