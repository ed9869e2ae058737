package check

// A Scope holds what a pass knows about each local name at the place that it has reached, as Γ does
// in the typing rules. It is for a pass that takes its own way through a tree. The zero value is empty.
type Scope[T any] struct {
	bindings  []binding[T]
	innermost map[string]int // the depth of each name's binding, from 1
}

type binding[T any] struct {
	name   string
	value  T
	hidden int // the depth of the binding that it hides, or 0
}

// Bind adds a name, which hides any other of its spelling.
func (s *Scope[T]) Bind(name string, value T) {
	if s.innermost == nil {
		s.innermost = map[string]int{}
	}
	s.bindings = append(s.bindings, binding[T]{name, value, s.innermost[name]})
	s.innermost[name] = len(s.bindings)
}

// Lookup returns what a name is bound to, or the zero value.
func (s *Scope[T]) Lookup(name string) (value T) {
	if depth := s.innermost[name]; depth > 0 {
		return s.bindings[depth-1].value
	}
	return value
}

// Depth returns the number of bindings, hidden ones too.
func (s *Scope[T]) Depth() int { return len(s.bindings) }

// Leave removes all but the first depth bindings.
func (s *Scope[T]) Leave(depth int) {
	for i := len(s.bindings) - 1; i >= depth; i-- {
		left := s.bindings[i]
		if left.hidden == 0 {
			delete(s.innermost, left.name)
		} else {
			s.innermost[left.name] = left.hidden
		}
	}
	s.bindings = s.bindings[:depth]
}
