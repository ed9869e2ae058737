package ide

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/syntax"
)

// operation returns the row of the table of primitives that says what n itself does, and n's operands.
func operation(n syntax.Node) (op syntax.Op, operands []syntax.Expr, ok bool) {
	switch n := n.(type) {
	case *syntax.Prim:
		return n.Op, n.Args, true
	case *syntax.Offer:
		return n.Op, n.Args, true
	case *syntax.Binary:
		return n.Op, []syntax.Expr{n.X, n.Y}, true
	case *syntax.Select:
		return syntax.Receive, nil, true
	case *syntax.Choice:
		return syntax.Choose, nil, true
	}
	return 0, nil, false
}

// communicates reports whether n itself does, whatever its parts do.
func communicates(n syntax.Node) bool {
	op, _, ok := operation(n)
	return ok && op.Does(syntax.Communicates)
}

// sending returns the operands of a send or a give, which may be the head of an arm.
func sending(n syntax.Node) (message, recipient syntax.Expr, ok bool) {
	if op, operands, _ := operation(n); len(operands) == 2 && op.Primitive().Operands[0].Role == "message" {
		return operands[0], operands[1], true
	}
	return nil, nil, false
}

// isReceive reports whether n waits for a message, or for a channel to close.
func isReceive(n syntax.Node) bool {
	op, _, ok := operation(n)
	_, _, sends := sending(n)
	return ok && op.Does(syntax.Waits) && !sends && op != syntax.Wait
}

// isBuiltin reports whether s is the built-in function or value op.
func isBuiltin(s check.Symbol, op syntax.Op) bool {
	named, ok := resolved.BuiltinOf(s)
	return ok && named == op
}

// headOf returns an arm without its arrow and its body, and all of any other node.
func headOf(n syntax.Node) syntax.Span {
	offer, ok := n.(*syntax.Offer)
	if !ok {
		return n.Pos()
	}
	head := span(offer.Start, min(offer.Start+len(offer.Op.String()), offer.End))
	syntax.Children(offer, func(part syntax.Node) {
		if part != offer.Body {
			head.End = max(head.End, part.Pos().End)
		}
	})
	return head
}
