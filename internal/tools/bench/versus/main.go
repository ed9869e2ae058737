// Versus drives `metaphor lsp` and gopls with one client, and prints their timings as Markdown.
package main

import (
	"flag"
	"fmt"
	"log"
	"strconv"
	"strings"

	"github.com/metaphor/metaphor/internal/tools/bench/cost"
)

func main() {
	log.SetFlags(0)
	binary := flag.String("metaphor", "./metaphor", "our binary")
	gopls := flag.String("gopls", "gopls", "the peer's binary, or nothing to measure only ours")
	sizes := flag.String("lines", "1000,10000,100000", "file sizes")
	rounds := flag.Int("rounds", 40, "edits of each kind")
	alone := flag.Bool("interruptions", false, "measure only cancelling and the live view, which need no gopls")
	files := flag.Int("files", 1000, "the size of the workspace, at least 20")
	onlyWorkspace := flag.Bool("workspace", false, "measure only the workspace")
	onlyEdits := flag.Bool("edits", false, "measure only the edits to one file")
	flag.Parse()
	if *files < 20 {
		log.Fatal("a workspace needs at least 20 files")
	}
	ours := metaphorSubject(*binary)
	peer := goplsSubject(*gopls)
	if !*alone && !*onlyEdits {
		compare(fmt.Sprintf("%d files", *files), ours, peer, func(s subject) ([]series, error) {
			return measureWorkspace(s, *files, *rounds)
		})
	}
	if *onlyWorkspace {
		return
	}

	for size := range strings.SplitSeq(*sizes, ",") {
		lines, err := strconv.Atoi(size)
		if err != nil {
			log.Fatal(err)
		}
		if !*alone {
			compare(size+" lines", ours, peer, func(s subject) ([]series, error) { return measure(s, lines, *rounds) })
		}
		if *onlyEdits {
			continue
		}
		rows, err := measureInterruptions(ours, lines, max(*rounds/2, 1))
		if err != nil {
			log.Fatalf("metaphor, %d lines: %v", lines, err)
		}
		printAlone(size+" lines", rows)
	}
}

func printAlone(title string, rows []series) {
	fmt.Printf("| %s | Metaphor | p95 | most |\n| --- | --: | --: | --: |\n", title)
	for _, row := range rows {
		fmt.Printf("| %s | %s | %s | %s |\n", row.name, figure(row.percentile(50)), row.p95(), figure(row.percentile(100)))
	}
	fmt.Println()
}

func compare(title string, metaphor, gopls subject, measure func(subject) ([]series, error)) {
	ours, err := measure(metaphor)
	if err != nil {
		log.Fatalf("metaphor, %s: %v", title, err)
	}
	if gopls.command[0] == "" {
		printAlone(title, ours)
		return
	}
	theirs, err := measure(gopls)
	if err != nil {
		log.Fatalf("gopls, %s: %v", title, err)
	}
	fmt.Printf("| %s | Metaphor | p95 | gopls | p95 | share |\n| --- | --: | --: | --: | --: | --: |\n", title)
	for i, row := range ours {
		a := row.percentile(50)
		b := theirs[i].percentile(50)
		fmt.Printf("| %s | %s | %s | %s | %s | 1/%.1f |\n",
			row.name, figure(a), row.p95(), figure(b), theirs[i].p95(), b/a)
	}
	fmt.Println()
}

// A series is the samples of one measure.
type series struct {
	name    string
	samples []float64
}

func (s series) percentile(p int) float64 {
	return cost.Percentile(s.samples, p)
}

func (s series) p95() string {
	if len(s.samples) == 1 {
		return ""
	}
	return figure(s.percentile(95))
}

func figure(x float64) string {
	if x >= 10 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.2g", x)
}
