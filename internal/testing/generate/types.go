package generate

import (
	"fmt"
	"slices"
	"strings"
)

type kind int

const (
	unitKind kind = iota
	intKind
	boolKind
	stringKind
	listKind
	pairKind
	sumKind
	variantKind
	streamKind // mu X. Unit + a * X
	functionKind
	refKind
)

// A typ is a ground type. The checker may infer a more general one.
type typ struct {
	kind   kind
	name   string // of a base type or variant
	args   []*typ
	effect effect // where a function runs, or what a reference names
	ctors  []ctor // the first is not recursive
}

// An effect is an actor's mailbox and result. For a channel it is the payload and Unit,
// and for code in λch it is empty.
type effect struct{ mailbox, result *typ }

type ctor struct {
	name   string
	fields []*typ
}

var (
	unitType   = &typ{kind: unitKind, name: "Unit"}
	intType    = &typ{kind: intKind, name: "Int"}
	boolType   = &typ{kind: boolKind, name: "Bool"}
	stringType = &typ{kind: stringKind, name: "String"}
)

func compound(k kind, args ...*typ) *typ { return &typ{kind: k, args: args} }

func function(from, to *typ, e effect) *typ {
	return &typ{kind: functionKind, args: []*typ{from, to}, effect: e}
}

func ref(e effect) *typ { return &typ{kind: refKind, effect: e} }

func (t *typ) equal(u *typ) bool {
	if t == u || t == nil || u == nil {
		return t == u
	}
	return t.kind == u.kind && t.name == u.name && t.effect.equal(u.effect) && slices.EqualFunc(t.args, u.args, (*typ).equal)
}

func (e effect) equal(f effect) bool { return e.mailbox.equal(f.mailbox) && e.result.equal(f.result) }

// holds reports whether a value of type t can have a part of kind k.
func (t *typ) holds(k kind) bool {
	parts := slices.Clone(t.args)
	for _, c := range t.ctors {
		parts = append(parts, c.fields...)
	}
	return t.kind == k || slices.ContainsFunc(parts, func(part *typ) bool { return part != t && part.holds(k) })
}

func (t *typ) isData() bool { return !t.holds(functionKind) && !t.holds(refKind) }

func (g *generator) baseType() *typ {
	return pick(g, intType, intType, intType, stringType, stringType, boolType, unitType)
}

// anyType returns a random type, whose functions run with effect e.
func (g *generator) anyType(e effect, depth int) *typ {
	if depth <= 0 || g.chance(30) {
		return g.baseType()
	}
	part := func() *typ { return g.anyType(e, depth-1) }
	switch g.random.IntN(9) {
	case 0:
		return compound(listKind, part())
	case 1:
		return compound(pairKind, part(), part())
	case 2:
		return compound(sumKind, part(), part())
	case 3:
		return compound(streamKind, part())
	case 4:
		return g.polymorphicVariant(part())
	case 5:
		return g.variant(func(*typ) *typ { return part() })
	case 6, 7:
		return function(part(), part(), e)
	}
	if g.oneType {
		return part()
	}
	return ref(effect{part(), g.resultType()})
}

// resultType returns a type for an actor to end with.
func (g *generator) resultType() *typ {
	if !g.wait && (!g.actors || !g.catches) {
		return unitType
	}
	return g.anyType(effect{intType, unitType}, g.random.IntN(2))
}

func (g *generator) polymorphicVariant(a *typ) *typ {
	t := &typ{kind: variantKind, name: "Option", args: []*typ{a}, ctors: []ctor{{"None", nil}, {"Some", []*typ{a}}}}
	if g.hidesOption || g.chance(40) {
		g.once("type Chain(a) = End | Link(a, Chain(a))")
		t.name = "Chain"
		t.ctors = []ctor{{"End", nil}, {"Link", []*typ{a, t}}}
	}
	return t
}

// variant declares a type. field makes the type of one field, and may mention the new type.
func (g *generator) variant(field func(self *typ) *typ) *typ {
	typeNames, ctorNames := plainTypes, plainCtors
	if g.hidesOption {
		typeNames = []string{"Option"}
		ctorNames = []string{"Some", "None"}
	}
	t := &typ{kind: variantKind, name: g.global(typeNames, clashingTypes)}
	var cases []string
	for i := range 2 + g.random.IntN(2) {
		c := ctor{name: g.global(ctorNames, clashingCtors)}
		var texts []string
		for range pick(g, 0, 1, 1, 1, 2) {
			f := g.baseType()
			if i > 0 {
				f = field(t)
			}
			c.fields = append(c.fields, f)
			texts = append(texts, g.typeText(f, true))
		}
		t.ctors = append(t.ctors, c)
		if texts == nil {
			cases = append(cases, c.name)
		} else {
			cases = append(cases, fmt.Sprintf("%s(%s)", c.name, strings.Join(texts, ", ")))
		}
	}
	g.declare("type %s = %s", t.name, strings.Join(cases, " | "))
	return t
}

// annotation writes t for use in a def, where parts may be left to inference.
func (g *generator) annotation(t *typ) string {
	switch {
	case g.chance(10):
		name := g.global([]string{"Short"}, clashingTypes)
		g.declare("alias %s = %s", name, g.typeText(t, true))
		return name
	case t.kind == listKind && g.chance(30):
		return "List(_)"
	}
	return g.typeText(t, g.chance(50))
}

// typeText writes t as an atom. Unless complete is set, it leaves effects out.
func (g *generator) typeText(t *typ, complete bool) string {
	args := make([]string, len(t.args))
	for i, arg := range t.args {
		args[i] = g.typeText(arg, complete)
	}
	switch t.kind {
	case unitKind:
		return g.spell("Unit", "1")
	case listKind:
		return "List(" + args[0] + ")"
	case pairKind:
		return "(" + args[0] + g.spell(" * ", " × ") + args[1] + ")"
	case sumKind:
		return "(" + args[0] + " + " + args[1] + ")"
	case streamKind:
		if g.chance(30) {
			return "(" + g.spell("mu ", "μ") + "Y. Unit + " + args[0] + " * Y)"
		}
		g.once(streamAlias)
		return "Seq(" + args[0] + ")"
	case functionKind:
		if g.actors && complete {
			return "(" + args[0] + " -{" + g.effectText(t.effect, true) + "}-> " + args[1] + ")"
		}
		return "(" + args[0] + g.spell(" -> ", " → ") + args[1] + ")"
	case refKind:
		if g.actors {
			return "ActorRef(" + g.effectText(t.effect, complete) + ")"
		}
		return "ChanRef(" + g.effectText(t.effect, complete) + ")"
	}
	if len(args) > 0 {
		return t.name + "(" + args[0] + ")"
	}
	return t.name
}

func (g *generator) effectText(e effect, complete bool) string {
	if e.result == unitType || !complete {
		return g.typeText(e.mailbox, complete)
	}
	return g.typeText(e.mailbox, true) + ", " + g.typeText(e.result, true)
}
