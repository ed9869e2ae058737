// Package check finds the types of a λch or λact file, and its mistakes.
//
// The unit of work is a group of declarations that refer to each other. A group is checked
// again only if its text changed, or the signature of something that it uses.
//
// The files rule_*.go hold the typing rules, under the names that they have in "Mixing Metaphors"
// (Fowler, Lindley and Wadler, 2017). A rule that fails calls a function in report*.go, which has all
// wording, advice, fixes and warnings.
package check

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/metaphor/metaphor/syntax"
)

// A Result is what is known about one version of a file. It is immutable and safe for concurrent use.
type Result struct {
	Name        string // that of its [Module]
	File        *syntax.File
	Diagnostics []syntax.Diagnostic // syntax errors too; in order, with spans that count from the file's start

	graph   *dependencies
	entries []*entry // one for each item
	quiet   []bool   // the items known to have nothing to report, and to hold while all signatures do
	imports *imports // nil if there are none
	garbled bool     // it has syntax errors, which may hide a declaration or a use
	facts   factsCache

	linked  atomic.Pointer[Result] // what [Link] has made of it
	linkage *linkage               // nil unless Link made it
}

// An entry is what was found out about one chunk. Versions of a file share the entries that still hold.
type entry struct {
	outline   *outline
	signature *signature   // nil until the chunk is checked
	seen      []*signature // what outline.uses stood for
	unfolded  []unfolding
	follows   *outline // the member before it in its group
	groupSize int
	// A fragile entry depends on more than seen, as a spelling suggestion does on every name in the file.
	fragile bool
	// A volatile one has advice that was read from the bodies of other declarations, so any edit may change it.
	volatile bool
	reports  *reports
}

// File checks f, reusing what it can of previous, which may be nil and stays valid.
// It reads the items of f, and not its Text. It finds no imports; see [Module].
func File(f *syntax.File, previous *Result) *Result {
	r, _ := FileContext(context.Background(), f, previous)
	return r
}

// FileContext is like [File], but fails soon after ctx ends.
func FileContext(ctx context.Context, f *syntax.File, previous *Result) (*Result, error) {
	return Module{}.File(ctx, f, previous)
}

// checkFile completes r, which has its file and its imports.
func checkFile(ctx context.Context, r, previous *Result) (_ *Result, err error) {
	defer func() {
		switch problem := recover().(type) {
		case nil:
		case cancelled:
			err = problem.error
		default:
			panic(problem)
		}
	}()
	c := newChecker(r)
	w := newOutliner(&c.watch)
	if previous == nil || previous.File.Calculus != r.File.Calculus {
		previous = &Result{File: &syntax.File{}, graph: &dependencies{main: -1}}
	} else {
		defer lendTables(c, w)()
	}
	r.graph = previous.graph
	c.ctx = ctx
	c.look()
	r.carryEntries(previous, w)
	unsettled := !sameShape(r.entries, previous.entries)
	if unsettled {
		r.graph = newGraph(r.entries, &c.watch)
	}
	unsettled = unsettled || r.imports != previous.imports
	for _, group := range r.graph.groups {
		if !unsettled && r.isQuiet(group) { // without a look at its entries, which are far apart in memory
			continue
		}
		c.tick(len(group))
		if !r.holds(group, unsettled) {
			c.check(group)
			unsettled = !c.keepSignatures(previous) || unsettled
			r.store(group, c.members)
		}
	}
	r.Diagnostics = r.gather(&c.watch)
	return r, nil
}

// tables grow with the longest declaration. Made anew at each edit, they would be half of its garbage.
type tables struct {
	locals arena[local]
	byName Scope[*local]
	values Scope[syntax.Node]
}

var spareTables = sync.Pool{New: func() any { return new(tables) }}

func lendTables(c *checker, w *outliner) (giveBack func()) {
	t := spareTables.Get().(*tables)
	t.byName.Leave(0) // a cancelled check leaves names in them
	t.values.Leave(0)
	c.locals = t.locals
	c.byName = t.byName
	w.values = t.values
	return func() {
		*t = tables{c.locals, c.byName, w.values}
		spareTables.Put(t)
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

// OK reports whether the file has no errors. It may have warnings.
func (r *Result) OK() bool { return !slices.ContainsFunc(r.Diagnostics, isError) }

func isError(d syntax.Diagnostic) bool { return !d.Warning }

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

// sameShape reports whether the graph of the old entries also describes the new ones.
func sameShape(entries, old []*entry) bool {
	return slices.EqualFunc(entries, old, func(e, o *entry) bool {
		return e == o || e.signature == nil && e.outline.equal(o.outline)
	})
}

// holds reports whether the entries of a group are still right.
// Unless unsettled, the graph and every signature so far are as they were.
func (r *Result) holds(group []int, unsettled bool) bool {
	var before *outline
	for _, item := range group {
		e := r.entries[item]
		if e.signature == nil || e.volatile {
			return false
		}
		if unsettled && (e.fragile || e.groupSize != len(group) || e.follows != before || !r.seesTheSame(item) || !r.unfoldsTheSame(e)) {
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
