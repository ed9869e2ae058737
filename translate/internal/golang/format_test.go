package golang

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
)

func TestAPanicInTheBackgroundReachesTheCaller(t *testing.T) {
	defer func() {
		if reason := fmt.Sprint(recover()); !strings.HasPrefix(reason, "broken") {
			t.Errorf("recovered %s", reason)
		}
	}()
	_, _ = abandonable(t.Context(), func() ([]byte, error) { panic("broken") })
}

func TestCancellingDoesNotWaitForTheBackground(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := abandonable(ctx, func() ([]byte, error) {
		cancel()
		<-t.Context().Done()
		return nil, nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
