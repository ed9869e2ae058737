//go:build tools

package outputs

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"
)

// patience only ends a run that hangs. None should need a tenth of it.
const patience = time.Minute

// A command is a program with its arguments, to be run in a folder.
type command struct {
	folder string
	words  []string
}

func in(folder string, words ...string) command { return command{folder, words} }

func (c command) String() string { return strings.Join(c.words, " ") }

// prepare returns a process that ends with ctx, and so do those that it starts.
func (c command) prepare(ctx context.Context) *exec.Cmd {
	cmd := exec.CommandContext(ctx, c.words[0], c.words[1:]...)
	cmd.Dir = c.folder
	// By default Erlang's schedulers spin when they have no work, which starves the other tests.
	cmd.Env = append(cmd.Environ(), "GOWORK=off", "ERL_FLAGS=+S 2:2 +sbwt none +sbwtdcpu none +sbwtdio none", "ERL_CRASH_DUMP="+os.DevNull)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	return cmd
}

// complaints runs a tool, which says nothing if all is well.
func (c command) complaints(ctx context.Context) string {
	said, err := c.prepare(ctx).CombinedOutput()
	if err != nil && len(said) == 0 {
		return err.Error()
	}
	return string(said)
}

// `go run` has status 1 if its program fails, and ends by naming that program's.
var statusOfGoRun = regexp.MustCompile(`exit status (\d+)\n$`)

// run runs a translated program, and also returns its standard error.
func (c command) run(ctx context.Context) (_ ending, notes string, _ error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var stdout, stderr strings.Builder
	cmd := c.prepare(ctx)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	err := cmd.Run()
	if ctx.Err() != nil {
		return ending{}, stderr.String(), fmt.Errorf("it has not ended after %v, and has printed %.500q", patience, &stdout)
	}
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		return ending{}, "", err
	}
	got := ending{stdout.String(), cmd.ProcessState.ExitCode()}
	if named := statusOfGoRun.FindStringSubmatch(stderr.String()); named != nil && filepath.Base(c.words[0]) == "go" {
		got.status, _ = strconv.Atoi(named[1])
	}
	return got, stderr.String(), nil
}

func inParallel[T any](items []T, do func(T)) {
	var workers sync.WaitGroup
	queue := make(chan T)
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for item := range queue {
				do(item)
			}
		})
	}
	for _, item := range items {
		queue <- item
	}
	close(queue)
	workers.Wait()
}

var identifier = regexp.MustCompile(`\w+`)

// blame gives each line of a tool's complaints to the output that it names, or else to the last one named.
// It fails if it cannot tell whose they are.
func blame(tool, complaints string, outputs []*output) error {
	byID, lines := map[string]*output{}, map[*output]string{}
	for _, o := range outputs {
		byID[o.id] = o
	}
	var culprit *output
	for line := range strings.Lines(complaints) {
		for _, word := range identifier.FindAllString(line, -1) {
			if o := byID[word]; o != nil {
				culprit = o
				break
			}
		}
		if culprit == nil {
			return fmt.Errorf("%s: %s", tool, complaints)
		}
		lines[culprit] += line
	}
	for o, said := range lines {
		o.failf("%s:\n%s", tool, said)
	}
	return nil
}
