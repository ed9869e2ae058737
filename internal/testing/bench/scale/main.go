//go:build unix

// Scale shows how the time and memory of metaphor's commands grow with the size of a program.
//
//	go run ./internal/testing/bench/scale [-lines N] [-runs N] path/to/metaphor
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"text/tabwriter"
	"time"

	"github.com/metaphor/metaphor/internal/testing/bench/workload"
	"github.com/metaphor/metaphor/syntax"
)

var (
	lines = flag.Int("lines", 10_000, "the smaller size; the larger is ten times it")
	runs  = flag.Int("runs", 5, "how many runs to take the median of")
)

var programs = []struct {
	name, file string
	text       func(lines int) string
}{
	{"many definitions, λact", "a.lact", func(lines int) string { return workload.Program(lines, syntax.Actors) }},
	{"many definitions, λch", "a.lch", func(lines int) string { return workload.Program(lines, syntax.Channels) }},
	{"one long definition", "a.lact", func(lines int) string {
		return workload.Program(100, syntax.Actors) + workload.LongDefinition(lines)
	}},
}

func main() {
	log.SetFlags(0)
	if flag.Parse(); flag.NArg() != 1 || *runs < 1 {
		log.Fatal("usage: scale [-lines N] [-runs N] path/to/metaphor")
	}
	if err := compare(flag.Arg(0)); err != nil {
		log.Fatal(err)
	}
}

func compare(binary string) error {
	folder, err := os.MkdirTemp("", "metaphor-scale")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()

	fmt.Printf("CPU time (user and system) and peak resident memory, medians of %d runs, at %d and %d lines\n\n", *runs, *lines, *lines*10)
	var rows strings.Builder
	rows.WriteString("program\tcommand\tms\tms at ×10\tgrowth\tMB\tMB at ×10\tgrowth\n")
	for _, program := range programs {
		path := filepath.Join(folder, program.file)
		for _, command := range []string{"check", "fmt", "translate", "run"} {
			var costs [2]cost
			for i, size := range []int{*lines, *lines * 10} {
				if err := os.WriteFile(path, []byte(program.text(size)), 0o666); err != nil {
					return err
				}
				if costs[i], err = measure(binary, command, path); err != nil {
					return err
				}
			}
			small, large := costs[0], costs[1]
			fmt.Fprintf(&rows, "%s\t%s\t%.0f\t%.0f\t×%.1f\t%.0f\t%.0f\t×%.1f\n", program.name, command,
				small.milliseconds, large.milliseconds, large.milliseconds/small.milliseconds,
				small.megabytes, large.megabytes, large.megabytes/small.megabytes)
		}
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	_, err = table.Write([]byte(rows.String()))
	return cmp.Or(err, table.Flush())
}

type cost struct{ milliseconds, megabytes float64 }

func measure(binary string, args ...string) (cost, error) {
	var times, sizes []float64
	for range *runs {
		cmd := exec.Command(binary, args...)
		cmd.Stderr = os.Stderr
		if err := cmd.Run(); err != nil {
			return cost{}, fmt.Errorf("%s: %w", cmd, err)
		}
		state := cmd.ProcessState
		peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss)
		if runtime.GOOS != "darwin" {
			peak *= 1024 // only macOS counts bytes
		}
		times = append(times, float64(state.UserTime()+state.SystemTime())/float64(time.Millisecond))
		sizes = append(sizes, peak/1e6)
	}
	return cost{median(times), median(sizes)}, nil
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}
