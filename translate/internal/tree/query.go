package tree

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// HasGuard reports whether n is an arm with a guard.
func HasGuard(n syntax.Node) bool {
	clause, ok := n.(*syntax.Arm)
	return ok && clause.Guard != nil
}

// NameOf returns the place where n keeps its name, or nil if n is not a name.
func NameOf(n syntax.Node) *string {
	switch n := n.(type) {
	case *syntax.Ident:
		return &n.Name
	case *syntax.Var:
		return &n.Name
	case *syntax.Ctor:
		return &n.Name
	case *syntax.PatVar:
		return &n.Name
	}
	return nil
}

// OfferedChannel returns nil for "after" and "else".
func OfferedChannel(o *syntax.Offer) syntax.Expr {
	if o.Op == syntax.After || o.Op == syntax.Else {
		return nil
	}
	return o.Args[len(o.Args)-1]
}

// IsActorRef reports whether n is ActorRef with its arguments.
func IsActorRef(n *syntax.TypeName) bool {
	return n.Name.Name == "ActorRef" && len(n.Args) > 0
}

// IsShortCircuit reports whether n may skip its second operand.
func IsShortCircuit(n *syntax.Binary) bool { return n.Op == syntax.And || n.Op == syntax.Or }

// Contains reports whether n or any part of it passes the test.
func Contains(n syntax.Node, test func(syntax.Node) bool) (found bool) {
	syntax.Inspect(n, func(n syntax.Node) bool {
		found = found || test(n)
		return !found
	})
	return found
}

// Is reports whether n has the type N.
func Is[N syntax.Node](n syntax.Node) bool {
	_, ok := n.(N)
	return ok
}

// IsPrim returns a test for the primitive op.
func IsPrim(op syntax.Op) func(syntax.Node) bool {
	return func(n syntax.Node) bool {
		p, ok := n.(*syntax.Prim)
		return ok && p.Op == op
	}
}

// Rebinds reports whether e binds a variable of that name.
func Rebinds(e syntax.Expr, variable string) (found bool) {
	check.Resolve(e, func(name check.Name) { found = found || name.Declares && !name.IsType && name.Text == variable })
	return found
}

// IsUnit reports whether n is the value or pattern "()", or its type.
func IsUnit(n syntax.Node) bool {
	switch n := syntax.Unparen(n).(type) {
	case *syntax.Tuple:
		return len(n.Items) == 0
	case *syntax.PatTuple:
		return len(n.Items) == 0
	case *syntax.TypeName:
		return n.Name.Name == "Unit"
	}
	return false
}

// IsEquality reports whether n is == or !=.
func IsEquality(n syntax.Node) bool {
	binary, ok := n.(*syntax.Binary)
	return ok && (binary.Op == syntax.Eq || binary.Op == syntax.NotEq)
}

// IsEmptyList reports whether e is [].
func IsEmptyList(e syntax.Expr) bool {
	list, ok := syntax.Bare(e).(*syntax.List)
	return ok && len(list.Items) == 0
}

// IsFunction reports whether n is a "fun" or a "rec".
func IsFunction(n syntax.Node) bool { return Is[*syntax.Fun](n) || Is[*syntax.Rec](n) }
