package pass

import "slices"

// Reachable returns the roots, and all that they need, directly or through others.
// It is how an output keeps only the helpers that it uses.
func Reachable[T comparable](roots []T, needs func(T) []T) map[T]bool {
	reached := map[T]bool{}
	pending := slices.Clone(roots)
	for len(pending) > 0 {
		next := pending[0]
		pending = pending[1:]
		if !reached[next] {
			reached[next] = true
			pending = append(pending, needs(next)...)
		}
	}
	return reached
}
