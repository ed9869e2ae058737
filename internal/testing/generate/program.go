package generate

import (
	"fmt"
	"strings"
)

// program returns the main or config declaration that carries out a new plan.
func (g *generator) program() string {
	p := g.plan()
	if g.config {
		return g.configuration(p)
	}
	main := p.processes[0]
	s := scope{}.inside(main)
	endpoints, maker := p.endpoints, g.newChannel
	if g.actors {
		endpoints = endpoints[:1]
		maker = func(*endpoint) code { return code{text: "self"} }
	}
	signature := g.receives(s)
	for _, endpoint := range endpoints {
		s, _ = g.bindEndpoint(s, endpoint)
	}
	body := g.script(s, main.actions, g.mainResult)
	for i := len(endpoints) - 1; i >= 0; i-- {
		v := s.variables[i]
		body = g.letText(g.typed(v.binder(), v.typ), maker(endpoints[i]), body)
	}
	return "def main" + signature + " =" + indent(body)
}

func (g *generator) configuration(p plan) string {
	var s scope
	var binders string
	var leaves []string
	for _, endpoint := range p.endpoints {
		var v *variable
		s, v = g.bindEndpoint(s, endpoint)
		binders += g.spell("new ", "ν ") + g.typed(v.name, endpoint.effect.mailbox) + " in\n"
	}
	contents := func(endpoint *endpoint) string {
		var values []code
		for range endpoint.initial {
			values = append(values, g.value(s, endpoint.effect.mailbox))
		}
		return "[" + commas(values) + "]"
	}
	for i, process := range p.processes {
		keyword := "thread"
		finish := g.childResult
		if g.actors {
			keyword = "actor"
		}
		if i == 0 {
			keyword = "main"
			finish = g.mainResult
		}
		leaf := fmt.Sprintf("{%s\n}", indent(g.script(s.inside(process), process.actions, finish)))
		if g.actors {
			leaf = s.variables[i].name + " " + leaf
			if process.mailbox.initial > 0 || g.chance(50) {
				leaf += " " + contents(process.mailbox)
			}
		}
		leaves = append(leaves, keyword+" "+leaf)
	}
	if !g.actors {
		for i, endpoint := range p.endpoints {
			leaves = append(leaves, endpoint.buffer(s.variables[i].name)+" "+contents(endpoint))
		}
	}
	g.random.Shuffle(len(leaves), func(i, j int) { leaves[i], leaves[j] = leaves[j], leaves[i] })
	par := "\n" + g.spell("|| ", "∥ ")
	if g.chance(30) {
		leaves = append([]string{"(" + leaves[0] + par + leaves[1] + ")"}, leaves[2:]...)
	}
	return "config" + indent(code{text: binders + strings.Join(leaves, par)})
}

func (s scope) inside(p *process) scope {
	if p.mailbox == nil {
		return s
	}
	return s.running(p.mailbox.effect)
}

func (g *generator) bindEndpoint(s scope, p *endpoint) (scope, *variable) {
	s, v := g.bind(s, ref(p.effect))
	v.endpoint = p
	return s, v
}

// mention names an endpoint, or now and then another reference of its type, such as one just received.
func (g *generator) mention(s scope, p *endpoint) code {
	own := s.find(func(v *variable) bool { return v.endpoint == p })
	received := s.find(func(v *variable) bool { return v.endpoint == nil && v.typ.equal(ref(p.effect)) })
	if received != nil && g.chance(60) {
		own = received
	}
	if own == nil {
		return code{text: "self"} // an actor does not see the let that names it
	}
	return pick(g, own...).use()
}

// script returns code that does the actions and ends with finish.
func (g *generator) script(s scope, actions []action, finish func(scope) code) code {
	if len(actions) == 0 {
		return finish(s)
	}
	a := actions[0]
	rest := func(s scope) code { return g.script(s, actions[1:], finish) }
	keep := func(value code, t *typ) code {
		return g.let(s, value, t, func(s scope, _ pattern) code { return rest(s) })
	}
	if a.verb >= selects || a.timesOut {
		value, t := g.perform(s, a)
		if t == unitType {
			return sequence(value, rest(s))
		}
		return keep(value, t)
	}
	switch a.verb {
	case starts:
		return g.start(s, a.child, rest)
	case sends:
		return sequence(g.sendTimes(s, a), rest(s))
	case chooses:
		return keep(g.choice(s, g.mention(s, a.endpoint), g.mention(s, a.other)),
			compound(sumKind, a.endpoint.effect.mailbox, a.other.effect.mailbox))
	case waits:
		return keep(applied.of("wait %s", g.mention(s, a.endpoint)), a.endpoint.effect.result)
	case serves:
		report := printInt(g.checksum(s, g.read(s, a.endpoint), a.endpoint.effect.mailbox, 1))
		return applied.of("(rec serve () -> %s) ()", sequence(report, code{text: "serve()"}))
	}
	t := a.endpoint.effect.mailbox
	switch {
	case a.times == 2 && g.chance(60):
		return keep(g.inOrder(g.read(s, a.endpoint), g.read(s, a.endpoint)), compound(listKind, t))
	case a.times > 1:
		collect := func(again code) code { return binary(g.read(s, a.endpoint), "::", again) }
		return keep(countdown(a.times, code{text: "[]"}, collect), compound(listKind, t))
	case g.selective && g.chance(70):
		return keep(g.selectiveReceive(s, g.checksumArm(t, 1)), intType)
	case g.chance(25):
		return keep(g.checksum(s, g.read(s, a.endpoint), t, 2), intType)
	}
	return keep(g.read(s, a.endpoint), t)
}

// inOrder returns the list of two values, by a form that must compute them left to right.
func (g *generator) inOrder(first, second code) code {
	return pick(g,
		atomic.of("[%s, %s]", first, second),
		binary(atomic.of("[%s]", first), "++", atomic.of("[%s]", second)),
		call(open.of("fun (one, two) -> [one, two]"), first, second),
		applied.of("(fun one two -> [one, two]) %s %s", first.at(atomic), second.at(atomic)),
	)
}

func (g *generator) read(s scope, from *endpoint) code {
	if g.actors {
		return g.receive(s)
	}
	return g.take(s, g.mention(s, from))
}

func (g *generator) sendTimes(s scope, a action) code {
	once := func(s scope) code {
		return g.giveOrSend(s, g.expr(s, a.endpoint.effect.mailbox, g.depth()), g.mention(s, a.endpoint))
	}
	if a.times == 1 {
		return once(s)
	}
	if repeat, ok := g.helper(s, "repeat"); ok {
		return call(repeat, atomic.of("%d", a.times), open.of("fun () -> %s", once(s)))
	}
	return countdown(a.times, code{text: "()"}, func(again code) code { return sequence(once(s), again) })
}

// depth bounds the expressions that fill in a plan.
func (g *generator) depth() int {
	if g.extended {
		return 1
	}
	return 2
}

// start forks or spawns a child, whose body may be a def of its own.
func (g *generator) start(s scope, child *process, rest func(scope) code) code {
	script := func(s scope) code { return g.script(s, child.actions, g.childResult) }
	inner := s.inside(child)
	var body code
	if g.chance(50) {
		body = g.newDef(inner, s.find(func(v *variable) bool { return v.endpoint != nil }), inner.result(), script)
	} else {
		body = atomic.of("(%s)", indent(script(inner)))
	}
	if !g.actors {
		return sequence(applied.of("fork %s", body), rest(s))
	}
	s, v := g.bindEndpoint(s, child.mailbox)
	after := rest(s)
	return g.letText(g.typed(v.binder(), v.typ), applied.of("spawn %s", body), after)
}

func (s scope) result() *typ {
	if s.effect.result == nil {
		return unitType
	}
	return s.effect.result
}

func (s scope) received() []*variable {
	return s.find(func(v *variable) bool { return v.endpoint == nil })
}

// childResult prints what the process received and has not used, and ends it.
func (g *generator) childResult(s scope) code {
	var report code
	for _, v := range s.received() {
		if v.used {
			continue
		}
		if checksum := g.checksum(s, v.use(), v.typ, 2); report.text == "" {
			report = checksum
		} else {
			report = binary(binary(report, "*", code{text: "7"}), "+", checksum)
		}
	}
	result := g.expr(s, s.result(), 1)
	if report.text == "" {
		return result
	}
	return sequence(printInt(report), result)
}

// mainResult returns all that main received, and something more.
func (g *generator) mainResult(s scope) code {
	var parts []code
	for _, v := range s.received() {
		if v.typ.isData() || g.chance(20) {
			parts = append(parts, v.use())
		} else {
			parts = append(parts, g.checksum(s, v.use(), v.typ, 2))
		}
	}
	parts = append(parts, g.expr(s, g.anyType(s.effect, 1), g.depth()))
	parts = append(parts, g.extras(s)...)
	result := atomic.of("(%s)", commas(parts))
	if !g.oneType && g.chance(5) {
		return g.ownAddress(result)
	}
	return result
}
