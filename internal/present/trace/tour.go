package trace

import (
	"context"
	"slices"
	"time"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/simulation"
	"github.com/metaphor/metaphor/translate"
)

// TogglePure is the entry of a path that switches between skipping pure steps and showing them.
const TogglePure = -1

// A Tour is a [Session] for the editors' view, which steers it by a path: the numbers of the choices
// made so far, each from 0. It keeps what it has found along the last path.
type Tour struct {
	ctx      context.Context
	targets  []translate.Target
	preface  string
	refusal  string // why the last step that was asked for was not taken
	path     []int
	sessions []Session // before each entry of the path, and after the last. Each has only its latest stop
}

// DefaultTarget, as the To of a tour's options, asks for the first translation that has a theorem.
const DefaultTarget = "default"

// NewTour starts a tour. It is of no use once ctx has ended.
func NewTour(ctx context.Context, checked *check.Result, o Options) (*Tour, error) {
	t := &Tour{ctx: ctx, targets: simulation.Targets(checked), path: []int{}}
	if o.To == DefaultTarget {
		o.To = t.targets[0]
	}
	s, err := NewSession(ctx, checked, o)
	if err != nil {
		return nil, err
	}
	t.preface = s.notice
	t.keep(*s)
	return t, nil
}

func (t *Tour) latest() *Session { return &t.sessions[len(t.sessions)-1] }

func (t *Tour) keep(s Session) {
	s.stops = []stop{*s.here()}
	t.sessions = append(t.sessions, s)
}

// Follow goes as far along a path as is possible.
func (t *Tour) Follow(path []int) {
	t.refusal = ""
	shared := 0
	for shared < min(len(path), len(t.path)) && path[shared] == t.path[shared] {
		shared++
	}
	t.path = slices.Clip(t.path[:shared])
	t.sessions = t.sessions[:shared+1]
	for _, choice := range path[shared:] {
		if !t.take(choice) {
			return
		}
	}
}

// Finish takes the scheduler's choices to the end of the run, or for as long as a person would wait.
func (t *Tour) Finish() {
	const mostSteps = 1000
	deadline := time.Now().Add(2 * time.Second)
	for range mostSteps {
		here := t.latest().here()
		if here.err != nil || time.Now().After(deadline) || !t.take(here.suggested) {
			return
		}
	}
}

// take adds an entry to the path, and reports whether it could.
func (t *Tour) take(choice int) bool {
	s := *t.latest()
	switch {
	case t.ctx.Err() != nil:
		return false
	case choice == TogglePure:
		s.toggleSkip()
	case 0 <= choice && choice < len(s.here().choices):
		s.pick(choice)
		if len(s.stops) == 1 { // the translation could not follow
			t.refusal = s.notice
			return false
		}
	default:
		return false
	}
	t.path = append(t.path, choice)
	t.keep(s)
	return true
}
