package state

import "slices"

// MakeForcedMoves makes the moves that can come first in every run, until schedules part or the run ends.
// It also stops in a loop, if it can at the same state whichever way it came. And it is cut short now and then
// even so, but seldom enough that saving a large state is a small part of the work.
func (s *State) MakeForcedMoves() (cutShort bool) {
	const leastWork, workPerEntry, mostWork = 10_000, 100, 10_000_000
	return s.MakeForcedMovesWithin(min(leastWork+workPerEntry*s.size, mostWork))
}

// MakeForcedMovesWithin is the same, with a bound on its work.
func (s *State) MakeForcedMovesWithin(work int) (cutShort bool) {
	s.workBound, s.growth = s.Work+work, 0

	// This is Brent's way to find a cycle. The loop is left where the fingerprint is least.
	mark, least := s.fingerprint, s.fingerprint
	looping := false
	for round, nextMark := 1, 1; s.makeRound(); round++ {
		least = min(least, s.fingerprint)
		looping = looping || s.fingerprint == mark
		switch {
		case looping && (s.fingerprint == least || round >= 2*nextMark):
			return false
		case s.isTired():
			return true
		case !looping && round == nextMark:
			mark, least = s.fingerprint, s.fingerprint
			nextMark *= 2
		}
	}
	return s.isTired()
}

// isTired reports whether the forced moves have done enough work, or have made the state much larger.
func (s *State) isTired() bool {
	const leastGrowth = 1000
	return s.Work >= s.workBound || s.growth > leastGrowth+s.size
}

// makeRound reports whether it has got anywhere. A ticker that is back where it was has not.
func (s *State) makeRound() bool {
	before := s.fingerprint
	s.makePrivateMoves()
	if s.fingerprint == before && !s.Missed {
		for _, move := range s.undisturbedMoves() {
			s.Do(move)
		}
	}
	return s.fingerprint != before && !s.Missed
}

func (s *State) makePrivateMoves() {
	s.Work += len(s.processes) / 4
	turn := max(4, len(s.processes)) // so that going through a crowd costs no more than the moves do
	for i := range int32(len(s.processes)) {
		for left := turn; left > 0 && !s.Missed && s.isPrivate(i); left-- {
			before := s.fingerprint
			s.Do(Move{Process: i, taker: none})
			if s.fingerprint == before || s.isTired() {
				break
			}
		}
	}
}

// undisturbedMoves returns the move of each mover that has just one, if no other mover conflicts with it.
// Two that can meet conflict with each other, so their meeting is forced if nobody else conflicts with either.
func (s *State) undisturbedMoves() []Move {
	forced := s.survey.forced[:0]
	movers := s.movers()
	movers = movers[:min(len(movers), candidates)]
	for rank, index := range movers {
		move, isSole := s.soleMove(index)
		if !isSole || move.Process != index {
			continue
		}
		var isForced bool
		switch {
		case move.taker != none:
			isForced = s.meetsUndisturbed(rank, slices.Index(movers, move.taker))
		case len(movers) == 1:
			isForced = true
		default:
			s.findReach()
			isForced = s.conflicts(rank) == 0
		}
		if isForced {
			forced = append(forced, move)
		}
	}
	s.survey.forced = forced
	return forced
}

// meetsUndisturbed takes the ranks of a giver that has one move, and of its taker, which is negative for a later mover.
func (s *State) meetsUndisturbed(giver, taker int) bool {
	if taker < 0 {
		return false
	}
	if _, isSole := s.soleMove(s.survey.movers[taker]); !isSole {
		return false
	}
	if len(s.survey.movers) == 2 {
		return true
	}
	s.findReach()
	both := bitOf(giver) | bitOf(taker)
	return (s.conflicts(giver)|s.conflicts(taker))&^both == 0
}
