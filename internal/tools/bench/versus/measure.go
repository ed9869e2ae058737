package main

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
)

const starts = 5

// A recorder collects samples. After the first error it takes no more.
type recorder struct {
	rows []series
	err  error
}

func (s *recorder) take(name string, sample func() (float64, error)) {
	if s.err != nil {
		return
	}
	i := slices.IndexFunc(s.rows, func(row series) bool { return row.name == name })
	if i < 0 {
		i = len(s.rows)
		s.rows = append(s.rows, series{name: name})
	}
	value, err := sample()
	s.rows[i].samples = append(s.rows[i].samples, value)
	s.err = err
}

func measure(s subject, lines, rounds int) ([]series, error) {
	var results, unreported recorder
	var e *editor
	for i := range starts {
		results.take("start, to first diagnostics (ms)", func() (took float64, err error) {
			e, took, err = start(s, lines)
			if err == nil && i < starts-1 {
				err = e.stop()
			}
			return took, err
		})
	}
	if results.err != nil {
		return nil, results.err
	}
	replace := func(line int, format string, wantErrors bool) func() (float64, error) {
		return func() (float64, error) { return e.edit(line, 1, fresh(format), wantErrors) }
	}
	resident := func() (float64, error) { return lsptest.Resident(e.server.Process) }
	random := rand.New(rand.NewPCG(1, 1))
	bodies := e.find("total + scaled")
	anyBody := func() int { return bodies[random.IntN(len(bodies))] }

	// Each mistake is made and then mended, so that no answer can be the one before.
	for range rounds / 2 {
		line := anyBody()
		for _, mistyped := range []bool{true, false} {
			format := s.body
			if mistyped {
				format = s.bodyMistyped
			}
			results.take("an edit in a body (ms)", replace(line, format, mistyped))
			results.take("hover (ms)", func() (float64, error) { return e.hover(anyBody(), "scaled") })
		}
	}
	results.take("resident memory after those (MB)", resident)

	for range rounds / 2 {
		line := e.find(" scale(n")[0]
		results.take("a change to a type that everything uses (ms)", replace(line, s.scaleRetyped, true))
		results.take("a change to a type that everything uses (ms)", replace(line, s.scale, false))
	}
	for range rounds / 2 {
		line := anyBody()
		results.take("an open bracket (ms)", replace(line, s.bodyUnclosed, true))
		unreported.take("mend", replace(line, s.body, false))
	}
	for range rounds {
		results.take("a new line at the top (ms)", func() (float64, error) {
			return e.edit(0, 0, fresh("// %d"), false)
		})
	}
	unreported.take("append", func() (float64, error) { return e.edit(len(e.lines)-1, 0, s.long(5000), false) })
	for range rounds / 2 {
		line := e.find("x2499 +")[0]
		results.take("an edit in a 5,000-line definition (ms)", replace(line, s.longLineMistyped, true))
		results.take("an edit in a 5,000-line definition (ms)", replace(line, s.longLine, false))
	}
	time.Sleep(3 * time.Second) // both servers start slower analyses when typing pauses
	results.take("resident memory at the end, after a pause (MB)", resident)

	for _, err := range []error{results.err, unreported.err, e.stop()} {
		if err != nil {
			return nil, err
		}
	}
	return results.rows, nil
}
