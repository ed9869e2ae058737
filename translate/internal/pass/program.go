package pass

import (
	"context"
	"iter"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// A Program is a checked file on its way through one translation.
type Program struct {
	*resolved.Program
	Context   context.Context
	Linked    *check.Result // as it was before the first pass, which alone knows the files and the names as written
	KeepsPass bool          // its translations are to say which pass made them

	// What the translation that made it has to say of it.
	HelperNames map[string]string  // what it calls the helpers that were added, by their names in the library
	Requests    map[string]Request // by constructor, where actors stand for buffers
	Coalesced   bool               // it is the result of Appendix A
	Pass        *Pass              // that made it, if its source asked
	Bookkeeping Bookkeeping        // of all the passes so far
}

// NewProgram starts the translation of a linked file, or goes on with a pass's output.
func NewProgram(ctx context.Context, checked *check.Result) *Program {
	return &Program{Program: resolved.Of(checked), Context: ctx, Linked: checked}
}

// Declarations yields each declaration with the index of its item. It stops the translation if its context ends.
func (program *Program) Declarations() iter.Seq2[int, syntax.Decl] {
	return func(yield func(int, syntax.Decl) bool) {
		for i, item := range program.File.Items {
			cancel.Check(program.Context)
			if item.Decl != nil && !yield(i, item.Decl) {
				return
			}
		}
	}
}

// Uses reports whether the program has a node that passes the test.
func (program *Program) Uses(test func(syntax.Node) bool) bool {
	for _, decl := range program.Declarations() {
		if Contains(decl, test) {
			return true
		}
	}
	return false
}

// Parse parses text that a translation wrote. It stops the translation if its context ends.
func (program *Program) Parse(text string, c syntax.Calculus) *syntax.File {
	f, _ := (&syntax.File{Calculus: c}).ReparseContext(program.Context, text)
	cancel.Check(program.Context)
	return f
}

// DefinitionOf returns the definition of a top-level name, or nil if it is built in.
func DefinitionOf(program *Program, name string) *syntax.Def {
	if s, _ := program.Value(name); s.Item >= 0 {
		return program.File.Items[s.Item].Decl.(*syntax.Def)
	}
	return nil
}
