package paper

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// Coalescing needs the ground type at each give, take and choose. Where that depends on how a
// polymorphic definition is used, the definition is copied for each use, with its recursive group.

// maxGrowth bounds the bytes that specialisation adds to a program. A few lines can ask for 2ⁿ copies.
const maxGrowth = 8 << 20

// A group is some definitions that call each other, and so share their type variables.
type group struct {
	items     []int
	size      int           // in bytes
	carried   []*types.Type // what its gives, takes and chooses carry
	uses      []use
	used      bool
	depends   map[int]bool // the variables that those types need, here or in what it uses
	params    []int        // those of them that each use decides
	instances []*instance
	byKey     map[string]*instance
}

// A use is a mention of a definition in another group.
type use struct {
	group *group
	vars  types.Substitution
}

// An instance is one copy of a group.
type instance struct {
	*grounding
	group *group
	args  []*types.Type // for group.params
	names map[string]string
}

// A specialisation is all the instances that a program needs.
type specialisation struct {
	source  *pass.Program
	ground  *groundTypes
	groupOf map[int]*group // by item
	pending []*instance
	Carried []*types.Type // the paper's base carried types, in order of discovery
	budget  int
}

func specialise(program *pass.Program, ground *groundTypes) (*specialisation, error) {
	s := &specialisation{source: program, ground: ground, groupOf: map[int]*group{}, budget: maxGrowth + len(program.File.Text)}
	var groups []*group
	for i := range program.Declarations() {
		if g := s.group(i); g.items[0] == i {
			groups = append(groups, g)
		}
	}
	for _, g := range groups {
		if !g.used {
			s.instance(use{group: g}, &grounding{groundTypes: ground})
		}
	}
	seen := map[*types.Type]bool{}
	for ; len(s.pending) > 0; s.pending = s.pending[1:] {
		cancel.Check(program.Context)
		in := s.pending[0]
		for _, t := range in.all(in.group.carried) {
			if !seen[t] {
				seen[t] = true
				s.Carried = append(s.Carried, t)
				s.charge(t)
			}
		}
		for _, u := range in.group.uses {
			s.instance(u, in.grounding)
		}
		if s.budget < 0 {
			return nil, s.tooLarge(in.group)
		}
	}
	return s, nil
}

// charge counts a type that the output may have to write.
func (s *specialisation) charge(t *types.Type) {
	s.budget -= t.Size()
	if t.Size() > types.MaxSize {
		s.budget = -1
	}
}

func (s *specialisation) tooLarge(g *group) error {
	what := "the configuration"
	if declared := s.source.Declared(g.items[0]); len(declared) > 0 {
		what = "`" + declared[0].Name + "`"
	}
	return fmt.Errorf("%w: specialising polymorphic definitions to one channel type passed the limit "+
		"of %d MiB of copies, or of %d parts in one type, at %s; `actors-wait` needs no specialisation",
		code.ErrLimit, maxGrowth>>20, types.MaxSize, what)
}

// group finds what an item's recursive group carries and depends on, after doing so for those that it uses.
func (s *specialisation) group(item int) *group {
	if g := s.groupOf[item]; g != nil {
		return g
	}
	g := &group{items: s.source.Group(item), depends: map[int]bool{}, byKey: map[string]*instance{}}
	for _, member := range g.items {
		s.groupOf[member] = g
		g.size += len(s.source.File.Items[member].Text)
	}
	for _, u := range s.scan(g) {
		if used := s.group(u.item); used != g {
			used.used = true
			g.uses = append(g.uses, use{used, u.vars})
			for _, id := range used.params {
				g.dependOn(u.vars[id])
			}
		}
	}
	for _, member := range g.items {
		cancel.Check(s.source.Context)
		for _, declared := range s.source.Declared(member) {
			for _, v := range types.Vars(declared.Type) {
				if g.depends[v.ID] {
					g.params = append(g.params, v.ID)
				}
			}
		}
	}
	slices.Sort(g.params)
	g.params = slices.Compact(g.params)
	return g
}

type mention struct {
	item int
	vars types.Substitution
}

// scan notes what a group's channels carry, and returns the definitions that it mentions.
func (s *specialisation) scan(g *group) (mentions []mention) {
	for _, member := range g.items {
		cancel.Check(s.source.Context)
		facts := s.source.Facts(member)
		syntax.Inspect(s.source.File.Items[member].Decl, func(n syntax.Node) bool {
			for _, t := range CarriedBy(facts, n) {
				g.carried = append(g.carried, t)
				g.dependOn(t)
			}
			if v, ok := n.(*syntax.Var); ok {
				if symbol, _ := facts.Symbol(v); symbol.Kind == check.Definition && symbol.Item >= 0 {
					mentions = append(mentions, mention{symbol.Item, facts.Instance(v)})
				}
			}
			return true
		})
	}
	return mentions
}

// dependOn notes t's variables, other than those that coalescing erases. It ignores nil.
func (g *group) dependOn(t *types.Type) {
	if t == nil {
		return
	}
	types.Inspect(t, func(part *types.Type) bool {
		if part.Kind == types.Var {
			g.depends[part.ID] = true
		}
		return part.Kind != types.Chan && !part.Ground()
	})
}

// instance returns the copy that a use needs, given the types in the copy that uses it.
func (s *specialisation) instance(u use, user *grounding) *instance {
	cancel.Check(s.source.Context)
	g := u.group
	args := make([]*types.Type, len(g.params))
	for i, id := range g.params {
		args[i] = user.Of(cmp.Or(u.vars[id], types.UnitType))
	}
	key := s.ground.key(args)
	if known := g.byKey[key]; known != nil {
		return known
	}
	in := &instance{grounding: &grounding{groundTypes: s.ground, vars: types.Substitution{}}, group: g, args: args}
	for i, id := range g.params {
		in.vars[id] = args[i]
		s.charge(args[i])
	}
	if len(g.instances) > 0 {
		const overhead = 64 // so that tiny definitions reach the limit quickly too
		s.budget -= g.size + overhead
	}
	g.byKey[key] = in
	g.instances = append(g.instances, in)
	s.pending = append(s.pending, in)
	return in
}

// TranslateCopies applies rule to each copy of each declaration.
func (t *Coalescing) TranslateCopies(rule func(syntax.Node) syntax.Node) error {
	t.Rule = rule
	for _, carried := range t.Copies.Carried {
		cancel.Check(t.Source.Context)
		t.Tokens[carried] = &Token{Constructor: t.numbers.Distinct(t.Global, "Of"+describe(carried))}
	}
	for i, item := range t.Source.File.Items {
		if item.Decl == nil {
			t.TranslateItem(i)
			continue
		}
		for n, copied := range t.Copies.groupOf[i].instances {
			t.Copy = copied
			if chunk := t.TranslateItem(i); n > 0 {
				chunk.Comments = within(chunk.Comments, item.Decl.Pos())
			}
			if t.Copies.budget < 0 {
				return t.Copies.tooLarge(copied.group)
			}
		}
	}
	return nil
}

// within drops the comments above a declaration, which its first copy has.
func within(comments []syntax.Span, decl syntax.Span) []syntax.Span {
	for len(comments) > 0 && comments[0].Start < decl.Start {
		comments = comments[1:]
	}
	return comments
}

// Reference returns the name of the copy that a variable refers to.
func (t *Coalescing) Reference(v *syntax.Var) string {
	s, _ := t.Facts().Symbol(v)
	if s.Kind != check.Definition || s.Item < 0 {
		return v.Name
	}
	if g := t.Copies.groupOf[s.Item]; g != t.Copy.group {
		return t.NameIn(t.Copies.instance(use{g, t.Facts().Instance(v)}, t.Copy.grounding), v.Name)
	}
	return t.NameIn(t.Copy, v.Name)
}

// NameIn returns the name of a definition in one copy of its group. An only copy keeps it.
func (t *Coalescing) NameIn(copied *instance, name string) string {
	if len(copied.group.instances) == 1 {
		return name
	}
	if copied.names == nil {
		copied.names = map[string]string{}
	}
	if copied.names[name] == "" {
		copied.names[name] = t.numbers.Distinct(t.Global, name+describe(copied.args...))
	}
	return copied.names[name]
}

// typeVariable writes out the type that the copy at hand has for a variable, if the copies differ in it.
func (t *Coalescing) typeVariable(n *syntax.TypeVar) syntax.Type {
	v := t.Facts().TypeOf(n)
	if t.InDeclaration() || !t.Copy.group.depends[v.ID] {
		return Clone(n)
	}
	ground := t.Copy.Of(v)
	t.Copies.charge(ground)
	if t.Copies.budget < 0 {
		return Inferred()
	}
	t.needAny = true
	return From(n, Spell(ground))
}

// ComparisonNames has the helpers of comparisons.lch, by the operator that each stands for.
var ComparisonNames = map[syntax.Op]string{syntax.Eq: "equal", syntax.NotEq: "unequal"}

// RevealsFunction reports whether the copy at hand puts a function in the place of a variable of a.
func (t *Coalescing) RevealsFunction(a *types.Type) bool {
	return !a.Ground() && t.Source.HoldsFunction(t.Copy.Of(a))
}
