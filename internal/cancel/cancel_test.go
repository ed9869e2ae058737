package cancel_test

import (
	"context"
	"errors"
	"testing"

	"github.com/metaphor/metaphor/internal/cancel"
)

func attempt(work func()) (err error) {
	defer cancel.Recover(&err)
	work()
	return nil
}

func TestWorkStopsOnceItsContextHasEnded(t *testing.T) {
	ctx, end := context.WithCancel(t.Context())
	meter := cancel.Meter{Context: ctx}
	ticks := 0
	err := attempt(func() {
		for ; ticks < 10_000; ticks++ {
			if ticks == 1000 {
				end()
			}
			meter.Tick(1)
		}
	})
	if !errors.Is(err, context.Canceled) || ticks < 1000 || ticks > 1300 {
		t.Errorf("stopped after %d ticks with %v", ticks, err)
	}
}

func TestTheZeroMeterStopsNothing(t *testing.T) {
	var meter cancel.Meter
	if err := attempt(func() { meter.Tick(10_000) }); err != nil {
		t.Error(err)
	}
}

func TestOtherPanicsGoOn(t *testing.T) {
	defer func() {
		if value := recover(); value != "broken" {
			t.Errorf("recovered %v", value)
		}
	}()
	t.Errorf("returned %v", attempt(func() { panic("broken") }))
}
