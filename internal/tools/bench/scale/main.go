//go:build unix

// Scale shows how the time and memory of metaphor's commands grow with the size of a program.
//
//	go run ./internal/tools/bench/scale [-lines N] [-runs N] [-only NAME] path/to/metaphor
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/metaphor/metaphor/internal/testing/workload"
	"github.com/metaphor/metaphor/internal/tools/bench/cost"
	"github.com/metaphor/metaphor/syntax"
)

var (
	lines = flag.Int("lines", 10_000, "the smaller size; the larger is ten times it")
	runs  = flag.Int("runs", 5, "how many runs to take the median of")
	only  = flag.String("only", "", "measure only the programs whose names contain this")
)

var programs = []struct {
	name, file string
	text       func(lines int) string
	more       []string // commands beside the usual ones
}{
	{"many definitions, λact", "a.lact", func(lines int) string { return workload.Program(lines, syntax.Actors) }, nil},
	{"many definitions, λch", "a.lch", func(lines int) string { return workload.Program(lines, syntax.Channels) }, nil},
	{"every form, λact", "a.lact", func(lines int) string { return workload.Forms(lines, syntax.Actors) }, nil},
	{"every form, λch", "a.lch", func(lines int) string { return workload.Forms(lines, syntax.Channels) }, nil},
	{"one chain", "a.lch", workload.Chain, []string{"explore", "verify"}},
}

var commands = []string{"check", "fmt", "run", "translate", "translate --tidy", "translate --to go", "translate --to erlang"}

func main() {
	log.SetFlags(0)
	flag.Parse()
	if flag.NArg() != 1 || *runs < 1 {
		log.Fatal("usage: scale [-lines N] [-runs N] [-only NAME] path/to/metaphor")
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

	fmt.Printf("CPU time (user and system) and peak resident memory, medians of %d runs, at %d and %d lines\n\n",
		*runs, *lines, *lines*10)
	var rows strings.Builder
	rows.WriteString("program\tcommand\tms\tms at ×10\tgrowth\tMB\tMB at ×10\tgrowth\n")
	for _, program := range programs {
		if !strings.Contains(program.name, *only) {
			continue
		}
		path := filepath.Join(folder, program.file)
		for _, command := range slices.Concat(commands, program.more) {
			var costs [2]cost.Cost
			for i, size := range []int{*lines, *lines * 10} {
				if err := os.WriteFile(path, []byte(program.text(size)), 0o666); err != nil {
					return err
				}
				costs[i], err = measure(binary, append(strings.Fields(command), path)...)
				if err != nil {
					return fmt.Errorf("%s of %s at %d lines: %w", command, program.name, size, err)
				}
			}
			small, large := costs[0], costs[1]
			fmt.Fprintf(&rows, "%s\t%s\t%.0f\t%.0f\t×%.1f\t%.0f\t%.0f\t×%.1f\n", program.name, command,
				small.Processor, large.Processor, large.Processor/small.Processor,
				small.Megabytes, large.Megabytes, large.Megabytes/small.Megabytes)
		}
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	_, err = table.Write([]byte(rows.String()))
	return cmp.Or(err, table.Flush())
}

func measure(binary string, args ...string) (_ cost.Cost, err error) {
	costs := make([]cost.Cost, *runs)
	for i := 0; i < *runs && err == nil; i++ {
		costs[i], _, err = cost.Of(exec.Command(binary, args...))
	}
	return cost.Median(costs), err
}
