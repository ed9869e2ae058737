package syntax

import (
	"iter"

	"github.com/metaphor/metaphor/syntax/internal/ast"
)

// A Calculus is one of the paper's two languages.
type Calculus = ast.Calculus

const (
	Channels = ast.Channels // λch, in .lch files
	Actors   = ast.Actors   // λact, in .lact files
)

type (
	// An Op is the keyword of a [Prim], the operator of a [Binary], or a built-in function.
	Op = ast.Op
	// A Primitive is an Op's row in the table of primitives, which is in internal/ast/table.go.
	Primitive = ast.Primitive
	// An Operand is what a primitive works on.
	Operand = ast.Operand
	// A Notation is the way that a primitive is written.
	Notation = ast.Notation
	// An Effect is a set of things that a primitive may do.
	Effect = ast.Effect
)

// Keywords.
const (
	Return  = ast.Return
	Inl     = ast.Inl
	Inr     = ast.Inr
	Roll    = ast.Roll
	Unroll  = ast.Unroll
	Fork    = ast.Fork
	Give    = ast.Give
	Take    = ast.Take
	NewCh   = ast.NewCh
	Choose  = ast.Choose
	Spawn   = ast.Spawn
	Send    = ast.Send
	Receive = ast.Receive
	Self    = ast.Self
	Wait    = ast.Wait
	NewChOf = ast.NewChOf
)

// The heads of arms, besides [Take] and [Give].
const (
	Closed = ast.Closed
	After  = ast.After
	Else   = ast.Else
)

// Operators.
const (
	Or        = ast.Or
	And       = ast.And
	Eq        = ast.Eq
	NotEq     = ast.NotEq
	Less      = ast.Less
	LessEq    = ast.LessEq
	Greater   = ast.Greater
	GreaterEq = ast.GreaterEq
	Cons      = ast.Cons
	Append    = ast.Append
	Concat    = ast.Concat
	Add       = ast.Add
	Sub       = ast.Sub
	Mul       = ast.Mul
	Div       = ast.Div
	Rem       = ast.Rem
)

// Built-in functions, and the one built-in value.
const (
	PrintLine   = ast.PrintLine
	IntToString = ast.IntToString
	Not         = ast.Not
	Fail        = ast.Fail
	Assert      = ast.Assert
	Sleep       = ast.Sleep
	Close       = ast.Close
	Recover     = ast.Recover
	Watch       = ast.Watch
	NewSession  = ast.NewSession
)

// Notations.
const (
	Keyword  = ast.Keyword
	Operator = ast.Operator
	Function = ast.Function
	ArmHead  = ast.ArmHead
	Value    = ast.Value
)

// Effects.
const (
	Computes     = ast.Computes
	Faults       = ast.Faults
	Prints       = ast.Prints
	Communicates = ast.Communicates
	Waits        = ast.Waits
	Creates      = ast.Creates
	Starts       = ast.Starts
	Sleeps       = ast.Sleeps
	Calls        = ast.Calls
)

// Primitives returns the rows of the table that have a notation, in order.
func Primitives(notation Notation) iter.Seq[*Primitive] { return ast.Primitives(notation) }

// Spelt returns the primitive of a notation that has a spelling.
func Spelt(notation Notation, spelling string) (Op, bool) { return ast.Spelt(notation, spelling) }
