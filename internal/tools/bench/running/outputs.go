//go:build unix

package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/internal/tools/bench/cost"
)

// target is how many times as long as the hand-written program a direct translation may take.
const target = 1.3

// A language builds NAME.extension with build, and then runs it with start.
type language struct {
	name, extension string
	direct          string   // the extension of the calculus that it is like
	library         []string // programs in that calculus alone, which use the standard library
	build, start    func(name string) []string
}

var languages = []language{
	{
		"go", "go", "lch",
		[]string{"locks", "unpaired", "contexts", "ticker"},
		func(name string) []string { return []string{"go", "build", "-o", name, name + ".go"} },
		func(name string) []string { return []string{"./" + name} },
	},
	{
		"erlang", "erl", "lact",
		nil,
		func(name string) []string { return []string{"erlc", name + ".erl"} },
		func(name string) []string { return []string{"escript", name + ".beam"} },
	},
}

// An entry is one of the programs that are timed in turns.
type entry struct {
	name, title string
	held        bool // to the target
	costs       []cost.Cost
}

func (b *bench) besideHandWritten() {
	fmt.Printf("Medians of %d runs, taken in turns, less the time of a program that does nothing.\n", *runs)
	for _, l := range languages {
		for _, program := range append([]string{"pingpong", "ring"}, l.library...) {
			entries := b.entries(l, program)
			b.inTurns(l, entries)
			if b.err != nil {
				return
			}
			fmt.Printf("\n%-32s %17s %17s\n", program+" in "+l.name, "elapsed", "processor")
			printBeside(entries[0], entries[1], entries[1:])
		}
	}
}

// entries returns the program that does nothing, the one written by hand, and the translations.
func (b *bench) entries(l language, program string) []*entry {
	entries := []*entry{{name: "nothing"}, {name: program + "_by_hand", title: "by hand"}}
	add := func(source, title string, held bool) {
		name := strings.ReplaceAll(source, ".", "_")
		b.run(nil, b.metaphor, "translate", "--to", l.name, "-o", name+"."+l.extension, source)
		entries = append(entries, &entry{name: name, title: title, held: held})
	}
	if slices.Contains(l.library, program) {
		add(program+"."+l.direct, "translated", true)
		return entries
	}
	add(program+".lact", "from λact", l.direct == "lact")
	add(program+".lch", "from λch", l.direct == "lch")
	text, err := os.ReadFile(filepath.Join(b.folder, program+".lch"))
	unbounded := strings.ReplaceAll(string(text), "newCh(0)", "newCh")
	b.err = cmp.Or(b.err, err, os.WriteFile(filepath.Join(b.folder, program+"_unbounded.lch"), []byte(unbounded), 0o666))
	add(program+"_unbounded.lch", "from λch, unbounded channels", false)
	return entries
}

func (b *bench) inTurns(l language, entries []*entry) {
	// Erlang's schedulers would spin while they wait, which is not the program's work.
	environment := []string{"ERL_FLAGS=+sbwt none +sbwtdcpu none +sbwtdio none"}
	do := func(words []string) (cost.Cost, string) { return b.run(environment, words[0], words[1:]...) }
	for _, e := range entries {
		do(l.build(e.name))
	}
	for range *runs {
		want := ""
		for i, e := range entries {
			spent, printed := do(l.start(e.name))
			e.costs = append(e.costs, spent)
			if i <= 1 {
				want = printed
			} else if printed != want {
				b.err = cmp.Or(b.err, fmt.Errorf("%s.%s printed %q, not %q", e.name, l.extension, printed, want))
			}
		}
	}
}

func printBeside(nothing, byHand *entry, entries []*entry) {
	net := func(e *entry) (elapsed, processor float64) {
		all, start := cost.Median(e.costs), cost.Median(nothing.costs)
		return all.Elapsed - start.Elapsed, all.Processor - start.Processor
	}
	handElapsed, handProcessor := net(byHand)
	for _, e := range entries {
		elapsed, processor := net(e)
		verdict := ""
		if e.held && elapsed <= target*handElapsed {
			verdict = fmt.Sprintf("  within ×%v", target)
		} else if e.held {
			verdict = fmt.Sprintf("  OVER ×%v", target)
		}
		fmt.Printf("%-32s %7.0f ms ×%-5.2f %7.0f ms ×%-5.2f%s\n",
			e.title, elapsed, elapsed/handElapsed, processor, processor/handProcessor, verdict)
	}
}
