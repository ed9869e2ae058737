package machine

import "slices"

// Two processes are twins if swapping them, with the places that they alone hold, leaves the state as it is.
// A move of one then leads where the same move of the other does. A saved state has twins next to each other.

// A root is a process of the loaded state that nothing before it refers to.
type root struct {
	process            *process // nil if it cannot be a twin
	start, end         int      // in the key
	firstPlace, places int      // those that it is the first to mention
	firstMention       int      // in loader.mentions
}

// A mention is where a key has the number of a place.
type mention struct{ start, end, place int }

func (l *loader) beginRoot() {
	l.roots = append(l.roots, root{start: l.at, firstPlace: len(l.placeArena), firstMention: len(l.mentions)})
}

// endRoot takes the number of processes that there were before it, and whether it is main.
func (l *loader) endRoot(before int, isMain bool) {
	r := &l.roots[len(l.roots)-1]
	r.end, r.places = l.at, len(l.placeArena)-r.firstPlace
	if len(l.processArena) == before+1 && !isMain && l.lastAgain < r.start {
		r.process = &l.processArena[before]
	}
}

func (l *loader) mentionsOf(i int) []mention {
	if i+1 < len(l.roots) {
		return l.mentions[l.roots[i].firstMention:l.roots[i+1].firstMention]
	}
	return l.mentions[l.roots[i].firstMention:]
}

// followsTwin reports whether root i is a twin of the one before it.
func (l *loader) followsTwin(i int) bool {
	p, q, ours, theirs := l.roots[i-1], l.roots[i], l.mentionsOf(i-1), l.mentionsOf(i)
	if p.process == nil || q.process == nil || p.process.pc != q.process.pc || p.places != q.places || len(ours) != len(theirs) {
		return false
	}
	for j, x := range ours {
		y, wanted := theirs[j], x.place
		if x.place >= p.firstPlace {
			wanted += p.places
		}
		if y.place != wanted || l.key[x.start]&partIsLast != l.key[y.start]&partIsLast || l.key[p.start:x.start] != l.key[q.start:y.start] {
			return false
		}
		p.start, q.start = x.end, y.end
	}
	later := l.mentions[q.firstMention+len(theirs):]
	return l.key[p.start:p.end] == l.key[q.start:q.end] && l.lastAgain < q.end &&
		!slices.ContainsFunc(later, func(x mention) bool { return p.firstPlace <= x.place && x.place < q.firstPlace+q.places })
}

// WithoutTwins drops, from some moves of the state just loaded, those that only repeat others.
func (m *Machine) WithoutTwins(moves []Move) []Move {
	l := &m.loader
	if len(moves) < 2 || len(l.roots) > candidates {
		return moves
	}
	for i := len(l.roots) - 1; i > 0; i-- {
		if l.followsTwin(i) && slices.ContainsFunc(moves, func(move Move) bool { return move.process == l.roots[i-1].process }) {
			moves = slices.DeleteFunc(moves, func(move Move) bool { return move.process == l.roots[i].process && move.taker == nil })
		}
	}
	return moves
}
