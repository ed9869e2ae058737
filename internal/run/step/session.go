package step

import (
	"fmt"
	"slices"
	"time"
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
	run
	caption   string
	choices   []Step
	suggested int   // the scheduler's choice
	err       error // why the choices or the suggestion are missing
}

// NewSession starts a session. Of the options, the limits do not apply.
func NewSession(start *State, o Options) *Session {
	s := &Session{}
	s.arrive(newRun(start, o), "Start")
	if o.SkipPure {
		s.toggleSkip()
	}
	return s
}

func (s *Session) here() *stop { return &s.stops[len(s.stops)-1] }

func (s *Session) arrive(r run, caption string) {
	here := stop{run: r, caption: caption}
	if here.choices, here.err = r.Steps(); here.err == nil {
		if slices.ContainsFunc(here.choices, func(c Step) bool { return c.Rule.IsMove() }) {
			here.plan() // to know whether the move that is picked departs from it
		}
		var next *Step
		if next, here.err = here.next(); next != nil {
			here.suggested = slices.IndexFunc(here.choices, func(c Step) bool { return c.Process == next.Process && c.Side == next.Side })
		}
	}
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
	step := here.choices[choice]
	r := here.after(step)
	taken := entry{Step: step, number: r.count}
	if s.skipPure {
		r = r.afterPure()
		taken.skipped = r.count - taken.number
	}
	s.arrive(r, taken.caption())
}

// toggleSkip switches between showing pure steps, and taking them as soon as they are possible.
func (s *Session) toggleSkip() {
	s.skipPure, s.notice = !s.skipPure, ""
	if !s.skipPure {
		return
	}
	if here, pure := s.here(), s.here().afterPure(); pure.count > here.count {
		s.arrive(pure, fmt.Sprintf("%d. After %s", pure.count, pureSteps(pure.count-here.count)))
	}
}

// keystroke is how long one command may spend skipping, since a process may compute for ever.
const keystroke = time.Second / 2

// afterPure takes the pure steps of all processes, in turns.
func (r run) afterPure() run {
	deadline := time.Now().Add(keystroke)
	for before := -1; r.count > before && time.Now().Before(deadline); {
		before = r.count
		for i := range r.processes {
			if steps, err := r.stepsOf(i); err == nil && len(steps) > 0 && steps[0].Rule == LiftM {
				r = r.after(steps[0])
			}
		}
	}
	return r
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
		notes = here.ending()
	}
	return here.Config() + textFormat{}.end(notes, here.taken().String())
}
