package ast

// An Op is the keyword of a [Prim], the operator of a [Binary], or a built-in function.
// [Op.Primitive] says all about one; its number says nothing.
type Op uint8

const (
	// Keywords.
	Return Op = iota
	Inl
	Inr
	Roll
	Unroll
	Fork
	Give
	Take
	NewCh
	Choose
	Spawn
	Send
	Receive
	Self
	Wait
	NewChOf // newCh(n)

	// The heads of arms, besides [Take] and [Give].
	Closed
	After
	Else

	// Operators.
	Or
	And
	Eq
	NotEq
	Less
	LessEq
	Greater
	GreaterEq
	Cons
	Append
	Concat
	Add
	Sub
	Mul
	Div
	Rem

	// Built-in functions.
	PrintLine
	IntToString
	Not
	Fail
	Assert
	Sleep
	Close
	Recover
	Watch

	// The one built-in value.
	NewSession
)

// String returns the ASCII spelling.
func (op Op) String() string { return op.Primitive().Spelling }

// Communicates reports whether op is one of the communication and concurrency primitives.
func (op Op) Communicates() bool { return op.Does(Communicates) }

// Precedence levels of the operators, loosest first.
const (
	PrecOr = iota + 1
	PrecAnd
	PrecCompare // does not chain
	PrecJoin    // groups to the right
	PrecAdd
	PrecMul
)

// Precedence returns the level of an operator, which is higher if it binds tighter, and 0 for any other op.
func (op Op) Precedence() int { return op.Primitive().precedence }
