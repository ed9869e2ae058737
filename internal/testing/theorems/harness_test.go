//go:build !race

package theorems

import (
	"errors"
	"flag"
	"fmt"
	"iter"
	"log"
	"maps"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/effort"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
)

var (
	programs = flag.Int("programs", effort.Of(few, enough), "how many programs to generate for each theorem")
	first    = flag.Int("first", 0, "the seed of the first program; even seeds are λch and odd ones λact")
	only     = flag.String("only", "", "generate only programs of one kind, paper or extended, and leave out the cases")
)

const (
	few         = 40  // programs: with the cases, they give each test all that it wants to see
	enough      = 200 // programs: so many of one kind show each mutant
	maxCutShort = 5   // percent of a theorem's claims
	maxFailures = 3   // reported by one theorem
)

func TestMain(m *testing.M) {
	if flag.Parse(); *only != "" && generators[kind(*only)] == nil {
		log.Fatalf("-only %s: the kinds are %s and %s", *only, inPaperForms, extended)
	}
	debug.SetGCPercent(400) // the tests make much garbage and keep little
	m.Run()
}

// guardsCoverage is false if the flags pick out some programs, as they do to repeat a failure.
func guardsCoverage() bool { return *programs >= few && *only == "" }

// A property makes claims about one program. It returns the first that is false, as a *violation.
type property func(*subject, tally) error

// A violation's claim stays the same while the program shrinks.
type violation struct{ claim, evidence string }

func (v *violation) Error() string { return v.claim + "\n" + v.evidence }

func violated(claim, format string, args ...any) error {
	return &violation{claim, fmt.Sprintf(format, args...)}
}

// within says of which derived program a claim was made.
func within(what string, derived *subject, err error) error {
	if v, ok := errors.AsType[*violation](err); ok {
		return violated(what+": "+v.claim, "%s\n\n%s:\n%s", v.evidence, what, derived.File.Text)
	}
	return err
}

// A tally counts what a theorem's test has seen.
type tally map[string]int

const (
	decided  = "claims decided"
	cutShort = "claims cut short by a bound"
)

// decides counts a claim, and reports whether the searches behind it were complete.
func (t tally) decides(complete bool) bool {
	if complete {
		t[decided]++
	} else {
		t[cutShort]++
	}
	return complete
}

func (t tally) String() string {
	var lines strings.Builder
	for _, key := range slices.Sorted(maps.Keys(t)) {
		fmt.Fprintf(&lines, "\n%8d  %s", t[key], key)
	}
	return lines.String()
}

// A subject is a checked program.
type subject struct {
	*check.Result
	isTranslation bool // whose helpers are left waiting by design
	explored      map[explore.Timeouts]*exploration
}

func load(text string, c syntax.Calculus) *subject {
	return &subject{Result: check.File(syntax.Parse(text, c), nil)}
}

func (s *subject) checks() error {
	for _, d := range s.Diagnostics {
		if !d.Warning {
			return violated("does not check", "%s", s.describe(d))
		}
	}
	return nil
}

func (s *subject) describe(d syntax.Diagnostic) string {
	text := s.File.Text
	return fmt.Sprintf("line %d, at %.60q: %s: %s", 1+strings.Count(text[:d.Start], "\n"), text[d.Start:d.End], d.Code, d.Message)
}

// A kind of program is made by one generator.
type kind string

const (
	inPaperForms kind = "paper"
	extended     kind = "extended"
)

var generators = map[kind]func(uint64, syntax.Calculus) string{inPaperForms: generate.Program, extended: generate.Extended}

// generated yields programs with their names, in the two calculi by turns. Every fifth is thinned.
func (k kind) generated(first, count int) iter.Seq2[string, *subject] {
	return func(yield func(string, *subject) bool) {
		for seed := first; seed < first+count; seed++ {
			c := syntax.Calculus(seed % 2)
			s := load(generators[k](uint64(seed), c), c)
			if seed%5 == 0 {
				s = s.thinned()
			}
			if !yield(fmt.Sprint(k, " seed ", seed), s) {
				return
			}
		}
	}
}

// everyProgram yields the programs with known answers, and then the generated ones.
func everyProgram(yield func(string, *subject) bool) {
	if *only != "" {
		kind(*only).generated(*first, *programs)(yield)
		return
	}
	for _, c := range slices.Concat(cases.Run(), cases.Concurrency()) {
		if !yield(c.Name, load(c.Text, c.Calculus)) {
			return
		}
	}
	for _, k := range []kind{inPaperForms, extended} {
		for name, s := range k.generated(*first, (*programs+1)/2) {
			if !yield(name, s) {
				return
			}
		}
	}
}

// try applies a property to a program that should check. A panic is a violation too.
func (p property) try(s *subject, seen tally) (v *violation) {
	defer func() {
		if reason := recover(); reason != nil {
			v = &violation{"panics", fmt.Sprintf("%v\n%s", reason, debug.Stack())}
		}
	}()
	err := s.checks()
	if err == nil {
		err = p(s, seen)
	}
	if err != nil && !errors.As(err, &v) {
		v = &violation{"fails", err.Error()}
	}
	return v
}

// holds tests a property on every program. So that it cannot hold idly, few claims may be
// cut short, and each of the wanted things must have been counted.
func holds(t *testing.T, p property, wanted ...string) { holdsOf(t, everyProgram, p, wanted...) }

func holdsOf(t *testing.T, subjects iter.Seq2[string, *subject], p property, wanted ...string) {
	t.Parallel()
	seen, failures := tally{}, 0
	for name, s := range subjects {
		seen["programs"]++
		if v := p.try(s, seen); v != nil {
			s, v = shrink(s, p, v)
			t.Errorf("%s: %v\n\nthe .%s program, shrunk:\n%s", name, v, s.File.Calculus, s.File.Text)
			if failures++; failures == maxFailures {
				return
			}
		}
	}
	t.Log(seen)
	if all := seen[decided] + seen[cutShort]; 100*seen[cutShort] > maxCutShort*all {
		t.Errorf("%d of %d claims were cut short by a bound", seen[cutShort], all)
	}
	for _, key := range wanted {
		if seen[key] == 0 && guardsCoverage() {
			t.Errorf("no program gave the test this: %s", key)
		}
	}
}
