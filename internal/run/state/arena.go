package state

// An arena hands out short slices from a long one, which it uses again for the next state.
type arena[T any] struct {
	block []T
	mark  int // where the slices of the loaded state end
}

// take returns n items, which may hold anything.
func (a *arena[T]) take(n int) []T {
	used := len(a.block)
	if used+n > cap(a.block) {
		// What has been taken stays in the old block.
		a.block = make([]T, 0, 2*(used+n))
		a.mark = 0
		used = 0
	}
	a.block = a.block[:used+n]
	return a.block[used : used+n : used+n]
}

func (a *arena[T]) reset() {
	a.block = a.block[:0]
	a.mark = 0
}

// keep makes rewind spare all that has been taken so far.
func (a *arena[T]) keep() { a.mark = len(a.block) }

func (a *arena[T]) rewind() { a.block = a.block[:a.mark] }

// resized returns n zeroed items, in the memory of a slice if that has room.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, 2*n)
	}
	s = s[:n]
	clear(s)
	return s
}
