//go:build unix

// Searching sets `metaphor explore` beside SPIN, and beside another build of Metaphor, and prints a Markdown table.
//
//	go run ./internal/tools/bench/searching [-runs N] [-large] [-only NAME] [-spin=false] [-against PATH] path/to/metaphor
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/tools/bench/cost"
)

var (
	runs     = flag.Int("runs", 3, "how many runs to take the median of")
	large    = flag.Bool("large", false, "add the larger sizes")
	only     = flag.String("only", "", "search only the model of this `name`")
	withSpin = flag.Bool("spin", true, "also time SPIN")
	against  = flag.String("against", "", "also time the build of metaphor at this `path`")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if flag.NArg() != 1 || *runs < 1 {
		log.Fatal("usage: searching [-runs N] [-large] [-only NAME] [-spin=false] [-against PATH] path/to/metaphor")
	}
	binaries := []string{flag.Arg(0)}
	if *against != "" {
		binaries = append(binaries, *against)
	}
	if err := benchmark(binaries); err != nil {
		log.Fatal(err)
	}
}

func benchmark(binaries []string) error {
	chosen, err := chooseModels()
	if err != nil {
		return err
	}
	if _, err := exec.LookPath("spin"); err != nil && *withSpin {
		return errors.New("the benchmark needs SPIN; on Debian, install spin")
	}
	for i, binary := range binaries {
		binaries[i], err = filepath.Abs(binary)
		if err != nil {
			return err
		}
		if _, err := exec.LookPath(binaries[i]); err != nil {
			return err
		}
	}
	fmt.Println("| model | tool | states | elapsed (ms) | processor (ms) | memory (MB) |\n| --- | --- | --: | --: | --: | --: |")
	var all []comparison
	for _, m := range chosen {
		c, err := compare(m, binaries)
		if err != nil {
			return fmt.Errorf("%s: %w", m.name, err)
		}
		c.print()
		all = append(all, c)
	}
	if *against != "" {
		printSpeedUps(all)
	}
	return nil
}

func chooseModels() (chosen []model, err error) {
	var names []string
	for _, m := range models {
		if m.name == *only || *only == "" && (*large || !m.large) {
			chosen = append(chosen, m)
		}
		names = append(names, m.name)
	}
	if chosen == nil {
		return nil, fmt.Errorf("no model is named %q; there are %q", *only, names)
	}
	return chosen, nil
}

// A comparison holds the medians for one model.
type comparison struct {
	name     string
	metaphor []search // of the build under test, then of the other if there is one
	hasTwin  bool
	spin     search
	building cost.Cost
}

func compare(m model, binaries []string) (comparison, error) {
	c := comparison{name: m.name, hasTwin: !m.port && *withSpin}
	folder, err := os.MkdirTemp("", "metaphor-searching")
	if err != nil {
		return c, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	if err := m.write(folder); err != nil {
		return c, err
	}
	if c.hasTwin {
		c.building, err = buildPan(folder, m)
		if err != nil {
			return c, err
		}
	}
	ours := make([][]search, len(binaries))
	var spins []search
	for range *runs {
		for i, binary := range binaries {
			s, err := explore(binary, folder, m)
			if err != nil {
				return c, err
			}
			ours[i] = append(ours[i], s)
		}
		if !c.hasTwin || len(spins) > 0 && !spins[0].complete {
			continue // SPIN takes minutes to give up
		}
		s, err := runPan(folder)
		if err != nil {
			return c, err
		}
		spins = append(spins, s)
	}
	for _, searches := range ours {
		c.metaphor = append(c.metaphor, median(searches))
	}
	if c.hasTwin {
		c.spin = median(spins)
	}
	return c, nil
}

// median takes the states from the first search, since both tools repeat exactly.
func median(searches []search) search {
	var costs []cost.Cost
	for _, s := range searches {
		costs = append(costs, s.Cost)
	}
	return search{cost.Median(costs), searches[0].states, searches[0].complete}
}

func (c comparison) print() {
	printRow(c.name, "Metaphor", c.metaphor[0].count(), c.metaphor[0].Cost)
	for _, other := range c.metaphor[1:] {
		printRow("", filepath.Base(*against), other.count(), other.Cost)
	}
	if !c.hasTwin {
		return
	}
	printRow("", "SPIN's search", c.spin.count(), c.spin.Cost)
	printRow("", "generating and compiling `pan`", "", c.building)
}

func (s search) count() string {
	if !s.complete {
		return "gave up at " + words.Grouped(s.states)
	}
	return words.Grouped(s.states)
}

func printRow(name, tool, states string, c cost.Cost) {
	fmt.Printf("| %s | %s | %s | %s | %s | %s |\n",
		name, tool, states, rounded(c.Elapsed), rounded(c.Processor), rounded(c.Megabytes))
}

// printSpeedUps leaves out a model that either build gave up on, since the two did not do the same job.
func printSpeedUps(all []comparison) {
	finished := slices.DeleteFunc(all, func(c comparison) bool {
		return !c.metaphor[0].complete || !c.metaphor[1].complete
	})
	if len(finished) == 0 {
		fmt.Println("\nNo model was finished by both builds, so there is no speed-up to give.")
		return
	}
	fmt.Printf("\n| speed-up over %s | elapsed | processor |\n| --- | --: | --: |\n", filepath.Base(*against))
	elapsed, processor := 1.0, 1.0
	for _, c := range finished {
		e := c.metaphor[1].Elapsed / c.metaphor[0].Elapsed
		p := c.metaphor[1].Processor / c.metaphor[0].Processor
		fmt.Printf("| %s | ×%.1f | ×%.1f |\n", c.name, e, p)
		elapsed, processor = elapsed*e, processor*p
	}
	root := 1 / float64(len(finished))
	fmt.Printf("| geometric mean | ×%.1f | ×%.1f |\n", math.Pow(elapsed, root), math.Pow(processor, root))
}

func rounded(n float64) string { return words.Grouped(int(math.Round(n))) }
