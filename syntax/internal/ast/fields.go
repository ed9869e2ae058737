package ast

import "slices"

// The forms that use a constructor's fields by their names.
type (
	// Record is "Name(Names[0] = Values[0], …)", or with a Base, "Name(..Base, Names[0] = Values[0], …)".
	Record struct {
		Span
		Name   *Ident
		Base   Expr // may be nil
		Names  []*Ident
		Values []Expr
	}
	// Access is "X.Name".
	Access struct {
		Span
		X    Expr
		Name *Ident
	}
	// PatFields is "(Names[0] = Items[0], …)", which ends in ".." if it is Open. It is only ever the Arg of a [PatCtor].
	PatFields struct {
		Span
		Names []*Ident
		Items []Pattern
		Open  bool
	}
)

// IndexOfName returns the position of a name among those of some fields, or -1.
func IndexOfName(names []*Ident, text string) int {
	return slices.IndexFunc(names, func(name *Ident) bool { return name.Name == text })
}

// IsWhen reports whether n is written "when C then M". One whose "else" a translation has filled is not.
func IsWhen(n Node) bool {
	conditional, ok := n.(*If)
	if !ok || !conditional.When {
		return false
	}
	otherwise, ok := conditional.Else.(*Tuple)
	return ok && len(otherwise.Items) == 0
}
