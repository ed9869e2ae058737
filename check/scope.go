package check

import "hash/maphash"

// A Scope holds what a pass knows about each local name at the place that it has reached, as Γ does
// in the typing rules. It is for a pass that takes its own way through a tree. The zero value is empty.
type Scope[T any] struct {
	bindings []binding[T]
	// buckets has the depth of the innermost binding for each hash, once there have been more than a few.
	// Names leave in reverse order, so this is several times quicker than a map.
	buckets []int32
}

// few is how many bindings are quicker to search than to index. Most declarations have no more.
const few = 16

type binding[T any] struct {
	name  string
	value T
	hash  uint32
	outer int32 // the depth of the next in its bucket, or 0
}

var scopeSeed = maphash.MakeSeed()

func hashOf(name string) uint32 { return uint32(maphash.String(scopeSeed, name)) }

func (s *Scope[T]) bucket(hash uint32) *int32 { return &s.buckets[hash&uint32(len(s.buckets)-1)] }

// Bind adds a name, which hides any other of its spelling.
func (s *Scope[T]) Bind(name string, value T) {
	depth := len(s.bindings)
	if depth == cap(s.bindings) {
		s.grow(max(2*depth, 4))
	}
	s.bindings = append(s.bindings, binding[T]{name: name, value: value})
	if s.buckets != nil {
		s.index(depth)
	}
}

// grow takes a power of two. Append alone would copy a long chain's names many times.
func (s *Scope[T]) grow(size int) {
	s.bindings = append(make([]binding[T], 0, size), s.bindings...)
	if size > few {
		s.buckets = make([]int32, size)
		for i := range s.bindings {
			s.index(i)
		}
	}
}

func (s *Scope[T]) index(i int) {
	b := &s.bindings[i]
	b.hash = hashOf(b.name)
	b.outer = *s.bucket(b.hash)
	*s.bucket(b.hash) = int32(i + 1)
}

// Lookup returns what a name is bound to, or the zero value.
func (s *Scope[T]) Lookup(name string) (value T) {
	if len(s.bindings) > few {
		hash := hashOf(name)
		for depth := *s.bucket(hash); depth > 0; depth = s.bindings[depth-1].outer {
			if b := &s.bindings[depth-1]; b.hash == hash && b.name == name {
				return b.value
			}
		}
		return value
	}
	for i := len(s.bindings) - 1; i >= 0; i-- {
		if s.bindings[i].name == name {
			return s.bindings[i].value
		}
	}
	return value
}

// Depth returns the number of bindings, hidden ones too.
func (s *Scope[T]) Depth() int { return len(s.bindings) }

// Leave removes all but the first depth bindings.
func (s *Scope[T]) Leave(depth int) {
	for i := len(s.bindings) - 1; i >= depth && s.buckets != nil; i-- {
		*s.bucket(s.bindings[i].hash) = s.bindings[i].outer
	}
	s.bindings = s.bindings[:depth]
}
