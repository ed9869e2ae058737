// Package golang writes a checked λch program as one file of Go.
//
// It first surveys the whole program, to learn which channels, functions and modules of the library can be
// Go's own, and which tail calls form a cycle. Then it writes one declaration at a time, as a tree of
// text, and ends with those of the helpers in _helpers that the text mentions.
package golang

import (
	"fmt"

	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// A Program is what [Write] needs to know.
type Program struct {
	*pass.Program        // linked, in λch, and without errors
	Package       string // the name of the package to write for other Go to call; empty for a program

	FromActors bool // it is the tidy translation of a λact program

	// In the translation of a λact program with "watch", RunActor is the def that recovers from an actor's
	// fault. That still counts against the program, until Watch has returned it. Both take the actor first.
	RunActor, Watch string

	// ActorHelpers are those of such a translation's defs with which a package's caller starts actors and waits for them.
	ActorHelpers []string
}

// The limits beyond which Go's tools would take too long, or give up.
const (
	maxBytes     = 32 << 20
	maxTypeSize  = 2000
	maxBlocks    = 2500 // one inside the other
	maxOperators = 100  // one inside the other; a deeper operand gets a variable
)

// A writer holds what is known of the whole program, and the text so far.
type writer struct {
	Program
	cancel.Meter
	*survey
	globals
	*declaration // the one at hand

	dataTypes map[string]*dataType
	mus       map[string]*muType
	unwritten []*muType
	constants map[*definition]*constantForm
	helpers   *helperSet
	used      pass.Names // helpers, methods and packages
	entry     text       // the body of Go's main, if that is in the harness
	out       output
}

// Write returns the Go for a program, with its source map. It fails with [code.ErrLimit], or soon after its context ends.
func Write(p Program) (text string, mappings []syntax.Mapping, err error) {
	defer cancel.Recover(&err)
	w := &writer{
		Program: p, Meter: cancel.Meter{Context: p.Context}, dataTypes: map[string]*dataType{}, mus: map[string]*muType{},
		constants: map[*definition]*constantForm{}, used: pass.Names{},
	}
	w.surveyWithLibrary()
	w.helpers = helpersFor(w.helperFlags())
	w.nameGlobals()
	return w.file()
}

func unhandled(n syntax.Node) string { return fmt.Sprintf("golang: no rule for %T", n) }

// spine takes "f(a)(b)" apart into f and its applications, the innermost first.
func spine(e syntax.Expr) (head syntax.Expr, applications []*syntax.Apply) {
	count := 0
	for head = syntax.Bare(e); tree.Is[*syntax.Apply](head); head = syntax.Bare(head.(*syntax.Apply).Fn) {
		count++
	}
	applications = make([]*syntax.Apply, count)
	for i := count - 1; i >= 0; i-- {
		applications[i] = syntax.Bare(e).(*syntax.Apply)
		e = applications[i].Fn
	}
	return head, applications
}
