package types

// Equal reports whether a and b are the same type, whatever their aliases and mu variables are called.
// It does not unfold a [Protocol].
func Equal(a, b *Type) bool {
	return new(comparison).same(a, b)
}

// Identical reports whether a and b are [Equal], and also agree in their aliases and in what they call each variable.
func Identical(a, b *Type) bool { return (&comparison{spelling: true}).same(a, b) }

// Match returns the substitution that turns general into its instance specific.
func Match(general, specific *Type) Substitution {
	found := Substitution{}
	seen := map[*Type]bool{}
	var match func(g, s *Type)
	match = func(g, s *Type) {
		switch {
		case g.Kind == Var:
			found[g.ID] = s
		case g.Ground() || seen[g] || g.Kind != s.Kind || len(g.Args) != len(s.Args):
		default:
			seen[g] = true
			for i, arg := range g.Args {
				match(arg, s.Args[i])
			}
		}
	}
	match(general, specific)
	return found
}

type comparison struct {
	spelling bool
	proved   map[[2]*Type]bool
}

func (c *comparison) same(a, b *Type) bool {
	switch {
	case a == b:
		return true
	case a.Kind != b.Kind || a.size != b.size:
		return false
	case a.Kind == Var:
		return a.ID == b.ID && (!c.spelling || a.Name == b.Name)
	case c.proved[[2]*Type{a, b}]:
		return true
	case a.ID != b.ID || (a.Name != b.Name && (c.spelling || a.isDeclared())):
		return false
	case !c.all(a.Args, b.Args) || (c.spelling && !c.sameAlias(a.Alias, b.Alias)):
		return false
	}
	if a.worthRemembering() {
		if c.proved == nil {
			c.proved = map[[2]*Type]bool{}
		}
		c.proved[[2]*Type{a, b}] = true
	}
	return true
}

func (c *comparison) sameAlias(a, b *Alias) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Name == b.Name && c.all(a.Args, b.Args)
}

func (c *comparison) all(as, bs []*Type) bool {
	if len(as) != len(bs) {
		return false
	}
	for i, a := range as {
		if !c.same(a, bs[i]) {
			return false
		}
	}
	return true
}

// worthRemembering reports whether a traversal should note t, so as not to go through it twice.
// An alias's arguments are also among its parts, so even a small one can be reached in many ways.
func (t *Type) worthRemembering() bool { return t.size > 16 || t.Alias != nil }
