package pass

import (
	"strconv"
	"strings"

	"github.com/metaphor/metaphor/syntax"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// Names is a set of names that are taken.
type Names map[string]bool

// A Suffix gives the ending of the nth attempt at a name, from 0. The first is usually empty.
type Suffix func(attempt int) string

// Fresh returns base with the first suffix that makes it free, and the number of that attempt.
// It starts at the attempt first, so that a caller who wants one base many times need not try the same names again.
func Fresh(base string, suffix Suffix, first int, isTaken func(string) bool) (name string, attempt int) {
	for attempt = first; ; attempt++ {
		name = base + suffix(attempt)
		if !isTaken(name) {
			return name, attempt
		}
	}
}

// Repeating adds one more mark at each attempt: x, x_, x__ and so on.
func Repeating(mark string) Suffix {
	return func(attempt int) string { return strings.Repeat(mark, attempt) }
}

// Numbering gives x, x2, x3 and so on.
func Numbering(attempt int) string {
	if attempt == 0 {
		return ""
	}
	return strconv.Itoa(attempt + 1)
}

// Has reports whether a name is taken.
func (taken Names) Has(name string) bool { return taken[name] }

// Primed returns name with as many primes as it takes to differ from all that are taken.
func (taken Names) Primed(name string) string {
	primed, _ := Fresh(name, Repeating("'"), 0, taken.Has)
	return primed
}

// Claim is [Names.Primed], and takes the result.
func (taken Names) Claim(name string) string {
	name = taken.Primed(name)
	taken[name] = true
	return name
}

// A Series hands out names that are wanted many times over, where primes would pile up.
type Series map[string]int

// Next claims base1, then base2, and so on.
func (s Series) Next(taken Names, base string) string {
	s[base]++
	return taken.Claim(base + strconv.Itoa(s[base]))
}

// Distinct claims base, then base2, and so on.
func (s Series) Distinct(taken Names, base string) string {
	s[base]++
	return taken.Claim(base + Numbering(s[base]-1))
}

// Collect adds every name that n binds or mentions.
func (taken Names) Collect(n syntax.Node) {
	syntax.Inspect(n, func(n syntax.Node) bool {
		if name := NameOf(n); name != nil {
			taken[*name] = true
		}
		return true
	})
}
