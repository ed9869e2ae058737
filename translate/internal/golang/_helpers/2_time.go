package main

import (
	"context"
	"math"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A cancellable context carries the function that ends it.
type cancellable struct {
	context.Context
	end context.CancelFunc
}

func withCancel(parent context.Context) context.Context {
	ctx, end := context.WithCancel(parent)
	return &cancellable{ctx, end}
}

func withTimeout(parent context.Context, ms int) context.Context {
	ctx, end := context.WithTimeout(parent, milliseconds(ms))
	//#if program
	expect(alarm{isSet: func() bool { return ctx.Err() == nil }})
	//#end
	return &cancellable{ctx, end}
}

func cancel(ctx context.Context) {
	if c, ok := ctx.(*cancellable); ok {
		c.end()
	}
}

// whyEnded is ctx.Err as a Reason.
func whyEnded(ctx context.Context) Option[Reason] {
	err := ctx.Err()
	if err == nil {
		return None[Reason]{}
	}
	cancel(ctx) // it returns once the children have ended too
	if err == context.DeadlineExceeded {
		return Some[Reason]{DeadlineExceeded{}}
	}
	return Some[Reason]{Canceled{}}
}

// A Timer is a time.Timer or a time.Ticker whose channel carries no time, and shows whether it holds a tick.
type Timer struct {
	C       chan struct{}
	repeats bool
	call    func() // in place of a tick

	mu      sync.Mutex
	current atomic.Pointer[time.Timer] // nil unless it is set
}

func newTimer(ms int) *Timer { return (&Timer{}).start(ms) }

func newTicker(ms int) *Timer { return (&Timer{repeats: true}).start(ms) }

func afterFunc(ms int, f func()) *Timer { return (&Timer{call: f}).start(ms) }

func (t *Timer) start(ms int) *Timer {
	t.C = make(chan struct{}, 1)
	t.Reset(ms)
	return t
}

// Reset stops the timer, and sets it for ms from now.
func (t *Timer) Reset(ms int) {
	if t.repeats && ms <= 0 {
		panic("a ticker's period must be positive")
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.callOff()
	period := milliseconds(ms)
	began := time.Now()
	var setting *time.Timer
	setting = time.AfterFunc(period, func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		if t.current.Load() != setting {
			return
		}
		t.ring()
		if t.repeats {
			setting.Reset(period - time.Since(began)%period)
		} else {
			t.current.Store(nil)
		}
	})
	t.current.Store(setting)
	//#if program
	expect(alarm{isSet: func() bool { return t.current.Load() == setting }, unread: t.C})
	//#end
}

func (t *Timer) ring() {
	if t.call != nil {
		//#if faults
		go isolate(t.call)
		//#else
		//| go t.call()
		//#end
	} else if len(t.C) == 0 {
		//#if program
		alarms.changes.Add(1)
		//#end
		t.C <- struct{}{}
	}
}

// Stop reports whether it has kept a tick from being taken, or the function from being called.
func (t *Timer) Stop() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.callOff()
}

func (t *Timer) callOff() bool {
	setting := t.current.Swap(nil)
	if setting != nil {
		setting.Stop()
	}
	select {
	case <-t.C:
		return true
	default:
		return setting != nil
	}
}

// A Timeout is a timer that fires only while a select waits for it, so never when another case is ready.
type Timeout struct {
	C     chan struct{}
	timer *time.Timer
	over  atomic.Bool
}

func after(ms int) *Timeout {
	t := &Timeout{C: make(chan struct{})}
	t.timer = time.AfterFunc(milliseconds(ms), func() {
		runtime.Gosched() // so that a partner can find the select, however short the time
		for !t.over.Load() {
			select {
			case t.C <- struct{}{}:
				t.over.Store(true)
			default:
				time.Sleep(50 * time.Microsecond)
			}
		}
	})
	//#if program
	expect(alarm{isSet: func() bool { return !t.over.Load() }})
	//#end
	return t
}

func (t *Timeout) Stop() {
	t.timer.Stop()
	t.over.Store(true)
}

func sleep(ms int) { time.Sleep(milliseconds(ms)) }

func milliseconds(ms int) time.Duration {
	if ms <= 0 {
		return math.MinInt64 // before any deadline
	} else if ms > math.MaxInt64/int(time.Millisecond) {
		return math.MaxInt64
	}
	return time.Duration(ms) * time.Millisecond
}
