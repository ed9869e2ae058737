package check

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// This file decides which groups an edit leaves as they were.

// An entry is what was found out about one chunk. Versions of a file share the entries that still hold.
type entry struct {
	outline   *outline
	signature *signature   // nil until the chunk is checked
	seen      []*signature // what outline.uses stood for
	unfolded  map[unfolding]bool
	follows   *outline // the member before it in its group
	groupSize int
	// A fragile entry depends on more than seen, as a spelling suggestion does on every name in the file.
	fragile bool
	// A volatile one has advice that was read from the bodies of other declarations, so any edit may change it.
	volatile bool
	reports  *reports
}

// update fills in the result's entries. It checks the groups for which those of previous no longer hold.
func (c *checker) update(previous *Result) {
	r := c.result
	r.carryEntries(previous, newOutliner(&c.meter))
	r.graph = previous.graph
	changed := !sameOutlines(r.entries, previous.entries) // whether any name or signature has, so far
	if changed {
		r.graph = newGraph(r.entries, &c.meter)
	}
	changed = changed || r.imports != previous.imports
	for _, group := range r.graph.groups {
		if !changed && r.isQuiet(group) { // without a look at its entries, which are far apart in memory
			continue
		}
		c.Tick(len(group))
		if r.isUpToDate(group, changed) {
			continue
		}
		c.check(group)
		if !c.keepSignatures(previous) {
			changed = true
		}
		r.store(group, c.members)
	}
}

func (r *Result) isQuiet(group []int) bool {
	return !slices.ContainsFunc(group, func(item int) bool { return !r.quiet[item] })
}

// keepSignatures gives each member its previous signature if that is equal, and reports whether all are.
func (c *checker) keepSignatures(previous *Result) bool {
	all := true
	for _, m := range c.members {
		if old := previous.signatureLike(c.result.entries[m.item]); old != nil && old.equal(m.signature) {
			m.signature = old
		} else {
			all = false
		}
	}
	return all
}

// carryEntries gives r the previous entry of each chunk that has one, and an outline for the others.
func (r *Result) carryEntries(previous *Result, w *outliner) {
	items, old := r.File.Items, previous.File.Items
	start := 0
	end := len(items)
	oldEnd := len(old)
	for start < min(end, oldEnd) && items[start].Chunk == old[start].Chunk {
		start++
	}
	for start < min(end, oldEnd) && items[end-1].Chunk == old[oldEnd-1].Chunk {
		end = end - 1
		oldEnd = oldEnd - 1
	}
	r.entries = slices.Concat(previous.entries[:start], make([]*entry, end-start), previous.entries[oldEnd:])
	r.quiet = slices.Concat(previous.quiet[:start], make([]bool, end-start), previous.quiet[oldEnd:])
	was := make(map[*syntax.Chunk]int, oldEnd-start)
	for i := start; i < oldEnd; i++ {
		was[old[i].Chunk] = i
	}
	for i := start; i < end; i++ {
		if j, moved := was[items[i].Chunk]; moved {
			r.entries[i] = previous.entries[j]
			r.quiet[i] = previous.quiet[j]
		} else {
			r.entries[i] = &entry{outline: w.outline(items[i].Chunk)}
		}
	}
}

// sameOutlines reports whether the graph of the old entries also describes the new ones.
func sameOutlines(entries, old []*entry) bool {
	return slices.EqualFunc(entries, old, func(e, o *entry) bool {
		return e == o || e.signature == nil && e.outline.equal(o.outline)
	})
}

// isUpToDate reports whether the entries of a group are still right.
// Unless changed, the graph and every signature so far are as they were.
func (r *Result) isUpToDate(group []int, changed bool) bool {
	var before *outline
	for _, item := range group {
		e := r.entries[item]
		if e.signature == nil || e.volatile {
			return false
		}
		if changed && (e.fragile || e.groupSize != len(group) || e.follows != before || !r.seesTheSame(item) || !r.unfoldsTheSame(e)) {
			return false
		}
		if e.reports != nil && !e.reports.citesOnlyChunksOf(r.File) {
			return false
		}
		before = e.outline
	}
	return true
}

func (r *Result) seesTheSame(item int) bool {
	for i, was := range r.entries[item].seen {
		if now := r.seenFrom(item, i); was != now && (was == nil || now == nil || !was.imported || !was.equal(now)) {
			return false
		}
	}
	return true
}

// seenFrom returns the signature that item depends on by its ith use, if there is one outside its group.
func (r *Result) seenFrom(item, i int) *signature {
	t := r.graph.uses[item][i]
	switch {
	case t.ambiguous:
		return unknownSignature
	case t.item < 0 && r.imports != nil:
		if g, ok := r.imports.lookup(r.graph.outlines[item].uses[i]); !ok {
			return nil
		} else if !g.ambiguous {
			return g.signature
		}
		return unknownSignature
	case !r.graph.depends(item, t) || r.graph.groupOf[t.item] == r.graph.groupOf[item]:
		return nil
	}
	return r.entries[t.item].signature
}

// signatureLike returns the signature that r has for the name that e declares.
func (r *Result) signatureLike(e *entry) *signature {
	if e.signature != nil {
		return e.signature
	}
	if e.outline.isProgram && r.graph.main >= 0 {
		return r.entries[r.graph.main].signature
	}
	if t, ok := r.graph.names[e.outline.name]; ok {
		return r.entries[t.item].signature
	}
	return nil
}

func (r *Result) store(group []int, members []*member) {
	var before *outline
	for _, m := range members {
		e := &entry{
			outline: r.entries[m.item].outline, signature: m.signature, follows: before, groupSize: len(group),
			seen:    make([]*signature, len(r.graph.uses[m.item])),
			reports: newReports(r.File, m.item, m.diagnostics), unfolded: m.unfolded,
		}
		for i := range e.seen {
			e.seen[i] = r.seenFrom(m.item, i)
		}
		e.fragile = m.fragile || slices.ContainsFunc(m.diagnostics, isError)
		e.volatile = m.volatile
		r.entries[m.item] = e
		before = e.outline
		r.quiet[m.item] = e.reports == nil && !e.volatile && !e.outline.broken
	}
}
