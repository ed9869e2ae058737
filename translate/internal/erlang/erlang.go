// Package erlang writes a checked λact or λch program as one Erlang module.
//
// It first surveys the whole program, to learn which defs are needed, which calls have effects and what a run must
// keep track of. Then it writes one declaration at a time, and ends with the parts of the folder runtime that are used.
package erlang

import (
	"context"
	"fmt"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

// A Program is what [Write] needs to know.
type Program struct {
	*resolved.Program               // linked, without protocols, and without errors
	Linked            *check.Result // as it was before any pass, which knows where each item came from
	Module            string        // the name of the file, without its extension
}

const (
	maxArity = 255
	maxName  = 230 // an atom has 255 characters, and the compiler adds to a function's name for each fun in it
	width    = 100
)

// A writer holds what is known of the whole program.
type writer struct {
	Program
	cancel.Meter
	globals
	survey
	*declaration // the one at hand

	used      map[string]bool // the parts of the runtime, by their keys
	mentioned []int           // the items that have been mentioned, and may not be written yet
}

// A declaration is the state of writing one item.
type declaration struct {
	item     *resolved.Decl
	comments *code.Comments
	scope    check.Scope[*variable]
	names    variableNames
	captures []map[*variable]bool // of each fun around the place at hand

	pending int                       // how many expressions around the place at hand may yet put lines before themselves
	hints   map[syntax.Expr]string    // the parameter or field that an operand is for
	early   map[syntax.Expr]*variable // the parts of guards that were computed before their receive
	fitted  map[syntax.Expr]bool      // the guards of receives that fit, with those parts
	inGuard bool
}

// Write returns the Erlang for a program, with its source map. It fails with [code.ErrLimit], or soon after ctx ends.
func Write(ctx context.Context, p Program) (text string, mappings []syntax.Mapping, err error) {
	defer cancel.Recover(&err)
	w := &writer{Program: p, Meter: cancel.Meter{Context: ctx}, used: map[string]bool{}}
	w.surveyProgram()
	return code.Render(w.module(), "    ", width)
}

// enter makes an item the declaration at hand.
func (w *writer) enter(index int) {
	item := w.Decl(index)
	w.declaration = &declaration{
		item:     item,
		comments: code.CommentsOf(item.Item),
		names:    newVariableNames(),
		hints:    map[syntax.Expr]string{},
		fitted:   map[syntax.Expr]bool{},
		early:    map[syntax.Expr]*variable{},
	}
}

// from maps text to a node of the item at hand.
func (w *writer) from(n syntax.Node, parts ...any) *code.Doc {
	w.Tick(1)
	if w.item.Offset < 0 { // a pass added it
		return code.Cat(parts...)
	}
	return code.From(w.item.Place(n), parts...)
}

func unhandled(n syntax.Node) string { return fmt.Sprintf("erlang: no rule for %T", n) }
