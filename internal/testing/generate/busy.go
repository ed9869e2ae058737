package generate

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// Busy returns a λch program whose loops have arms that are always ready, beside the one that ends them.
// It has few states and one outcome. All its threads end on a fair schedule, and it goes on for ever on another.
func Busy(seed uint64) string {
	const stream = 10 // that no other generator uses
	g := newGenerator(seed, stream, syntax.Channels)
	shapes := []func() string{g.busyArms, g.busyPair, g.busyArms, g.busyPartner, g.busyPair, g.busyRivals, g.busyCoins}
	main := shapes[seed%uint64(len(shapes))]()
	g.declare("def main =%s", indent(code{text: main}))
	return g.text(seed)
}

// shuffledChoice writes the arms in a random order.
func (g *generator) shuffledChoice(arms ...string) string {
	g.random.Shuffle(len(arms), func(i, j int) { arms[i], arms[j] = arms[j], arms[i] })
	return "choose {\n  | " + strings.Join(arms, "\n  | ") + "\n  }"
}

// A readyArm stays ready for ever. Its parts are formats for the name of its channel.
type readyArm struct{ setUp, head, restore string }

var readyArms = []readyArm{
	{"let %[1]s = newCh in give 1 %[1]s;", "take %s", "give 1 %s; "},
	{"let %[1]s = newCh(1) in give 1 %[1]s;", "take %s", "give 1 %s; "},
	{"let %s = newCh(1) in", "give () %s", "take %s; "},
	{"let %[1]s: ChanRef(Int) = newCh(0) in close(%[1]s);", "closed %s", "assert(%[1]s == %[1]s); "},
}

// busyArms has one loop. Its channels are made once, or afresh in each round.
func (g *generator) busyArms() string {
	var setUp, channels, arms []string
	count := pick(g, 2, 2, 3, 4)
	for i := range count {
		channels = append(channels, fmt.Sprint("c", i))
	}
	afresh := g.chance(30)
	again := "work(" + strings.Join(channels, ", ") + ")"
	if afresh {
		again = "work()"
	}
	for i, c := range channels {
		arm := pick(g, readyArms...)
		if afresh { // a ledger would keep each channel that is left closed or full
			arm = readyArms[2]
		}
		body := fmt.Sprintf(arm.restore, c) + again
		if i == 0 {
			body = "7"
		}
		setUp = append(setUp, fmt.Sprintf(arm.setUp, c))
		arms = append(arms, fmt.Sprintf(arm.head, c)+" -> "+body)
	}
	if g.chance(30) {
		arms = append(arms, pick(g, "else -> 0", "after 0 -> 0", "after 5 -> 0"))
	}
	if afresh {
		g.declare("def %s =\n  %s\n  %s", again, strings.Join(setUp, "\n  "), g.shuffledChoice(arms...))
		return again
	}
	g.declare("def %s =\n  %s", again, g.shuffledChoice(arms...))
	return strings.Join(setUp, "\n") + "\n" + again
}

// busyPair has one or two workers that use the paper's choose.
func (g *generator) busyPair() string {
	choice := pick(g,
		"case choose jobs stop { inl job -> give job jobs; %s | inr n -> n }",
		"case choose stop jobs { inl n -> n | inr job -> give job jobs; %s }",
	)
	room := pick(g, "", "", "", "(1)")
	setUp := fmt.Sprintf("let (jobs, stop) = (newCh%s, newCh%[1]s) in give 1 jobs; give 7 stop;", room)
	if room == "" && g.chance(35) {
		g.declare("def work() =\n  %s\n  %s", setUp, fmt.Sprintf(choice, "work()"))
		return "work()"
	}
	g.declare("def work(jobs, stop) = "+choice, "work(jobs, stop)")
	g.declare("def start() = %s work(jobs, stop)", setUp)
	if room == "" && g.chance(40) {
		return "let done = newCh in\nfork give start() done;\nstart() + take done"
	}
	return "start()"
}

// busyPartner has a partner that is always there to be met, until main has ended its loop.
func (g *generator) busyPartner() string {
	mine, theirs := "take c", "give 1 c"
	if g.chance(50) {
		mine, theirs = theirs, mine
	}
	g.declare("def partner(c, done) =\n  %s", g.shuffledChoice(theirs+" -> partner(c, done)", "take done -> ()"))
	g.declare("def work(c, stop) =\n  %s", g.shuffledChoice(mine+" -> work(c, stop)", "take stop as n -> n"))
	stop := pick(g, "let stop = newCh(1) in give 7 stop;", "let stop = newCh(0) in fork give 7 stop;")
	return "let (c, done) = (newCh(0), newCh(0)) in\n" + stop +
		"\nfork partner(c, done);\nlet n = work(c, stop) in\ngive () done;\nn"
}

// busyRivals has threads that keep taking a token and giving it back, until main has had it once.
func (g *generator) busyRivals() string {
	g.declare("def rival(token, done) =\n  %s",
		g.shuffledChoice("take token as n -> give n token; rival(token, done)", "closed done -> ()"))
	rivals := strings.Repeat("fork rival(token, done);\n", pick(g, 1, 1, 2))
	return "let token = newCh(1) in\nlet done: ChanRef(Unit) = newCh(0) in\n" + rivals +
		"give 7 token;\n" + pick(g, "", "", "sleep(1);\n") + "let n = take token in\nclose(done);\nn"
}

// busyCoins ends when several choices in a row go certain ways, which taking turns would never bring about.
func (g *generator) busyCoins() string {
	g.declare("def toss(heads, tails) =\n  %s",
		g.shuffledChoice("give () heads -> take heads; true", "give () tails -> take tails; false"))
	var tosses []string
	for range pick(g, 2, 2, 3) {
		tosses = append(tosses, pick(g, "toss(heads, tails)", "not(toss(heads, tails))"))
	}
	g.declare("def work(heads, tails) =\n  if [%s] == [%s] then 7 else work(heads, tails)",
		strings.Join(tosses, ", "), strings.TrimSuffix(strings.Repeat("true, ", len(tosses)), ", "))
	return "work(newCh(1), newCh(1))"
}
