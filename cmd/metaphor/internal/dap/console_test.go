package dap

import (
	"strings"
	"testing"
)

func TestGoingBackAndForwardPrintsNothingTwice(t *testing.T) {
	c, at := breakOn(t, "a.lch", "def main =\n  fork print(\"other\");\n  print(\"same\");\n  print(\"same\");\n  print(\"last\");\n  1", "fork")
	c.move("next", "step a.lch:3")
	c.move("next", "step a.lch:4")
	c.move("stepBack", "step a.lch:3")
	c.move("next", "step a.lch:4")
	c.move("next", "step"+at("last"))
	c.equal(c.output, "same\nsame\n")
	c.move("stepBack", "step a.lch:4")
	c.thread = 2
	c.move("next", "step a.lch:2")
	c.move("continue", "exit 0")
	c.equal(c.output, "same\nsame\nThe run has gone another way, and takes back 1 line.\nother\nsame\nlast\n1\n")
}

func TestAFloodOfOutputIsCutToItsFirstAndLatestLines(t *testing.T) {
	c := start(t, "a.lch", "def count(n) = if n > 200000 then () else print(intToString(n)); count(n + 1)\ndef main = count(1)", "exit 0")
	lines := strings.Split(strings.TrimSpace(c.output), "\n")
	c.equal(lines[0]+" "+lines[linesInFull-1]+" "+lines[len(lines)-latestLines]+" "+lines[len(lines)-1], "1 10000 199901 200000")
	if len(lines) > 2*linesInFull || !strings.Contains(c.output, "lines left out") {
		t.Errorf("%d lines were sent", len(lines))
	}
}

func TestLongLinesAreBoundedToo(t *testing.T) {
	sent := 0
	c := newConsole(func(_, text string) { sent += len(text) })
	for i := range 1000 {
		c.print(i, strings.Repeat("é", 10_000))
	}
	c.stop()
	if sent < bytesInFull/2 || sent > 2*bytesInFull {
		t.Errorf("%d bytes were sent", sent)
	}
}
