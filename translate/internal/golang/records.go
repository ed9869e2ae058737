package golang

import "github.com/metaphor/metaphor/check/types"

// maxRecordWords bounds a struct that is held in place, since types can double in size at each level.
const maxRecordWords = 256

// A size is the room that a value takes in place, in words.
type size struct {
	words  int
	copies map[int]int // of each of the type's parameters, besides
}

func (s *size) add(other size, times int) {
	s.words = min(s.words+times*other.words, maxRecordWords+1)
	for id, count := range other.copies {
		s.copies[id] = min(s.copies[id]+times*count, maxRecordWords+1)
	}
}

// A layout says whether a declared type is just a struct, and how large.
type layout struct {
	size
	isRecord    bool
	measuring   bool
	holdsItself bool
}

var reference = size{words: 2}

// layoutOf returns that of a declared type. One with several constructors, or that would hold itself, is an interface.
func (w *writer) layoutOf(name string) *layout {
	if known := w.layouts[name]; known != nil {
		known.holdsItself = known.holdsItself || known.measuring
		return known
	}
	l := &layout{size: reference}
	w.layouts[name] = l
	symbol, _ := w.Type(name)
	constructors := w.Constructors(symbol.Type)
	if len(constructors) != 1 || w.nativeTypes[name] != nil {
		return l
	}
	measured := size{}
	if constructors[0].Payload != nil {
		l.measuring = true
		measured = w.sizeOf(constructors[0].Payload)
		l.measuring = false
	}
	measured.words++ // so that depth counts too, which Go's tools are slow at
	total := measured.words
	for _, count := range measured.copies {
		total += count
	}
	if !l.holdsItself && total <= maxRecordWords {
		l.isRecord = true
		l.size = measured
	}
	return l
}

func (w *writer) sizeOf(t *types.Type) size {
	w.Tick(1)
	checkSize(t)
	total := size{copies: map[int]int{}}
	switch {
	case t.Kind == types.Var:
		total.copies[t.ID] = 1
	case t.Kind == types.Product:
		total.add(w.sizeOf(t.Args[0]), 1)
		total.add(w.sizeOf(t.Args[1]), 1)
	case t.Kind == types.Data && t.ID != types.Builtin:
		own := w.layoutOf(t.Name).size
		total.words = own.words
		for i, arg := range t.Args {
			if own.copies[i] > 0 {
				total.add(w.sizeOf(arg), own.copies[i])
			}
		}
	default:
		return reference
	}
	return total
}
