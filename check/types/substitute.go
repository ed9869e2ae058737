package types

// A Substitution gives types for variables, by their numbers.
type Substitution map[int]*Type

// Substitute replaces the variables in t all at once. Those that s lacks stay.
func Substitute(t *Type, s Substitution) *Type {
	r := rewriter{
		skip: func(t *Type, _ int) bool { return t.Ground() },
		leaf: func(t *Type, depth int) *Type {
			if replacement, ok := s[t.ID]; ok && t.Kind == Var {
				return shift(replacement, depth)
			}
			return t
		},
	}
	return r.rewrite(t, 0)
}

// shift adjusts t for being put under so many more Mus.
func shift(t *Type, by int) *Type {
	if by == 0 {
		return t
	}
	r := rewriter{
		skip: func(t *Type, depth int) bool { return int(t.open) <= depth },
		leaf: func(free *Type, _ int) *Type { return Named(Bound, free.Name, free.ID+by) },
	}
	return r.rewrite(t, 0)
}

// Vars returns the distinct variables of t, in the order of its Args.
func Vars(t *Type) []*Type {
	var vars []*Type
	seen := map[int]bool{}
	Inspect(t, func(part *Type) bool {
		if part.Kind == Var && !seen[part.ID] {
			seen[part.ID] = true
			vars = append(vars, part)
		}
		return !part.Ground()
	})
	return vars
}

// Inspect calls visit on t and, unless visit returns false, on its parts.
// A large part that is shared is visited only once.
func Inspect(t *Type, visit func(*Type) bool) {
	seen := map[*Type]bool{}
	var descend func(*Type)
	descend = func(t *Type) {
		if t.worthRemembering() {
			if seen[t] {
				return
			}
			seen[t] = true
		}
		if visit(t) {
			for _, arg := range t.Args {
				descend(arg)
			}
		}
	}
	descend(t)
}

// A rewriter replaces leaves and keeps sharing. A depth is the number of Mus passed on the way down.
type rewriter struct {
	skip func(t *Type, depth int) bool
	leaf func(t *Type, depth int) *Type
	done map[rewritten]*Type
}

type rewritten struct {
	*Type
	depth int
}

func (r *rewriter) rewrite(t *Type, depth int) *Type {
	if r.skip(t, depth) {
		return t
	}
	if len(t.Args) == 0 {
		return r.leaf(t, depth)
	}
	if known, ok := r.done[rewritten{t, depth}]; ok {
		return known
	}
	inner := depth
	if t.Kind == Mu {
		inner++
	}
	result := t.WithArgs(r.all(t.Args, inner)...)
	if t.Alias != nil {
		result.Alias = &Alias{t.Alias.Name, r.all(t.Alias.Args, depth)}
	}
	if t.worthRemembering() {
		if r.done == nil {
			r.done = map[rewritten]*Type{}
		}
		r.done[rewritten{t, depth}] = result
	}
	return result
}

func (r *rewriter) all(ts []*Type, depth int) []*Type {
	results := make([]*Type, len(ts))
	for i, t := range ts {
		results[i] = r.rewrite(t, depth)
	}
	return results
}
