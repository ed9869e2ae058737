package pass

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// An Origin says where an item was written. One that a pass has added has the zero value.
type Origin struct {
	Source int    // among the files that were linked, of which the program's own is 0
	Module string // the name of that file if it is another, such as "std/list"
	Name   string // that the item declares, as it was written there
}

// OriginOf returns the origin of an item of any translation of a linked file.
func OriginOf(linked *check.Result, item syntax.Item) Origin {
	if item.Offset == NoSource {
		return Origin{}
	}
	sources := linked.Sources()
	after, _ := slices.BinarySearchFunc(sources, item.Offset+1, func(s check.Source, offset int) int { return s.Offset - offset })
	origin := Origin{Source: after - 1}
	if origin.Source > 0 {
		origin.Module = sources[origin.Source].Name
	}
	if name := DeclaredName(item.Decl); name != nil && name.End <= len(item.Text) {
		origin.Name = item.Text[name.Start:name.End]
	}
	return origin
}

// DeclaredName returns the name of a def, type or alias, or nil.
func DeclaredName(decl syntax.Decl) *syntax.Ident {
	switch decl := decl.(type) {
	case *syntax.Def:
		return decl.Name
	case *syntax.TypeDecl:
		return decl.Name
	case *syntax.Alias:
		return decl.Name
	}
	return nil
}
