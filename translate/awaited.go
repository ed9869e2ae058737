package translate

import "github.com/metaphor/metaphor/syntax"

// checker is what package check is about to offer beyond its present signatures.
type checker interface {
	Group(item int) []int
	Exhaustive(patterns []syntax.Pattern) bool
}

func awaited(r any) checker { return r.(checker) }
