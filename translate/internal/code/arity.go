package code

import "github.com/metaphor/metaphor/syntax"

// Arity returns how many arguments, or fields, a pattern stands for.
func Arity(p syntax.Pattern) int {
	if tuple, ok := syntax.Bare(p).(*syntax.PatTuple); ok {
		return len(tuple.Items)
	}
	return 1
}
