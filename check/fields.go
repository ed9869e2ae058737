package check

import (
	"maps"
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// This file finds fields by their names: their types, the types that have them, and their symbols.

// fieldType returns the type of a field, in terms of its type's parameters, or nil if there is no such field.
func (one constructor) fieldType(field string) *types.Type {
	at := slices.Index(one.names, field)
	if at < 0 {
		return nil
	}
	t := one.typ.Args[0]
	for range at {
		t = t.Args[1]
	}
	if at < one.fields-1 {
		return t.Args[0]
	}
	return t
}

// hasCommonField reports whether every constructor of a type has the field, at one type.
func (s *signature) hasCommonField(field string) bool {
	for _, one := range s.constructors {
		t := one.fieldType(field)
		if t == nil || !types.Equal(t, s.constructors[0].fieldType(field)) {
			return false
		}
	}
	return len(s.constructors) > 0
}

// ownersOf returns the types of this file and of its imports from which a field can be taken with a dot.
// If there is none, it returns those that have it in some of their constructors.
func (r *Result) ownersOf(field string) []*signature {
	var owners []*signature
	for _, item := range r.graph.owners[field] {
		owners = append(owners, r.entries[item].signature)
	}
	for _, module := range r.modules() {
		for _, item := range module.graph.owners[field] {
			owners = append(owners, r.imports.view(module, module.entries[item].signature))
		}
	}
	common := slices.DeleteFunc(slices.Clone(owners), func(s *signature) bool { return !s.broken && !s.hasCommonField(field) })
	if len(common) > 0 {
		return common
	}
	return owners
}

// modules returns those that the file imports, each once.
func (r *Result) modules() (modules []*Result) {
	if r.imports == nil {
		return nil
	}
	for _, line := range r.imports.lines {
		if line.module != nil && !slices.Contains(modules, line.module) {
			modules = append(modules, line.module)
		}
	}
	return modules
}

// fieldSymbol returns a field of a declared type, without its Type. It reports false if there is none.
func (r *Result) fieldSymbol(owner *types.Type, field string) (Symbol, bool) {
	s := Symbol{Kind: Field, Name: field, Owner: bare(owner.Name)}
	home := r
	if owner.ID != 0 {
		home = r.imports.home(owner.ID)
		s.Module = home
	}
	if home == nil {
		return s, false
	}
	declared, ok := home.graph.names[name{s.Owner, true}]
	if !ok {
		return s, false
	}
	s.Item = int(declared.item)
	if decl, ok := home.File.Items[s.Item].Decl.(*syntax.TypeDecl); ok {
		for _, variant := range decl.Variants {
			if at := syntax.IndexOfName(variant.Names, field); at >= 0 {
				s.Node = variant.Names[at]
				return s, true
			}
		}
	}
	return s, false
}

// Field returns a field of one of the file's own types, without its Type.
func (r *Result) Field(owner, field string) (Symbol, bool) {
	return r.fieldSymbol(types.Named(types.Data, owner, 0), field)
}

func (c *checker) noteField(n *syntax.Ident, owner *signature, t *term) {
	if !c.recording {
		return
	}
	c.noteType(n, t)
	if s, ok := c.result.fieldSymbol(owner.typ, n.Name); ok {
		c.noteSymbol(n, s)
	}
}

func (c *checker) noteDeclaredFields(decl *syntax.TypeDecl) {
	if !c.recording {
		return
	}
	for i, variant := range decl.Variants {
		for _, field := range variant.Names {
			c.noteField(field, c.signature, nil)
			c.note(field).typ = c.signature.constructors[i].fieldType(field.Name)
		}
	}
}

// Fields returns those that a dot can take from a value of type t, with t's arguments put into their types.
func (r *Result) Fields(t *types.Type) (fields []Symbol) {
	if t == nil || t.Kind != types.Data {
		return nil
	}
	owner := r.dataSignature(t.Name, t.ID)
	if len(owner.constructors) == 0 {
		return nil
	}
	first := owner.constructors[0]
	for _, field := range first.names {
		if s, ok := r.fieldSymbol(t, field); ok && owner.hasCommonField(field) {
			s.Type = applyTo(first.fieldType(field), t.Args)
			fields = append(fields, s)
		}
	}
	return fields
}

// FieldNames returns, in order, the names of the fields of the types in this file and in its imports.
func (r *Result) FieldNames() (names []string) {
	for _, file := range append(r.modules(), r) {
		names = slices.AppendSeq(names, maps.Keys(file.graph.owners))
	}
	slices.Sort(names)
	return slices.Compact(names)
}
