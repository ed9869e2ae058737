package ide

import (
	"context"
	"slices"
	"sort"
	"strings"

	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

// A Fold is text that can be hidden. It starts at the end of a line, which stays visible,
// and stops short of a closing bracket.
type Fold struct {
	syntax.Span
	Comment bool
}

// Folds returns the folds of a file in order, at most one to a line.
func Folds(ctx context.Context, f *syntax.File) []Fold {
	var all []Fold
	for _, item := range f.Items {
		for _, fold := range foldsOf(ctx, item) {
			all = append(all, Fold{item.Place(fold), fold.Comment})
		}
	}
	return all
}

func foldsOf(ctx context.Context, item syntax.Item) []Fold {
	var lineEnds []int
	for i, b := range []byte(item.Text) {
		if b == '\r' || b == '\n' && !strings.HasSuffix(item.Text[:i], "\r") {
			lineEnds = append(lineEnds, i)
		}
	}
	var folds []Fold
	add := func(s syntax.Span, comment bool) {
		if line := sort.SearchInts(lineEnds, s.Start); line < len(lineEnds) && lineEnds[line] < s.End {
			folds = append(folds, Fold{span(lineEnds[line], s.End), comment})
		}
	}
	for _, block := range commentBlocks(item.Chunk) {
		add(block, true)
	}
	eachNodeIn(ctx, item, func(n syntax.Node) { foldable(n, item.Text, func(s syntax.Span) { add(s, false) }) })
	slices.SortStableFunc(folds, func(a, b Fold) int { return a.Start - b.Start })
	return slices.CompactFunc(folds, func(a, b Fold) bool { return a.Start == b.Start })
}

// foldable reports the parts of n that fold if they have several lines.
func foldable(n syntax.Node, text string, add func(syntax.Span)) {
	switch n := n.(type) {
	case syntax.Decl, *syntax.Arm, *syntax.Offer, *syntax.Fun, *syntax.Rec, *syntax.Branch:
		add(n.Pos())
	case *syntax.Let:
		add(span(n.Start, n.Value.Pos().End))
	case *syntax.If:
		add(span(n.Start, n.Then.Pos().End))
		if _, chained := n.Else.(*syntax.If); !chained {
			add(span(trimmedEnd(text, n.Else.Pos().Start), n.End))
		}
	case *syntax.Case, *syntax.Select, *syntax.Choice, *syntax.Paren, *syntax.Tuple, *syntax.List, *syntax.Apply,
		*syntax.Group, *syntax.Buffer, *syntax.Thread, *syntax.Actor, *syntax.TypeChoice:
		inside := n.Pos()
		if inside.End > inside.Start && strings.ContainsRune(")]}", rune(text[inside.End-1])) {
			inside.End = trimmedEnd(text, inside.End-1)
		}
		add(inside)
	}
}

// trimmedEnd moves end back over white space.
func trimmedEnd(text string, end int) int { return len(strings.TrimRight(text[:end], " \t\r\n")) }

// commentBlocks joins the comments that have consecutive lines to themselves.
func commentBlocks(chunk *syntax.Chunk) []syntax.Span {
	var blocks []syntax.Span
	for _, c := range chunk.Comments {
		if !scan.StartsLine(chunk.Text, c.Start) {
			continue
		}
		if last := len(blocks) - 1; last >= 0 {
			switch strings.Trim(chunk.Text[blocks[last].End:c.Start], " \t") {
			case "\n", "\r\n", "\r":
				blocks[last].End = c.End
				continue
			}
		}
		blocks = append(blocks, c)
	}
	return blocks
}

// WholeLines fits folds to an editor that hides only whole lines. One that ends on the line where
// another starts, as at ") else (", gives up that line.
func WholeLines(folds []Fold, text string) []Fold {
	var fitted []Fold
	for _, fold := range folds {
		next := sort.Search(len(folds), func(i int) bool { return folds[i].Start >= fold.End })
		if next < len(folds) && !strings.ContainsAny(text[fold.End:folds[next].Start], "\r\n") {
			lineEnd := strings.LastIndexAny(text[:fold.End], "\r\n")
			fold.End = lineEnd
			if strings.HasSuffix(text[:lineEnd+1], "\r\n") {
				fold.End--
			}
		}
		if fold.End > fold.Start {
			fitted = append(fitted, fold)
		}
	}
	return fitted
}

// Outermost returns at most limit of the folds, in order, giving up the most deeply nested first.
func Outermost(folds []Fold, limit int) []Fold {
	if len(folds) <= limit {
		return folds
	}
	depth := make(map[Fold]int, len(folds))
	var ends []int
	for _, fold := range folds {
		for len(ends) > 0 && ends[len(ends)-1] <= fold.Start {
			ends = ends[:len(ends)-1]
		}
		depth[fold] = len(ends)
		ends = append(ends, fold.End)
	}
	kept := slices.SortedStableFunc(slices.Values(folds), func(a, b Fold) int { return depth[a] - depth[b] })[:limit]
	slices.SortFunc(kept, func(a, b Fold) int { return a.Start - b.Start })
	return kept
}
