package main

import "iter"

// An Option is Some value, or None.
type Option[T any] interface{ isOption(T) }

type Some[T any] struct{ Value T }

type None[T any] struct{}

func (Some[T]) isOption(T) {}

func (None[T]) isOption(T) {}

// An Ending says whether a computation Returned or Failed.
type Ending[T any] interface{ isEnding(T) }

type Returned[T any] struct{ Value T }

type Failed[T any] struct{ Reason string }

func (Returned[T]) isEnding(T) {}

func (Failed[T]) isEnding(T) {}

// An Either is an A on the Left, or a B on the Right.
type Either[A, B any] interface{ isEither(A, B) }

type Left[A, B any] struct{ Inl A }

type Right[A, B any] struct{ Inr B }

func (Left[A, B]) isEither(A, B) {}

func (Right[A, B]) isEither(A, B) {}

// A Pair holds two values. A longer tuple has a Pair as its Second.
type Pair[A, B any] struct {
	First  A
	Second B
}

func pair[A, B any](first A, second B) Pair[A, B] { return Pair[A, B]{first, second} }

func (p Pair[A, B]) Parts() (A, B) { return p.First, p.Second }

// A List never changes, so lists can share their tails. The empty one is nil.
type List[T any] struct {
	Head T
	Tail *List[T]
}

func cons[T any](head T, tail *List[T]) *List[T] { return &List[T]{head, tail} }

// All yields the items from first to last.
func (list *List[T]) All() iter.Seq[T] {
	return func(yield func(T) bool) {
		for rest := list; rest != nil && yield(rest.Head); rest = rest.Tail {
		}
	}
}

func listOf[T any](items ...T) (list *List[T]) {
	for i := len(items) - 1; i >= 0; i-- {
		list = cons(items[i], list)
	}
	return list
}

func concat[T any](front, back *List[T]) (list *List[T]) {
	end := &list
	for ; front != nil; front = front.Tail {
		*end = &List[T]{Head: front.Head}
		end = &(*end).Tail
	}
	*end = back
	return list
}

func pointerTo[T any](v T) *T { return &v }

// is reports whether v was made by the constructor C.
func is[C any](v any) bool {
	_, ok := v.(C)
	return ok
}

// assign lets each alternative of a pattern set the variables that they share.
func assign[T any](variable *T, v T) bool {
	*variable = v
	return true
}

// again marks a condition that repeats or contradicts its neighbour, which go vet would report.
func again(condition bool) bool { return condition }

// A Step is a result, or a tail call that has yet to be made. Go would keep a frame for each call.
type Step[T any] struct {
	result T
	next   func() Step[T]
}

func done[T any](result T) Step[T] { return Step[T]{result: result} }

func tailCall[T any](call func() Step[T]) Step[T] { return Step[T]{next: call} }

// Run makes one tail call after another, until there is a result.
func (s Step[T]) Run() T {
	for s.next != nil {
		s = s.next()
	}
	return s.result
}
