package trace

import (
	"context"
	"fmt"
	"regexp"
	"time"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/step"
)

// A Session is a run that a person steers. It turns keys into screens, and does no I/O.
type Session struct {
	ctx      context.Context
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
	target    *companion // nil without a translation
	choices   []step.Step
	suggested int   // the scheduler's choice
	err       error // why the choices or the suggestion are missing
}

// NewSession starts a session. Of the options, the limits do not apply.
func NewSession(ctx context.Context, checked *check.Result, o Options) (*Session, error) {
	r, target, err := begin(ctx, checked, o)
	if err != nil {
		return nil, err
	}
	s := &Session{ctx: ctx}
	s.arrive(r, target, "Start")
	if o.SkipPure {
		s.toggleSkip()
	}
	if target != nil {
		s.notice = target.preface
	}
	return s, nil
}

func (s *Session) here() *stop { return &s.stops[len(s.stops)-1] }

func (s *Session) arrive(r step.Run, target *companion, caption string) {
	here := stop{Run: r, target: target, caption: caption}
	here.choices, here.suggested, here.err = here.Choices()
	s.stops = append(s.stops, here)
	s.resetView()
}

// resetView readies the screen for a stop that has just become the latest.
func (s *Session) resetView() {
	s.selected = s.here().suggested
	s.follow = true
	s.notice = ""
}

// keyPattern matches one key as terminals send it: an escape sequence, or a character.
var keyPattern = regexp.MustCompile(`\x1b\[[0-9;]*[@-~]|\x1bO.|(?s:.)`)

const (
	controlC = "\x03"
	controlD = "\x04"
	pageRows = 10
)

// Press acts on the keys that were typed. It returns false once one of them ends the session.
func (s *Session) Press(keys string) bool {
	for _, key := range keyPattern.FindAllString(keys, -1) {
		switch key {
		case "q", controlC, controlD:
			return false
		case "\r", "\n", " ", "\x1b[C", "\x1bOC": // or right
			s.pick(s.selected)
		case "1", "2", "3", "4", "5", "6", "7", "8", "9":
			s.pick(int(key[0] - '1'))
		case "\x1b[A", "\x1bOA": // up
			s.moveSelection(-1)
		case "\x1b[B", "\x1bOB", "\t": // down
			s.moveSelection(1)
		case "b", "\x7f", "\b", "\x1b[D", "\x1bOD": // or backspace, or left
			s.back()
		case "p":
			s.toggleSkip()
		case "j":
			s.scroll++
		case "k":
			s.scroll--
		case "\x1b[6~": // page down
			s.scroll += pageRows
		case "\x1b[5~": // page up
			s.scroll -= pageRows
		}
	}
	return true
}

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
	target, err := here.target.after(s.ctx, here.choices[choice])
	if err != nil {
		s.notice = err.Error()
		return
	}
	r := here.After(here.choices[choice])
	taken := entry{Step: here.choices[choice], number: r.Count}
	if s.skipPure {
		r, target = s.afterPure(r, target)
		taken.skipped = r.Count - taken.number
	}
	s.arrive(r, target, taken.caption())
}

// toggleSkip switches between showing pure steps, and taking them as soon as they are possible.
func (s *Session) toggleSkip() {
	s.skipPure = !s.skipPure
	s.notice = ""
	if !s.skipPure {
		return
	}
	here := s.here()
	pure, target := s.afterPure(here.Run, here.target.resting())
	if pure.Count > here.Count {
		s.arrive(pure, target, fmt.Sprintf("%d. After %s", pure.Count, pureSteps(pure.Count-here.Count)))
	}
}

// afterPure skips pure steps for as long as a keystroke may take, since a process may compute for ever.
// It stops before a step that the translation cannot match, which the person may then take and see.
func (s *Session) afterPure(r step.Run, target *companion) (step.Run, *companion) {
	deadline := time.Now().Add(time.Second / 2)
	r = r.AfterPure(func(st step.Step) bool {
		if time.Now().After(deadline) || !target.matches() {
			return false
		}
		later, err := target.after(s.ctx, st)
		if err != nil || !later.matches() {
			return false
		}
		target = target.joined(later)
		return true
	})
	return r, target
}

// back undoes the last command that stepped.
func (s *Session) back() {
	if len(s.stops) == 1 {
		s.notice = "This is the start."
		return
	}
	s.stops = s.stops[:len(s.stops)-1]
	s.resetView()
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
