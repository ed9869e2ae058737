package generate

import (
	"fmt"
	"slices"
	"strings"
)

// A pattern is written only after its scope, when it is known which variables are used.
type pattern struct {
	format string // with a %s for each part
	parts  []pattern
	bound  *variable
}

func (p pattern) String() string {
	if p.bound != nil {
		return p.bound.binder()
	}
	parts := make([]any, len(p.parts))
	for i, part := range p.parts {
		parts[i] = part
	}
	return fmt.Sprintf(p.format, parts...)
}

func (p pattern) variables() []*variable {
	if p.bound != nil {
		return []*variable{p.bound}
	}
	var all []*variable
	for _, part := range p.parts {
		all = append(all, part.variables()...)
	}
	return all
}

// A shape is the outside of a pattern, with a %s for each of its parts.
type shape struct {
	format string
	parts  []*typ
}

// shapes returns shapes that together match every value of type t, none of them in vain.
func (g *generator) shapes(t *typ) []shape {
	anything := shape{"%s", []*typ{t}}
	switch t.kind {
	case intKind:
		return []shape{{format: pick(g, "0", "1", "2", "-1")}, anything}
	case stringKind:
		return []shape{{format: pick(g, `"a"`, `""`)}, anything}
	case boolKind:
		return []shape{{format: "true"}, {format: "false"}}
	case listKind:
		cons := shape{"%s :: %s", []*typ{t.args[0], t}}
		if g.chance(40) {
			return []shape{{"[%s]", t.args}, {format: "[]"}, cons}
		}
		return []shape{{format: "[]"}, cons}
	case sumKind:
		return []shape{{"inl %s", t.args[:1]}, {"inr %s", t.args[1:]}}
	case pairKind:
		var all []shape
		for _, left := range g.shapes(t.args[0]) {
			all = append(all, shape{"(" + left.format + ", %s)", slices.Concat(left.parts, t.args[1:])})
		}
		return all
	case variantKind:
		var all []shape
		for _, c := range t.ctors {
			holes := slices.Repeat([]string{"%s"}, len(c.fields))
			all = append(all, shape{g.construction(c.name, holes), c.fields})
		}
		return all
	}
	return []shape{anything}
}

// construction writes a constructor with its fields, for a pattern or an expression.
func (g *generator) construction(name string, fields []string) string {
	switch {
	case len(fields) == 0:
		return name
	case len(fields) == 1 && g.symbols:
		return "⟨" + name + " = " + fields[0] + "⟩"
	}
	return name + "(" + strings.Join(fields, ", ") + ")"
}

// fill completes a shape with patterns that cannot fail.
func (g *generator) fill(s scope, outside shape) (scope, pattern) {
	p := pattern{format: outside.format}
	for _, t := range outside.parts {
		var part pattern
		s, part = g.irrefutable(s, t)
		p.parts = append(p.parts, part)
	}
	return s, p
}

func (g *generator) irrefutable(s scope, t *typ) (scope, pattern) {
	switch {
	case t.kind == pairKind && g.chance(60):
		return g.fill(s, shape{"(%s, %s)", t.args})
	case t.kind == unitKind && g.chance(60):
		return s, pattern{format: "()"}
	case g.chance(5):
		return s, pattern{format: "_"}
	}
	s, v := g.bind(s, t)
	return s, pattern{bound: v}
}

// typed adds an annotation to a binder now and then.
func (g *generator) typed(binder string, t *typ) string {
	if g.chance(25) {
		return binder + ": " + g.annotation(t)
	}
	return binder
}

func (g *generator) let(s scope, value code, t *typ, body func(scope, pattern) code) code {
	inner, p := g.irrefutable(s, t)
	if p.bound != nil {
		inner, p.bound = g.rebind(s, t)
	}
	rest := body(inner, p)
	return g.letText(g.typed(p.String(), t), value, rest)
}

func (g *generator) letText(binder string, value, body code) code {
	return open.of("let %s %s %s in\n%s", binder, g.spell("=", "⇐"), value.at(operated), body)
}

// An armBody makes the body of the arm with this index and pattern.
type armBody func(s scope, index int, p pattern) code

// match takes a value of type t apart.
func (g *generator) match(s scope, subject code, t *typ, body armBody) code {
	if t.kind == streamKind {
		// Only the let's annotation tells unroll its type.
		inner, v := g.bind(s, t)
		cases := g.match(inner, applied.of("unroll %s", v.use()), unrolled(t), body)
		return g.letText(v.name+": "+g.annotation(t), subject, cases)
	}
	var arms strings.Builder
	first, shapes := g.everydayArms(s, g.shapes(t), body)
	arms.WriteString(first)
	for i, outside := range shapes {
		inner, p := g.fill(s, outside)
		text := body(inner, i, p)
		fmt.Fprintf(&arms, "| %s %s %s\n", p, g.spell("->", "↦"), text)
	}
	return atomic.of("case %s {\n%s}", subject.at(operated), &arms)
}

func unrolled(stream *typ) *typ {
	return compound(sumKind, unitType, compound(pairKind, stream.args[0], stream))
}

// selectiveReceive returns a receive that may pass over some messages.
func (g *generator) selectiveReceive(s scope, body armBody) code {
	return open.of("receive {\n%s}", g.receiveArms(s, body))
}

func (g *generator) receiveArms(s scope, body armBody) string {
	shapes := g.shapes(s.effect.mailbox)
	if len(shapes) > 1 && g.chance(35) {
		shapes = shapes[1:]
	}
	var arms strings.Builder
	first, shapes := g.everydayArms(s, shapes, body)
	arms.WriteString(first)
	for i, outside := range shapes {
		// A guarded clause is mostly followed by the same one without a guard.
		for _, guarded := range pick(g, []bool{false}, []bool{true}, []bool{true, false}, []bool{true, false}) {
			inner, p := g.fill(s, outside)
			guard := ""
			index := 2 * i
			if guarded {
				guard = " when " + g.guard(inner, p).at(operated)
				index++
			}
			text := body(inner, index, p)
			fmt.Fprintf(&arms, "| %s%s %s %s\n", p, guard, g.spell("->", "↦"), text)
		}
	}
	return arms.String()
}

// guard returns a pure test, of the message if it can.
func (g *generator) guard(s scope, p pattern) code {
	test := g.plainGuard(s, p)
	if g.extended && g.faults && g.chance(40) {
		return g.faultyGuard(s, test)
	}
	return test
}

func (g *generator) plainGuard(s scope, p pattern) code {
	number := func(from scope) code {
		if ints := from.ofType(intType); ints != nil {
			return pick(g, ints...).use()
		}
		return g.literal(intType)
	}
	message := scope{variables: p.variables()}
	if texts := message.ofType(stringType); texts != nil {
		return binary(pick(g, texts...).use(), pick(g, "==", "!="), g.literal(stringType))
	}
	if g.faults && g.chance(40) {
		return binary(binary(code{text: "6"}, "/", number(message)), ">", code{text: "2"})
	}
	if g.chance(30) {
		if small, ok := g.helper(s, "small"); ok {
			return call(small, number(message))
		}
	}
	if g.chance(15) {
		inner, test := g.bind(s, function(intType, boolType, s.effect))
		return g.letText(test.name, open.of("fun num -> num > 1"), call(test.use(), number(inner)))
	}
	return binary(number(message), pick(g, "<", "<=", ">", ">=", "!="), number(s))
}
