package state

import (
	"math/bits"
	"slices"
)

// MakeForcedMoves makes the moves that can come first in every run, until schedules part or the run ends.
// It also stops in a loop, if it can at the same state whichever way it came. And it is cut short now and then
// even so, but seldom enough that saving a large state is a small part of the work.
func (s *State) MakeForcedMoves() (cutShort bool) {
	const leastWork, workPerEntry, mostWork = 20_000, 200, 10_000_000
	return s.MakeForcedMovesWithin(min(leastWork+workPerEntry*s.size, mostWork))
}

// MakeForcedMovesWithin is the same, with a bound on its work.
func (s *State) MakeForcedMovesWithin(work int) (cutShort bool) {
	s.workBound, s.growth = s.Work+work, 0
	s.isLongStretch = false

	// A stretch is cut at a landmark if it can be, so that two ways into it soon come to the same state, and so do the laps of a long loop.
	const landmarkEvery = 1024
	earliestCut := s.Work + work/8

	// This is Brent's way to find a cycle. The loop is left where the fingerprint is least. The fingerprint
	// also repeats when a message is only passed on, so a short lap must be seen twice.
	const shortLap, fewRounds = 16, 4
	mark, least := s.fingerprint, s.fingerprint
	laps := 0
	looping := false
	for round, nextMark := 1, 1; s.makeRound(); round++ {
		s.isLongStretch = round >= fewRounds
		least = min(least, s.fingerprint)
		if s.Passing != nil {
			s.Passing(s.fingerprint)
		}
		if s.fingerprint == mark {
			laps++
			looping = looping || laps > 1 || round-nextMark/2 > shortLap
		}
		switch {
		case looping && (s.fingerprint == least || round >= 2*nextMark):
			return false
		case s.isTired(), !looping && s.Work >= earliestCut && s.fingerprint%landmarkEvery == 0:
			return true
		case !looping && round == nextMark:
			mark, least = s.fingerprint, s.fingerprint
			laps = 0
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
	before, processes := s.fingerprint, len(s.processes)
	s.makePrivateMoves()
	hasStartedOne := len(s.processes) > processes && s.isFew()
	if (s.fingerprint == before || hasStartedOne) && !s.Missed {
		s.makeUndisturbedMoves()
	}
	return s.fingerprint != before && !s.Missed
}

// makeUndisturbedMoves adds to a backlog only if nothing else gets anywhere, so that a ticker does not outrun its server.
func (s *State) makeUndisturbedMoves() {
	before := s.fingerprint
	moves := s.undisturbedMoves()
	later := moves[:0]
	for _, move := range moves {
		if s.addsToBacklog(move.Process) {
			later = append(later, move)
		} else {
			s.Do(move)
		}
	}
	if s.fingerprint == before {
		for _, move := range later {
			s.Do(move)
		}
	}
}

// addsToBacklog reports whether a process of a small state is about to put a value behind others, where there is no bound.
// It is false early in a stretch, since most stretches are short, and holding a move back costs another round.
func (s *State) addsToBacklog(index int32) bool {
	if !s.isLongStretch || len(s.processes) > candidates {
		return false
	}
	at, _ := s.gift(&s.processes[index])
	return at != none && len(s.places[at].queue) > 0 && (!s.program.Actors || s.places[at].hasReader)
}

// isFew reports whether the processes are few enough that all get a turn whenever one is started.
// A loop that starts them then does not outrun them, and its states can repeat.
func (s *State) isFew() bool { return len(s.processes) < 256 }

func (s *State) makePrivateMoves() {
	count := int32(len(s.processes))
	for touched := s.touched; touched != 0; touched &= touched - 1 {
		s.touched &^= touched & -touched
		for i := int32(bits.TrailingZeros64(touched)); i < count; i += 64 {
			s.Work++
			s.movePrivately(i)
		}
	}
}

// movePrivately gives a process a turn, which is long enough that going through a crowd costs no more than the moves do.
func (s *State) movePrivately(index int32) {
	for left := max(4, len(s.processes)); left > 0 && !s.Missed && s.isPrivate(index) && !s.addsToBacklog(index); left-- {
		before, processes := s.fingerprint, len(s.processes)
		s.Do(Move{Process: index, taker: none})
		if s.fingerprint == before || s.isTired() || len(s.processes) > processes && s.isFew() {
			return
		}
	}
}

// undisturbedMoves returns the move of each mover that has just one, if no other mover conflicts with it.
// Two that can meet conflict with each other, so their meeting is forced if nobody else conflicts with either.
func (s *State) undisturbedMoves() []Move {
	forced := s.survey.forced[:0]
	movers := s.movers()
	if len(movers) > 2 || len(movers) == 2 && !s.program.Bounded {
		s.findReach()
	}
	for rank, index := range movers[:min(len(movers), candidates)] {
		if s.reach.valid && s.conflicts(rank).size() > int(bit(s.program.Bounded)) {
			continue
		}
		move, isSole := s.soleMove(index)
		if isSole && move.Process == index && s.isUndisturbed(rank, move) {
			forced = append(forced, move)
		}
	}
	s.survey.forced = forced
	return forced
}

func (s *State) isUndisturbed(rank int, move Move) bool {
	movers := s.survey.movers
	if move.taker != none {
		return s.meetsUndisturbed(rank, slices.Index(movers[:min(len(movers), candidates)], move.taker))
	}
	if len(movers) == 1 {
		return true
	}
	s.findReach()
	return s.conflicts(rank) == 0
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
