package check

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// This file decides which groups an edit leaves as they were.

// An entry is what was found out about one chunk. Versions of a file share the entries that still hold.
type entry struct {
	outline   *outline
	signature *signature // nil until the chunk is checked
	reports   *reports

	// What it was checked with:
	seen      []*signature // what outline.uses stood for
	unfolded  map[unfolding]bool
	follows   *outline // the member before it in its group
	groupSize int
	dependence
}

// A dependence says what a declaration's findings rest on, beyond the signatures of the names in it.
type dependence struct {
	// Any change of a name or a signature may change them, as it may a spelling suggestion.
	readsAllSignatures bool
	// They have advice that was read from the bodies of other declarations, so any edit may change them.
	readsBodies bool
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
		if !changed && r.isClean(group) { // without a look at its entries, which are far apart in memory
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

func (r *Result) isClean(group []int) bool {
	return !slices.ContainsFunc(group, func(item int) bool { return !r.clean[item] })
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
		end--
		oldEnd--
	}
	r.entries = slices.Concat(previous.entries[:start], make([]*entry, end-start), previous.entries[oldEnd:])
	r.clean = slices.Concat(previous.clean[:start], make([]bool, end-start), previous.clean[oldEnd:])
	was := make(map[*syntax.Chunk]int, oldEnd-start)
	for i := start; i < oldEnd; i++ {
		was[old[i].Chunk] = i
	}
	for i := start; i < end; i++ {
		if j, moved := was[items[i].Chunk]; moved {
			r.entries[i] = previous.entries[j]
			r.clean[i] = previous.clean[j]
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
		if e.signature == nil || e.readsBodies {
			return false
		}
		regrouped := e.groupSize != len(group) || e.follows != before
		if changed && (e.readsAllSignatures || regrouped || !r.seesTheSame(item) || !r.unfoldsTheSame(e)) {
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
		now := r.seenFrom(item, i)
		if was == now {
			continue
		}
		// The file's own signatures keep their identity while they are equal. Imported ones do not.
		if was == nil || now == nil || !was.imported || !was.equal(now) {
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
		g, ok := r.imports.lookup(r.graph.outlines[item].uses[i])
		if !ok {
			return nil
		}
		if !g.ambiguous {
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

// store makes the entries of a group that has been checked.
func (r *Result) store(group []int, members []*member) {
	var before *outline
	for _, m := range members {
		e := &entry{
			outline:    r.entries[m.item].outline,
			signature:  m.signature,
			reports:    newReports(r.File, m.item, m.diagnostics),
			seen:       make([]*signature, len(r.graph.uses[m.item])),
			unfolded:   m.unfolded,
			follows:    before,
			groupSize:  len(group),
			dependence: m.dependence,
		}
		for i := range e.seen {
			e.seen[i] = r.seenFrom(m.item, i)
		}
		e.readsAllSignatures = m.readsAllSignatures || slices.ContainsFunc(m.diagnostics, isError)
		r.entries[m.item] = e
		before = e.outline
		r.clean[m.item] = e.reports == nil && !e.readsBodies && !e.outline.broken
	}
}
