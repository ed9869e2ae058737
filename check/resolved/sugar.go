package resolved

import (
	"context"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// Expand is the one place where sugar is defined. It returns what n stands for, or nil if n is no sugar.
// The parts of n stay as they are, so that the table still knows them, and they may be sugar themselves.
//
// A case may ask d for types and names. Each node that it makes gets the span of the source that it
// stands for, so that reports and the debugger point there.
//
// The forms that the stepper shows as they are written, such as "&&" and "M; N", have reductions of
// their own, and so are not sugar.
func (d *Decl) Expand(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.Paren:
		return n.X
	case *syntax.PatParen:
		return n.X
	case *syntax.If:
		if n.When {
			return &syntax.If{Span: n.Span, Cond: n.Cond, Then: n.Then, Else: n.Else}
		}
	case *syntax.Record:
		return d.expandRecord(n)
	case *syntax.Access:
		return d.expandAccess(n)
	case *syntax.PatCtor:
		if fields, ok := n.Arg.(*syntax.PatFields); ok {
			return d.expandPattern(n, fields)
		}
	}
	return nil
}

// desugar expands all the sugar of a program, and checks the declarations that had any again.
func (p *Program) desugar(ctx context.Context) (*check.Result, error) {
	return p.Rewritten(ctx, func(item int) syntax.Decl {
		d := p.Decl(item)
		if !d.hasSugar() {
			return d.Decl
		}
		return d.withoutSugar(d.Decl).(syntax.Decl)
	})
}

func (d *Decl) hasSugar() bool {
	found := false
	syntax.Inspect(d.Decl, func(n syntax.Node) bool {
		found = found || d.Expand(n) != nil
		return !found
	})
	return found
}

func (d *Decl) withoutSugar(n syntax.Node) syntax.Node {
	if meaning := d.Expand(n); meaning != nil {
		return d.withoutSugar(meaning)
	}
	return syntax.Rewrite(n, d.withoutSugar)
}
