package dap

import (
	"errors"
	"fmt"
	"time"

	godap "github.com/google/go-dap"

	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/internal/run/debug"
	"github.com/metaphor/metaphor/internal/run/machine"
)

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

// stepIn goes into an arm, if the client names one of those from stepInTargets.
func (s *server) stepIn(a godap.StepInArguments) (any, error) {
	command := func(thread int) debug.Stop { return s.session.Step(thread, debug.In) }
	if a.TargetId != 0 {
		arms := s.session.Run.Arms(processOf(a.ThreadId))
		if a.TargetId < 1 || a.TargetId > len(arms) {
			return nil, fmt.Errorf("thread %d has no target %d", a.ThreadId, a.TargetId)
		}
		command = func(thread int) debug.Stop { return s.session.StepInto(thread, arms[a.TargetId-1]) }
	}
	return s.moving(command)(godap.NextArguments{ThreadId: a.ThreadId})
}

// run carries out a command once its request has been answered, and tells where it has led.
func (s *server) run(command func() debug.Stop) {
	s.then = func() {
		resumed := s.phase == stopped
		s.phase = running
		s.handles = handles{innermost: map[int]int{}}
		if resumed {
			s.continued(threadOf(s.stop.Thread))
			s.announcedAt = time.Now()
		} else {
			s.announceThreads()
		}
		s.stop = command()
		if s.ctx.Err() != nil {
			return
		}
		s.console.stop()
		status := s.conclude()
		if s.stop.Reason == debug.Ended {
			s.phase = ended
			s.event("exited", godap.ExitedEventBody{ExitCode: int(status)})
			s.event("terminated", nil)
			return
		}
		s.phase = stopped
		s.announceThreads()
		s.event("stopped", describe(s.stop))
	}
}

func describe(stop debug.Stop) godap.StoppedEventBody {
	body := godap.StoppedEventBody{Reason: "step", Text: stop.Text, ThreadId: threadOf(stop.Thread), AllThreadsStopped: true}
	switch {
	case stop.Trouble() != "":
		body.Reason = "exception"
		body.Description = "Paused on a " + stop.Trouble()
	case stop.Reason == debug.Entry:
		body.Reason = "entry"
	case stop.Reason == debug.Breakpoint:
		body.Reason = "breakpoint"
	case stop.Reason == debug.Paused:
		body.Reason = "pause"
	case stop.Reason == debug.Finished:
		body.Description = "Paused at the end of the run"
	}
	return body
}

func (s *server) exceptionInfo(a godap.ExceptionInfoArguments) (any, error) {
	if s.stop.Trouble() == "" || a.ThreadId != threadOf(s.stop.Thread) {
		return nil, fmt.Errorf("nothing has gone wrong in thread %d", a.ThreadId)
	}
	return godap.ExceptionInfoResponseBody{
		ExceptionId: s.stop.Trouble(),
		Description: s.stop.Trouble() + ": " + s.stop.Text,
		BreakMode:   "unhandled",
	}, nil
}

// conclude returns the status of a run that is over, and says what `metaphor run` would.
func (s *server) conclude() report.Status {
	run := s.session.Run
	switch {
	case run.Err != nil:
		s.output("stderr", run.Err.Error()+"\n")
		return report.Usage
	case run.Now().Kind == machine.Judged:
		s.output("stderr", s.source.Ending(s.program, run.Interim, s.options).Notes)
		return report.Fine
	case run.Result == nil:
		return report.Fine
	}
	ending := s.source.Ending(s.program, run.Result, s.options)
	s.console.end(s.session.Printed(), ending.Results, ending.Notes)
	return ending.Status
}
