package ide

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

// brackets switches n between L(v) and ⟨L = v⟩. It returns the edits for the closing bracket.
func (r *respeller) brackets(n syntax.Node) []syntax.Edit {
	switch n := n.(type) {
	case *syntax.Apply:
		if _, ok := n.Fn.(*syntax.Ctor); ok {
			return r.variant(n, n.Fn, n.Arg, n.Style)
		}
	case *syntax.PatCtor:
		if _, named := n.Arg.(*syntax.PatFields); n.Arg != nil && !named {
			return r.variant(n, n.Name, n.Arg, n.Style)
		}
	case *syntax.TypeDecl:
		if n.Angled && r.to == ASCII {
			return r.unangleType(n)
		}
		// The paper gives every label exactly one type.
		irregular := slices.ContainsFunc(n.Variants, func(v *syntax.Variant) bool { return len(v.Fields) != 1 || v.Names != nil })
		if !n.Angled && !irregular && n.Protocol == nil && r.to == Paper {
			return r.angleType(n)
		}
	}
	return nil
}

func (r *respeller) variant(whole, label, payload syntax.Node, style syntax.Style) []syntax.Edit {
	first := r.After(whole.Pos().Start)
	middle := r.After(label.Pos().End)
	last := r.Before(whole.Pos().End)
	switch {
	case style == syntax.Call && r.to == Paper:
		r.replace(point(first.Start), "⟨")
		if needsParentheses(payload, whole) {
			r.replace(point(middle.Start), " = ")
			return []syntax.Edit{{Span: point(last.End), Text: "⟩"}}
		}
		r.replace(middle.Span, " = ")
		return []syntax.Edit{{Span: last.Span, Text: "⟩"}}
	case style == syntax.Angled && r.to == ASCII:
		opening := "("
		closing := ")"
		if gap := r.Source[label.Pos().End:payload.Pos().Start]; isParenthesized(payload) && !strings.ContainsAny(gap, "\r\n") {
			opening, closing = "", ""
		}
		r.replace(r.withSpaceAfter(first.Span), "")
		r.open(label, middle, opening)
		return []syntax.Edit{{Span: r.withSpaceBefore(last.Span), Text: closing}}
	}
	return nil
}

// open replaces the separator after a label by a bracket, which must touch the label.
func (r *respeller) open(label syntax.Node, separator syntax.Token, bracket string) {
	r.replace(point(label.Pos().End), bracket)
	r.replace(r.withSpaceAfter(r.withSpaceBefore(separator.Span)), "")
}

// needsParentheses reports whether the parentheses of a call also belong to its argument.
func needsParentheses(payload, call syntax.Node) bool {
	_, typed := payload.(*syntax.PatTyped)
	return typed || payload.Pos().End == call.Pos().End
}

// needsAtom reports whether the grammar takes only an atom for a pattern of outer: ⟨L = x⟩ is one, and L(x) is not.
func needsAtom(outer, pattern syntax.Node) bool {
	switch outer := outer.(type) {
	case *syntax.Fun, *syntax.Rec:
		return true
	case *syntax.PatCtor:
		return outer.Arg == pattern && outer.Style == syntax.Spaced
	}
	return false
}

func isParenthesized(n syntax.Node) bool {
	switch n.(type) {
	case *syntax.Tuple, *syntax.PatTuple, *syntax.Paren, *syntax.PatParen:
		return true
	}
	return false
}

func (r *respeller) angleType(n *syntax.TypeDecl) (closing []syntax.Edit) {
	for i, v := range n.Variants {
		switch bar := r.Before(v.Start); {
		case i > 0:
			r.replace(r.withSpaceBefore(bar.Span), ",")
		case r.Is(bar, "|"):
			r.replace(bar.Span, "⟨")
		default:
			r.replace(point(v.Start), "⟨")
		}
		r.replace(r.After(v.Name.End).Span, ": ")
		r.replace(r.Before(v.End).Span, "")
	}
	return []syntax.Edit{{Span: point(n.End), Text: "⟩"}}
}

func (r *respeller) unangleType(n *syntax.TypeDecl) (closing []syntax.Edit) {
	for i, v := range n.Variants {
		switch separator := r.Before(v.Start); {
		case scan.StartsLine(r.Source, separator.Start):
			r.replace(r.withSpaceAfter(separator.Span), "| ")
		case i > 0:
			r.replace(r.withSpaceBefore(separator.Span), " |")
		default:
			r.replace(r.withSpaceAfter(separator.Span), "")
		}
		if len(v.Fields) > 0 {
			r.open(v.Name, r.After(v.Name.End), "(")
			closing = append(closing, syntax.Edit{Span: point(v.End), Text: ")"})
		}
	}
	return append(closing, syntax.Edit{Span: r.withSpaceBefore(r.Before(n.End).Span)})
}
