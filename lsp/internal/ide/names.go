package ide

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
)

// A Kind says what a name or a token is, for an editor to choose its icon or colour.
type Kind uint8

// The kinds of name, and then of other tokens.
const (
	Function Kind = iota
	Constant
	Variable
	Parameter
	Constructor
	Field
	DataType
	TypeAlias
	TypeVariable
	Configuration
	Module // a path, or a prefix
	Folder
	Communication // a primitive such as "send"
	Keyword
	Operator
	Number
	Text
	Comment
)

func kindOf(r *check.Result, s check.Symbol) Kind {
	//exhaustive:enforce
	switch s.Kind {
	case check.Definition:
		def, ok := declarationOf(r, s).(*syntax.Def)
		if ok && isFunction(def) || s.Type != nil && s.Type.Kind == types.Func {
			return Function
		}
		return Constant
	case check.Constructor:
		return Constructor
	case check.Field:
		return Field
	case check.TypeName:
		return DataType
	case check.Alias:
		return TypeAlias
	case check.TypeVariable:
		return TypeVariable
	case check.Local:
		return Variable
	}
	panic(fmt.Sprintf("no kind for %v", s.Kind))
}

// isFunction goes by the text, which an error in the body does not change.
func isFunction(def *syntax.Def) bool {
	switch syntax.Unparen(def.Body).(type) {
	case *syntax.Fun, *syntax.Rec:
		return true
	}
	return len(def.Params) > 0 || def.Name.Name == "main"
}

// nameOf returns the name that n is, or "".
func nameOf(n syntax.Node) string {
	switch n := n.(type) {
	case *syntax.Ident:
		return n.Name
	case *syntax.Var:
		return n.Name
	case *syntax.Ctor:
		return n.Name
	case *syntax.PatVar:
		return n.Name
	case *syntax.TypeVar:
		return n.Name
	}
	return ""
}

// eachNodeIn calls visit on the nodes of an item, in source order.
func eachNodeIn(ctx context.Context, item syntax.Item, visit func(syntax.Node)) {
	cancel.Check(ctx)
	if item.Decl != nil {
		syntax.Inspect(item.Decl, func(n syntax.Node) bool {
			cancel.Check(ctx)
			visit(n)
			return true
		})
	}
}

func eachName(ctx context.Context, item syntax.Item, visit func(syntax.Node)) {
	eachNodeIn(ctx, item, func(n syntax.Node) {
		if nameOf(n) != "" {
			visit(n)
		}
	})
}

// symbolAt returns what the name at the cursor declares or refers to.
func symbolAt(r *check.Result, c cursor) (check.Symbol, bool) {
	if nameOf(c.node()) == "" { // as in an empty file, which has no item
		return check.Symbol{}, false
	}
	return resolver(r, c.index)(c.node())
}

// typeOf returns the type of s. The checker hides from other items what it doubts about
// a definition with an error, but its best guess is what helps the person who is writing it.
func typeOf(r *check.Result, s check.Symbol) *types.Type {
	if s.Kind == check.Local && s.Type == nil || s.Kind == check.Definition && s.Module == nil && hasInvalid(s.Type) {
		return cmp.Or(r.Facts(s.Item).TypeOf(s.Node), s.Type)
	}
	return s.Type
}

// sameSymbol compares two symbols as one file sees them. An imported one may be from any version of its module.
func sameSymbol(a, b check.Symbol) bool {
	if a.Module != nil && b.Module != nil {
		return a.Kind == b.Kind && a.Name == b.Name && a.Owner == b.Owner && a.Module.Name == b.Module.Name
	}
	return a.Kind == b.Kind && a.Name == b.Name && a.Node == b.Node
}

// declares reports whether n, which means s, introduces it. Each alternative of a pattern does.
func declares(n syntax.Node, s check.Symbol) bool { return n == s.Node || isPattern(n) }

func isLocal(s check.Symbol) bool { return s.Kind == check.Local || s.Kind == check.TypeVariable }

// itemsNaming returns, in order, the items that declare or refer to s.
func itemsNaming(r *check.Result, s check.Symbol) []int {
	if isLocal(s) {
		return []int{s.Item}
	}
	if s.Kind == check.Field {
		return itemsSpelling(r.File, s.Name)
	}
	items := r.Mentions(s)
	if at, found := slices.BinarySearch(items, s.Item); !found && s.Item >= 0 && s.Module == nil {
		return slices.Insert(slices.Clone(items), at, s.Item)
	}
	return items
}

// declarationOf returns the declaration that s is part of, or nil if s is built in.
func declarationOf(r *check.Result, s check.Symbol) syntax.Decl {
	if s.Item < 0 {
		return nil
	}
	return declaringFile(r, s).File.Items[s.Item].Decl
}

// variantOf returns the part of a type's declaration that declares s, or nil.
func variantOf(r *check.Result, s check.Symbol) *syntax.Variant {
	if decl, ok := declarationOf(r, s).(*syntax.TypeDecl); ok {
		for _, v := range variantsOf(decl) {
			if v.Name == s.Node {
				return v
			}
		}
	}
	return nil
}

// variantsOf returns the constructors of a type, or the labels of a protocol.
func variantsOf(decl *syntax.TypeDecl) []*syntax.Variant {
	variants := slices.Clip(decl.Variants)
	for _, label := range decl.Labels() {
		variants = append(variants, &syntax.Variant{Span: label.Span, Name: label.Name, Fields: label.Fields})
	}
	return variants
}

func isType(s check.Symbol) bool {
	return s.Kind == check.TypeName || s.Kind == check.Alias || s.Kind == check.TypeVariable
}

func isPattern(n syntax.Node) bool {
	_, ok := n.(syntax.Pattern)
	return ok
}
