package trace

import (
	"context"
	"fmt"
	"time"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/step"
)

// A Session is a run that a person steers. It turns keys into screens, and does no I/O.
type Session struct {
	stops    []stop
	skipPure bool
	selected int
	scroll   int
	follow   bool   // scroll to what changed, at the next view
	notice   string // about the last command
}

// A stop is a state that was shown, and that back returns to.
type stop struct {
	step.Run
	caption   string
	choices   []step.Step
	suggested int   // the scheduler's choice
	err       error // why the choices or the suggestion are missing
}

// NewSession starts a session. Of the options, the limits do not apply.
func NewSession(ctx context.Context, checked *check.Result, o Options) (*Session, error) {
	r, err := begin(ctx, checked, o)
	if err != nil {
		return nil, err
	}
	s := &Session{}
	s.arrive(r, "Start")
	if o.SkipPure {
		s.toggleSkip()
	}
	return s, nil
}

func (s *Session) here() *stop { return &s.stops[len(s.stops)-1] }

func (s *Session) arrive(r step.Run, caption string) {
	here := stop{Run: r, caption: caption}
	here.choices, here.suggested, here.err = here.Choices()
	s.stops = append(s.stops, here)
	s.settle()
}

func (s *Session) settle() { s.selected, s.follow, s.notice = s.here().suggested, true, "" }

// moveSelection moves the selection among the possible steps.
func (s *Session) moveSelection(by int) {
	if n := len(s.here().choices); n > 0 {
		s.selected = (s.selected + by + n) % n
	}
}

// pick takes one of the possible steps, counted from 0.
func (s *Session) pick(choice int) {
	here := s.here()
	if choice >= len(here.choices) {
		s.notice = "There is no such step."
		return
	}
	r := here.After(here.choices[choice])
	taken := entry{Step: here.choices[choice], number: r.Count}
	if s.skipPure {
		r = afterPure(r)
		taken.skipped = r.Count - taken.number
	}
	s.arrive(r, taken.caption())
}

// toggleSkip switches between showing pure steps, and taking them as soon as they are possible.
func (s *Session) toggleSkip() {
	s.skipPure, s.notice = !s.skipPure, ""
	if !s.skipPure {
		return
	}
	if here, pure := s.here(), afterPure(s.here().Run); pure.Count > here.Count {
		s.arrive(pure, fmt.Sprintf("%d. After %s", pure.Count, pureSteps(pure.Count-here.Count)))
	}
}

// afterPure skips pure steps for as long as a keystroke may take, since a process may compute for ever.
func afterPure(r step.Run) step.Run {
	deadline := time.Now().Add(time.Second / 2)
	return r.AfterPure(func() bool { return time.Now().Before(deadline) })
}

// back undoes the last command that stepped.
func (s *Session) back() {
	if len(s.stops) == 1 {
		s.notice = "This is the start."
		return
	}
	s.stops = s.stops[:len(s.stops)-1]
	s.settle()
}

// Parting returns what to leave on the terminal at the end: the last state, and how to get back to it.
func (s *Session) Parting() string {
	here := s.here()
	var notes []string
	if len(here.choices) == 0 && here.err == nil {
		notes = ending(here.State)
	}
	return here.Config() + textFormat{}.end(notes, here.Taken().String())
}
