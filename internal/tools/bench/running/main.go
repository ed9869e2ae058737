//go:build unix

// Running times `metaphor run` beside Erlang, `metaphor verify` on the test programs,
// and translations to Go and Erlang beside the same programs written by hand.
//
//	go run ./internal/tools/bench/running [-runs N] [-outputs] path/to/metaphor
package main

import (
	"cmp"
	"embed"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/tools/bench/cost"
)

//go:embed testdata
var programs embed.FS

var (
	runs        = flag.Int("runs", 5, "how many runs to take the median of")
	onlyOutputs = flag.Bool("outputs", false, "time only the translations to Go and Erlang")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if flag.NArg() != 1 || *runs < 1 {
		log.Fatal("usage: running [-runs N] [-outputs] path/to/metaphor")
	}
	if err := benchmark(flag.Arg(0)); err != nil {
		log.Fatal(err)
	}
}

// A bench runs commands in a folder that holds the programs. After an error it does nothing more.
type bench struct {
	folder, metaphor string
	err              error
}

func benchmark(binary string) error {
	folder, err := os.MkdirTemp("", "metaphor-running")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	b := &bench{folder: folder}
	files, _ := fs.Sub(programs, "testdata") // it is embedded
	b.metaphor, err = filepath.Abs(binary)
	err = errors.Join(err, os.CopyFS(folder, files))
	if err != nil {
		return err
	}
	b.run(nil, "erlc", "peer_bench.erl")
	if b.err != nil {
		return fmt.Errorf("%w\nthe benchmark needs Erlang; on Debian, install erlang-base", b.err)
	}
	if !*onlyOutputs {
		b.sideBySide()
		b.verifyTimes()
	}
	b.besideHandWritten()
	return b.err
}

func (b *bench) sideBySide() {
	fmt.Printf("Medians of %d runs, taken in turns. ", *runs)
	fmt.Print("Metaphor's time is its whole process; Erlang's leaves out starting its VM.\n\n")
	fmt.Printf("%-32s %18s %18s\n", "", "Metaphor", "Erlang +S 1")
	b.pair("a million round trips", "pingpong")
	b.pair("a million blocked actors", "blocked")
}

func (b *bench) pair(title, name string) {
	var ours, theirs []cost.Cost
	for range *runs {
		our, _ := b.run([]string{"GOMAXPROCS=1"}, b.metaphor, "run", name+".lact")
		their, printed := b.run(nil, "erl", "+S", "1", "+P", "2000000", "-noshell", "-s", "peer_bench", name)
		microseconds, err := strconv.ParseFloat(strings.TrimSpace(printed), 64)
		b.err = cmp.Or(b.err, err)
		their.Elapsed = microseconds / 1000
		ours = append(ours, our)
		theirs = append(theirs, their)
	}
	fmt.Printf("%-32s %s %s\n", title, median(ours), median(theirs))
}

func (b *bench) verifyTimes() {
	fmt.Println()
	for _, program := range cases.Run() {
		b.err = cmp.Or(b.err, os.WriteFile(filepath.Join(b.folder, program.Name), []byte(program.Text), 0o666))
		costs := make([]cost.Cost, *runs)
		for i := range costs {
			costs[i], _ = b.run(nil, b.metaphor, "verify", program.Name)
		}
		fmt.Printf("%-32s %s\n", "verify "+program.Name, median(costs))
	}
	fmt.Println()
}

func (b *bench) run(environment []string, program string, args ...string) (spent cost.Cost, printed string) {
	if b.err == nil {
		cmd := exec.Command(program, args...)
		cmd.Dir = b.folder
		cmd.Env = append(os.Environ(), environment...)
		spent, printed, b.err = cost.Of(cmd)
	}
	return spent, printed
}

func median(costs []cost.Cost) string {
	middle := cost.Median(costs)
	return fmt.Sprintf("%6.0f ms %5.0f MB", middle.Elapsed, middle.Megabytes)
}
