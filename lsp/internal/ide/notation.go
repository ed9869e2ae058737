package ide

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

// A Notation is one of the two ways to spell a program.
type Notation uint8

const (
	ASCII Notation = iota // fun x -> Some(x)
	Paper                 // λx. ⟨Some = x⟩
)

// Respell returns the edits that put a file in a notation, keeping its layout and comments.
// Declarations with syntax errors stay as they are, and so would one that failed its trial.
func Respell(ctx context.Context, f *syntax.File, to Notation) []syntax.Edit {
	byItem := make([][]syntax.Edit, len(f.Items))
	for i, item := range each(ctx, f.Items) {
		for _, edit := range respell(item.Chunk, to) {
			byItem[i] = append(byItem[i], syntax.Edit{Span: item.Place(edit.Span), Text: edit.Text})
		}
	}
	after := finished(f.ReparseContext(ctx, applied(f.Text, slices.Concat(byItem...))))
	if len(after.Items) != len(f.Items) {
		return nil
	}
	for i, item := range each(ctx, f.Items) {
		if byItem[i] != nil && !keepsTree(item.Chunk, after.Items[i].Chunk) {
			byItem[i] = nil
		}
	}
	return slices.Concat(byItem...)
}

// CanRespell reports whether [Respell] would change the declaration at offset.
// Editors ask at every move of the cursor, so in a long declaration it looks only nearby.
func CanRespell(f *syntax.File, offset int, to Notation) bool {
	const nearby = 4096
	c := cursorAt(f, offset)
	if len(c.Errors) > 0 {
		return false
	}
	r := respeller{List: c.tree.tokens(), to: to}
	return slices.ContainsFunc(c.tree.startingIn(span(c.at-nearby, c.at+nearby)), func(n syntax.Node) bool {
		r.symbols(n)
		return len(r.brackets(n))+len(r.edits) > 0
	})
}

type respeller struct {
	scan.List
	to    Notation
	edits []syntax.Edit
}

func respell(chunk *syntax.Chunk, to Notation) []syntax.Edit {
	if chunk.Decl == nil || len(chunk.Errors) > 0 {
		return nil
	}
	r := respeller{List: scan.Of(chunk.Text), to: to}
	r.node(chunk.Decl)
	return r.merged()
}

// node respells brackets that close after the children, so that edits at one place come in order.
func (r *respeller) node(n syntax.Node) {
	r.symbols(n)
	closing := r.brackets(n)
	syntax.Children(n, func(child syntax.Node) {
		ctor, isCtor := child.(*syntax.PatCtor)
		if !isCtor || ctor.Style != syntax.Angled || r.to != ASCII || !needsAtom(n, child) {
			r.node(child)
			return
		}
		r.replace(point(ctor.Start), "(")
		r.node(child)
		r.replace(point(ctor.End), ")")
	})
	r.edits = append(r.edits, closing...)
}

// symbols respells the symbols of n itself. The table says which they are, and this where they stand.
func (r *respeller) symbols(n syntax.Node) {
	lead := func(next syntax.Node) syntax.Token { return r.Before(next.Pos().Start) }
	symbols := syntax.Spellings(n)
	sign := func(at syntax.Span) {
		if len(symbols) > 0 {
			r.swap(at, symbols[0].ASCII, symbols[0].Paper)
		} else if r.to == ASCII { // it may have been written in the paper's way even where the paper has no symbol
			r.replace(at, syntax.ASCII(r.Source[at.Start:at.End]))
		}
	}
	switch n := n.(type) {
	case *syntax.Def:
		sign(lead(n.Body).Span)
	case *syntax.TypeDecl:
		sign(r.signOf(n).Span)
	case *syntax.Alias:
		sign(lead(n.Type).Span)
	case *syntax.Let:
		if _, splits := n.Pattern.(*syntax.PatTuple); !splits {
			sign(lead(n.Value).Span)
		} else if r.to == ASCII {
			r.replace(lead(n.Value).Span, "=")
		}
	case *syntax.Fun:
		r.binder(r.After(n.Start), symbols[0].Symbol)
		r.dot(lead(n.Body))
	case *syntax.Rec:
		r.dot(lead(n.Body))
	case *syntax.Arm:
		sign(lead(n.Body).Span)
	case *syntax.Offer:
		sign(lead(n.Body).Span)
	case *syntax.Binary:
		sign(n.OpSpan)
	case *syntax.TypeName:
		if len(symbols) > 0 {
			sign(n.Span)
		}
	case *syntax.TypeBinary:
		sign(lead(n.Y).Span)
	case *syntax.TypeArrow:
		sign(lead(n.To).Span)
	case *syntax.TypeMu:
		r.binder(r.After(n.Start), symbols[0].Symbol)
	case *syntax.New:
		keyword := r.After(n.Start)
		if r.Is(keyword, "(") { // (νa)C
			keyword = r.After(keyword.End)
		}
		r.binder(keyword, symbols[0].Symbol)
	case *syntax.Par:
		sign(lead(n.Right).Span)
	}
}

func (r *respeller) signOf(n *syntax.TypeDecl) syntax.Token {
	i := r.Index(n.Name.End)
	for i < len(r.Tokens) && !r.Is(r.At(i), "=") {
		i++
	}
	return r.At(i)
}

func (r *respeller) replace(s syntax.Span, text string) {
	if r.Source[s.Start:s.End] != text {
		r.edits = append(r.edits, syntax.Edit{Span: s, Text: text})
	}
}

func (r *respeller) swap(s syntax.Span, ascii, paper string) {
	if r.to == Paper {
		r.replace(s, paper)
	} else {
		r.replace(s, ascii)
	}
}

// binder respells "fun x" as "λx", and the like.
func (r *respeller) binder(keyword syntax.Token, symbol syntax.Symbol) {
	if (r.Text(keyword) == symbol.ASCII) == (r.to == Paper) {
		r.swap(r.withSpaceAfter(keyword.Span), symbol.ASCII+" ", symbol.Paper)
	}
}

// dot respells the arrow between a function's parameters and its body.
func (r *respeller) dot(arrow syntax.Token) {
	if r.to == ASCII && r.Text(arrow) == "->" {
		return
	}
	text := " ->"
	if next := r.After(arrow.End); next.Start == arrow.End {
		text += " "
	}
	r.swap(r.withSpaceBefore(arrow.Span), text, ".")
}

// withSpaceBefore widens s over the blanks before it, unless they indent the line.
func (r *respeller) withSpaceBefore(s syntax.Span) syntax.Span {
	if !scan.StartsLine(r.Source, s.Start) {
		s.Start = len(strings.TrimRight(r.Source[:s.Start], " \t"))
	}
	return s
}

func (r *respeller) withSpaceAfter(s syntax.Span) syntax.Span {
	s.End = len(r.Source) - len(strings.TrimLeft(r.Source[s.End:], " \t"))
	return s
}

// merged sorts the edits, joins those that touch, and keeps words from running together.
func (r *respeller) merged() []syntax.Edit {
	slices.SortStableFunc(r.edits, func(a, b syntax.Edit) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })
	var joined []syntax.Edit
	for rest := r.edits; len(rest) > 0; {
		whole := rest[0].Span
		text := []byte(nil)
		wordBefore := scan.EndsWithWord(r.Source[:whole.Start])
		for ; len(rest) > 0 && rest[0].Start <= whole.End; rest = rest[1:] {
			next := rest[0]
			if wordBefore && scan.StartsWithWord(next.Text) {
				text = append(text, ' ')
			}
			if next.Text != "" {
				wordBefore = scan.EndsWithWord(next.Text) && !strings.ContainsAny(next.Text, "λμν")
			}
			whole.End = max(whole.End, next.End)
			text = append(text, next.Text...)
		}
		if wordBefore && scan.StartsWithWord(r.Source[whole.End:]) {
			text = append(text, ' ')
		}
		joined = append(joined, syntax.Edit{Span: whole, Text: string(text)})
	}
	return joined
}
