package golang

import (
	"regexp"

	"github.com/metaphor/metaphor/syntax"
)

// builtinCall returns a value of type s.
func (w *writer) builtinCall(b *block, op syntax.Op, s flowType, arg value) value {
	var action value
	switch op {
	case syntax.IntToString:
		return pureCall(s, fill("§.Itoa", helper("strconv")), arg)
	case syntax.Not:
		return not(arg)
	case syntax.Recover:
		return w.recovery(b, s, arg)
	case syntax.Fail:
		b.end("panic(§)", arg.text)
		return unitOf(s)
	case syntax.PrintLine:
		action = w.printing(arg)
	case syntax.Assert, syntax.Sleep:
		action = effectfulCall(s, helper(op.String()), arg)
	case syntax.Close:
		action = w.closing(arg)
	default:
		panic("golang: no rule for " + op.String())
	}
	b.add("§", action.text)
	return unitValue
}

func (w *writer) printing(line value) value {
	if !w.isPackage() {
		return effectfulCall(unitType, helper("printLine"), line)
	}
	// go vet reads a constant that Println is given, and objects to a % or a last line end.
	if line.constant != nil && !plainLiteral.MatchString(w.draft(line.text)) {
		return effectfulCall(unitType, qualified("fmt.Printf"), literal(&syntax.String{Value: "%s\n"}), line)
	}
	return effectfulCall(unitType, qualified("fmt.Println"), line)
}

var plainLiteral = regexp.MustCompile(`^"[^"%\\]*"$`)

// thunk is the convention of a function that takes nothing, and returns its value.
var thunk = &convention{}

func (w *writer) recovery(b *block, s flowType, f value) value {
	f = w.adapted(b, f, thunk)
	if w.countsWatches() && w.isAtHand(w.RunActor) {
		return effectfulCall(s, helper("tryActor"), w.actorAtHand(), f)
	}
	return effectfulCall(s, helper("try"), f)
}
