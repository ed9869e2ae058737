package ide

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// A Symbol is an entry in a file's outline.
type Symbol struct {
	Name        string
	Kind        Kind
	Detail      string
	Whole, Head syntax.Span // all of the declaration, and its name
	Children    []Symbol
	Module      *check.Result // where it is, if that is another file
}

// Outline returns a file's declarations, with the type of each definition.
func Outline(ctx context.Context, r *check.Result) (all []Symbol) {
	for i := range each(ctx, r.File.Items) {
		if s, ok := typedSymbol(r, i); ok {
			all = append(all, s)
		}
	}
	return all
}

func typedSymbol(r *check.Result, item int) (Symbol, bool) {
	s, ok := symbolOf(r.File.Items[item])
	if t := definedType(r, item); t != nil {
		s.Detail = spell(t)
	}
	return s, ok
}

func symbolOf(item syntax.Item) (Symbol, bool) {
	entry := func(kind Kind, whole syntax.Node, name *syntax.Ident) Symbol {
		return Symbol{Name: name.Name, Kind: kind, Whole: item.Place(whole), Head: item.Place(name)}
	}
	var s Symbol
	switch decl := item.Decl.(type) {
	case *syntax.Def:
		s = entry(Constant, decl, decl.Name)
		if isFunction(decl) {
			s.Kind = Function
		}
	case *syntax.Alias:
		s = entry(TypeAlias, decl, decl.Name)
	case *syntax.TypeDecl:
		s = entry(DataType, decl, decl.Name)
		for _, v := range variantsOf(decl) {
			s.Children = append(s.Children, entry(Constructor, v, v.Name))
		}
	case *syntax.Config:
		keyword := &syntax.Ident{Span: span(decl.Start, decl.Start+len("config")), Name: "config"}
		s = entry(Configuration, decl, keyword)
		syntax.Inspect(decl.Body, func(n syntax.Node) bool {
			if restriction, ok := n.(*syntax.New); ok {
				s.Children = append(s.Children, entry(Variable, restriction.Name, restriction.Name))
			}
			_, isProcess := n.(syntax.Process)
			return isProcess
		})
	case nil, *syntax.Imports: // the first is a syntax error, or only comments
	default:
		panic(fmt.Sprintf("no symbol for a %T", decl))
	}
	s.Children = slices.DeleteFunc(s.Children, func(child Symbol) bool { return child.Name == "" })
	return s, s.Name != ""
}

// Declarations returns what [Outline] does without the types, so the file need not be checked.
func Declarations(ctx context.Context, f *syntax.File) []Symbol {
	var all []Symbol
	for _, item := range each(ctx, f.Items) {
		if s, ok := symbolOf(item); ok {
			all = append(all, s)
		}
	}
	return all
}

// FuzzyRank reports whether name holds the letters of query in order, in either case. The name
// itself ranks lowest, which is best; then come prefixes, parts, and scattered letters.
func FuzzyRank(query, name string) (rank int, ok bool) {
	if query == name {
		return 0, true
	}
	query = strings.ToLower(query)
	name = strings.ToLower(name)
	if strings.HasPrefix(name, query) {
		return 1, true
	}
	if strings.Contains(name, query) {
		return 2, true
	}
	for _, letter := range query {
		_, name, ok = strings.Cut(name, string(letter))
		if !ok {
			return 0, false
		}
	}
	return 3, true
}
