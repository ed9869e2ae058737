//go:build unix

// Scale shows how the time and memory of metaphor's commands grow with the size of their jobs.
//
//	go run ./internal/tools/bench/scale [-lines N] [-runs N] [-only REGEXP] path/to/metaphor
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/metaphor/metaphor/internal/tools/bench/cost"
)

var (
	lines = flag.Int("lines", 10_000, "the smaller size of a long program; the larger is ten times it")
	runs  = flag.Int("runs", 5, "how many runs to take the median of")
	only  = flag.String("only", "", "measure only the rows whose command and input, with a space between, match this `regexp`")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if flag.NArg() != 1 || *runs < 1 {
		log.Fatal("usage: scale [-lines N] [-runs N] [-only REGEXP] path/to/metaphor")
	}
	if err := compare(flag.Arg(0)); err != nil {
		log.Fatal(err)
	}
}

func compare(binary string) error {
	binary, err := filepath.Abs(binary)
	if err != nil {
		return err
	}
	picked, err := regexp.Compile(*only)
	if err != nil {
		return err
	}

	fmt.Printf("CPU time (user and system) and peak resident memory, medians of %d runs, at one size and at ten times it\n\n", *runs)
	var rows strings.Builder
	rows.WriteString("command\tinput\tsize\tms\tms at ×10\tgrowth\tMB\tMB at ×10\tgrowth\n")
	for _, j := range slices.Concat(longPrograms(*lines), otherJobs(*lines)) {
		if !picked.MatchString(j.command + " " + j.input.name) {
			continue
		}
		small, err := j.measure(binary, j.size)
		if err != nil {
			return err
		}
		large, err := j.measure(binary, j.size*10)
		if err != nil {
			return err
		}
		fmt.Fprintf(&rows, "%s\t%s\t%d\t%.0f\t%.0f\t×%.1f\t%.0f\t%.0f\t×%.1f\n", j.command, j.input.name, j.size,
			small.Processor, large.Processor, large.Processor/small.Processor,
			small.Megabytes, large.Megabytes, large.Megabytes/small.Megabytes)
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	_, err = table.Write([]byte(rows.String()))
	return cmp.Or(err, table.Flush())
}

// measure writes the job's input in a folder of its own, and runs the command there.
func (j job) measure(binary string, size int) (cost.Cost, error) {
	folder, err := os.MkdirTemp("", "metaphor-scale")
	if err != nil {
		return cost.Cost{}, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	for name, text := range j.input.files(size) {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			return cost.Cost{}, err
		}
	}

	var costs []cost.Cost
	for range *runs {
		cmd := exec.Command(binary, j.arguments()...)
		cmd.Dir = folder
		spent, err := cost.Unread(cmd)
		if cmd.ProcessState.ExitCode() != j.input.status {
			return cost.Cost{}, fmt.Errorf("%s of %s, at size %d, should end with status %d: %v", j.command, j.input.name, size, j.input.status, err)
		}
		costs = append(costs, spent)
	}
	return cost.Median(costs), nil
}
