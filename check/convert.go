package check

import "github.com/metaphor/metaphor/check/types"

// A type with more nodes than this may share parts, and a conversion has to keep that.
const smallType = 16

// An instantiation turns types into terms, with a term for each of their variables.
type instantiation struct {
	*checker
	vars   map[int]*term // those numbered beyond few
	few    [4]*term
	copies map[*types.Type]*term
}

func (in *instantiation) variable(id int) *term {
	if id < len(in.few) {
		if in.few[id] == nil {
			in.few[id] = in.fresh()
		}
		return in.few[id]
	}
	if in.vars[id] == nil {
		in.set(id, in.fresh())
	}
	return in.vars[id]
}

func (in *instantiation) set(id int, t *term) {
	switch {
	case id < len(in.few):
		in.few[id] = t
	case in.vars == nil:
		in.vars = map[int]*term{id: t}
	default:
		in.vars[id] = t
	}
}

// each calls visit on the variables that were met.
func (in *instantiation) each(visit func(id int, t *term)) {
	for id, t := range in.few {
		if t != nil {
			visit(id, t)
		}
	}
	for id, t := range in.vars {
		visit(id, t)
	}
}

var plainTerms = [...]*term{types.Unit: unitTerm, types.Int: intTerm, types.Bool: boolTerm, types.String: stringTerm}

func (in *instantiation) term(t *types.Type) *term {
	switch {
	case t.Kind == types.Var:
		return in.variable(t.ID)
	case t.Kind == types.Invalid:
		return in.errorType()
	case t.Kind <= types.String && t.Alias == nil:
		return plainTerms[t.Kind]
	case t.Size() <= smallType && t.Alias == nil:
		return in.copy(t)
	}
	copies := &in.copies
	if t.Ground() {
		copies = &in.groundCopies
	}
	made := (*copies)[t]
	if made == nil {
		made = in.copy(t)
		if *copies == nil {
			*copies = map[*types.Type]*term{}
		}
		(*copies)[t] = made
	}
	return made
}

func (in *instantiation) copy(t *types.Type) *term {
	var room [4]*term
	made := in.newTerm(t.Kind, in.terms(room[:0], t.Args)...)
	made.name = t.Name
	made.id = int32(t.ID)
	if t.IsProtocol() {
		in.sessions.activate()
	}
	if t.Kind == types.Bound {
		made.open = made.id + 1
	}
	if t.Alias != nil {
		made.alias = &aliasUse{t.Alias.Name, in.terms(nil, t.Alias.Args)}
	}
	return made
}

func (in *instantiation) terms(all []*term, ts []*types.Type) []*term {
	for _, t := range ts {
		all = append(all, in.term(t))
	}
	return all
}

// unfold returns A{mu X. A / X} for the term mu X. A.
func (s *solver) unfold(mu *term) *term {
	type key struct {
		*term
		depth int32
	}
	done := map[key]*term{}
	var replace func(t *term, depth int32) *term
	replaceAll := func(ts []*term, depth int32) (all []*term) {
		for _, t := range ts {
			all = append(all, replace(t, depth))
		}
		return all
	}
	replace = func(t *term, depth int32) *term {
		switch {
		case t.open <= depth:
			return t
		case t.kind == types.Bound:
			return mu
		case done[key{t, depth}] == nil:
			inner := depth
			if t.kind == types.Mu {
				inner++
			}
			made := s.newTerm(t.kind, replaceAll(t.args, inner)...)
			made.name = t.name
			made.id = t.id
			if t.alias != nil {
				made.alias = &aliasUse{t.alias.name, replaceAll(t.alias.args, depth)}
			}
			done[key{t, depth}] = made
		}
		return done[key{t, depth}]
	}
	return replace(mu.args[0], 0)
}

// A caution says how much of what is unsure a freezer leaves out.
type caution uint8

const (
	showAll      caution = iota // for messages
	hidePoisoned                // for facts
	hideSuspect                 // for signatures, so that a mistake here causes none in a caller
)

// A freezer turns terms into types, calling variables what one member does.
// It is valid until the next unification or freezer.
type freezer struct {
	*checker
	owner   *member
	caution caution
}

func (c *checker) freezer(owner *member, caution caution) freezer {
	c.epoch++
	return freezer{c, owner, caution}
}

var plainTypes = [...]*types.Type{
	types.Unit: types.UnitType, types.Int: types.IntType, types.Bool: types.BoolType, types.String: types.StringType,
}

func (f freezer) freeze(t *term) *types.Type {
	if t == nil {
		return nil
	}
	t, from := f.follow(t, nil)
	switch {
	case from != nil && from.suspect && f.caution == hideSuspect:
		return types.InvalidType
	case t.kind <= types.String && t.alias == nil:
		return plainTypes[t.kind]
	case t.visited == f.epoch:
		return t.frozen
	}
	f.charge(1)
	var frozen *types.Type
	if t.kind == types.Var {
		frozen = f.variable(t)
	} else {
		frozen = types.Named(t.kind, t.name, int(t.id), f.all(t.args)...)
	}
	if t.alias != nil {
		frozen.Alias = &types.Alias{Name: t.alias.name, Args: f.all(t.alias.args)}
	}
	t.visited = f.epoch
	t.frozen = frozen
	return frozen
}

func (f freezer) all(ts []*term) []*types.Type {
	if len(ts) == 0 {
		return nil
	}
	all := make([]*types.Type, len(ts))
	for i, t := range ts {
		all[i] = f.freeze(t)
	}
	return all
}

func (f freezer) variable(v *term) *types.Type {
	if v.poisoned && v.rigid == nil && f.caution != showAll {
		return types.InvalidType
	}
	if v.id == 0 {
		f.numbered = append(f.numbered, v)
		v.id = int32(len(f.numbered))
	}
	written := ""
	for _, r := range v.rigid {
		if r.owner == f.owner || written == "" && f.caution == showAll {
			written = r.first.Name
		}
	}
	return types.Named(types.Var, written, int(v.id)-1)
}

// renumber starts the numbers of variables from 0 again, since messages use some up.
func (c *checker) renumber() {
	for _, v := range c.numbered {
		v.id = 0
	}
	c.numbered = c.numbered[:0]
}
