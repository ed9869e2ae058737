//go:build unix

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/metaphor/metaphor/internal/tools/bench/cost"
)

// A search is what one tool did with one model.
type search struct {
	cost.Cost
	states   int
	complete bool
}

// The exit statuses with which metaphor has still made a report.
const (
	troubleStatus = 3
	boundStatus   = 4
)

func run(folder, program string, args ...string) (cost.Cost, string, error) {
	cmd := exec.Command(program, args...)
	cmd.Dir = folder
	return cost.Of(cmd)
}

// explore searches a model with a build of Metaphor, and checks the outcomes.
func explore(binary, folder string, m model) (search, error) {
	spent, printed, err := run(folder, binary, "explore", "--format", "json", m.file)
	exit, exited := errors.AsType[*exec.ExitError](err)
	hasReport := exited && (exit.ExitCode() == troubleStatus || exit.ExitCode() == boundStatus)
	if err != nil && !hasReport {
		return search{}, err
	}
	var report struct {
		Complete bool
		States   int
		Outcomes []struct{ Result string }
	}
	if err := json.Unmarshal([]byte(printed), &report); err != nil {
		return search{}, fmt.Errorf("%s printed no report: %w", binary, err)
	}
	var found []string
	for _, outcome := range report.Outcomes {
		found = append(found, outcome.Result)
	}
	slices.Sort(found)
	if report.Complete && !slices.Equal(found, m.outcomes) {
		return search{}, fmt.Errorf("%s found the outcomes %q, not %q", binary, found, m.outcomes)
	}
	return search{spent, report.States, report.Complete}, nil
}

// buildPan generates and compiles SPIN's verifier for a model's twin.
func buildPan(folder string, m model) (cost.Cost, error) {
	generating, printed, err := run(folder, "spin", "-a", m.twin())
	if err != nil {
		return cost.Cost{}, fmt.Errorf("%w\n%s", err, printed)
	}
	compiling, _, err := run(folder, "cc", "-O2", "-DSAFETY", "-DMEMLIM=8192", "-w", "-o", "pan", "pan.c")
	return cost.Cost{
		Elapsed:   generating.Elapsed + compiling.Elapsed,
		Processor: generating.Processor + compiling.Processor,
		Megabytes: max(generating.Megabytes, compiling.Megabytes),
	}, err
}

// Pan prints large counts with an exponent.
var storedStates = regexp.MustCompile(`(\S+) states, stored`)

// runPan runs the verifier, whose exit status does not say what it found.
func runPan(folder string) (search, error) {
	spent, printed, err := run(folder, filepath.Join(folder, "pan"), "-n")
	if err != nil {
		return search{}, fmt.Errorf("%w\n%s", err, printed)
	}
	stored := storedStates.FindStringSubmatch(printed)
	if stored == nil || !strings.Contains(printed, "errors: 0\n") || strings.Contains(printed, "depth too small") {
		return search{}, fmt.Errorf("pan did not verify the twin:\n%s", printed)
	}
	states, err := strconv.ParseFloat(stored[1], 64)
	return search{spent, int(states), !strings.Contains(printed, "Search not completed")}, err
}
