package syntax

// An Op is the keyword of a [Prim] or the operator of a [Binary].
type Op uint8

// Keywords.
const (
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
)

// Operators.
const (
	Or Op = iota + 32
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
)

var opNames = [...]string{
	Return: "return", Inl: "inl", Inr: "inr", Roll: "roll", Unroll: "unroll",
	Fork: "fork", Give: "give", Take: "take", NewCh: "newCh", Choose: "choose",
	Spawn: "spawn", Send: "send", Receive: "receive", Self: "self", Wait: "wait",
	Or: "||", And: "&&", Eq: "==", NotEq: "!=", Less: "<", LessEq: "<=", Greater: ">", GreaterEq: ">=",
	Cons: "::", Append: "++", Concat: "^", Add: "+", Sub: "-", Mul: "*", Div: "/", Rem: "%",
}

// String returns the ASCII spelling.
func (op Op) String() string { return opNames[op] }

// Communicates reports whether op is one of the paper's communication and concurrency primitives.
func (op Op) Communicates() bool { return Fork <= op && op <= Wait }

// Precedence levels of the operators, loosest first.
const (
	precOr = iota + 1
	precAnd
	precCompare // does not chain
	precJoin    // groups to the right
	precAdd
	precMul
)

func (op Op) precedence() int {
	switch op {
	case Or:
		return precOr
	case And:
		return precAnd
	case Cons, Append, Concat:
		return precJoin
	case Add, Sub:
		return precAdd
	case Mul, Div, Rem:
		return precMul
	}
	return precCompare
}
