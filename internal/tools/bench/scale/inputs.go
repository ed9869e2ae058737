//go:build unix

package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/internal/testing/workload"
	"github.com/metaphor/metaphor/syntax"
)

// An input is some files that grow in one way.
type input struct {
	name   string
	path   string // what a command is given
	files  func(size int) map[string]string
	status int // with which commands should end
}

func oneFile(name, path string, text func(size int) string) input {
	files := func(size int) map[string]string { return map[string]string{path: text(size)} }
	return input{name: name, path: path, files: files}
}

func (in input) failing() input {
	in.status = int(report.Stuck)
	return in
}

// numbered repeats a text, with the numbers from 1 in place of "#".
func numbered(text string, count int) string {
	var all strings.Builder
	for i := 1; i <= count; i++ {
		all.WriteString(strings.ReplaceAll(text, "#", strconv.Itoa(i)))
	}
	return all.String()
}

// The size of these is in lines.
var (
	actorDefinitions = oneFile("many definitions, λact", "a.lact", func(size int) string {
		return workload.Program(size, syntax.Actors)
	})
	channelDefinitions = oneFile("many definitions, λch", "a.lch", func(size int) string {
		return workload.Program(size, syntax.Channels)
	})
	actorForms = oneFile("every form, λact", "a.lact", func(size int) string {
		return workload.Forms(size, syntax.Actors)
	})
	channelForms = oneFile("every form, λch", "a.lch", func(size int) string {
		return workload.Forms(size, syntax.Channels)
	})
	chain             = oneFile("one chain", "a.lch", workload.Chain)
	unusedDefinitions = oneFile("unused definitions", "a.lch", func(size int) string {
		return numbered("def pass#(c) = give (take c + #) c\n", size) + fmt.Sprintf(channelRoundTrips, 2)
	})
	longTest = oneFile("lines in a definition", "a.lch", func(size int) string {
		return "def testIt() =\n  let c = newCh in\n" + numbered("  give (# + 1) c;\n", size) + "  take c\n"
	})
)

const race = `def race(n) =
  let c = newCh in
  fork give n c;
  fork give 0 c;
  take c
`

// bisection has a pick that may give any number from low to high.
const bisection = `def pick(low, high) =
  let middle = (low + high) / 2 in
  if low == high then low else if race(1) == 0 then pick(low, middle) else pick(middle + 1, high)
`

// The size of these is in tests.
var (
	testFiles = input{name: "files", path: ".", files: func(size int) map[string]string {
		files := map[string]string{"shared.lch": race}
		for i := range size {
			files[fmt.Sprintf("t%d.lch", i)] = "import shared\ndef testIt() = shared.race(1)\n"
		}
		return files
	}}
	passingTests = oneFile("tests in a file", "a.lch", func(size int) string {
		return race + numbered("// outcome: 0\n// outcome: #\ndef test#() = race(#)\n", size)
	})
	failingTests = oneFile("failing tests in a file", "a.lch", func(size int) string {
		return race + numbered("def test#() = assert(race(#) == 0)\n", size)
	}).failing()
	recordTests = oneFile("tests with a type each", "a.lch", func(size int) string {
		return numbered("type R# = R#(id: Int, f#: Int)\ndef get#(r) = r.f#\ndef test#() = get#(R#(id = 0, f# = 1))\n", size)
	})
	importingTests = oneFile("tests in a file with imports", "a.lch", func(size int) string {
		return "import std/sync\n" + numbered("def test#() = assert(sync.get(sync.cell(#)) == #)\n", size)
	})
)

const (
	channelRoundTrips = `def echo(c, d, n) = if n == 0 then () else (give (take c) d; echo(c, d, n - 1))
def ping(c, d, n) = if n == 0 then 0 else (give n c; let _ = take d in ping(c, d, n - 1))
def main = // outcome: 0
  let (c, d) = (newCh, newCh) in
  fork echo(c, d, %[1]d);
  ping(c, d, %[1]d)
`
	actorRoundTrips = `def echo(p, n) = if n == 0 then () else (send (receive + 0) p; echo(p, n - 1))
def ping(p, n) = if n == 0 then 0 else (send n p; let _ = receive in ping(p, n - 1))
def main =
  let me = self in
  ping(spawn echo(me, %[1]d), %[1]d)
`
)

var (
	longRun = oneFile("round trips, λch", "a.lch", func(size int) string {
		return fmt.Sprintf(channelRoundTrips, size)
	})
	longActorRun = oneFile("round trips, λact", "a.lact", func(size int) string {
		return fmt.Sprintf(actorRoundTrips, size)
	})
	listedOutcomes = oneFile("outcomes of a test", "a.lch", func(size int) string {
		return race + bisection + numbered("// outcome: #\n", size) + fmt.Sprintf("def testIt() = pick(1, %d)\n", size)
	})
	leaks = oneFile("places that leak", "a.lch", func(size int) string {
		return "def main = // outcome: ()\n" + numbered("  fork give # newCh(0);\n", size) + "  ()\n"
	}).failing()
	faults = oneFile("places that fault", "a.lch", func(size int) string {
		return "def main =\n" + numbered("  fork assert(# == 0);\n", size) + "  ()\n"
	}).failing()
	longList = oneFile("items in a list", "a.lch", func(size int) string {
		return "def main = [0" + numbered(", #", size) + "]\n"
	})
	manyArms = oneFile("arms of a case", "a.lch", func(size int) string {
		return "def main = case 0 {\n" + numbered("| # -> # + 1\n", size) + "| _ -> 0 }\n"
	})
	recordTypes = oneFile("types with named fields", "a.lch", func(size int) string {
		const record = "type R# = R#(id: Int, f#: Int)\ndef next#(r) = R#(..r, id = r.f# + 1).id\n"
		return numbered(record, size) + "def main = next1(R1(f1 = 1, id = 0))\n"
	})
)
