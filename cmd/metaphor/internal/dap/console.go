package dap

import (
	"hash/maphash"
	"strings"
	"time"

	"github.com/metaphor/metaphor/internal/present/words"
)

// An editor draws far more slowly than a program prints, and would answer a pause only once it had caught up.
// So between two stops it is sent a limited amount in full, and after that only the latest lines, less often.
const (
	linesInFull   = 10_000
	bytesInFull   = 1 << 20
	latestLines   = 100
	longestLatest = 500 // bytes of each

	batchInterval = 100 * time.Millisecond
	floodInterval = time.Second

	mostRemembered = 1 << 20
)

// A console passes on what a program prints, in batches, and no line twice.
type console struct {
	send func(category, text string)

	seed       maphash.Seed
	shown      int      // lines of the run that the editor has had, or has been told are left out
	remembered []uint64 // the hashes of the first of them
	ending     string   // the report that has been shown after them, if any

	lines, bytes int // since the latest stop
	batch        strings.Builder
	latest       []string
	leftOut      int
	flushed      time.Time
}

func newConsole(send func(category, text string)) *console {
	return &console{send: send, seed: maphash.MakeSeed()}
}

// print takes the line of the run that has some index. After going back, a run comes to an index again.
func (c *console) print(index int, line string) {
	hash := maphash.String(c.seed, line)
	if index < c.shown && (index >= len(c.remembered) || c.remembered[index] == hash) {
		return
	}
	c.takeBackFrom(index)
	c.shown++
	if index < mostRemembered {
		c.remembered = append(c.remembered, hash)
	}

	c.lines++
	c.bytes += len(line)
	if !c.flooded() {
		c.batch.WriteString(line + "\n")
		return
	}
	if len(line) > longestLatest {
		line = strings.ToValidUTF8(line[:longestLatest], "") + "…"
	}
	c.latest = append(c.latest, line)
	if len(c.latest) > latestLines {
		c.latest = c.latest[1:]
		c.leftOut++
	}
}

// end takes the report of a run that has printed so many lines.
func (c *console) end(printed int, results, notes string) {
	if printed == c.shown && results+notes == c.ending {
		return
	}
	c.takeBackFrom(printed)
	c.flush()
	c.ending = results + notes
	c.send("stdout", results)
	c.send("stderr", notes)
}

// takeBackFrom says that what has been shown from some line on belongs to a run that has been undone.
func (c *console) takeBackFrom(index int) {
	undone := c.shown - index + strings.Count(c.ending, "\n")
	if undone == 0 {
		return
	}
	c.flush()
	c.send("console", "The run has gone another way, and takes back "+words.Count(undone, "line")+".\n")
	c.shown = index
	c.ending = ""
	c.remembered = c.remembered[:min(index, len(c.remembered))]
}

func (c *console) flooded() bool { return c.lines > linesInFull || c.bytes > bytesInFull }

// tick is called often while the program runs.
func (c *console) tick() {
	interval := batchInterval
	if c.flooded() {
		interval = floodInterval
	}
	if time.Since(c.flushed) >= interval {
		c.flush()
	}
}

// stop is called when the program has stopped.
func (c *console) stop() {
	c.flush()
	c.lines, c.bytes = 0, 0
}

func (c *console) flush() {
	c.send("stdout", c.batch.String())
	if c.leftOut > 0 {
		c.send("console", "… "+words.Count(c.leftOut, "line")+" left out; `metaphor run` prints all\n")
	}
	if len(c.latest) > 0 {
		c.send("stdout", strings.Join(c.latest, "\n")+"\n")
	}
	c.batch.Reset()
	c.latest = nil
	c.leftOut = 0
	c.flushed = time.Now()
}
