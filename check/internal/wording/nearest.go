package wording

import (
	"slices"
	"strings"
)

// A Nearest keeps the few names that a misspelt one most likely meant.
type Nearest[T any] struct {
	Best []Candidate[T] // nearest first, then in the order of meeting them
	word []rune
}

// A Candidate is a name, with whatever the caller knows of it.
type Candidate[T any] struct {
	Text     string
	Distance int
	Value    T
}

// NewNearest starts the search for what a text may have meant.
func NewNearest[T any](text string) *Nearest[T] {
	return &Nearest[T]{word: []rune(strings.ToLower(text))}
}

// Consider keeps a name if it is among the nearest so far.
func (n *Nearest[T]) Consider(text string, value T) {
	const longest, most = 64, 8
	if text == "" || len(text) < len(n.word)-2 || len(text) > longest || len(n.word) > longest {
		return
	}
	tooFar := min(len(n.word)/3, 2) + 1
	if len(n.Best) == most {
		tooFar = n.Best[most-1].Distance
	}
	distance := editDistance(n.word, []rune(strings.ToLower(text)), tooFar)
	if distance >= tooFar || slices.ContainsFunc(n.Best, func(other Candidate[T]) bool { return other.Text == text }) {
		return
	}
	n.Best = append(n.Best[:min(len(n.Best), most-1)], Candidate[T]{text, distance, value})
	slices.SortStableFunc(n.Best, func(a, b Candidate[T]) int { return a.Distance - b.Distance })
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours, but no further than most.
func editDistance(a, b []rune, most int) int {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a = a[1:]
		b = b[1:]
	}
	if gap := max(len(a)-len(b), len(b)-len(a)); len(a) == 0 || len(b) == 0 || gap >= most || most <= 1 {
		return min(max(gap, min(len(a), len(b), most)), most)
	}
	rest := min(editDistance(a[1:], b, most-1), editDistance(a, b[1:], most-1), editDistance(a[1:], b[1:], most-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		rest = min(rest, editDistance(a[2:], b[2:], most-1))
	}
	return 1 + rest
}
