package state

// AllMoves appends every way in which the state can go on.
func (s *State) AllMoves(moves []Move) []Move {
	for _, index := range s.movers() {
		moves = s.appendMoves(moves, index, false)
	}
	return moves
}

// NextPersistent appends the moves of a persistent set of processes: whatever the others do in the meantime commutes
// with each of their moves. Trying only these keeps every ending, and every order of printed lines that leads to one,
// provided that no process is put off for ever.
//
// The state must be as it was loaded. Each further call makes the set larger, and appends the new moves,
// until it reports that the set is full.
func (s *State) NextPersistent(moves []Move) (_ []Move, full bool) {
	movers := s.movers()
	chosen := s.survey.chosen[:0]
	set := s.smallestSet()
	full = true
	for rank, index := range movers {
		switch {
		case s.tried[index]:
		case set.has(rank):
			chosen = append(chosen, index)
			s.tried[index] = true
		default:
			full = false
		}
	}
	s.survey.chosen = chosen
	before := len(moves)
	for _, index := range chosen {
		moves = s.appendMoves(moves, index, false)
	}
	return moves[:before+len(s.withoutSymmetric(moves[before:], chosen))], full
}

// A choiceOfMovers is one mover that has a private move, or else a set of them.
type choiceOfMovers struct {
	private int // a rank, or none
	set     moverSet
}

func (c choiceOfMovers) has(rank int) bool {
	if c.private != none {
		return rank == c.private
	}
	return c.set&bitOf(rank) != 0
}

// smallestSet finds the fewest movers that have not been tried, such that only tried ones conflict with them.
func (s *State) smallestSet() choiceOfMovers {
	movers := s.survey.movers
	var untried moverSet
	for rank, index := range movers {
		if s.tried[index] {
			continue
		}
		if s.isPrivate(index) {
			return choiceOfMovers{private: rank}
		}
		untried |= bitOf(rank)
	}
	if untried.size() < 2 {
		return choiceOfMovers{none, untried}
	}
	s.findReach()
	var conflicts [candidates]moverSet
	for set := untried &^ laterMovers; set != 0; set &= set - 1 {
		conflicts[set.first()] = s.conflicts(set.first()) & untried
	}
	best := untried
	for seeds := untried &^ laterMovers; seeds != 0; seeds &= seeds - 1 {
		set := closeOver(seeds&-seeds, &conflicts)
		if set&laterMovers == 0 && set.size() < best.size() {
			best = set
		}
	}
	return choiceOfMovers{none, best}
}

// closeOver adds to a set of movers all who conflict with one in it.
func closeOver(set moverSet, conflicts *[candidates]moverSet) moverSet {
	for done := laterMovers; set&^done != 0; {
		next := (set &^ done).first()
		done |= 1 << next
		set |= conflicts[next]
	}
	return set
}
