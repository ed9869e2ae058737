package flow

// A Class is a set of values that may take each other's place, with a class for each of their parts.
// It is a node of a union-find structure, as in Steensgaard's analysis.
type Class struct {
	merged *Class
	Parts  map[string]*Class // by constructor, or by one of the names below
}

const (
	PartFirst   = "first"
	PartSecond  = "second"
	PartParam   = "param"
	PartResult  = "result"
	PartItem    = "item"
	PartCarried = "carried"
)

// Root returns the class that s has been merged into.
func (s *Class) Root() *Class {
	for s.merged != nil {
		if s.merged.merged != nil {
			s.merged = s.merged.merged
		}
		s = s.merged
	}
	return s
}

// Part returns the class of a part of the values, such as [PartItem].
func (s *Class) Part(name string) *Class {
	s = s.Root()
	if s.Parts == nil {
		s.Parts = map[string]*Class{}
	}
	if s.Parts[name] == nil {
		s.Parts[name] = &Class{}
	}
	return s.Parts[name].Root()
}

// Merge makes one class of two, and of their parts likewise.
func (s *Class) Merge(other *Class) {
	for pending := [][2]*Class{{s, other}}; len(pending) > 0; pending = pending[1:] {
		kept := pending[0][0].Root()
		lost := pending[0][1].Root()
		if kept == lost {
			continue
		}
		if len(kept.Parts) < len(lost.Parts) {
			kept, lost = lost, kept
		}
		lost.merged = kept
		for name, part := range lost.Parts {
			pending = append(pending, [2]*Class{kept.Part(name), part})
		}
	}
}
