package generate

// expr returns an expression of type t. Its size is bounded by depth and by the size of t.
func (g *generator) expr(s scope, t *typ, depth int) code {
	return g.sugared(g.plainExpr(s, t, depth), t)
}

func (g *generator) plainExpr(s scope, t *typ, depth int) code {
	if known := s.ofType(t); known != nil && (g.chance(50) || t.kind == refKind) {
		return pick(g, known...).use()
	}
	if depth > 0 {
		if g.chance(35) {
			if c, ok := g.anyTypeForm(s, t, depth-1); ok {
				return c
			}
		}
		if g.chance(50) {
			if c, ok := g.operation(s, t, depth-1); ok {
				return c
			}
		}
	}
	return g.build(s, t, depth, func(part *typ) code { return g.expr(s, part, depth-1) })
}

// value returns an expression that computes nothing. The type must hold no reference.
func (g *generator) value(s scope, t *typ) code { return g.valueOfDepth(s, t, 2) }

func (g *generator) valueOfDepth(s scope, t *typ, depth int) code {
	return g.build(s, t, depth, func(part *typ) code { return g.valueOfDepth(s, part, depth-1) })
}

func (g *generator) literal(t *typ) code {
	switch t.kind {
	case intKind:
		return atomic.of("%d", g.random.IntN(5))
	case boolKind:
		return code{text: pick(g, "true", "false")}
	case stringKind:
		return code{text: pick(g, `"a"`, `"a"`, `"b"`, `"c"`, `""`, `"é\t\"\\"`, `"\u{1F600} // {$%_"`)}
	}
	return code{text: "()"}
}

// build returns an introduction form of type t, whose parts come from part.
func (g *generator) build(s scope, t *typ, depth int, part func(*typ) code) code {
	switch t.kind {
	case listKind:
		var items []code
		for range g.random.IntN(3) {
			items = append(items, part(t.args[0]))
		}
		return atomic.of("[%s]", commas(items))
	case pairKind:
		return atomic.of("(%s, %s)", part(t.args[0]), part(t.args[1]))
	case sumKind:
		side := g.random.IntN(2)
		return applied.of("%s %s", []string{"inl", "inr"}[side], part(t.args[side]).at(atomic))
	case variantKind:
		c := t.ctors[0]
		if depth >= 0 {
			c = pick(g, t.ctors...)
		}
		var fields []string
		for _, field := range c.fields {
			fields = append(fields, part(field).at(operated))
		}
		return code{text: g.construction(c.name, fields)}
	case streamKind:
		if depth < 0 {
			return atomic.of("(roll (inl ()) : %s)", g.annotation(t))
		}
		return atomic.of("(roll %s : %s)", part(unrolled(t)).at(atomic), g.annotation(t))
	case functionKind:
		return g.lambda(s, t, depth)
	case refKind:
		return g.newRef(s, t)
	}
	return g.literal(t)
}

func (g *generator) lambda(s scope, t *typ, depth int) code {
	from, to := t.args[0], t.args[1]
	switch {
	case from == intType && to == stringType && g.chance(50):
		return code{text: "intToString"}
	case from == stringType && to == unitType && g.chance(50):
		return code{text: "print"}
	case from == boolType && to == boolType && !s.hides("not") && g.chance(50):
		return code{text: "not"}
	}
	s = s.running(t.effect)
	s.inFunction = true
	s, p := g.irrefutable(s, from)
	if to.kind == functionKind && g.chance(50) {
		inner, second := g.irrefutable(s.running(to.effect), to.args[0])
		body := g.expr(inner, to.args[1], depth-1)
		return open.of("fun %s %s -> %s", p, second, body)
	}
	body := g.expr(s, to, max(depth-1, g.random.IntN(2)))
	if g.chance(20) {
		return open.of("fun (%s: %s) -> %s", p, g.annotation(from), body)
	}
	return open.of("%s%s%s %s", g.spell("fun ", "λ"), p, g.spell(" ->", " ."), body)
}

// operation computes a value of type t in a way that is special to that type.
func (g *generator) operation(s scope, t *typ, depth int) (code, bool) {
	part := func(t *typ) code { return g.expr(s, t, depth) }
	switch t.kind {
	case unitKind:
		return call(code{text: "print"}, part(stringType)), true
	case intKind:
		return g.arithmetic(s, depth), true
	case boolKind:
		return g.test(s, depth)
	case stringKind:
		if g.chance(50) {
			return call(code{text: "intToString"}, part(intType)), true
		}
		return binary(part(t), "^", part(t)), true
	case listKind:
		if g.chance(40) {
			from := g.baseType()
			return g.callHelper(s, "map", depth, function(from, t.args[0], s.effect), compound(listKind, from))
		}
		if g.chance(50) {
			return binary(part(t.args[0]), "::", part(t)), true
		}
		return binary(part(t), g.spell("++", "⧺"), part(t)), true
	case streamKind:
		if g.chance(30) {
			return g.helper(s, "nil")
		}
		return g.callHelper(s, "cons", depth, t.args[0], t)
	case variantKind:
		// A constructor used as a function.
		if c := pick(g, t.ctors...); len(c.fields) == 1 {
			inner, v := g.bind(s, function(c.fields[0], t, s.effect))
			return g.letText(v.name, code{text: c.name}, call(v.use(), g.expr(inner, c.fields[0], depth))), true
		}
	}
	return code{}, false
}

func (g *generator) arithmetic(s scope, depth int) code {
	if s.variables != nil && g.chance(35) {
		v := pick(g, s.variables...)
		return g.checksum(s, v.use(), v.typ, depth)
	}
	x := g.expr(s, intType, depth)
	switch {
	case g.faults && g.chance(50):
		return binary(code{text: "12"}, pick(g, "/", "%"), x)
	case g.faults && g.chance(40):
		return binary(code{text: "9223372036854775806"}, pick(g, "+", "*"), x)
	case g.chance(20):
		return operated.of("-(%s)", x)
	case g.chance(25):
		return binary(x, pick(g, "/", "%"), pick(g, code{text: "2"}, operated.of("-3")))
	}
	return binary(x, pick(g, "+", "-", "*"), g.expr(s, intType, depth))
}

// test computes a Bool.
func (g *generator) test(s scope, depth int) (code, bool) {
	switch g.random.IntN(9) {
	case 0, 5, 6:
		// The line shows whether the right operand was computed.
		right := sequence(call(code{text: "print"}, g.literal(stringType)), g.expr(s, boolType, depth))
		return binary(g.expr(s, boolType, depth), pick(g, "&&", "||"), right), true
	case 1:
		if !s.hides("not") {
			return applied.of("not %s", g.expr(s, boolType, depth).at(atomic)), true
		}
	case 2:
		if even, ok := g.helper(s, "even"); ok {
			return call(even, g.literal(intType)), true
		}
	case 3:
		return g.callHelper(s, "same", depth, stringType, stringType)
	case 4:
		return binary(g.expr(s, intType, depth), pick(g, "<", "<=", ">", ">="), g.expr(s, intType, depth)), true
	}
	t := pick(g, intType, boolType, stringType)
	if s.inDef {
		// Two unknown operands would be taken for integers.
		return binary(g.expr(s, t, depth), pick(g, "==", "!="), g.literal(t)), true
	}
	return binary(g.expr(s, t, depth), pick(g, "==", "!="), g.expr(s, t, depth)), true
}

func (g *generator) callHelper(s scope, key string, depth int, params ...*typ) (code, bool) {
	fn, ok := g.helper(s, key)
	if !ok {
		return code{}, false
	}
	var args []code
	for _, t := range params {
		args = append(args, g.expr(s, t, depth))
	}
	return call(fn, args...), true
}

// anyTypeForm computes a value of type t in a way that suits any type.
func (g *generator) anyTypeForm(s scope, t *typ, depth int) (code, bool) {
	same := func(s scope) code { return g.expr(s, t, depth) }
	other := func() *typ { return g.anyType(s.effect, 1) }
	switch g.random.IntN(14) {
	case 0:
		return open.of("if %s then %s else %s", g.expr(s, boolType, depth+1), same(s).at(operated), same(s)), true
	case 1:
		bound := other()
		return g.let(s, g.expr(s, bound, depth), bound, func(s scope, _ pattern) code { return same(s) }), true
	case 2:
		subject := other()
		body := func(s scope, _ int, _ pattern) code { return same(s) }
		return g.match(s, g.expr(s, subject, depth), subject, body), true
	case 3:
		from := other()
		fn := g.expr(s, function(from, t, s.effect), depth)
		arg := g.expr(s, from, depth)
		return applied.of("%s %s", fn.at(atomic), arg.at(atomic)), true
	case 4:
		return atomic.of("(%s : %s)", same(s), g.annotation(t)), true
	case 5:
		return applied.of("return %s", same(s).at(atomic)), true
	case 6:
		return g.callHelper(s, "first", depth, t, other())
	case 7:
		twice, ok := g.callHelper(s, "twice", depth, function(t, t, s.effect))
		if !ok {
			return code{}, false
		}
		return call(twice, same(s)), true
	case 8:
		return g.constant(s, t)
	case 9:
		return g.newDef(s, s.find(func(*variable) bool { return g.chance(50) }), t, same), true
	case 10:
		return countdown(1, same(s), func(again code) code { return again }), true
	case 11:
		return sequence(g.expr(s, unitType, depth+1), same(s)), true
	}
	return g.viaCommunication(s, t, depth)
}

// countdown returns a loop that runs round a number of times, and then last.
func countdown(times int, last code, round func(again code) code) code {
	// The two names are in no scope and no pool, so nothing else calls the loop or hides it.
	again := code{text: "again(count - 1)"}
	return applied.of("(rec again count -> if count == 0 then %s else %s) %d", last.at(operated), round(again), times)
}
