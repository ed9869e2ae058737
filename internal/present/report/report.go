// Package report runs, explores or verifies a program, and says in plain text what happened.
// The command and the language server both show its words.
package report

import (
	"context"
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// A Source is a checked file, and what to call it.
type Source struct {
	Name    string
	Lines   *source.Lines
	Checked *check.Result
	Tell    func(notes string)         // if it is set, it gets the troubles that are found long before the end
	PathOf  func(module string) string // what to call an imported file; if nil, its path from Name's folder
}

// A Status is the command's exit status.
type Status int

// The statuses.
const (
	Fine      Status = 0
	Wrong     Status = 1   // the program has errors, or verify or fmt --check found a difference
	Usage     Status = 2   // wrong usage, or a file that cannot be read or written
	Stuck     Status = 3   // main is in a deadlock or a livelock, a fault was not caught, or a process leaks and leaks were asked about
	Limited   Status = 4   // a limit was reached first
	Bug       Status = 70  // Metaphor itself went wrong; this is EX_SOFTWARE in sysexits.h
	Signalled Status = 128 // plus the number of the signal
)

// A Report is lines of text. The command prints Results to standard output, and Notes to standard error.
type Report struct {
	Results, Notes string
	Status         Status
}

// Text returns the results and then the notes.
func (r Report) Text() string {
	if r.Results == "" || r.Notes == "" {
		return r.Results + r.Notes
	}
	return r.Results + "\n" + r.Notes
}

func (s Source) compile() (*code.Program, error) { return compile.File(s.Checked) }

// main returns what to call the first process: main, or the test that takes its place.
func (s Source) main() string { return s.Checked.Written("main") }

func (s Source) place(span syntax.Span) string {
	file, line, column := s.position(span)
	return fmt.Sprintf("%s:%d:%d", file, line, column)
}

// position counts from 1.
func (s Source) position(span syntax.Span) (file string, line, column int) {
	file, lines, span := s.locate(span)
	line, column = lines.Position(span.Start, source.CodePoints)
	return file, line + 1, column + 1
}

// locate returns the file that a span of the linked program is in, and where it is in that.
func (s Source) locate(span syntax.Span) (file string, lines *source.Lines, within syntax.Span) {
	linked, err := check.Link(context.Background(), s.Checked) // compiling has done the work
	if err != nil || span.Start <= len(s.Lines.Text()) {
		return s.Name, s.Lines, span
	}
	module := origin.At(linked.Sources(), span.Start)
	file = origin.Path(linked, s.Name, module.Name)
	if s.PathOf != nil && !origin.IsLibrary(module) {
		file = s.PathOf(module.Name)
	}
	return file, source.NewLines(module.Text), span.Shift(-module.Offset)
}

// A page is text that is built line by line.
type page struct{ strings.Builder }

func (p *page) linef(format string, args ...any) { fmt.Fprintf(&p.Builder, format+"\n", args...) }
