//go:build unix

// Package cost measures commands for the benchmarks.
package cost

import (
	"fmt"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

// A Cost is what a process used: milliseconds, and its peak resident memory.
type Cost struct{ Elapsed, Processor, Megabytes float64 }

// Of runs a command, and also returns what it printed. A command that started and then failed has both, beside the error.
func Of(cmd *exec.Cmd) (Cost, string, error) {
	var printed strings.Builder
	cmd.Stdout = &printed
	spent, err := Unread(cmd)
	return spent, printed.String(), err
}

// Unread is like [Of], but does not keep what is printed. Linux counts a parent's memory in the peak of its later children.
func Unread(cmd *exec.Cmd) (Cost, error) {
	var complaints strings.Builder // kept out of the tables, unless the command fails
	cmd.Stderr = &complaints
	start := time.Now()
	err := cmd.Run()
	if err != nil {
		err = fmt.Errorf("%s: %w\n%s", cmd, err, &complaints)
	}
	state := cmd.ProcessState
	if state == nil {
		return Cost{}, err
	}
	peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" {
		peak *= 1024 // only macOS counts bytes
	}
	spent := Cost{
		Elapsed:   time.Since(start).Seconds() * 1000,
		Processor: (state.UserTime() + state.SystemTime()).Seconds() * 1000,
		Megabytes: peak / 1e6,
	}
	return spent, err
}

// Median returns the median of each measure.
func Median(costs []Cost) Cost {
	var elapsed, processor, megabytes []float64
	for _, c := range costs {
		elapsed = append(elapsed, c.Elapsed)
		processor = append(processor, c.Processor)
		megabytes = append(megabytes, c.Megabytes)
	}
	return Cost{Percentile(elapsed, 50), Percentile(processor, 50), Percentile(megabytes, 50)}
}

// Percentile returns the value that so many in a hundred are below.
func Percentile(values []float64, percent int) float64 {
	return slices.Sorted(slices.Values(values))[(len(values)*percent+99)/100-1]
}
