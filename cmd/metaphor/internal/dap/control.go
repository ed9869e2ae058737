package dap

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	godap "github.com/google/go-dap"

	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/internal/run/debug"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

type launchArguments struct {
	Program     string  `json:"program"`
	Schedule    numeral `json:"schedule"`
	Seed        numeral `json:"seed"`
	StopOnEntry bool    `json:"stopOnEntry"`
	NoDebug     bool    `json:"noDebug"`

	LibraryScheme string `json:"libraryScheme"` // of the URIs by which the client itself can open the library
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
	} else if a.Program == "" {
		return nil, errors.New("`program` must name a .lch or .lact file")
	}
	if s.options, err = s.optionsOf(a); err != nil {
		return nil, err
	}
	if s.source, err = s.Load(s.ctx, a.Program); err != nil {
		summary, details, _ := strings.Cut(err.Error(), "\n\n")
		s.output("stderr", details)
		return nil, errors.New(summary)
	}
	if s.program, err = machine.CompileForDebugger(s.source.Checked); err != nil {
		return nil, err
	}
	if s.session, err = debug.New(s.ctx, s.program, s.options); err != nil {
		return nil, err
	}
	s.launched, s.phase, s.files = a, configuring, filesOf(s.source, a.LibraryScheme)
	s.then = func() { s.event("initialized", nil) } // only now can breakpoints be placed
	return nil, nil
}

func (s *server) optionsOf(a launchArguments) (options machine.Options, err error) {
	options.Memory, options.Progress = s.Memory, s.poll
	options.Print = func(line string) error {
		const batch = 64 << 10
		if s.printed.WriteString(line + "\n"); s.printed.Len() > batch {
			s.flush()
		}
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

func (s *server) start(struct{}) (any, error) {
	if s.phase != configuring {
		return nil, errors.New("the program has already started")
	}
	s.run(func() debug.Stop {
		stop := s.session.Start()
		if stop.Reason == debug.Entry && !s.launched.StopOnEntry {
			stop = s.session.Continue()
		}
		for s.launched.NoDebug && stop.Reason != debug.Ended {
			stop = s.session.Continue()
		}
		return stop
	})
	return nil, nil
}

func (s *server) pause(struct{}) (any, error) {
	if s.phase == running {
		s.session.Pause()
	}
	return nil, nil
}

func (s *server) resume(struct{}) (any, error) {
	s.run(s.session.Continue)
	return godap.ContinueResponseBody{AllThreadsContinued: true}, nil
}

func (s *server) reverse(struct{}) (any, error) {
	s.run(s.session.Reverse)
	return nil, nil
}

// moving returns the handler of a command for one thread.
func (s *server) moving(command func(thread int) debug.Stop) func(godap.NextArguments) (any, error) {
	return func(a godap.NextArguments) (any, error) {
		if len(s.session.Run.Frames(processOf(a.ThreadId))) == 0 {
			return nil, noThread(a.ThreadId)
		}
		s.run(func() debug.Stop { return command(processOf(a.ThreadId)) })
		return nil, nil
	}
}

// run carries out a command once its request has been answered, and tells where it has led.
func (s *server) run(command func() debug.Stop) {
	s.then = func() {
		s.phase, s.frames, s.parts = running, nil, nil
		before := s.session.Run.Result
		stop := command()
		if s.ctx.Err() != nil {
			return
		}
		s.flush()
		status := s.conclude(s.session.Run.Result != before)
		if stop.Reason == debug.Ended {
			s.phase = ended
			s.event("exited", godap.ExitedEventBody{ExitCode: int(status)})
			s.event("terminated", nil)
			return
		}
		s.phase = stopped
		words := reasons[stop.Reason]
		s.event("stopped", godap.StoppedEventBody{
			Reason: words.reason, Description: words.description, Text: stop.Text, ThreadId: threadOf(stop.Thread), AllThreadsStopped: true,
		})
	}
}

//exhaustive:enforce
var reasons = map[debug.Reason]struct{ reason, description string }{
	debug.Entry: {"entry", ""}, debug.Stepped: {"step", ""}, debug.Breakpoint: {"breakpoint", ""}, debug.Paused: {"pause", ""},
	debug.Fault: {"exception", "Paused on a fault"}, debug.Deadlock: {"exception", "Paused on a deadlock"},
	debug.Leak: {"exception", "Paused on a leak"}, debug.Ended: {},
}

// conclude returns the status of a run that is over. If that is news, it says what `metaphor run` would.
func (s *server) conclude(news bool) report.Status {
	run := s.session.Run
	if run.Err != nil {
		s.output("stderr", run.Err.Error()+"\n")
		return report.Usage
	} else if run.Result == nil {
		return report.Fine
	}
	ending := s.source.Ending(s.program, run.Result, s.options)
	if news {
		s.output("stdout", ending.Results)
		s.output("stderr", ending.Notes)
	}
	return ending.Status
}
