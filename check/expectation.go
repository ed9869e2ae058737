package check

import "github.com/metaphor/metaphor/syntax"

// An expectation is the type that an expression must have, and why.
type expectation struct {
	typ      *term // nil if any will do
	role     role
	position int         // of an argument among several, from 1
	by       syntax.Node // the construct that asks for it
	callee   *callee
}

// A role is the part that an expression plays in the construct around it.
type role uint8

const (
	asUsed role = iota
	asArgument
	asOperand
	asCompared
	asTail
	asCondition
	asGuard
	asBranch
	asItem
	asKnownItem
	asAnnotated
	asResult
	asFunctionResult
	asMessage
	asContent
	asForked
	asEnding
	asRolled
	asCapacity
	asDelay
	asWhenBody
	asField
	asCopied
)
