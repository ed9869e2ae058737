package main

import (
	"runtime/debug"
	"testing"

	"github.com/spf13/cobra"
)

func TestMaxMemoryLimitsTheCollectorUnlessTheUserHas(t *testing.T) {
	const usersLimit = 3 << 30
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	for setting, want := range map[string]int64{"": 10 << 30, "3GiB": usersLimit} {
		t.Setenv("GOMEMLIMIT", setting)
		debug.SetMemoryLimit(usersLimit) // the runtime reads the variable only as it starts
		cmd := &cobra.Command{}
		claim := memoryFlag(cmd, 2)
		if err := cmd.Flags().Set("max-memory", "4096"); err != nil {
			t.Fatal(err)
		}
		budget := claim()
		if got := debug.SetMemoryLimit(-1); got != want || budget != 4<<30 {
			t.Errorf("with GOMEMLIMIT=%s the limit is %d and the budget %d, want a limit of %d", setting, got, budget, want)
		}
	}
}
