//go:build unix

// Erlang times `metaphor run` beside Erlang, each on one thread, and `metaphor verify` on the test programs.
// It fails if a target is missed.
//
//	go run ./internal/testing/bench/erlang [-runs N] path/to/metaphor
package main

import (
	"embed"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/metaphor/metaphor/internal/testing/cases"
)

//go:embed programs
var programs embed.FS

var runs = flag.Int("runs", 5, "how many runs to take the median of")

// The targets.
const (
	shareOfErlang      = 0.5
	blockedMegabytes   = 500
	verifyMilliseconds = 2000
)

func main() {
	log.SetFlags(0)
	if flag.Parse(); flag.NArg() != 1 || *runs < 1 {
		log.Fatal("usage: erlang [-runs N] path/to/metaphor")
	}
	if err := benchmark(flag.Arg(0)); err != nil {
		log.Fatal(err)
	}
}

// A bench runs commands in a folder that holds the programs. After an error it does nothing more.
type bench struct {
	folder, metaphor string
	err              error
	missed           bool
}

func benchmark(binary string) error {
	folder, err := os.MkdirTemp("", "metaphor-erlang")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	b := &bench{folder: folder}
	files, _ := fs.Sub(programs, "programs") // it is embedded
	b.metaphor, err = filepath.Abs(binary)
	if err = errors.Join(err, os.CopyFS(folder, files)); err != nil {
		return err
	}
	if b.run(nil, "erlc", "peer_bench.erl"); b.err != nil {
		return fmt.Errorf("%w\nthe benchmark needs Erlang; on Debian, install erlang-base", b.err)
	}
	b.sideBySide()
	b.verifyTimes()
	if b.err == nil && b.missed {
		return errors.New("a target was missed")
	}
	return b.err
}

func (b *bench) sideBySide() {
	fmt.Printf("Medians of %d runs, taken in turns. Metaphor's time is its whole process; Erlang's leaves out starting its VM.\n\n", *runs)
	fmt.Printf("%-32s %18s %18s\n", "", "Metaphor", "Erlang +S 1")
	ours, theirs := b.pair("pingpong")
	fmt.Printf("%-32s %s %s\n", "a million round trips", ours, theirs)
	share := ours.milliseconds / theirs.milliseconds
	ours, theirs = b.pair("blocked")
	fmt.Printf("%-32s %s %s\n\n", "a million blocked actors", ours, theirs)
	b.target("round trips, as a share of Erlang's time", share, shareOfErlang)
	b.target("blocked actors, in MB", ours.megabytes, blockedMegabytes)
}

func (b *bench) pair(name string) (ours, theirs cost) {
	var ourRuns, theirRuns []cost
	for range *runs {
		ours, _ = b.run([]string{"GOMAXPROCS=1"}, b.metaphor, "run", name+".lact")
		theirs, printed := b.run(nil, "erl", "+S", "1", "+P", "2000000", "-noshell", "-s", "peer_bench", name)
		microseconds, err := strconv.ParseFloat(strings.TrimSpace(printed), 64)
		if b.err == nil {
			b.err = err
		}
		theirs.milliseconds = microseconds / 1000
		ourRuns, theirRuns = append(ourRuns, ours), append(theirRuns, theirs)
	}
	return median(ourRuns), median(theirRuns)
}

func (b *bench) verifyTimes() {
	fmt.Println()
	slowest := 0.0
	for _, program := range cases.Run() {
		if b.err == nil {
			b.err = os.WriteFile(filepath.Join(b.folder, program.Name), []byte(program.Text), 0o666)
		}
		costs := make([]cost, *runs)
		for i := range costs {
			costs[i], _ = b.run(nil, b.metaphor, "verify", program.Name)
		}
		fmt.Printf("%-32s %s\n", "verify "+program.Name, median(costs))
		slowest = max(slowest, median(costs).milliseconds)
	}
	fmt.Println()
	b.target("the slowest verify, in ms", slowest, verifyMilliseconds)
}

func (b *bench) target(name string, got, most float64) {
	verdict := "met"
	if got > most {
		verdict, b.missed = "MISSED", true
	}
	if b.err == nil {
		fmt.Printf("%s: %.3g, against at most %g: %s\n", name, got, most, verdict)
	}
}

// A cost is elapsed time and peak resident memory.
type cost struct{ milliseconds, megabytes float64 }

func (c cost) String() string { return fmt.Sprintf("%6.0f ms %5.0f MB", c.milliseconds, c.megabytes) }

func (b *bench) run(environment []string, program string, args ...string) (_ cost, printed string) {
	if b.err != nil {
		return cost{}, ""
	}
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Env, cmd.Stderr = b.folder, append(os.Environ(), environment...), os.Stderr
	start := time.Now()
	out, err := cmd.Output()
	if err != nil {
		b.err = fmt.Errorf("%s: %w", cmd, err)
		return cost{}, ""
	}
	peak := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" {
		peak *= 1024 // only macOS counts bytes
	}
	return cost{time.Since(start).Seconds() * 1000, peak / 1e6}, string(out)
}

func median(costs []cost) cost {
	var times, sizes []float64
	for _, c := range costs {
		times, sizes = append(times, c.milliseconds), append(sizes, c.megabytes)
	}
	slices.Sort(times)
	slices.Sort(sizes)
	return cost{times[len(times)/2], sizes[len(sizes)/2]}
}
