//go:build tools

package outputs

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"
)

const (
	shortLoop = 200_000 // messages
	longLoop  = 10_000_000
	slack     = 16 << 10 // kB, which is under two bytes for each message
)

func TestAServerLoopRunsInConstantMemory(t *testing.T) {
	for _, l := range chosenLanguages(t) {
		for _, p := range inFolder(t, "loops", "testdata/loops") {
			t.Run(string(l.target)+"/"+p.Name, func(t *testing.T) {
				t.Parallel()
				short, long := l.peakOfLoop(t, *p, shortLoop), l.peakOfLoop(t, *p, longLoop)
				t.Logf("%d kB for %d messages, and %d kB for %d", short, shortLoop, long, longLoop)
				if long > short+slack {
					t.Error("the memory grows")
				}
			})
		}
	}
}

// peakOfLoop returns the peak resident memory, in kB, of a program that counts so many messages.
func (l language) peakOfLoop(t *testing.T, p program, messages int) int {
	p.Text = strings.Replace(p.Text, "def messages = 1000\n", fmt.Sprintf("def messages = %d\n", messages), 1)
	c := l.standalone(t, &p)[0]
	peak, printed, err := c.peak(t.Context())
	if err != nil || peak == 0 || printed != fmt.Sprintln(messages) {
		t.Fatalf("%s: %v, with a peak of %d kB, after %.1000q", c, err, peak, printed)
	}
	return peak
}

var highWaterMark = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// peak watches a process as it runs. The figure that comes with its status would be at least this process's own.
func (c command) peak(ctx context.Context) (kB int, printed string, err error) {
	ctx, cancel := context.WithTimeout(ctx, 5*patience)
	defer cancel()
	var said strings.Builder
	cmd := c.prepare(ctx)
	cmd.Stdout, cmd.Stderr = &said, &said
	if err := cmd.Start(); err != nil {
		return 0, "", err
	}
	ended := make(chan error)
	go func() { ended <- cmd.Wait() }()
	for tick := time.Tick(5 * time.Millisecond); ; {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid)) // it may just have ended
		if found := highWaterMark.FindSubmatch(status); found != nil {
			kB, _ = strconv.Atoi(string(found[1]))
		}
		select {
		case err := <-ended:
			return kB, said.String(), err
		case <-tick:
		}
	}
}
