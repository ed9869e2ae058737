package explore

import (
	"context"
	"slices"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

// Replay runs the trouble's schedule until the trouble shows, and returns nil if it does not within the limits.
func (t Trouble) Replay(ctx context.Context, p *code.Program, limits machine.Limits) *machine.Result {
	run, isShown := t.try(ctx, p, limits)
	if !isShown {
		return nil
	}
	return run
}

// try returns no run if the schedule does not fit.
func (t Trouble) try(ctx context.Context, p *code.Program, limits machine.Limits) (run *machine.Result, isShown bool) {
	options := machine.Options{Limits: limits, Schedule: t.Schedule, Print: machine.Discard, Leaks: true, Judge: Judge}
	options.Trouble = func(interim *machine.Result) (stop bool) { return t.isShownBy(interim) }
	run, err := machine.Run(ctx, p, options)
	return run, err == nil && t.isShownBy(run)
}

func (t Trouble) isShownBy(run *machine.Result) bool {
	if t.Kind == machine.Unread {
		return len(run.AllUnread()) > 0
	}
	return slices.Contains(run.Troubles(), t.Trouble)
}

// shortened is for the troubles of a search that is over.
func (s *search) shortened(t Trouble) Trouble {
	if s.SkipLeaks || s.Unreduced || t.Kind == machine.Unread {
		return t
	}
	t, _ = s.shorten(t)
	return t
}

// A shortener drops the choices that a trouble does not need, for as long as its budget lasts.
type shortener struct {
	*search
	best   Trouble
	limits machine.Limits // of one try
	budget int
}

// shorten also reports whether a run has shown the trouble.
func (s *search) shorten(t Trouble) (Trouble, bool) {
	const mostSteps, leastBudget, tries = 20_000_000, 1_000_000, 3
	limits := machine.Limits{Steps: mostSteps, Work: s.Work, Memory: s.Memory}
	run, isShown := t.try(s.ctx, s.program, limits)
	s.poll()
	if !isShown {
		return t, false
	}
	limits.Steps = 2*run.Steps + 100
	h := shortener{search: s, best: t, limits: limits, budget: leastBudget + tries*run.Work}
	h.cutEnd()
	h.dropTurns()
	return h.best, true
}

// accepts tries a schedule, and keeps it if it still shows the trouble.
func (h *shortener) accepts(moves schedule.Schedule) bool {
	const setUp = 500
	if h.budget <= 0 {
		return false
	}
	candidate := h.best
	candidate.Schedule = moves
	run, isShown := candidate.try(h.ctx, h.program, h.limits)
	h.poll()
	h.budget -= setUp + len(moves)
	if run != nil {
		h.budget -= run.Work
	}
	if isShown {
		h.best = candidate
	}
	return isShown
}

// cutEnd looks for a short beginning after which the default order does the rest.
func (h *shortener) cutEnd() {
	all := h.best.Schedule
	tooShort := -1
	for length := 0; length < len(all) && !h.accepts(all[:length:length]); length = max(1, 2*length) {
		tooShort = length
	}
	for len(h.best.Schedule)-tooShort > 1 {
		middle := (tooShort + len(h.best.Schedule)) / 2
		if !h.accepts(all[:middle:middle]) {
			tooShort = middle
		}
	}
}

// dropTurns takes out stretches of turns, the long ones first.
func (h *shortener) dropTurns() {
	for size := len(h.best.Schedule) / 2; size > 0 && h.budget > 0; size /= 2 {
		for start := len(h.best.Schedule) - size; start >= 0 && h.budget > 0; start -= size {
			var moves schedule.Schedule
			for i, turn := range h.best.Schedule {
				if i < start || i >= start+size {
					moves.AddTurn(turn)
				}
			}
			if len(moves) < len(h.best.Schedule) {
				h.accepts(moves)
			}
		}
	}
}
