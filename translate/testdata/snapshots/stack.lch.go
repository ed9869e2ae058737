package main

import (
	"bytes"
	"fmt"
	"os"
	"reflect"
	"runtime"
	"runtime/metrics"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode"
)

// The concurrent stack of the paper's section 2, with channels. Compare stack.lact.
//
// outcome: Some(5)

// What the stack can be asked. `Pop` carries the channel on which to answer.
type Op[A any] interface{ isOp(A) }

type Push[A any] struct{ v A }

type Pop[A any] struct{ reply *Queue[Option[A]] }

func (Push[A]) isOp(A) {}
func (Pop[A]) isOp(A)  {}

// A stack that serves the channel `ch`. Its state is an argument of its loop.
func stack[T any](ch *Queue[Op[T]], items *List[T]) {
	for {
		switch op := ch.Take().(type) {
		case Push[T]:
			items = cons(op.v, items)
		case Pop[T]:
			if items == nil {
				op.reply.Give(None[T]{})
				items = nil
				continue
			}
			x, rest := items.Head, items.Tail
			op.reply.Give(Some[T]{x})
			items = rest
		}
	}
}

// A thread has no address, so the client makes a channel for the answer.
func client(ch *Queue[Op[int]]) Option[int] {
	ch.Give(Push[int]{5})
	reply := newQueue[Option[int]]()
	ch.Give(Pop[int]{reply})
	return reply.Take()
}

func mainThread() Option[int] {
	ch := newQueue[Op[int]]()
	go stack(ch, nil)
	return client(ch)
}

// ---- Helpers: what the source's language and library have, and Go's do not.

// An Option is Some value, or None.
type Option[T any] interface{ isOption(T) }

type Some[T any] struct{ Value T }

type None[T any] struct{}

func (Some[T]) isOption(T) {}

func (None[T]) isOption(T) {}

// A List never changes, so lists can share their tails. The empty one is nil.
type List[T any] struct {
	Head T
	Tail *List[T]
}

func cons[T any](head T, tail *List[T]) *List[T] { return &List[T]{head, tail} }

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

func newQueue[T any]() *Queue[T] { return &Queue[T]{C: make(chan T, 1)} }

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
		abort(4, "a channel with room for over", maxRoom, "values cannot be filled")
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

// maxRoom is the largest capacity of one of Go's channels, whose whole buffer is set aside at once.
const maxRoom = 1 << 27

func isQueue(v reflect.Value) bool {
	return v.Kind() == reflect.Struct && v.NumField() > 1 && v.Type().Field(0).Name == "C" && v.Type().Field(1).Name == "bounded"
}

// ---- The harness: it makes a run end as it does in `metaphor run`.

func main() { run(mainThread, show) }

// run runs the main thread and all that it starts, prints its value, and sets the exit status.
func run[T any](thread func() T, format func(T) string) {
	var result T
	var returned atomic.Bool
	body := func() {
		result = thread()
		returned.Store(true)
	}
	go body()
	awaitRest()
	if !returned.Load() {
		abort(3, "main never returned")
	}
	printLine(format(result))
}

// printLine ends the run if the line cannot be written, as on a full disk.
func printLine(line string) {
	if _, err := fmt.Println(line); err != nil {
		abort(2, err)
	}
}

// abort ends the run in a way that nothing can recover from.
func abort(status int, why ...any) {
	fmt.Fprintln(os.Stderr, why...)
	os.Exit(status)
}

// awaitRest returns once all other goroutines are blocked for good.
func awaitRest() {
	for pause := 100 * time.Microsecond; ; time.Sleep(pause) {
		if pause < 20*time.Millisecond {
			pause += pause / 16
		}
		began := time.Now()
		if seemsIdle() && allBlocked() {
			return
		}
		time.Sleep(4 * time.Since(began)) // a look stops all goroutines, so leave them most of the time
	}
}

// seemsIdle asks for the scheduler's estimate, which Go has since 1.26.
func seemsIdle() bool {
	counts := []metrics.Sample{{Name: "/sched/goroutines/running:goroutines"}, {Name: "/sched/goroutines/runnable:goroutines"}}
	metrics.Read(counts)
	return counts[0].Value.Kind() == metrics.KindBad || counts[0].Value.Uint64()+counts[1].Value.Uint64() <= 1
}

// allBlocked reports whether, at one instant, every other goroutine waits for a channel or a lock.
func allBlocked() bool {
	for size := 1024 * runtime.NumGoroutine(); ; size *= 4 {
		stacks := make([]byte, size)
		if n := runtime.Stack(stacks, true); n < size {
			count := func(text string) int { return bytes.Count(stacks[:n], []byte(text)) }
			return count("\n\ngoroutine ") == count(" [chan ")+count(" [select")+count(" [sync.")
		}
	}
}

// show writes a value as the source language does.
func show[T any](v T) string {
	var out strings.Builder
	writeValue(&out, reflect.ValueOf(v), false)
	return out.String()
}

func writeValue(out *strings.Builder, v reflect.Value, isOperand bool) {
	v = concrete(v)
	switch field := firstField(v); {
	case v.Kind() == reflect.Func:
		out.WriteString("<fun>")
	case v.Kind() == reflect.Chan || isQueue(v):
		out.WriteString("<ref>")
	case v.Kind() == reflect.String:
		out.WriteString(quote(v.String()))
	case isOperand && (field == "Inl" || field == "Inr" || field == "Roll" || v.CanInt() && v.Int() < 0):
		out.WriteString("(")
		writeValue(out, v, false)
		out.WriteString(")")
	case field == "Inl" || field == "Inr" || field == "Roll":
		out.WriteString(strings.ToLower(field) + " ")
		writeValue(out, v.Field(0), true)
	case field == "Head" || !v.IsValid():
		out.WriteString("[")
		for comma := ""; v.IsValid(); v, comma = v.Field(1).Elem(), ", " {
			out.WriteString(comma)
			writeValue(out, v.Field(0), false)
		}
		out.WriteString("]")
	case v.Kind() == reflect.Struct:
		writeStruct(out, v)
	default:
		fmt.Fprint(out, v)
	}
}

// writeStruct writes (), a tuple, or a constructor with its fields.
func writeStruct(out *strings.Builder, v reflect.Value) {
	name, _, _ := strings.Cut(v.Type().Name(), "[")
	if written, ok := sourceNames[name]; ok {
		name = written
	}
	if firstField(v) != "First" {
		out.WriteString(name)
	}
	if v.NumField() == 0 && name != "" {
		return
	}
	out.WriteString("(")
	for i := 0; i < v.NumField(); i++ {
		field := concrete(v.Field(i))
		if i > 0 {
			out.WriteString(", ")
		}
		if i == v.NumField()-1 && firstField(field) == "First" {
			v, i = field, -1
		} else if v.NumField() > 1 || !field.IsValid() || field.Type() != reflect.TypeOf(struct{}{}) {
			writeValue(out, field, false)
		}
	}
	out.WriteString(")")
}

func concrete(v reflect.Value) reflect.Value {
	for v.Kind() == reflect.Interface || v.Kind() == reflect.Pointer {
		v = v.Elem()
	}
	return v
}

// sourceNames has the constructors that go by another name here.
var sourceNames = map[string]string{}

func quote(s string) string {
	var out strings.Builder
	for _, r := range s {
		if i := strings.IndexRune("\"\\\n\t", r); i >= 0 {
			out.WriteString(`\` + `"\nt`[i:i+1])
		} else if unicode.IsControl(r) {
			fmt.Fprintf(&out, `\u{%X}`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return `"` + out.String() + `"`
}

// firstField tells the built-in structs apart. The program's own have no exported field.
func firstField(v reflect.Value) string {
	if v.Kind() != reflect.Struct || v.NumField() == 0 {
		return ""
	}
	return v.Type().Field(0).Name
}
