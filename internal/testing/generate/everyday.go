package generate

import "slices"

// extras returns more for main's result: expressions in the forms that need no second process.
func (g *generator) extras(s scope) (parts []code) {
	if g.hidden != "" {
		parts = append(parts, g.useShadowingName(s, g.number(s)))
	}
	if g.everyday {
		parts = append(parts, g.comparison(s))
	}
	if g.everyday && g.chance(50) {
		parts = append(parts, g.overlap(s))
	}
	if g.catches && !g.actors && g.chance(30) {
		t := g.anyType(s.effect, 1)
		body := sequence(g.fault(s), g.expr(s, t, 0))
		if g.bounded && g.chance(20) {
			body = g.letText("_: ChanRef(Int)", applied.of("newCh(%s - 2)", g.number(s)), body)
		}
		caught, _ := g.ending(s, "recover", open.of("fun () -> %s", body), t)
		parts = append(parts, caught)
	}
	return parts
}

// comparison compares two values of any type. Only a polymorphic helper may be given functions.
func (g *generator) comparison(s scope) code {
	t := g.anyType(s.effect, 2)
	switch {
	case s.variables != nil && g.chance(45):
		t = pick(g, s.variables...).typ
	case g.faults && g.chance(40):
		t = compound(pairKind, boolType, function(intType, intType, s.effect))
	}
	if t.holds(functionKind) && !g.faults {
		t = compound(listKind, g.baseType()) // a fault here would hide all else that main returns
	}
	x, y := g.expr(s, t, 0), g.expr(s, t, 0)
	if !t.holds(functionKind) && g.chance(70) {
		return binary(x, pick(g, "==", "!="), y)
	}
	g.once("def alike(one, other) = one == other")
	return call(code{text: "alike"}, x, y)
}

// overlap returns a case whose alternatives can both match, and then bind different values.
func (g *generator) overlap(s scope) code {
	inner, v := g.bind(s, intType)
	name := v.use()
	head := "(" + name.text + ", 0) | (1, " + name.text + ") | (" + name.text + ", 2)"
	if g.chance(70) {
		head += " when " + g.guard(inner, pattern{bound: v}).at(operated)
	}
	small := func() code { return binary(g.number(s), "%", code{text: "3"}) }
	return atomic.of("case (%s, %s) {\n%s%s}", small(), small(), g.arm(head, name), g.arm("_", code{text: "9"}))
}

// alternatives joins two shapes in one pattern. It binds a part of each, if two have the same type.
func (g *generator) alternatives(s scope, shapes []shape) (scope, pattern) {
	either := pattern{format: "%s | %s"}
	for _, outside := range shapes {
		wildcards := slices.Repeat([]pattern{{format: "_"}}, len(outside.parts))
		either.parts = append(either.parts, pattern{format: outside.format, parts: wildcards})
	}
	for i, t := range shapes[0].parts {
		if j := slices.IndexFunc(shapes[1].parts, t.equal); j >= 0 {
			inner, v := g.bind(s, t)
			either.parts[0].parts[i] = pattern{bound: v}
			either.parts[1].parts[j] = pattern{bound: v}
			return inner, either
		}
	}
	return s, either
}

// everydayArms now and then returns a first arm with a guard, alternatives or both, and the shapes that it leaves.
func (g *generator) everydayArms(s scope, shapes []shape, body armBody) (string, []shape) {
	if !g.everyday || g.chance(30) {
		return "", shapes
	}
	inner, p := g.fill(s, shapes[0])
	joined := len(shapes) > 1 && g.chance(65)
	if joined {
		inner, p = g.alternatives(s, shapes[:2])
	}
	guard := ""
	if joined && g.chance(50) {
		shapes = shapes[2:]
	} else {
		guard = " when " + g.guard(inner, p).at(operated)
	}
	text := body(inner, 7, p)
	return g.arm(p.String()+guard, text), shapes
}

// faultyGuard adds fail, assert or recover to a guard.
func (g *generator) faultyGuard(s scope, test code) code {
	switch {
	case g.catches && !g.actors && g.sees(s, "recover") && g.hidden != "Returned" && g.sees(s, "assert"):
		return binary(atomic.of("recover(fun () -> assert(%s))", test), "==", code{text: "Returned(())"})
	case g.sees(s, "assert") && g.chance(50):
		return sequence(call(code{text: "assert"}, test), g.literal(boolType))
	case g.sees(s, "fail"):
		return binary(test, "||", call(code{text: "fail"}, g.literal(stringType)))
	}
	return test
}
