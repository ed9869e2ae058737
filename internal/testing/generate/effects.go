package generate

// giveOrSend returns a give or a send.
func (g *generator) giveOrSend(s scope, message, to code) code {
	keyword := "give"
	if g.actors {
		keyword = "send"
	}
	if g.chance(20) {
		if fn, ok := g.helper(s, keyword); ok {
			return call(fn, message, to)
		}
	}
	return applied.of("%s %s %s", keyword, message.at(atomic), to.at(atomic))
}

func (g *generator) take(s scope, from code) code {
	if g.chance(20) {
		if fn, ok := g.helper(s, "take"); ok {
			return call(fn, from)
		}
	}
	return applied.of("take %s", from.at(atomic))
}

func (g *generator) receive(s scope) code {
	if g.chance(20) {
		if fn, ok := g.helper(s, "next"); ok {
			return call(fn)
		}
	}
	return code{text: "receive"}
}

func (g *generator) choice(s scope, left, right code) code {
	if g.chance(20) {
		if fn, ok := g.helper(s, "either"); ok {
			return call(call(fn, left), right)
		}
	}
	return applied.of("choose %s %s", left.at(atomic), right.at(atomic))
}

// newRef returns a reference that no variable holds.
func (g *generator) newRef(s scope, t *typ) code {
	switch {
	case g.bounded:
		return applied.of("newCh(%d)", g.random.IntN(3))
	case !g.actors:
		return code{text: "newCh"}
	case s.effect.equal(t.effect):
		return code{text: "self"}
	}
	return applied.of("spawn %s", g.expr(s.running(t.effect), t.effect.result, 0).at(atomic))
}

// viaCommunication computes a value of type t by communication that the plan does not know of.
func (g *generator) viaCommunication(s scope, t *typ, depth int) (code, bool) {
	switch {
	case s.inFunction && t.holds(functionKind) || g.oneType:
		return code{}, false
	case !g.actors:
		return g.callHelper(s, "echo", depth, t)
	case t.equal(s.effect.mailbox):
		return sequence(g.giveOrSend(s, g.expr(s, t, depth), code{text: "self"}), g.receive(s)), true
	case !g.wait:
		return code{}, false
	}
	future := effect{g.baseType(), t}
	if g.chance(30) {
		return g.callHelper(s, "future", depth, function(unitType, t, future))
	}
	return applied.of("wait spawn %s", g.expr(s.running(future), t, depth).at(atomic)), true
}

// ownAddress sends a reference to itself, which needs a mu type, and then does the rest.
func (g *generator) ownAddress(rest code) code {
	if g.actors {
		g.once("def selfish() receives mu X. ActorRef(X, Unit) =\n" +
			"  send (roll self) self;\n  let _ = unroll receive in\n  ()")
		return g.letText("_", code{text: "spawn selfish()"}, rest)
	}
	g.once("def selfish(own: ChanRef(mu X. ChanRef(X))) =\n  give (roll own) own;\n  unroll take own")
	return g.letText("_", code{text: "selfish(newCh)"}, rest)
}

// checksum returns an Int that depends on x, so that a wrong value shows in the outcome.
// It calls the functions that it finds, and answers on the references.
func (g *generator) checksum(s scope, x code, t *typ, depth int) code {
	zero := code{text: "0"}
	switch {
	case t == intType:
		return x
	case t == unitType:
		return sequence(x, zero)
	case depth < 0:
		return g.letText("_", x, zero)
	case t.kind == refKind:
		return sequence(g.giveOrSend(s, g.expr(s, t.effect.mailbox, -1), x), zero)
	case t.kind == functionKind && s.effect.equal(t.effect):
		return g.checksum(s, call(x, g.expr(s, t.args[0], 0)), t.args[1], depth-1)
	case t.kind == functionKind:
		// The function needs an actor with its own mailbox.
		return g.let(s, x, t, func(s scope, p pattern) code {
			if p.bound == nil {
				return zero
			}
			s = s.running(t.effect)
			report := printInt(g.checksum(s, p.bound.use(), t, depth))
			return g.letText("_", applied.of("spawn (%s)", sequence(report, g.expr(s, t.effect.result, -1))), zero)
		})
	case t.kind == streamKind && g.chance(40):
		if size, ok := g.helper(s, "size"); ok {
			return call(size, x)
		}
	}
	return g.match(s, x, t, g.checksumArm(t, depth-1))
}

// checksumArm makes arms that sum the parts of a value of type t.
func (g *generator) checksumArm(t *typ, depth int) armBody {
	return func(s scope, index int, p pattern) code {
		total := atomic.of("%d", 10*index)
		for _, v := range p.variables() {
			if v.typ == intType || !v.typ.equal(t) {
				total = binary(total, "+", g.checksum(s, v.use(), v.typ, depth))
			}
		}
		return total
	}
}

func printInt(n code) code { return call(code{text: "print"}, call(code{text: "intToString"}, n)) }
