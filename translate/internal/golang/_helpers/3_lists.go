package main

import (
	"cmp"
	"slices"
)

// A Dict keeps its keys in the order in which they were added. It never changes.
type Dict[K, V any] []Pair[K, V]

func (d Dict[K, V]) index(key K) int {
	return slices.IndexFunc(d, func(entry Pair[K, V]) bool { return equal(entry.First, key) })
}

func (d Dict[K, V]) Get(key K) Option[V] {
	if i := d.index(key); i >= 0 {
		return Some[V]{d[i].Second}
	}
	return None[V]{}
}

func (d Dict[K, V]) Put(key K, value V) Dict[K, V] {
	if i := d.index(key); i >= 0 {
		return slices.Concat(d[:i], Dict[K, V]{{key, value}}, d[i+1:])
	}
	return slices.Concat(d, Dict[K, V]{{key, value}})
}

func (d Dict[K, V]) Remove(key K) Dict[K, V] {
	if i := d.index(key); i >= 0 {
		return slices.Concat(d[:i], d[i+1:])
	}
	return d
}

func (d Dict[K, V]) Keys() (list *List[K]) {
	for _, entry := range slices.Backward(d) {
		list = cons(entry.First, list)
	}
	return list
}

func (d Dict[K, V]) Values() (list *List[V]) {
	for _, entry := range slices.Backward(d) {
		list = cons(entry.Second, list)
	}
	return list
}

func (d Dict[K, V]) Entries() *List[Pair[K, V]] { return listOf(d...) }

func length[T any](list *List[T]) (n int) {
	for range list.All() {
		n++
	}
	return n
}

func fold[T, R any](list *List[T], result R, f func(R, T) R) R {
	for item := range list.All() {
		result = f(result, item)
	}
	return result
}

func mapList[T, R any](list *List[T], f func(T) R) *List[R] {
	var results []R
	for item := range list.All() {
		results = append(results, f(item))
	}
	return listOf(results...)
}

func each[T any](list *List[T], f func(T)) {
	for item := range list.All() {
		f(item)
	}
}

func repeat(n int, f func(int)) {
	for i := range n {
		f(i)
	}
}

func filter[T any](list *List[T], test func(T) bool) *List[T] {
	var kept []T
	for item := range list.All() {
		if test(item) {
			kept = append(kept, item)
		}
	}
	return listOf(kept...)
}

// numbers includes both ends.
func numbers(from, to int) (list *List[int]) {
	for n := to; from <= n && n <= to; n-- {
		list = cons(n, list)
	}
	return list
}

func reverse[T any](list *List[T]) (reversed *List[T]) {
	for item := range list.All() {
		reversed = cons(item, reversed)
	}
	return reversed
}

func flatten[T any](lists *List[*List[T]]) *List[T] {
	var items []T
	for list := range lists.All() {
		items = slices.AppendSeq(items, list.All())
	}
	return listOf(items...)
}

func total(list *List[int]) int { return fold(list, 0, plus) }

func itemAt[T any](list *List[T], position int) Option[T] {
	for i := 0; list != nil && i <= position; i++ {
		if i == position {
			return Some[T]{list.Head}
		}
		list = list.Tail
	}
	return None[T]{}
}

func member[T any](list *List[T], wanted T) bool {
	for item := range list.All() {
		if equal(item, wanted) {
			return true
		}
	}
	return false
}

func find[T any](list *List[T], test func(T) bool) Option[T] {
	for item := range list.All() {
		if test(item) {
			return Some[T]{item}
		}
	}
	return None[T]{}
}

func anyOf[T any](list *List[T], test func(T) bool) bool { return is[Some[T]](find(list, test)) }

func allOf[T any](list *List[T], test func(T) bool) bool {
	return !anyOf(list, func(item T) bool { return !test(item) })
}

func zip[A, B any](left *List[A], right *List[B]) *List[Pair[A, B]] {
	var pairs []Pair[A, B]
	for ; left != nil && right != nil; left, right = left.Tail, right.Tail {
		pairs = append(pairs, pair(left.Head, right.Head))
	}
	return listOf(pairs...)
}

// sortBy is stable, and calls key once for each item.
func sortBy[T any](list *List[T], key func(T) int) *List[T] {
	keyed := slices.Collect(mapList(list, func(item T) Pair[int, T] { return pair(key(item), item) }).All())
	slices.SortStableFunc(keyed, func(a, b Pair[int, T]) int { return cmp.Compare(a.First, b.First) })
	return mapList(listOf(keyed...), func(entry Pair[int, T]) T { return entry.Second })
}
