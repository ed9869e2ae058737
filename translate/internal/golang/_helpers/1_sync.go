package main

import (
	"sync"
	"sync/atomic"
)

// A CheckedMutex panics if it is unlocked twice, where a sync.Mutex would end the program.
type CheckedMutex struct {
	inner sync.Mutex
	held  atomic.Bool
}

func (m *CheckedMutex) Lock() {
	m.inner.Lock()
	m.held.Store(true)
}

func (m *CheckedMutex) TryLock() bool {
	// It fails only once Unlock would agree that the mutex is held.
	for !m.inner.TryLock() {
		if m.held.Load() {
			return false
		}
	}
	m.held.Store(true)
	return true
}

func (m *CheckedMutex) Unlock() {
	if !m.held.Swap(false) {
		panic("unlock of an unlocked mutex")
	}
	m.inner.Unlock()
}

func (m *CheckedMutex) assertHeld() {
	if !m.held.Load() {
		panic("unlock of an unlocked mutex")
	}
}

// A CheckedRWMutex panics if it is unlocked twice, where a sync.RWMutex would end the program.
type CheckedRWMutex struct {
	inner   sync.RWMutex
	readers atomic.Int64
	writing atomic.Bool
}

func (rw *CheckedRWMutex) Lock() {
	rw.inner.Lock()
	rw.writing.Store(true)
}

func (rw *CheckedRWMutex) Unlock() {
	if !rw.writing.Swap(false) {
		panic("write unlock of an unlocked read-write mutex")
	}
	rw.inner.Unlock()
}

func (rw *CheckedRWMutex) assertHeld() {
	if !rw.writing.Load() {
		panic("write unlock of an unlocked read-write mutex")
	}
}

func (rw *CheckedRWMutex) RLock() {
	rw.inner.RLock()
	rw.readers.Add(1)
}

func (rw *CheckedRWMutex) RUnlock() {
	for {
		readers := rw.readers.Load()
		if readers == 0 {
			panic("read unlock of an unlocked read-write mutex")
		}
		if rw.readers.CompareAndSwap(readers, readers-1) {
			rw.inner.RUnlock()
			return
		}
	}
}

func (rw *CheckedRWMutex) RLocker() readLocker { return readLocker{rw} }

type readLocker struct{ rw *CheckedRWMutex }

func (r readLocker) Lock() { r.rw.RLock() }

func (r readLocker) Unlock() { r.rw.RUnlock() }

func (r readLocker) assertHeld() {
	if r.rw.readers.Load() == 0 {
		panic("read unlock of an unlocked read-write mutex")
	}
}

func withLock(lock sync.Locker, f func()) {
	lock.Lock()
	defer lock.Unlock()
	f()
}

func computeWithLock[T any](lock sync.Locker, f func() T) T {
	lock.Lock()
	defer lock.Unlock()
	return f()
}

func finally(f, cleanup func()) {
	defer cleanup()
	f()
}

func computeFinally[A, B any](f func() A, cleanup func() B) A {
	defer cleanup()
	return f()
}

// A Condition is a sync.Cond that does not count a goroutine among its waiters if that has not got the lock.
type Condition struct {
	*sync.Cond
	lock checkedLocker
}

type checkedLocker interface {
	Lock()
	Unlock()
	assertHeld()
}

func newCondition(lock checkedLocker) *Condition { return &Condition{sync.NewCond(lock), lock} }

func (c *Condition) Wait() {
	c.lock.assertHeld()
	c.Cond.Wait()
}

// A WaitGroup is a sync.WaitGroup whose count has 64 bits, and may leave 0 at any time.
type WaitGroup struct {
	mu    sync.Mutex
	tasks int
	busy  sync.WaitGroup // at 1 unless tasks is 0
}

func (g *WaitGroup) Add(n int) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.tasks = plus(g.tasks, n)
	if n != 0 && g.tasks == n {
		g.busy.Add(1)
	} else if n != 0 && g.tasks == 0 {
		g.busy.Add(-1)
	}
	if g.tasks < 0 {
		panic("negative wait group counter")
	}
}

func (g *WaitGroup) Done() { g.Add(-1) }

func (g *WaitGroup) Wait() { g.busy.Wait() }

// A Cell is a variable that goroutines share.
type Cell[T any] struct {
	mu    sync.Mutex
	value T
}

func newCell[T any](value T) *Cell[T] { return &Cell[T]{value: value} }

func (c *Cell[T]) Get() T {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.value
}

func (c *Cell[T]) Set(value T) { c.Swap(value) }

func (c *Cell[T]) Swap(value T) (old T) {
	c.mu.Lock()
	defer c.mu.Unlock()
	old, c.value = c.value, value
	return old
}

func (c *Cell[T]) CompareAndSwap(expected, value T) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !equal(c.value, expected) {
		return false
	}
	c.value = value
	return true
}

func (c *Cell[T]) Update(f func(T) T) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.value = f(c.value)
}
