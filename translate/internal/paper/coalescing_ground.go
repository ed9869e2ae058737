package paper

import (
	"encoding/binary"
	"strings"

	"github.com/metaphor/metaphor/check/types"
)

// groundTypes makes the types of a coalesced program: they have no variables, and every channel
// carries the one coalesced type. Equal types are the same pointer.
type groundTypes struct {
	channel *types.Type
	known   map[string]*types.Type
	number  map[*types.Type]int
}

func newGroundTypes(coalesced *types.Type) *groundTypes {
	g := &groundTypes{known: map[string]*types.Type{}, number: map[*types.Type]int{}}
	g.channel = g.intern(types.New(types.Chan, g.intern(coalesced)))
	return g
}

// key returns a text that stands for these ground types and no others.
func (g *groundTypes) key(ts []*types.Type) string {
	var key []byte
	for _, t := range ts {
		key = binary.AppendUvarint(key, uint64(g.number[t]))
	}
	return string(key)
}

// intern returns the first type seen that equals t, whose parts are interned already.
func (g *groundTypes) intern(t *types.Type) *types.Type {
	head := binary.AppendUvarint([]byte{byte(t.Kind)}, uint64(t.ID))
	if t.Kind == types.Data {
		head = append(head, t.Name...)
	}
	key := string(head) + " " + g.key(t.Args)
	if g.known[key] == nil {
		g.known[key] = t
		g.number[t] = len(g.number)
	}
	return g.known[key]
}

// A grounding gives ground types to the variables of one definition. The rest are Unit.
type grounding struct {
	*groundTypes
	vars types.Substitution
	done map[*types.Type]*types.Type
}

// Of is the paper's type coalescing, after substitution.
func (g *grounding) Of(t *types.Type) *types.Type {
	switch {
	case t.Kind == types.Chan:
		return g.channel
	case t.Kind == types.Var && g.vars[t.ID] != nil:
		return g.vars[t.ID]
	case t.Kind == types.Var:
		return g.intern(types.UnitType)
	case g.done[t] != nil:
		return g.done[t]
	}
	ground := t.WithArgs(g.all(t.Args)...)
	if t.Kind == types.Mu && t.Alias != nil && t.Closed() { // its alias is easier to read
		ground = ground.WithAlias(&types.Alias{Name: t.Alias.Name, Args: g.all(t.Alias.Args)})
	}
	if g.done == nil {
		g.done = map[*types.Type]*types.Type{}
	}
	g.done[t] = g.intern(ground)
	return g.done[t]
}

func (g *grounding) all(ts []*types.Type) []*types.Type {
	grounded := make([]*types.Type, len(ts))
	for i, t := range ts {
		grounded[i] = g.Of(t)
	}
	return grounded
}

// describe names some types in a word, such as OptionInt. Large types can get the same word.
func describe(ts ...*types.Type) string {
	const maxParts = 4
	var parts []string
	var visit func([]*types.Type)
	visit = func(ts []*types.Type) {
		for _, t := range ts {
			switch {
			case len(parts) == maxParts || t.Kind == types.Bound:
			case t.Alias != nil:
				parts = append(parts, t.Alias.Name)
				visit(t.Alias.Args)
			case t.Kind == types.Data:
				parts = append(parts, t.Name)
				visit(t.Args)
			default:
				parts = append(parts, kindWords[t.Kind])
				if t.Kind != types.Chan {
					visit(t.Args)
				}
			}
		}
	}
	visit(ts)
	return strings.Join(parts, "")
}

var kindWords = map[types.Kind]string{
	types.Unit: "Unit", types.Int: "Int", types.Bool: "Bool", types.String: "String", types.List: "List",
	types.Chan: "Chan", types.Product: "Pair", types.Sum: "Sum", types.Func: "Fun", types.Mu: "Mu",
}
