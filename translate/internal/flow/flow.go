// Package flow finds which values of a program may take each other's place, by unification.
package flow

import (
	"strconv"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
)

// A Flow says which values may take each other's place. It unifies as type inference does, but it
// tells apart two channels of one type that never mix, and it is not polymorphic. So all
// channels of one class can be given a type of their own, and the program still checks.
type Flow struct {
	Source *pass.Program
	nodes  map[syntax.Node]*Class
	names  map[topLevelName]*Class
	owners map[*syntax.Access]*types.Type // of the fields that are taken; found at the first
}

// A topLevelName names a definition, a constructor's type, a type, or one of a type's parameters.
type topLevelName struct {
	name   string
	isType bool
}

// Shown returns the classes that printing main's value can reach.
func (f *Flow) Shown() map[*Class]bool {
	set := map[*Class]bool{}
	for pending := []*Class{f.TopLevel("main", false)}; len(pending) > 0; pending = pending[1:] {
		if s := pending[0].Root(); !set[s] {
			set[s] = true
			for name, part := range s.Parts {
				if name != PartParam && name != PartResult && name != PartCarried {
					pending = append(pending, part)
				}
			}
		}
	}
	return set
}

// New returns a flow that knows of no node yet, for an analysis that takes its own way through the program.
func New(program *pass.Program) *Flow {
	return &Flow{Source: program, nodes: map[syntax.Node]*Class{}, names: map[topLevelName]*Class{}}
}

// Analyse finds the flow of a λch program.
func Analyse(program *pass.Program) *Flow {
	f := New(program)
	for _, decl := range program.Declarations() {
		f.Follow(decl, func(*syntax.Var) bool { return false })
	}
	return f
}

// Follow notes all the flow in a declaration. It leaves to its caller the top-level names that pass a test.
func (f *Flow) Follow(decl syntax.Decl, isLeft func(*syntax.Var) bool) {
	local := map[syntax.Node]bool{}
	check.Resolve(decl, func(name check.Name) {
		if name.Binder != nil {
			local[name.Node] = true
			f.Same(name.Node, name.Binder)
		}
	})
	syntax.Inspect(decl, func(n syntax.Node) bool {
		if name, ok := n.(*syntax.Var); ok && !local[n] && isLeft(name) {
			return false
		}
		switch n := n.(type) {
		case syntax.Expr:
			f.Expr(n, local[n])
		case syntax.Pattern:
			f.Pattern(n)
		case syntax.Type:
			f.Type(n, local)
		default:
			f.Declaration(n)
		}
		return true
	})
}

// Of returns the class of an expression, a pattern, a name or a written type.
func (f *Flow) Of(n syntax.Node) *Class {
	if f.nodes[n] == nil {
		f.nodes[n] = &Class{}
	}
	return f.nodes[n].Root()
}

// TopLevel returns the class of a definition, of a constructor's type, or of a declared type.
func (f *Flow) TopLevel(name string, isType bool) *Class {
	key := topLevelName{name, isType}
	if f.names[key] == nil {
		f.names[key] = &Class{}
	}
	return f.names[key]
}

// TypeParam returns the class of the ith parameter of a declared type.
func (f *Flow) TypeParam(name string, i int) *Class {
	return f.TopLevel(name+" "+strconv.Itoa(i), true)
}

// Same merges the classes of some nodes.
func (f *Flow) Same(n syntax.Node, others ...syntax.Node) { Into(f, f.Of(n), others...) }

// Into merges the classes of some nodes with s. It skips those that are missing.
func Into[N syntax.Node](f *Flow, s *Class, nodes ...N) {
	for _, n := range nodes {
		if syntax.Node(n) != nil {
			s.Merge(f.Of(n))
		}
	}
}

func intoTuple[N syntax.Node](f *Flow, s *Class, items []N) {
	for ; len(items) > 1; s, items = s.Part(PartSecond), items[1:] {
		Into(f, s.Part(PartFirst), items[0])
	}
	Into(f, s, items...)
}

// function makes s a curried function, and returns the class of its result.
func (f *Flow) function(s *Class, params ...syntax.Pattern) *Class {
	for _, param := range params {
		Into(f, s.Part(PartParam), param)
		s = s.Part(PartResult)
	}
	return s
}

// constructed makes s a value of a constructor's type, and returns the class of the payload.
func (f *Flow) constructed(s *Class, name string) *Class {
	if symbol, _ := f.Source.Value(name); symbol.Item >= 0 {
		s.Merge(f.TopLevel(name, false))
	}
	return s.Part(name)
}

// BuiltinParts says which part of a value the argument of a built-in type describes.
var BuiltinParts = map[string]string{"ChanRef": PartCarried, "List": PartItem, "Option": "Some", "Ending": "Returned"}
