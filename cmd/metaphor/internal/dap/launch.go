package dap

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"

	godap "github.com/google/go-dap"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/debug"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

// Errors are why a program that could be read cannot run.
type Errors struct {
	Program string
	List    []Error
}

// An Error is a diagnostic, with its place.
type Error struct {
	Path         string
	Line, Column int // from 0, and in UTF-16
	Text         string
}

func (e *Errors) Error() string { return baseName(e.Program) + " has errors, so it cannot run" }

type launchArguments struct {
	Program     string  `json:"program"`
	Entry       string  `json:"entry"` // a test to start at
	Schedule    numeral `json:"schedule"`
	Seed        numeral `json:"seed"`
	StopOnEntry bool    `json:"stopOnEntry"`
	NoDebug     bool    `json:"noDebug"`

	LibraryScheme string `json:"libraryScheme"` // of the URIs by which the client itself can open the library
	ShowsErrors   bool   `json:"showsErrors"`   // a plugin tells the person why a launch has failed, so the editor must not
}

// A numeral is a string or a number. Helix sends what looks like a number as one, and JavaScript's cannot hold every seed.
type numeral string

func (n *numeral) UnmarshalJSON(data []byte) error {
	if json.Unmarshal(data, (*string)(n)) != nil {
		*n = numeral(data)
	}
	return nil
}

func (s *server) launch(a launchArguments) (_ any, err error) {
	if s.phase != unlaunched {
		return nil, errors.New("a program has already been launched")
	}
	s.launched = a
	if a.Program == "" {
		return nil, errors.New("`program` must name a .lch or .lact file")
	}
	s.options, err = s.optionsOf(a)
	if err != nil {
		return nil, err
	}
	s.source, err = s.Load(s.ctx, a.Program)
	if err != nil {
		s.showErrors(err)
		return nil, err
	}
	s.source.Checked, err = check.LinkEntry(s.ctx, s.source.Checked, a.Entry)
	if err != nil {
		return nil, err
	}
	s.program, err = compile.ForDebugger(s.source.Checked)
	if err != nil {
		return nil, err
	}
	s.session, err = debug.New(s.ctx, s.program, s.options)
	if err != nil {
		return nil, err
	}
	s.phase = configuring
	s.files = filesOf(s.source, a.LibraryScheme)
	s.then = func() { s.event("initialized", nil) } // only now can breakpoints be placed
	return nil, nil
}

// showErrors prints each of a program's errors with its place, which an editor makes a link.
func (s *server) showErrors(err error) {
	found, ok := errors.AsType[*Errors](err)
	if !ok {
		return
	}
	for _, e := range found.List {
		s.event("output", godap.OutputEventBody{
			Category: "stderr",
			Output:   e.Text + "\n",
			Source:   &godap.Source{Name: baseName(e.Path), Path: e.Path},
			Line:     e.Line + s.firstLine,
			Column:   e.Column + s.firstColumn,
		})
	}
}

func (s *server) optionsOf(a launchArguments) (options machine.Options, err error) {
	options.Memory = s.Memory
	options.Progress = s.poll
	options.Print = func(line string) error {
		s.console.print(s.session.Printed()-1, line)
		return nil
	}
	if a.Seed != "" {
		seed, err := strconv.ParseUint(string(a.Seed), 10, 64)
		if err != nil {
			return options, fmt.Errorf("`seed` must be a whole number that is not negative, but is %.40s", a.Seed)
		}
		options.Seed = &seed
	}
	options.Schedule, err = schedule.Parse(string(a.Schedule))
	return options, err
}
