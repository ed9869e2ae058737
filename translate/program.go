package translate

import (
	"context"
	"iter"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// A program is a checked file on its way through one call of [FileContext].
type program struct {
	*check.Result
	ctx context.Context
}

// abandoned is the panic that unwinds a translation whose context has ended. FileContext recovers it.
type abandoned struct{}

// checkpoint belongs in every loop that is as long as the file.
func (r *program) checkpoint() {
	if r.ctx.Err() != nil {
		panic(abandoned{})
	}
}

// declarations yields each declaration with the index of its item, and has a checkpoint.
func (r *program) declarations() iter.Seq2[int, syntax.Decl] {
	return func(yield func(int, syntax.Decl) bool) {
		for i, item := range r.File.Items {
			if r.checkpoint(); item.Decl != nil && !yield(i, item.Decl) {
				return
			}
		}
	}
}

// uses reports whether the program has a node that passes the test.
func (r *program) uses(test func(syntax.Node) bool) bool {
	for _, decl := range r.declarations() {
		if contains(decl, test) {
			return true
		}
	}
	return false
}

func (r *program) parse(text string, c syntax.Calculus) *syntax.File {
	f, _ := (&syntax.File{Calculus: c}).ReparseContext(r.ctx, text)
	r.checkpoint()
	return f
}
