package generate

import "fmt"

// This file writes the defs that return ends, and their calls.

// openByCall is open, by a def that returns both ends.
func (g *sessions) openByCall(p *protocol, first, second string) string {
	name := fmt.Sprint("connect", g.mark())
	near := p.spelt(false, instance)
	far := p.spelt(true, instance)
	g.declare("def %s(): %s * %s = let (c: %[2]s, s) = newSession in (c, s)", name, near, far)
	return fmt.Sprintf("let (%s: %s, %s: %s) = %s() in\n", first, near, second, far, name)
}

// returnAtOnce passes s to a def that gives it back as it is, by one of the ways to a result.
func (g *sessions) returnAtOnce(p *protocol, who party) string {
	name := fmt.Sprint("keep", g.mark())
	spelt := p.spelt(who.dual, "a")
	body := pick(g.generator,
		"s",
		"return s",
		"if n > 0 then "+name+"(s, n - 1) else s",
		"case n { 100 -> fail(\"no fuel\") | _ -> s }",
		"if n <= 0 then s else let t: "+spelt+" = "+name+"(s, 0) in t",
	)
	g.declare("def %s(s: %s, n): %[2]s = %s", name, spelt, body)
	bind := fmt.Sprintf("let s: %s = %s(s, n) in\n", spelt, name)
	return g.action(bind, fmt.Sprintf("let _ = %s(s, n) in\n", name), fmt.Sprintf("let t: %s = %s(s, n) in\n", spelt, name))
}

// startsWithValue reports whether p starts with a message that is neither a label nor an end, and goes on after it.
func (p *protocol) startsWithValue() bool {
	first := p.branches[0]
	goesOn := first.rest.name != nil || first.rest.branches != nil
	return first.label == "" && first.payload.kind != delegated && goesOn
}

// stepByCall follows p, whose first message is left to a def that returns the rest.
func (g *sessions) stepByCall(p *protocol, who party) string {
	name := fmt.Sprint("step", g.mark())
	first := p.branches[0]
	whole := p.spelt(who.dual, "a")
	rest := first.rest.spelt(who.dual, "a")
	if p.gives == who.dual {
		g.declare("def %s(s: %s): %s * (%s) = (take s, s)", name, whole, first.payload.spelt("a"), rest)
		return fmt.Sprintf("let (v, s: %s) = %s(s) in\n", rest, name) + g.use(first.payload) + g.follow(first.rest, who)
	}
	give := "give v s; "
	g.declare("def %s(s: %s, v): %s = %ss", name, whole, rest, g.action(give, "", give+give))
	return fmt.Sprintf("let s: %s = %s(s, %s) in\n", rest, name, first.payload.value()) + g.follow(first.rest, who)
}
