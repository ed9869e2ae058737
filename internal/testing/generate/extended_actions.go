package generate

import (
	"fmt"
	"slices"
	"strings"
)

// perform returns the code of an action that only extended programs have, and its type.
func (g *generator) perform(s scope, a action) (code, *typ) {
	switch a.verb {
	case closes:
		return g.callBuiltIn(s, "close", g.mention(s, a.endpoint), unit), unitType
	case sleeps:
		return g.callBuiltIn(s, "sleep", g.duration(s), unit), unitType
	case faults:
		return g.fault(s), unitType
	case watches:
		return g.ending(s, "watch", g.mention(s, a.endpoint), a.endpoint.effect.result)
	case recovers:
		body := g.script(s, a.inner, func(inner scope) code { return g.total(inner, s) })
		if !g.sees(s, "recover") {
			return body, intType
		}
		return g.ending(s, "recover", open.of("fun () ->%s", indent(body)), intType)
	case drains:
		return g.drain(s, a.endpoint), intType
	case selects:
		if g.actors {
			return open.of("receive {\n%s}", g.timeOut(s)), intType
		}
		return g.choiceOf(s, a), intType
	}
	arms := g.receiveArms(s, g.checksumArm(s.effect.mailbox, 1))
	return open.of("receive {\n%s%s}", arms, g.timeOut(s)), intType
}

// total sums the variables that s has and outer has not.
func (g *generator) total(s, outer scope) code {
	sum := g.literal(intType)
	for _, v := range s.received() {
		if !slices.Contains(outer.variables, v) {
			sum = binary(binary(sum, "*", code{text: "7"}), "+", g.checksum(s, v.use(), v.typ, 1))
		}
	}
	return sum
}

func (g *generator) arm(head string, body code) string {
	return fmt.Sprintf("| %s %s %s\n", head, g.spell("->", "↦"), body)
}

func (g *generator) timeOut(s scope) string {
	if !g.actors && (!g.timed || g.chance(25)) {
		return g.arm("else", atomic.of("-1"))
	}
	return g.arm("after "+g.duration(s).at(atomic), atomic.of("-2"))
}

// choiceOf returns a choice whose value tells which arm was taken, and what it took.
func (g *generator) choiceOf(s scope, a action) code {
	var arms []string
	for i, o := range a.offers {
		channel := g.maybePrinting(g.mention(s, o.endpoint)).at(atomic)
		t := o.endpoint.effect.mailbox
		if channel == "as" {
			channel = "(as)"
		}
		body := atomic.of("%d", 100*(i+1))
		switch {
		case o.verb == sends:
			arms = append(arms, g.arm("give ("+g.maybePrinting(g.expr(s, t, 0)).text+") "+channel, body))
		case o.verb == closes:
			arms = append(arms, g.arm("closed "+channel, body))
		case g.chance(15):
			arms = append(arms, g.arm("take "+channel, body))
		default:
			inner, p := g.irrefutable(s, t)
			body = binary(body, "+", g.total(inner, s))
			arms = append(arms, g.arm("take "+channel+" as "+p.String(), body))
		}
	}
	if a.timesOut {
		arms = append(arms, g.timeOut(s))
	}
	if g.chance(40) {
		g.random.Shuffle(len(arms), func(i, j int) { arms[i], arms[j] = arms[j], arms[i] })
	}
	return open.of("choose {\n%s}", strings.Join(arms, ""))
}

// drain returns a loop that reads until its channel is closed, or its mailbox stays empty.
func (g *generator) drain(s scope, from *endpoint) code {
	t := from.effect.mailbox
	inner, v := g.bind(s, t)
	more := binary(g.checksum(inner, v.use(), t, 1), "+", code{text: "more()"})
	if g.actors {
		return applied.of("(rec more () -> receive {\n%s%s}) ()", g.arm(v.name, more), g.timeOut(s))
	}
	channel := g.mention(s, from)
	return applied.of("(rec more () -> choose {\n%s%s}) ()",
		g.arm(fmt.Sprintf("take (%s) as %s", channel, v.name), more), g.arm("closed "+channel.text, code{text: "0"}))
}

// newChannel makes an endpoint's channel. Its capacity may be computed, and is rarely negative.
func (g *generator) newChannel(p *endpoint) code {
	switch {
	case !p.bounded:
		return code{text: "newCh"}
	case g.faults && g.chance(3):
		return applied.of("newCh(-1)")
	case g.chance(10):
		return applied.of("newCh(%d - 1)", p.capacity+1)
	}
	return applied.of("newCh(%d)", p.capacity)
}

// buffer returns the head of an endpoint's buffer in a configuration.
func (p *endpoint) buffer(name string) string {
	head := "buffer " + name
	if p.closed {
		head = "closed " + head
	}
	if p.bounded {
		head += fmt.Sprintf("(%d)", p.capacity)
	}
	return head
}
