package ide

import (
	"context"
	"slices"
	"unicode/utf8"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

// A Hint is an inferred type or mailbox to show in the text.
type Hint struct {
	Offset  int
	Label   string // ": Int", or " receives Int"
	Short   string // the label to show, in which a long type has parts left out
	Mailbox bool
	Exact   bool // typing the label at Offset is legal, and changes no type
}

const (
	hintWidth = 24   // how many characters of a type fit inside a line
	hintNodes = 1000 // how much of a type is worth spelling at all
)

// Hints returns, in order, the hints inside a span.
func Hints(ctx context.Context, r *check.Result, within syntax.Span) []Hint {
	var all []Hint
	for i, last := itemsIn(r.File, within); i < last; i++ {
		cancel.Check(ctx)
		item := r.File.Items[i]
		switch item.Decl.(type) {
		case *syntax.Def, *syntax.Config:
		default:
			continue
		}
		h := newHinter(r, i, hintNodes)
		h.walk(ctx, within.Shift(-item.Offset))
		slices.SortStableFunc(h.hints, func(a, b Hint) int { return a.Offset - b.Offset })
		for _, hint := range h.hints {
			hint.Offset += item.Offset
			if touches(within, hint.Offset) {
				all = append(all, hint)
			}
		}
	}
	return all
}

type hinter struct {
	*syntax.Chunk
	r         *check.Result
	facts     *check.Facts
	own       *types.Type // of the def
	printer   *types.Printer
	prepare   func(*types.Type) *types.Type // applied to each type before it is printed
	tree      *tree
	ownOption bool // the file hides the built-in Option, so the name may mean either
	hints     []Hint
}

func newHinter(r *check.Result, item, limit int) *hinter {
	h := &hinter{Chunk: r.File.Items[item].Chunk, r: r, facts: r.Facts(item), own: definedType(r, item)}
	option, _ := r.Type("Option")
	h.tree = treeOf(h.Chunk)
	h.ownOption = option.Node != nil
	// A generated name must not be one that the def already writes.
	var written []*types.Type
	for _, v := range h.tree.typeVars {
		written = append(written, h.facts.TypeOf(v))
	}
	h.printer = printerIn(r, item, written...)
	h.printer.Limit = limit
	return h
}

func (h *hinter) add(offset int, mailbox bool, t *types.Type, legal bool) {
	if invalid(t) {
		return
	}
	if h.prepare != nil {
		t = h.prepare(t)
	}
	label := ": "
	if mailbox {
		label = " receives "
	}
	whole := h.printer.String(t)
	h.hints = append(h.hints, Hint{
		Offset:  offset,
		Label:   label + whole,
		Short:   label + h.shortened(t, whole),
		Mailbox: mailbox,
		Exact:   legal && h.spellsExactly(t),
	})
}

// shortened leaves out parts of t until its text fits, so that its brackets still match.
func (h *hinter) shortened(t *types.Type, text string) string {
	defer func(limit int) { h.printer.Limit = limit }(h.printer.Limit)
	for nodes := hintWidth / 2; nodes > 0 && utf8.RuneCountInString(text) > hintWidth; nodes-- {
		h.printer.Limit = nodes
		text = h.printer.String(t)
	}
	if letters := []rune(text); len(letters) > hintWidth {
		return string(letters[:hintWidth-1]) + "…"
	}
	return text
}

// spellsExactly reports whether t's label, if typed, would mean t. A variable would become rigid.
func (h *hinter) spellsExactly(t *types.Type) bool {
	exact := t.Kind != types.End // alone, "end" is a variable
	syntax.Inspect(h.printer.Syntax(t), func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.TypeVar, *syntax.TypeWild:
			exact = false
		case *syntax.Ident:
			_, known := h.r.Type(n.Name) // a module's type can be written only if that module is imported
			if label, _ := h.r.Value(n.Name); label.IsLabel() {
				known = true
			}
			unreachable := !known && prefixOf(n.Name) != ""
			ambiguous := n.Name == "Option" && h.ownOption
			if unreachable || ambiguous || n.Name == "…" {
				exact = false
			}
		}
		return exact
	})
	return exact
}

// walk visits the nodes that start in a span, after the nearest of those that reach into it.
func (h *hinter) walk(ctx context.Context, within syntax.Span) {
	const mostAround = 100
	var nodes []syntax.Node
	for n := range h.tree.outward(h.tree.innermost(within.Start)) {
		if n.Pos().Start < within.Start {
			nodes = append(nodes, n)
		}
		if len(nodes) == mostAround {
			break
		}
	}
	slices.Reverse(nodes)
	named := map[syntax.Expr]bool{} // the hint on the name says it all
	for _, n := range each(ctx, append(nodes, h.tree.startingIn(within)...)) {
		switch n := n.(type) {
		case *syntax.Def:
			h.head(n)
		case *syntax.Let:
			if _, plain := n.Pattern.(*syntax.PatWild); !plain {
				named[n.Value] = true
			}
			if !evident(n.Value) {
				h.binders(n.Pattern, true)
			}
		case *syntax.Fun:
			for _, param := range n.Params {
				h.binders(param, false)
			}
		case *syntax.Rec:
			h.binders(n.Param, false)
		case *syntax.Offer:
			h.binders(n.Pattern, false)
		case *syntax.New:
			if n.Type == nil && n.Name.Name != "" {
				h.add(n.Name.End, false, carried(h.facts.TypeOf(n.Name)), true)
			}
		case *syntax.Prim:
			if mailbox := carried(h.facts.TypeOf(n)); n.Op == syntax.Spawn && !named[n] && !isUnknown(mailbox) {
				h.add(n.End, true, mailbox, false)
			}
		}
	}
}

// evident reports whether anyone can see the type of e.
func evident(e syntax.Expr) bool {
	switch e.(type) {
	case *syntax.Int, *syntax.String, *syntax.Bool, *syntax.Annotated:
		return true
	}
	return false
}

// binders hints at the names in a pattern. The grammar takes an annotation on p itself if legal.
func (h *hinter) binders(p syntax.Pattern, legal bool) {
	switch p := p.(type) {
	case *syntax.PatVar:
		h.add(p.End, false, h.facts.TypeOf(p), legal)
	case *syntax.PatParen:
		h.binders(p.X, true)
	case *syntax.PatTuple:
		for _, item := range p.Items {
			h.binders(item, true)
		}
	case *syntax.PatCtor:
		h.binders(p.Arg, p.Style == syntax.Call)
	case *syntax.PatFields:
		for _, item := range p.Items {
			h.binders(item, true)
		}
	}
}

// head hints at what a def's first line leaves out.
func (h *hinter) head(def *syntax.Def) {
	for _, param := range def.Params {
		h.binders(param, true)
	}
	tokens := scan.Of(h.Text[:def.Body.Pos().Start])
	sign := tokens.Before(def.Body.Pos().Start)
	arrows := arrowsOf(def, h.own)
	if !tokens.Is(sign, "=") || h.own == nil || len(arrows) < len(def.Params) {
		return
	}
	result := h.own
	var mailbox *types.Type
	if len(arrows) > 0 {
		last := arrows[len(arrows)-1]
		result = last.Args[1]
		if showsMailbox(newPrinter(h.own), last) {
			mailbox, _ = last.Effects()
		}
	} else if running, _ := h.facts.Actor(def.Body); def.Name.Name == "main" && !isUnknown(running) {
		mailbox = running
	}
	end := tokens.Before(sign.Start).End
	if def.Receives != nil {
		mailbox = nil
		end = tokens.At(tokens.Index(def.Receives.Pos().Start) - 2).End
	}
	if def.Result == nil {
		h.add(end, false, result, true)
	}
	h.add(end, true, mailbox, true)
}
