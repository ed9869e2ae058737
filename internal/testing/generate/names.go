package generate

import "slices"

var (
	plainLocals = []string{"n", "m", "k", "u", "v", "w", "item", "next", "größe"}
	plainDefs   = []string{"work", "job", "task", "run"}
	plainTypes  = []string{"Mail", "Shape", "Note"}
	plainCtors  = []string{"A", "B", "C", "Ping", "Ask", "Stop"}

	// Some are both locals and definitions, so that a local can hide a definition.
	clashingLocals = []string{
		"ch", "ch'", "chMb", "mb", "mb'", "selfPid", "resPair", "f", "x", "y", "a", "b", "c",
		"body", "drain", "error", "find", "loop", "not", "thread", "buffer", "requestorPid",
	}
	clashingDefs  = []string{"body", "drain", "error", "find", "loop", "latch", "ch", "mb", "a", "b", "c", "x", "f"}
	clashingTypes = []string{"Any", "Chan", "Message", "Request", "Side", "Payload"}
	clashingCtors = []string{"L0", "L1", "Give", "Take", "Watch", "Try", "Left", "Right", "AnInt", "Int", "Chan"}
)

// global returns a top-level name that is not in use.
func (g *generator) global(plain, clashing []string) string {
	name := pick(g, plain...)
	if g.clashes && g.chance(70) {
		name = pick(g, clashing...)
	}
	for g.taken[name] {
		name += "'"
	}
	g.taken[name] = true
	return name
}

// A variable is a local name.
type variable struct {
	name     string
	typ      *typ
	endpoint *endpoint // the plan's channel or actor that it names, if any; then it is never hidden
	used     bool
}

func (v *variable) use() code {
	v.used = true
	return code{v.name, atomic}
}

// binder returns the text that binds v. Call it once v's scope has been generated.
func (v *variable) binder() string {
	if v.used {
		return v.name
	}
	return "_" + v.name
}

// A scope is what an expression may mention and do.
type scope struct {
	variables []*variable
	effect    effect
	// A function body never reads a function from a channel or an actor. That rules out
	// recursion through the store, so every program ends.
	inFunction bool
	inDef      bool // a def is generalised without looking at its uses
}

func (s scope) with(v *variable) scope {
	s.variables = slices.DeleteFunc(slices.Clone(s.variables), func(old *variable) bool { return old.name == v.name })
	s.variables = append(s.variables, v)
	return s
}

func (s scope) running(e effect) scope {
	s.effect = e
	return s
}

func (s scope) find(wanted func(*variable) bool) []*variable {
	var found []*variable
	for _, v := range s.variables {
		if wanted(v) {
			found = append(found, v)
		}
	}
	return found
}

func (s scope) ofType(t *typ) []*variable {
	return s.find(func(v *variable) bool { return v.typ.equal(t) })
}

func (s scope) hides(name string) bool {
	return s.find(func(v *variable) bool { return v.name == name }) != nil
}

// bind adds a variable with a name that hides no other variable.
func (g *generator) bind(s scope, t *typ) (scope, *variable) {
	name := pick(g, plainLocals...)
	if g.clashes && g.chance(70) {
		name = pick(g, clashingLocals...)
		if g.extended && g.chance(35) {
			name = pick(g, newLocals...)
		}
	}
	for s.hides(name) {
		name += "'"
	}
	v := &variable{name: name, typ: t}
	return s.with(v), v
}

// rebind is like bind, but now and then takes the name of a variable in scope.
func (g *generator) rebind(s scope, t *typ) (scope, *variable) {
	if old := s.find(func(v *variable) bool { return v.endpoint == nil }); old != nil && g.chance(15) {
		v := &variable{name: pick(g, old...).name, typ: t}
		return s.with(v), v
	}
	return g.bind(s, t)
}
