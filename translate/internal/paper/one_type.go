package paper

import (
	"maps"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
)

// HaveOneType reports whether, for each definition, inference could give one type to all that typesAt finds in it
// and in the definitions that it reaches.
func HaveOneType(program *pass.Program, typesAt TypesAt) bool {
	a := &agreement{program: program, typesAt: typesAt, solved: map[int]*solution{}}
	for i := range program.Declarations() {
		if a.solve(i).failed {
			return false
		}
	}
	return true
}

// An agreement is the state of [HaveOneType].
type agreement struct {
	program   *pass.Program
	typesAt   TypesAt
	solved    map[int]*solution // by item
	variables int               // how many fresh ones have been made
}

// A solution is what it takes for the types in one recursive group to agree.
type solution struct {
	common   *types.Type // nil if the group has no such types
	bindings types.Substitution
	failed   bool
}

// solve unifies the types in an item's group, after solving the groups that it uses.
func (a *agreement) solve(item int) *solution {
	if a.solved[item] != nil {
		return a.solved[item]
	}
	s := &solution{bindings: types.Substitution{}}
	group := a.program.Group(item)
	for _, member := range group {
		a.solved[member] = s
	}
	for _, member := range group {
		cancel.Check(a.program.Context)
		facts := a.program.Facts(member)
		syntax.Inspect(a.program.File.Items[member].Decl, func(n syntax.Node) bool {
			for _, t := range a.typesAt(facts, n) {
				s.agree(t)
			}
			if v, ok := n.(*syntax.Var); ok {
				a.use(s, facts, v)
			}
			return !s.failed
		})
	}
	return s
}

// use adds to s the solution of the definition that v names, if it names one, at the types that it is used at.
func (a *agreement) use(s *solution, facts *check.Facts, v *syntax.Var) {
	symbol, _ := facts.Symbol(v)
	if symbol.Kind != check.Definition || symbol.Item < 0 {
		return
	}
	used := a.solve(symbol.Item)
	s.failed = s.failed || used.failed
	if used == s || used.common == nil || s.failed {
		return
	}
	instance := facts.Instance(v)
	renamed := types.Substitution{}
	maps.Copy(renamed, instance)
	instantiate := func(t *types.Type) *types.Type {
		for _, variable := range types.Vars(t) {
			if renamed[variable.ID] == nil {
				a.variables++
				renamed[variable.ID] = types.Named(types.Var, "", -a.variables)
			}
		}
		return types.Substitute(t, renamed)
	}
	s.agree(instantiate(used.common))
	for id, t := range instance {
		if bound := used.bindings[id]; bound != nil {
			s.unify(t, instantiate(bound))
		}
	}
}

func (s *solution) agree(t *types.Type) {
	if s.common == nil {
		s.common = t
	}
	s.unify(s.common, t)
}

// unify makes two types equal, or sets failed. A type too large to write fails too.
func (s *solution) unify(x, y *types.Type) {
	if s.failed {
		return
	}
	x = types.Substitute(x, s.bindings)
	y = types.Substitute(y, s.bindings)
	switch {
	case x.Size() > types.MaxSize || y.Size() > types.MaxSize:
		s.failed = true
	case types.Equal(x, y):
	case isFlexible(x):
		s.bind(x, y)
	case isFlexible(y):
		s.bind(y, x)
	case x.Kind == types.Var || len(x.Args) != len(y.Args) || !types.Equal(x.WithArgs(y.Args...), y):
		s.failed = true
	default:
		for i := range x.Args {
			s.unify(x.Args[i], y.Args[i])
		}
	}
}

// isFlexible reports whether t is a variable that inference may decide. One that the program names is rigid.
func isFlexible(t *types.Type) bool { return t.Kind == types.Var && t.Name == "" }

// bind decides a variable. No binding mentions a variable that is decided, so one substitution is enough.
func (s *solution) bind(variable, t *types.Type) {
	if slices.ContainsFunc(types.Vars(t), func(v *types.Type) bool { return v.ID == variable.ID }) {
		s.failed = true
		return
	}
	decision := types.Substitution{variable.ID: t}
	for id, earlier := range s.bindings {
		s.bindings[id] = types.Substitute(earlier, decision)
	}
	s.bindings[variable.ID] = t
	s.common = types.Substitute(s.common, decision)
}

// TypesAt returns the types of the values that a node hears from channels, or shares with other channels.
type TypesAt func(*check.Facts, syntax.Node) []*types.Type
