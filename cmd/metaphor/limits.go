package main

import (
	"errors"
	"math"
	"os"
	"runtime/debug"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
)

// A limit is a flag that takes a number above zero.
type limit struct{ value *int }

func (l limit) String() string { return strconv.Itoa(*l.value) }
func (l limit) Type() string   { return "int" }

func (l limit) Set(word string) error {
	n, err := strconv.Atoi(word)
	if err != nil || n < 1 {
		return errors.New("use a whole number above 0")
	}
	*l.value = n
	return nil
}

func limitFlag(cmd *cobra.Command, name string, value int, usage string) *int {
	cmd.Flags().Var(limit{&value}, name, usage)
	return &value
}

// memoryFlag adds --max-memory, and returns the way to claim it: that gives the budget in bytes, and
// asks Go's collector not to let garbage double it, unless the user has given the collector a limit.
// The command may hold so many times the budget.
func memoryFlag(cmd *cobra.Command, times int64) func() int {
	mebibytes := limitFlag(cmd, "max-memory", machine.DefaultMemory>>20, "stop when the program's data outgrows this many `MiB`")
	return func() int {
		bytes := min(*mebibytes, math.MaxInt>>24) << 20
		if os.Getenv("GOMEMLIMIT") == "" {
			debug.SetMemoryLimit(int64(max(bytes, machine.DefaultMemory)) * times * 5 / 4)
		}
		return bytes
	}
}

// boundsFlags adds the flags that bound a search, and returns the way to read them.
func boundsFlags(cmd *cobra.Command, c *console) func() report.Bounds {
	states := limitFlag(cmd, "max-states", explore.DefaultMaxStates, "stop a search after this `number` of states")
	memory := memoryFlag(cmd, 2) // for the saved states, and for the one that is running
	timeouts := "any"
	choiceFlag(cmd, &timeouts, "timeouts", "`when` a time-out may fire, at any moment or only once nothing else can move", "any", "last")
	return func() report.Bounds {
		bounds := report.Bounds{MaxStates: *states, Memory: memory(), Progress: c.progress, Linger: interruptGrace / 2}
		bounds.Partial = func(line string) { c.notef("%s\n", line) }
		if !canRedraw(os.Stderr) {
			bounds.Milestone = bounds.Partial
		}
		if timeouts == "last" {
			bounds.Timeouts = explore.TimeoutsLast
		}
		return bounds
	}
}
