package translate

import (
	"context"
	"iter"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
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

func contains(n syntax.Node, test func(syntax.Node) bool) (found bool) {
	syntax.Inspect(n, func(n syntax.Node) bool {
		found = found || test(n)
		return !found
	})
	return found
}

// is reports whether n has the type N.
func is[N syntax.Node](n syntax.Node) bool {
	_, ok := n.(N)
	return ok
}

func isPrim(op syntax.Op) func(syntax.Node) bool {
	return func(n syntax.Node) bool {
		p, ok := n.(*syntax.Prim)
		return ok && p.Op == op
	}
}

// holds reports whether a value of type t can have a part of the given kind, other than
// one that a function or a reference keeps out of sight.
func (r *program) holds(t *types.Type, kind types.Kind) (found bool) {
	type dataType struct {
		name string
		id   int
	}
	seen := map[dataType]bool{}
	for pending := []*types.Type{t}; len(pending) > 0 && !found; pending = pending[1:] {
		types.Inspect(pending[0], func(part *types.Type) bool {
			found = found || part.Kind == kind
			if key := (dataType{part.Name, part.ID}); part.Kind == types.Data && !seen[key] {
				seen[key] = true
				for _, c := range r.Constructors(part) {
					if c.Payload != nil {
						pending = append(pending, c.Payload)
					}
				}
			}
			return part.Kind != types.Func && part.Kind != types.Actor && part.Kind != types.Chan
		})
	}
	return found
}
