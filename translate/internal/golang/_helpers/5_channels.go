package main

import (
	"sync"
	"sync/atomic"
)

// A Queue is a channel that need not have a bound. Whoever receives from C must then call Refill.
type Queue[T any] struct {
	C       chan T      // the oldest values
	bounded bool        // C holds them all
	bound   int         // a capacity that is too large for C, or 0
	slow    atomic.Bool // there is a backlog, or the queue is closed

	mu      sync.Mutex
	backlog []T
	moved   int           // how many values have left the backlog
	settle  func()        // set by Close
	drained chan struct{} // see Done
}

// An ActorRef is an actor's mailbox, and then the channel that tells how it ended.
type ActorRef[M, R any] = Pair[*Queue[M], *Queue[Ending[R]]]

func newQueue[T any]() *Queue[T] { return &Queue[T]{C: make(chan T, 1)} }

func newBoundedQueue[T any](capacity int) *Queue[T] {
	if capacity > maxRoom {
		return &Queue[T]{C: make(chan T, 1), bound: capacity}
	}
	return &Queue[T]{C: make(chan T, checkRoom(capacity)), bounded: true}
}

// Give adds v at the end. Only a bounded queue makes it wait.
func (q *Queue[T]) Give(v T) {
	if q.bounded {
		q.C <- v
		return
	}
	if !q.slow.Load() {
		select {
		case q.C <- v:
			return
		default:
		}
	}
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.settle != nil {
		panic("give to a closed channel")
	}
	if len(q.backlog)+1 == q.bound {
		//#if program
		abort(4, "a channel with room for over", maxRoom, "values cannot be filled")
		//#else
		//| panic("a channel with so much room cannot be filled")
		//#end
	}
	q.backlog = append(q.backlog, v)
	q.slow.Store(true)
	q.advance()
}

// Take waits for the oldest value: for ever, if the queue is closed and empty.
func (q *Queue[T]) Take() T {
	v, ok := <-q.C
	if !ok {
		select {}
	}
	q.Refill()
	return v
}

// Refill moves the backlog up, after a receive from C.
func (q *Queue[T]) Refill() {
	if q.slow.Load() {
		q.mu.Lock()
		defer q.mu.Unlock()
		q.advance()
	}
}

func (q *Queue[T]) advance() {
	for len(q.backlog) > 0 {
		select {
		case q.C <- q.backlog[0]:
			clear(q.backlog[:1])
			q.backlog = q.backlog[1:]
			q.moved++
		default:
			return
		}
	}
	if q.settle != nil {
		q.settle()
	} else {
		q.slow.Store(false)
	}
}

// A Mark tells whether a select has missed a value that was still on its way to some queue's C.
type Mark struct {
	queues []refiller
	moved  int
}

type refiller interface {
	progress() (moved int, behind bool)
}

func markOf(queues ...refiller) Mark {
	m := Mark{queues: queues}
	for _, q := range queues {
		moved, _ := q.progress()
		m.moved += moved
	}
	return m
}

// IsStale reports whether the select must look again.
func (m Mark) IsStale() bool {
	for _, q := range m.queues {
		moved, behind := q.progress()
		m.moved -= moved
		if behind {
			return true
		}
	}
	return m.moved != 0
}

func (q *Queue[T]) progress() (moved int, behind bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.advance()
	return q.moved, len(q.backlog) > 0
}

// Room is where a select offers a value. If that case is chosen, it must call Gave.
func (q *Queue[T]) Room() chan<- T {
	if q.bounded {
		return q.C
	}
	return make(chan T, 1)
}

// Gave completes a send to Room.
func (q *Queue[T]) Gave(v T) {
	if !q.bounded {
		q.Give(v)
	}
}

// Close ends giving. C is closed once the backlog is in it.
func (q *Queue[T]) Close() {
	drained := q.Done()
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.settle != nil {
		panic("close of a closed channel")
	}
	var closeC, closeDrained sync.Once
	q.settle = func() {
		closeC.Do(func() { close(q.C) })
		if len(q.C) == 0 {
			closeDrained.Do(func() { close(drained) })
		}
	}
	q.slow.Store(true)
	q.advance()
}

// Done returns a channel that is closed once the queue is closed and empty.
func (q *Queue[T]) Done() chan struct{} {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.drained == nil {
		q.drained = make(chan struct{})
	}
	return q.drained
}

// IsDone reports whether the queue is closed and empty.
func (q *Queue[T]) IsDone() bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.advance()
	return q.settle != nil && len(q.backlog)+len(q.C) == 0
}

// take waits for a value: for ever, if c is closed and empty.
func take[T any](c <-chan T) T {
	v, ok := <-c
	if !ok {
		select {}
	}
	return v
}

// maxRoom is the largest capacity of one of Go's channels, whose whole buffer is set aside at once.
const maxRoom = 1 << 27

func checkRoom(capacity int) int {
	if capacity < 0 {
		panic("negative capacity")
	}
	if capacity > maxRoom {
		//#if program
		abort(4, "a capacity of", capacity, "is over the limit of", maxRoom)
		//#else
		//| panic("a channel's capacity is over the limit")
		//#end
	}
	return capacity
}
