package check

import (
	"cmp"
	"maps"
	"slices"
	"sort"

	"github.com/metaphor/metaphor/syntax"
)

// reports are one item's diagnostics, with their spans as in the version of the file that was checked.
type reports struct {
	diagnostics []syntax.Diagnostic
	offset      int      // of the item
	anchors     []anchor // every item that they point into, in order; nil if that is only their own
}

// An anchor is where an item was.
type anchor struct {
	index int
	syntax.Item
}

func newReports(f *syntax.File, item int, diagnostics []syntax.Diagnostic) *reports {
	if len(diagnostics) == 0 {
		return nil
	}
	r := &reports{diagnostics: diagnostics, offset: f.Items[item].Offset}
	cited := map[int]bool{item: true}
	for i := range diagnostics {
		if isError(diagnostics[i]) { // a warning stays within its item, so that it survives any move
			eachSpan(&diagnostics[i], func(s *syntax.Span) { cited[max(f.ItemAt(s.Start), 0)] = true })
		}
	}
	if len(cited) > 1 {
		for _, index := range slices.Sorted(maps.Keys(cited)) {
			r.anchors = append(r.anchors, anchor{index, f.Items[index]})
		}
	}
	return r
}

func eachSpan(d *syntax.Diagnostic, visit func(*syntax.Span)) {
	visit(&d.Span)
	for i := range d.Related {
		visit(&d.Related[i].Span)
	}
	for _, fix := range d.Fixes {
		for i := range fix.Edits {
			visit(&fix.Edits[i].Span)
		}
	}
}

func (r *reports) citesOnlyChunksOf(f *syntax.File) bool {
	return !slices.ContainsFunc(r.anchors, func(a anchor) bool { return f.Items[a.index].Chunk != a.Chunk })
}

// appendMoved adds the diagnostics to all, with their spans as in f.
func (r *reports) appendMoved(all []syntax.Diagnostic, f *syntax.File, item int) []syntax.Diagnostic {
	for _, d := range r.diagnostics {
		if r.anchors == nil {
			all = append(all, d.Shift(f.Items[item].Offset-r.offset))
			continue
		}
		moved := d.Shift(0) // a deep copy
		eachSpan(&moved, func(s *syntax.Span) {
			a := r.anchors[sort.Search(len(r.anchors)-1, func(i int) bool { return r.anchors[i+1].Offset > s.Start })]
			*s = s.Shift(f.Items[a.index].Offset - a.Offset)
		})
		all = append(all, moved)
	}
	return all
}

func (r *Result) gather(work *meter) []syntax.Diagnostic {
	var all, syntaxErrors []syntax.Diagnostic
	for i, clean := range r.clean {
		if clean {
			continue
		}
		if reports := r.entries[i].reports; reports != nil {
			work.Tick(8 * len(reports.diagnostics))
			all = reports.appendMoved(all, r.File, i)
		}
		for _, d := range r.File.Items[i].Errors {
			syntaxErrors = append(syntaxErrors, d.Shift(r.File.Items[i].Offset))
		}
	}
	r.renameThroughout(syntaxErrors)
	all = append(all, syntaxErrors...)
	r.hasSyntaxErrors = len(syntaxErrors) > 0
	if r.imports != nil {
		all = append(all, r.importProblems()...)
	}
	for _, d := range r.graph.duplicates {
		if !r.graph.outlines[d.again.item].broken {
			all = append(all, r.declaredTwice(d))
		}
	}
	slices.SortStableFunc(all, func(a, b syntax.Diagnostic) int { return cmp.Compare(a.Start, b.Start) })
	return all
}
