package ide

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// fieldNamesOf returns those of n's children that are the names of fields.
func fieldNamesOf(n syntax.Node) []*syntax.Ident {
	switch n := n.(type) {
	case *syntax.Variant:
		return n.Names
	case *syntax.Record:
		return n.Names
	case *syntax.PatFields:
		return n.Names
	case *syntax.Access:
		return []*syntax.Ident{n.Name}
	}
	return nil
}

// itemsSpelling returns those that may name a field. They need not mention its type.
func itemsSpelling(f *syntax.File, name string) (items []int) {
	for i, item := range f.Items {
		if strings.Contains(item.Text, name) {
			items = append(items, i)
		}
	}
	return items
}

// checkFieldsKnown refuses to rename a field while an error hides whether some use of that name is one of its own.
func checkFieldsKnown(ctx context.Context, r *check.Result, s check.Symbol) error {
	if s.Kind != check.Field {
		return nil
	}
	for _, i := range each(ctx, itemsSpelling(r.File, s.Name)) {
		tree := treeOf(r.File.Items[i].Chunk)
		for _, n := range tree.nodes {
			if !tree.fields[n] || nameOf(n) != s.Name {
				continue
			}
			if _, known := r.Facts(i).Symbol(n); !known {
				line := lineAt(r, r.File.Items[i].Place(n).Start)
				return fmt.Errorf("an error hides which type has the `%s` on line %d; fix that first", s.Name, line)
			}
		}
	}
	return nil
}

func (h hover) field(s check.Symbol, n syntax.Node) Markup {
	text := s.Name
	if t := h.facts.TypeOf(n); !invalid(t) {
		text += " : " + printerIn(h.r, h.index, t).String(t)
	}
	return append(Markup{}.with(code, text), fieldDocumentation(h.r, s)...)
}

// fieldDocumentation says whose field s is, and adds the comment above it or after it.
func fieldDocumentation(r *check.Result, s check.Symbol) Markup {
	m := Markup{}.with(prose, "A field of `"+s.Owner+"`.")
	chunk := declaringFile(r, s).File.Items[s.Item].Chunk
	for _, v := range chunk.Decl.(*syntax.TypeDecl).Variants {
		if at := syntax.IndexOfName(v.Names, s.Name); at >= 0 {
			whole := span(v.Names[at].Start, v.Fields[at].Pos().End)
			return m.with(comment, variantComment(chunk, &syntax.Variant{Span: whole}))
		}
	}
	return m
}

// NameFields returns the fix that gives names to the fields, wherever the file uses the constructor at offset by position.
func NameFields(ctx context.Context, r *check.Result, offset int) (syntax.Fix, bool) {
	s, ok := symbolAt(r, cursorAt(r.File, offset))
	if !ok || s.Kind != check.Constructor || variantOf(r, s) == nil || variantOf(r, s).Names == nil {
		return syntax.Fix{}, false
	}
	names := variantOf(r, s).Names
	fix := syntax.Fix{Title: "Name the fields in the uses of `" + s.Name + "`"}
	for _, i := range itemsNaming(r, s) {
		item := r.File.Items[i]
		resolve := resolver(r, i)
		eachNodeIn(ctx, item, func(n syntax.Node) {
			constructor, fields := positionalUse(n, len(names))
			if fields == nil || len(item.Errors) > 0 {
				return
			}
			if meant, known := resolve(constructor); known && sameSymbol(meant, s) {
				fix.Edits = append(fix.Edits, namingEdits(item, n, names, fields)...)
			}
		})
	}
	slices.SortStableFunc(fix.Edits, func(a, b syntax.Edit) int { return a.Start - b.Start })
	return fix, len(fix.Edits) > 0 && tryRefactoring(ctx, r, fix.Edits) == nil
}

// positionalUse returns the parts of n if it is "C(a, b)", as a value or a pattern, with so many fields.
func positionalUse(n syntax.Node, count int) (constructor syntax.Node, fields []syntax.Node) {
	var payload syntax.Node
	switch n := n.(type) {
	case *syntax.Apply:
		if _, ok := n.Fn.(*syntax.Ctor); ok && n.Style == syntax.Call {
			constructor = n.Fn
			payload = n.Arg
		}
	case *syntax.PatCtor:
		if _, named := n.Arg.(*syntax.PatFields); !named && n.Arg != nil && n.Style == syntax.Call {
			constructor = n.Name
			payload = n.Arg
		}
	}
	if payload == nil {
		return nil, nil
	}
	fields = []syntax.Node{payload}
	if payload.Pos().End == n.Pos().End { // a tuple that shares the parentheses
		fields = childrenOf(payload)
	}
	if len(fields) != count {
		return nil, nil
	}
	return constructor, fields
}

// namingEdits puts its name before each field of one use. In a pattern, ".." takes the place of those that are "_".
func namingEdits(item syntax.Item, use syntax.Node, names []*syntax.Ident, fields []syntax.Node) (edits []syntax.Edit) {
	edit := func(start, end int, text string) {
		edits = append(edits, syntax.Edit{Span: item.Place(span(start, end)), Text: text})
	}
	hasComment := slices.ContainsFunc(item.Comments, func(c syntax.Span) bool { return overlaps(c, use.Pos()) })
	isDropped := func(field syntax.Node) bool {
		_, isWild := field.(*syntax.PatWild)
		return isWild && !hasComment
	}
	kept := len(fields)
	for kept > 0 && isDropped(fields[kept-1]) {
		kept--
	}
	for i, field := range fields[:kept] {
		if isDropped(field) {
			edit(field.Pos().Start, fields[i+1].Pos().Start, "")
		} else {
			edit(field.Pos().Start, field.Pos().Start, names[i].Name+" = ")
		}
	}
	end := fields[len(fields)-1].Pos().End
	if kept < len(fields) {
		edit(fields[kept].Pos().Start, end, "..")
	} else if slices.ContainsFunc(fields, isDropped) {
		edit(end, end, ", ..")
	}
	return edits
}
