package tree

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// A Block collects the "let"s and ";"s that come before an expression, in the order they run.
type Block struct{ Steps []syntax.Expr }

// Add appends a [syntax.Let] or [syntax.Seq] whose continuation is still missing.
func (b *Block) Add(step syntax.Expr) { b.Steps = append(b.Steps, step) }

// End returns the steps, followed by last.
func (b *Block) End(last syntax.Expr) syntax.Expr {
	for _, step := range slices.Backward(b.Steps) {
		switch step := step.(type) {
		case *syntax.Let:
			step.Body = last
		case *syntax.Seq:
			step.Rest = last
		}
		last = step
	}
	return last
}

// EndPlainly is end, but with M in place of "let x = M in x".
func (b *Block) EndPlainly(last syntax.Expr) syntax.Expr {
	if name, ok := last.(*syntax.Var); ok && len(b.Steps) > 0 {
		if step, ok := b.Steps[len(b.Steps)-1].(*syntax.Let); ok && Is[*syntax.PatVar](step.Pattern) && *NameOf(step.Pattern) == name.Name {
			b.Steps = b.Steps[:len(b.Steps)-1]
			last = step.Value
		}
	}
	return b.End(last)
}
