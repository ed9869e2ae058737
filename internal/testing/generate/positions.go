package generate

import (
	"fmt"
	"slices"
)

// A position is a place where an expression can stand, as a format with two holes. The first is an action on an end,
// of type Unit, and the second is the rest of the party, of type Int. Each runs once, and in that order.
type position string

// plainPositions need nothing but the paper's channels.
var plainPositions = []position{
	"let (_, result) = (%s, %s) in result",
	"let _ = [(), %s] in\n%s",
	"let _ = %s :: [] in\n%s",
	"let _ = Some(%s) in\n%s",
	"case inl %s { inl () -> %s | inr () -> fail(\"the other side\") }",
	"case %s { () when n < 100 -> %s | _ -> fail(\"no fuel\") }",
	"case n { 0 -> %[1]s | _ -> let hidden = %[1]s in hidden };\n%[2]s",
	"(fun (_, result) -> result)(%s, %s)",
	"(fun _ result -> result)(%s)(%s)",
	"(%s; fun result -> result)(%s)",
	"(%s : Unit);\n(%s : Int)",
	"let _ = return %s in\nreturn %s",
	"let _ = unroll (roll (inl %s) : mu X. Unit + X) in\n%s",
	"(%s; 0) + %s",
	"-(%s; 0) - -%s",
	"if %s == () then %s else fail(\"not a unit\")",
	"let _ = (%s; true) && sum > 2 in\n%s",
	"let _ = n > 100 && (%[1]s; fail(\"no fuel\")) || false in\n%[1]s;\n%[2]s",
	"let _ = intToString(%s; 1) ^ \"\" in\n%s",
	"(let s = (%s; sum) in assert(s == sum));\n%s",
	"let _ = recover(%s; fun () -> 1) in\n%s",
	"let box = newCh in give %s box; take box;\n%s",
	"let box = newCh in give () (%s; box);\ntake (let result = newCh in give %s result; result)",
}

// choosingPositions make a translation use its protocols for choice, which multiply the states of a search.
var choosingPositions = []position{
	"let box = newCh in give () box;\nlet _ = choose (%s; box) newCh in\n%s",
	"let box = newCh in give () box;\nlet _ = choose newCh (%s; box) in\n%s",
	"close(newCh((%s; 1)));\n%s",
	"choose { give %s (newCh(1)) -> %s }",
	"choose { give %s (newCh(1)) -> () };\n%s",
	"choose { give () (%s; newCh(1)) -> %s }",
	"choose { take (%s; newCh) -> fail(\"nothing was given\") | else -> %s }",
	"choose { else -> %[2]s | closed (%[1]s; newCh) -> fail(\"nothing was closed\") }",
	"choose { else -> %[2]s | take (let s = (%[1]s; newCh) in s) -> fail(\"nothing was given\") }",
	"choose { take newCh -> %[1]s | else -> %[1]s };\n%[2]s",
	"choose { after (%s; 0) -> %s }",
}

// position picks a place for an action. It reports false if
// the action is to stand as a statement.
func (g *sessions) position() (position, bool) {
	switch {
	case g.choices > 0 && g.chance(30):
		g.choices--
		return pick(g.generator, choosingPositions...), true
	case g.chance(35):
		return pick(g.generator, plainPositions...), true
	}
	return "", false
}

func (p position) fill(action, rest string) string {
	return fmt.Sprintf(string(p), "("+action+")", "("+rest+")")
}

// giveThen puts a give before the rest of a party.
func (g *sessions) giveThen(give, rest string) string {
	if p, ok := g.position(); ok {
		return p.fill(give, rest)
	}
	return "(" + give + ");\n" + rest
}

// takeThen binds v to what a take gives, for the rest of a party.
func (g *sessions) takeThen(take, rest string) string {
	if p, ok := g.position(); ok {
		return "let got = newCh in\n" + p.fill("give ("+take+") got", "let v = take got in\n"+rest)
	}
	direct := pick(g.generator,
		"let v = %s in\n%s",
		"let v = %s in\n%s",
		"let (v, _) = (%s, sum) in\n%s",
		"case %s { v -> %s }",
		"case [%s] { v :: _ -> (%s) | [] -> fail(\"no item\") }",
		"let v = (fun same -> same)(%s) in\n%s",
	)
	return fmt.Sprintf(direct, take, rest)
}

// EveryPosition returns a small λch program for each place where [Sessions] may use an end. Each gives (1, 2, 3).
func EveryPosition() (programs []string) {
	const program = `type Three = !Int. !Int. !Int. end

def taker(s: Dual(Three), n, sum) =
  assert(n == sum);
  let got = newCh in
  let second = (%s) in
  (take got, second, take s)

def main =
  let (c: Three, s) = newSession in
  give 1 c; give 2 c; give 3 c;
  taker(s, 1, 1)
`
	for _, p := range slices.Concat(plainPositions, choosingPositions) {
		programs = append(programs, fmt.Sprintf(program, p.fill("give (take s) got", "take s")))
	}
	return programs
}
