// Package check finds the types of a λch or λact file, and its mistakes.
//
// The unit of work is a group of declarations that refer to each other. A group is checked
// again only if its text changed, or the signature of something that it uses.
//
// The files rule_*.go hold the typing rules, under the names that they have in "Mixing Metaphors"
// (Fowler, Lindley and Wadler, 2017). A rule that fails tells the reporter, in report*.go, which has all
// wording, advice, fixes and warnings.
//
// An error causes no others. What has one gets a new type variable that is marked as poisoned: it fits
// anywhere, and nothing is reported if it stays unknown.
package check

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
)

// A Result is what is known about one version of a file. It is immutable and safe for concurrent use.
type Result struct {
	Name        string // that of its [Module]
	File        *syntax.File
	Diagnostics []syntax.Diagnostic // syntax errors too; in order, with spans that count from the file's start

	graph           *dependencies
	entries         []*entry // one for each item
	clean           []bool   // the items known to have nothing to report, and to hold while all signatures do
	imports         *imports // nil if there are none
	hasSyntaxErrors bool     // it has syntax errors, which may hide a declaration or a use
	facts           factsCache

	linked  atomic.Pointer[Result] // what [Link] has made of it
	linkage *linkage               // nil unless Link made it
}

// A Module is a file that can import others and be imported.
type Module struct {
	Name     string   // it identifies the file: a canonical absolute path, or such as "std/list"
	Importer Importer // if nil, no import is found
}

// File checks f, which may import modules. It reads the items of f, and not its Text.
//
// It reuses what it can of previous, which may be nil and stays valid. It fails only if ctx ends, and then soon.
func (m Module) File(ctx context.Context, f *syntax.File, previous *Result) (_ *Result, err error) {
	defer cancel.Recover(&err)
	r := &Result{Name: m.Name, File: f, imports: m.load(f, previous)}
	if previous == nil || previous.File.Calculus != f.Calculus {
		previous = &Result{File: &syntax.File{}, graph: &dependencies{main: -1}}
	}
	c := newChecker(r)
	c.Context = ctx
	c.Check()
	c.update(previous)
	r.Diagnostics = r.gather(&c.meter)
	return r, nil
}

// File is [Module.File] for a file that stands alone, and a check that is never cancelled.
func File(f *syntax.File, previous *Result) *Result {
	r, _ := Module{}.File(context.Background(), f, previous)
	return r
}

// OK reports whether the file has no errors. It may have warnings.
func (r *Result) OK() bool { return !slices.ContainsFunc(r.Diagnostics, isError) }

func isError(d syntax.Diagnostic) bool { return !d.Warning }
