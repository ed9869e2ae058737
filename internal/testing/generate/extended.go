package generate

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// Extended is like [Program], for the forms that come from Go and Erlang. Its programs have fewer
// messages, since each has more ways to go. They may also leak, time out and catch faults.
func Extended(seed uint64, c syntax.Calculus) string {
	const stream = 2 // of random numbers, after those that Program uses
	g := newGenerator(seed, stream+uint64(c), c)
	g.style = style{
		wait:      g.actors && g.chance(25),
		selective: g.actors && g.chance(50),
		choose:    !g.actors && g.chance(20),
		oneType:   !g.actors && g.chance(20),
		config:    g.chance(20),
		faults:    g.chance(45),
		clashes:   g.chance(40),
		symbols:   g.chance(10),
		additions: additions{
			extended: true,
			bounded:  !g.actors && g.chance(75),
			closes:   !g.actors && g.chance(45),
			offers:   !g.actors && g.chance(70),
			timed:    g.chance(45) || g.actors && g.chance(45),
			catches:  g.chance(35) || g.actors && g.chance(35),
			everyday: g.chance(50),
		},
	}
	g.useSugar(seed)
	g.hideBuiltIn()
	return g.file(seed)
}

// The additions are the parts of a style that only extended programs have.
type additions struct {
	extended        bool
	bounded, closes bool
	offers          bool   // choose { }
	timed           bool   // after and sleep
	catches         bool   // recover or watch
	everyday        bool   // equality on data, alternatives, and guards in case
	hidden          string // a built-in function or constructor whose name the file declares
}

var builtInNames = []string{"fail", "assert", "sleep", "close", "recover", "watch"}

// newLocals are names that mean something else in an extended program, or in its translations.
var newLocals = slices.Concat(builtInNames, []string{"as", "closed", "after", "timer", "lock", "reply"})

// hideBuiltIn now and then declares a name that a translation may need for the built-in.
func (g *generator) hideBuiltIn() {
	switch {
	case g.chance(15):
		g.hidden = pick(g, builtInNames...)
		g.declare("def %s(num) = num + 1", g.hidden)
	case g.chance(10):
		g.hidden = pick(g, "Returned", "Failed")
		g.declare("type %s = %s(Int) | Lost", pick(g, "Ending", "Fate"), g.hidden)
	}
}

// sees reports whether a name still means the built-in function.
func (g *generator) sees(s scope, builtIn string) bool {
	return g.hidden != builtIn && !s.hides(builtIn)
}

// callBuiltIn calls a built-in function, now and then as a value, or else returns instead.
func (g *generator) callBuiltIn(s scope, name string, arg, instead code) code {
	fn := code{text: name}
	switch {
	case !g.sees(s, name):
		return g.letText("_", arg, instead)
	case g.chance(10):
		return g.letText("builtIn", fn, call(code{text: "builtIn"}, arg))
	case g.chance(10):
		fn = call(open.of("fun same -> same"), fn)
	}
	return call(fn, arg)
}

// useShadowingName returns an Int made with the file's own declaration of a built-in name.
func (g *generator) useShadowingName(s scope, n code) code {
	switch {
	case g.hidden == "" || s.hides(g.hidden):
		return n
	case slices.Contains(builtInNames, g.hidden):
		return call(code{text: g.hidden}, n)
	}
	return atomic.of("case %s(%s) { | %[1]s(num) -> num | Lost -> 0 }", g.hidden, n)
}

var unit = code{text: "()"}

// number returns an Int that costs no communication, and was received if it can be.
func (g *generator) number(s scope) code {
	if ints := s.ofType(intType); ints != nil && g.chance(80) {
		return pick(g, ints...).use()
	}
	return g.literal(intType)
}

// maybePrinting now and then makes an operand print, which shows when and how often it is computed.
func (g *generator) maybePrinting(operand code) code {
	if g.chance(7) {
		return sequence(call(code{text: "print"}, g.literal(stringType)), operand)
	}
	return operand
}

func (g *generator) duration(s scope) code {
	if g.chance(10) {
		return binary(g.number(s), "*", code{text: "5"})
	}
	milliseconds := pick(g, 0, 0, -5, 5, 10, 10, 20)
	if milliseconds < 0 {
		return g.maybePrinting(operated.of("%d", milliseconds))
	}
	return g.maybePrinting(atomic.of("%d", milliseconds))
}

// fault returns a Unit that may fault.
func (g *generator) fault(s scope) code {
	test := binary(g.number(s), pick(g, "<", ">", "==", "!="), g.literal(intType))
	failure := g.callBuiltIn(s, "fail", g.literal(stringType), unit)
	assertion := g.callBuiltIn(s, "assert", test, unit)
	quotient := binary(code{text: "6"}, "/", atomic.of("%d", g.random.IntN(2)))
	return pick(g,
		assertion,
		open.of("if %s then %s else ()", test, failure.at(operated)),
		atomic.of("(%s : Unit)", failure),
		g.letText("_", binary(code{text: "9223372036854775806"}, "+", quotient), unit),
	)
}

// ending calls recover or watch, for a result of type t. It returns the code and its type.
func (g *generator) ending(s scope, builtIn string, arg code, t *typ) (code, *typ) {
	if !g.sees(s, builtIn) {
		return g.letText("_", arg, unit), unitType
	}
	ended := g.callBuiltIn(s, builtIn, arg, unit).at(operated)
	switch g.hidden {
	case "Returned":
		return atomic.of(`case %s { | Failed(why) -> why | _ -> "fine" }`, ended), stringType
	case "Failed":
		return atomic.of("case %s { | Returned(_) -> true | _ -> false }", ended), boolType
	}
	ctors := []ctor{{"Failed", []*typ{stringType}}, {"Returned", []*typ{t}}}
	return code{ended, operated}, &typ{kind: variantKind, name: "Ending", args: []*typ{t}, ctors: ctors}
}
