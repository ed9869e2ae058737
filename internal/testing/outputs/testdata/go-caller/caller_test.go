package caller

import (
	"context"
	"slices"
	"sync"
	"testing"

	"caller/broker"
	"caller/counter"
	"caller/jobs"
	"caller/limiter"
)

func TestBroker(t *testing.T) {
	const publishers = 20
	b := broker.NewBroker[string]()
	news, leave := broker.Subscribe(b, "news", publishers)
	var group sync.WaitGroup
	for range publishers {
		group.Add(1)
		go func() {
			defer group.Done()
			if got := broker.Publish(b, "news", "item"); got != 1 {
				t.Errorf("%d subscribers got it", got)
			}
		}()
	}
	group.Wait()
	leave()
	if got := broker.Count(news, 0); got != publishers {
		t.Errorf("%d messages came", got)
	}
	broker.ShutDown(b)
}

func TestLimiterTakesGosContext(t *testing.T) {
	l := limiter.NewLimiter(1, 3_600_000)
	defer limiter.Stop(l)
	ctx, cancel := context.WithCancel(context.Background())
	if got := limiter.Acquire(l, ctx); got != (limiter.None[string]{}) {
		t.Errorf("the first call gives %v", got)
	}
	cancel()
	if got := limiter.Acquire(l, ctx); got != (limiter.Some[string]{Value: "context canceled"}) {
		t.Errorf("the second call gives %v", got)
	}
}

func TestData(t *testing.T) {
	queue := jobs.Inbox()
	for range jobs.Limit {
		queue.Give(jobs.Job{Name: "wash", Size: 2})
	}
	queue.Close()
	if got := jobs.Drain(queue, 0); got != 6 {
		t.Errorf("the jobs add up to %d", got)
	}
	if quotient, remainder := jobs.Divide(7, 2); quotient != 3 || remainder != 1 {
		t.Errorf("7 / 2 is %d and %d", quotient, remainder)
	}
	sizes := jobs.Sizes(jobs.ListOf(jobs.Job{Size: 1}, jobs.Job{Size: 4}))
	if got := slices.Collect(sizes.All()); !slices.Equal(got, []int{2, 8}) {
		t.Errorf("the sizes are %v", got)
	}
	if !jobs.Even(1_000_000) || !jobs.Same(jobs.ListOf(1, 2), jobs.ListOf(1, 2)) {
		t.Error("Even or Same is false")
	}
}

func TestCallbacks(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	polls := jobs.Counter()
	jobs.Poll(ctx.Done(), func() {
		jobs.Bump(polls)
		cancel()
	})
	if polls.Get() != 1 {
		t.Errorf("it polled %d times", polls.Get())
	}
}

func TestAFaultIsAPanic(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("nothing panicked")
		}
	}()
	jobs.Divide(1, 0)
}

func TestActors(t *testing.T) {
	started := counter.SpawnAwaitable(func(me counter.ActorRef[counter.Request, int]) int { return counter.Serve(me, 0) })
	for _, server := range []counter.ActorRef[counter.Request, int]{counter.Start(), started} {
		counter.Add(server, 5)
		server.First.Give(counter.AddRequest{N: 1})
		if got := counter.Get(server); got != (counter.Replied[int]{Value: 6}) {
			t.Errorf("the answer is %v", got)
		}
		if got := counter.Stop(server); got != 6 {
			t.Errorf("it ends with %d", got)
		}
	}
}

func Example() {
	jobs.Greet("Go")
	broker.Main()
	// Output:
	// hello, Go
	// delivered 3
}
