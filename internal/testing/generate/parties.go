package generate

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// Unexpected is the line that a program of [Sessions] prints if it takes a message meant for another place.
const Unexpected = "unexpected"

// Sessions returns a λch program whose parties follow random protocols. It ends on every schedule, and
// may race, deadlock or fail. If all its threads finish, they have taken every message. The parties give and
// take in every place where an expression can stand.
func Sessions(seed uint64) string {
	text, _ := writeSessions(seed, -1)
	return text
}

// SessionChanges returns in how many ways [ChangedSessions] can change the program of a seed.
func SessionChanges(seed uint64) int {
	_, changes := writeSessions(seed, -1)
	return changes
}

// ChangedSessions is like [Sessions], but one action of one party is left out, repeated or replaced.
func ChangedSessions(seed uint64, change int) string {
	text, _ := writeSessions(seed, change)
	return text
}

func writeSessions(seed uint64, change int) (text string, changes int) {
	const stream = 7 // that no other generator uses
	g := &sessions{generator: newGenerator(seed, stream, syntax.Channels), wanted: change, forks: 2}
	g.fails = seed%3 == 0
	main := g.main()
	g.declare("def main =%s", indent(code{text: main}))
	return g.text(seed), g.changes
}

// action returns the right code, unless one of the wrong ones is the change that is wanted.
func (g *sessions) action(right string, wrong ...string) string {
	i := g.wanted - g.changes
	g.changes += len(wrong)
	if 0 <= i && i < len(wrong) {
		return wrong[i]
	}
	return right
}

func (g *sessions) main() string {
	shape := g.random.IntN(100)
	g.budget = 2 + g.random.IntN(6)
	if shape < 25 {
		g.budget = 1 + g.budget/4
		g.forks = 0 // two clients at once have many more schedules
	} else if g.chance(50) {
		g.choices = 2
	}
	p := g.newGroup(0)
	near := func(end string, sum int) string { return g.start(p, false, end, fmt.Sprint(sum)) }
	far := func(end string, sum int) string { return g.start(p, true, end, fmt.Sprint(sum)) }
	switch {
	case shape < 25: // two ends race through an ordinary channel
		return fmt.Sprintf("let (door, back) = (newCh, newCh) in\nfork (%sgive s door; give %s back);\n"+
			"fork (let s: %[3]s = take door in let x = %[4]s in let t: %[3]s = take door in give (x * 100 + %[5]s) back);\n"+
			"%sgive s door;\n(%s, take back + take back)",
			g.open(p, "c", "s"), near("c", 1),
			p.spelt(true, instance), far("s", 2), far("t", 3),
			g.open(p, "c", "s"), near("c", 4))
	case shape < 40: // two sessions are served in opposite orders, which may deadlock
		return fmt.Sprintf("%s%sfork print(intToString(%s + %s));\n(%s, %s)",
			g.open(p, "c", "s"), g.open(p, "d", "t"), far("t", 1), far("s", 2), near("c", 3), near("d", 4))
	}
	return fmt.Sprintf("%sfork print(intToString(%s));\nlet x = %s in\nprint(\"done\");\nx",
		g.open(p, "c", "s"), far("s", 1), near("c", 2))
}

func (g *sessions) mayFork() bool {
	g.forks--
	return g.forks >= 0
}

// open makes a session, whose first end follows p.
func (g *sessions) open(p *protocol, first, second string) string {
	if g.chance(25) {
		return g.openByCall(p, first, second)
	}
	which := g.random.IntN(3)
	if which != 0 {
		first += ": " + p.spelt(false, instance)
	}
	if which != 1 {
		second += ": " + p.spelt(true, instance)
	}
	return fmt.Sprintf("let (%s, %s) = newSession in\n", first, second)
}

// A party is the holder of an end, s. It also has the fuel n, and a sum of what it has taken.
// If it is generic, it has a value x of the parameter's type, and a function to weigh one.
type party struct{ dual, generic, curried bool }

// list writes the parameters of a party, or its arguments.
func (who party) list(end, fuel, sum, x, weigh string) string {
	others := fuel + ", " + sum
	if who.generic {
		others += ", " + x + ", " + weigh
	}
	if who.curried {
		return "(" + others + ")(" + end + ")"
	}
	return "(" + end + ", " + others + ")"
}

// start calls the party for one side of a name, from outside its group.
func (g *sessions) start(p *protocol, dual bool, end, sum string) string {
	name, who := g.party(p, dual)
	fuel := pick(g.generator, "1", "1", "2")
	x := pick(g.generator, "true", "false")
	return name + who.list(end, fuel, sum, x, "fun b -> if b then 1 else 2")
}

// party returns the def that follows one side of a name, and writes it the first time.
func (g *sessions) party(p *protocol, dual bool) (string, party) {
	who := party{p.dual != dual, p.name.generic, p.name.curried}
	name := fmt.Sprint("follow", p.name.number)
	if who.dual {
		name = fmt.Sprint("oppose", p.name.number)
	}
	if !g.written[name] {
		g.written[name] = true
		g.define(name, who, &protocol{name: p.name}, g.act(p.name.body, who))
	}
	return name, who
}

func (g *sessions) define(name string, who party, p *protocol, body string) {
	params := who.list("s: "+p.spelt(who.dual, "a"), "n", "sum", "x: a", "weigh")
	g.declare("def %s%s =%s", name, params, indent(code{text: body}))
}

// follow returns code that takes s through p, now and then by handing it on, and gives an Int.
func (g *sessions) follow(p *protocol, who party) string {
	switch {
	case p.name != nil:
		name, next := g.party(p, who.dual)
		call := name + next.list("s", "n - 1", "sum", "x", "weigh")
		return g.action(call, "sum", call+" + "+call)
	case p.branches == nil && who.generic:
		return g.action("", "give 0 s;\n", "let _ = take s in\n") + "sum + n * n + weigh(x)"
	case p.branches == nil:
		return g.action("", "give 0 s;\n", "let _ = take s in\n") + "sum + n * n"
	}
	if p.startsWithValue() && g.chance(35) {
		return g.stepByCall(p, who)
	}
	rest := g.act(p, who)
	way := g.random.IntN(100)
	switch {
	case way < 10:
		name := fmt.Sprint("resume", g.mark())
		g.define(name, who, p, rest)
		return name + who.list("s", "n", "sum", "x", "weigh")
	case way < 14 && g.mayFork():
		return fmt.Sprintf("let back = newCh in\nfork give (%s) back;\ntake back", rest)
	case way < 18 && g.mayFork():
		give := "give s door;\n"
		return fmt.Sprintf("let (door, back) = (newCh, newCh) in\nfork (let s: %s = take door in give (%s) back);\n%stake back",
			p.spelt(who.dual, "a"), rest, g.action(give, "", give+give))
	case way < 30:
		return g.returnAtOnce(p, who) + rest
	case way < 55 && g.fails:
		return "if sum % 3 != 1 then fail(\"gave up\") else\n" + rest
	}
	return rest
}

// act follows a protocol that starts with a message or a choice.
func (g *sessions) act(p *protocol, who party) string {
	first := p.branches[0]
	switch {
	case p.gives != who.dual:
		return g.choose(p.branches, who)
	case first.label == "" && first.payload.kind == delegated: // an end must be bound at once
		take := "let v: " + first.payload.spelt("a") + " = take s in\n" + g.use(first.payload)
		return g.action(take, "", take+take, "give 0 s;\n") + g.follow(first.rest, who)
	case first.label == "":
		take := g.action("take s", "take newCh", "let _ = take s in take s", "(give 0 s; take s)")
		return g.takeThen(take, g.use(first.payload)+g.follow(first.rest, who))
	}
	var arms strings.Builder
	for _, b := range p.branches {
		pattern := b.label
		if b.payload.kind != nothing {
			pattern += "(v)"
		}
		arm := fmt.Sprintf("| %s ->%s\n", pattern, indent(code{text: g.use(b.payload) + g.follow(b.rest, who)}))
		if len(p.branches) > 1 {
			arm = g.action(arm, "")
		}
		arms.WriteString(arm)
	}
	return "case take s {\n" + arms.String() + "}"
}

// choose gives one of some branches, and the first once the fuel has run out.
func (g *sessions) choose(branches []branch, who party) string {
	last := len(branches) - 1
	text := g.give(branches[last], who)
	if last == 0 {
		return text
	}
	return fmt.Sprintf("if n > 0 && sum %% 3 != %d then (%s)\nelse %s",
		last, indent(code{text: text}), g.choose(branches[:last], who))
}

// give gives the message of a branch, and follows the rest of it.
func (g *sessions) give(b branch, who party) string {
	var before, after string
	l := b.payload
	if l.kind == delegated {
		before = g.open(l.end, "theirs", "mine")
		if serve := g.start(l.end, true, "mine", "sum"); g.chance(25) && g.mayFork() {
			before += "fork (let _ = " + serve + " in ());\n"
		} else {
			after = "let sum = " + serve + " in\n"
		}
	}
	give := "give " + b.label + l.value() + " s"
	wrong := []string{"let _ = take s in ()", "give () s"}
	if !b.loops() {
		wrong = append(wrong, "()", give+"; "+give)
	}
	text := g.action(give, wrong...)
	if g.chance(10) {
		text = fmt.Sprintf("if sum > 2 then %s else (%s)", give, text)
	}
	return before + g.giveThen(text, after+g.follow(b.rest, who))
}

// value returns what a party gives, in parentheses.
func (l payload) value() string {
	switch l.kind {
	case markedInt:
		return fmt.Sprintf("(%d + sum %% 100)", 100*l.mark)
	case markedString:
		return fmt.Sprintf(`("m%d")`, l.mark)
	case markedPair:
		return fmt.Sprintf("(%d, [sum])", l.mark)
	case parameter:
		return "(x)"
	case delegated:
		return "(theirs)"
	}
	return ""
}

// use sees that v is what was due, and adds it to the sum.
func (g *sessions) use(l payload) string {
	expect := func(format string) string {
		if !g.written["expect"] {
			g.written["expect"] = true
			g.declare("def expect(due) = if due then () else print(%q)", Unexpected)
		}
		return "expect(" + fmt.Sprintf(format, l.mark) + ");\n"
	}
	switch l.kind {
	case markedInt:
		return expect("v / 100 == %d") + "let sum = (3 * sum + v) % 97 in\n"
	case markedString:
		return expect(`v == "m%d"`)
	case markedPair:
		return "let (mark, _) = v in\n" + expect("mark == %d")
	case parameter:
		return "let sum = sum + weigh(x) in\nlet x = v in\n"
	case delegated:
		return "let sum = " + g.start(l.end, false, "v", "sum") + " in\n"
	}
	return ""
}
