package machine

import (
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

// follow makes the moves of a schedule, and reports whether the steps were enough.
func (m *Machine) follow(fixed schedule.Schedule) bool {
	made := 0
	for _, turn := range fixed {
		for range turn.Count {
			made++
			if !m.catchUp(m.numbered[turn.Process]) || turn.Meets && !m.catchUp(m.numbered[turn.Taker]) {
				return false
			}
			moves := m.fitting(turn.Move)
			if len(moves) == 0 {
				process, problem := m.misfit(turn.Move)
				m.fail(schedule.Misfit(made, process, problem))
			}
			if m.steps >= m.limits.Steps {
				return false
			}
			if move := moves[0]; turn.Side != schedule.Either && len(moves) == 1 {
				m.Do(move)
			} else {
				m.Do(m.pick(m.numbered[turn.Process], moves))
			}
		}
	}
	m.numbered = nil
	m.nextReview = m.steps + stepsBetweenReviews
	return true
}

// catchUp finishes the silent steps that p's next move depends on: its own, and those of an actor that it waits for.
func (m *Machine) catchUp(p *process) bool {
	for range 2 {
		for p != nil && p.status == computing {
			if m.steps >= m.limits.Steps {
				return false
			}
			m.Do(Move{process: p})
		}
		if p == nil || p.status == ended || !p.awaitsActor() {
			break
		}
		p = m.target(p).owner
	}
	return true
}

// fitting returns the moves that a schedule's move may stand for. A schedule need not heed the clock.
func (m *Machine) fitting(wanted schedule.Move) []Move {
	p, q := m.numbered[wanted.Process], m.numbered[wanted.Taker]
	var moves []Move
	switch {
	case p == nil || wanted.Meets && q == nil:
	case wanted.Meets:
		for _, o := range m.offers(p, new(fewOffers)) {
			moves = m.meetings(moves, p, o, q)
		}
	default:
		moves = m.options(p, true)
	}
	return slices.DeleteFunc(moves, func(move Move) bool { return !wanted.Allows(move.named()) })
}

// misfit says which process cannot make its part of a move, and why.
func (m *Machine) misfit(wanted schedule.Move) (process int, problem string) {
	if problem := m.unable(wanted.Process, wanted.Side); problem != "" {
		return wanted.Process, problem
	}
	if wanted.Meets {
		if problem := m.unable(wanted.Taker, wanted.TakerSide); problem != "" {
			return wanted.Taker, problem
		}
		return wanted.Process, fmt.Sprintf("cannot give to process %d on a channel with no room", wanted.Taker)
	}
	switch wanted.Side {
	case schedule.Left, schedule.Right:
		return wanted.Process, "finds that side of its `choose` empty"
	case schedule.Timeout:
		return wanted.Process, "has an arm that is ready, so it cannot take `after` or `else`"
	}
	return wanted.Process, "finds that arm of its `choose` not ready"
}

// unable says why a process is in no position to move on some side, or returns "".
func (m *Machine) unable(number int, side schedule.Side) string {
	p := m.numbered[number]
	switch {
	case number > m.created || number == 0 && m.main == nil:
		return schedule.Absent
	case p == nil:
		return schedule.Ended
	case len(m.options(p, true)) == 0:
		return schedule.Blocked
	case side == schedule.Either || slices.ContainsFunc(m.offers(p, new(fewOffers)), func(o offer) bool { return o.side == side }):
		return ""
	case side == schedule.Timeout && m.hasFallback(p):
		return ""
	case side == schedule.Timeout && p.op == code.OpAccept:
		return "has a message that matches, so it cannot time out"
	case side == schedule.Timeout:
		return "is not at an `after` or an `else`"
	case p.op != code.OpChoose && p.op != code.OpChoice:
		return schedule.NotAtChoose
	}
	return "is at a `choose` that has no arm `" + side.String() + "`"
}
