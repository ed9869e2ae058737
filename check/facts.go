package check

import (
	"cmp"
	"slices"
	"sync"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// Facts describe the nodes of one item. Their variables are numbered as in the types of the
// definitions in its recursive group.
type Facts struct {
	index map[syntax.Node]int32
	facts []fact
}

type fact struct {
	typ, expected   *types.Type
	mailbox, result *types.Type
	symbol          *Symbol
	scope           *scopeLink
	moves           *moveFact
	instance        types.Substitution
	guessed         bool // it is a field, and only its name told the type that has it
}

type scopeLink struct {
	Symbol
	outer *scopeLink
}

// Facts are many times the size of their source, and quick to find again, so only recent ones are kept.
type factsCache struct {
	sync.Mutex
	byItem map[int]*Facts
	groups [][]int // oldest first
}

func (cache *factsCache) get(item int) *Facts {
	cache.Lock()
	defer cache.Unlock()
	return cache.byItem[item]
}

func (cache *factsCache) put(group []int, facts []*Facts) {
	const mostGroups = 512
	cache.Lock()
	defer cache.Unlock()
	if cache.byItem == nil {
		cache.byItem = map[int]*Facts{}
	}
	if len(cache.groups) == mostGroups {
		for _, oldest := range cache.groups[0] {
			delete(cache.byItem, oldest)
		}
		cache.groups = cache.groups[1:]
	}
	cache.groups = append(cache.groups, group)
	for i, item := range group {
		cache.byItem[item] = facts[i]
	}
}

// Facts returns the facts about an item, checking it again if they are not at hand.
func (r *Result) Facts(item int) *Facts {
	if facts := r.facts.get(item); facts != nil {
		return facts
	}
	group := r.Group(item)
	c := newChecker(r)
	c.recording = true
	c.check(group)
	found := c.facts()
	r.facts.put(group, found)
	return found[slices.Index(group, item)]
}

func (f *Facts) about(n syntax.Node) *fact {
	if i, ok := f.index[n]; ok {
		return &f.facts[i]
	}
	return &fact{}
}

// TypeOf returns the type of an expression, a pattern or a name, or what a written type means; else nil.
// That of a use of an end is what is left of its protocol there, before the action.
func (f *Facts) TypeOf(n syntax.Node) *types.Type { return f.about(n).typ }

// Expected returns the type that the surroundings of an expression or pattern ask for; else nil.
func (f *Facts) Expected(n syntax.Node) *types.Type { return f.about(n).expected }

// Actor returns the mailbox and R of the actor that runs e. They are nil in λch.
func (f *Facts) Actor(e syntax.Expr) (mailbox, result *types.Type) {
	return f.about(e).mailbox, f.about(e).result
}

// Symbol returns what a *Var, *Ctor, *PatVar, *TypeVar or *Ident declares or refers to.
func (f *Facts) Symbol(n syntax.Node) (Symbol, bool) {
	if s := f.about(n).symbol; s != nil {
		return *s, true
	}
	return Symbol{}, false
}

// Instance returns what the variables in the type of a definition stand for at one use of it.
// It is nil within the definition's own group, where they stand for themselves.
func (f *Facts) Instance(v *syntax.Var) types.Substitution { return f.about(v).instance }

// Scope returns the local names visible at e, innermost first. An end has what is left of its protocol there.
func (f *Facts) Scope(e syntax.Expr) []Symbol {
	var visible []Symbol
	seen := map[string]bool{"": true}
	for link := f.about(e).scope; link != nil; link = link.outer {
		if !seen[link.Name] {
			seen[link.Name] = true
			visible = append(visible, link.Symbol)
		}
	}
	rests := map[syntax.Node]*types.Type{}
	for m := f.about(e).moves; m != nil; m = m.previous {
		rests[m.binder] = cmp.Or(rests[m.binder], m.rest)
	}
	for i, s := range visible {
		visible[i].Type = cmp.Or(rests[s.Node], s.Type)
	}
	return visible
}

// IsGuessed reports whether only the name of a field told which type it is taken from.
func (f *Facts) IsGuessed(e *syntax.Access) bool { return f.about(e).guessed }
