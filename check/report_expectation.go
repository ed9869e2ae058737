package check

import (
	"fmt"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/syntax"
)

// demand says what is wanted, as the second half of a sentence, and names the role for a label.
func (c *reporter) demand(want expectation, wanted string) (clause, noun string) {
	say := func(format string, args ...any) string { return fmt.Sprintf(format, append(args, wanted)...) }
	//exhaustive:enforce
	switch want.role {
	case asArgument:
		return c.argumentDemand(want, wanted), "argument"
	case asOperand:
		if binary, ok := want.by.(*syntax.Binary); ok {
			return say("`%s` works on %s", binary.Op), "operand"
		}
		return say("`-` works on %s"), "operand"
	case asCompared:
		return say("it is compared with %s"), "side"
	case asTail:
		return say("the right side of `::` must be %s"), "side"
	case asCondition:
		if syntax.IsWhen(want.by) {
			return say("the condition of `when` must be %s"), "condition"
		}
		return say("the condition of `if` must be %s"), "condition"
	case asGuard:
		return say("a guard must be %s"), "guard"
	case asBranch:
		if _, ok := want.by.(*syntax.If); ok {
			return say("the `then` branch is %s"), "branch"
		}
		return say("the first arm is %s"), "arm"
	case asItem:
		return say("the first item of the list is %s"), "item"
	case asKnownItem:
		return say("the items of this list must be %s"), "item"
	case asAnnotated:
		return say("its annotation says %s"), "expression"
	case asResult:
		def := want.by.(*syntax.Def)
		if len(def.Params) == 0 {
			return say("`%s` must be %s", def.Name.Name), "expression"
		}
		return say("`%s` must return %s", def.Name.Name), "result"
	case asFunctionResult:
		return say("this function must return %s"), "result"
	case asMessage:
		prim := want.by.(*syntax.Prim)
		if prim.Op == syntax.Give {
			return say("%s carries %s", c.quoted(prim.Args[1], "the channel")), "value"
		}
		return say("%s receives %s", c.quoted(prim.Args[1], "the actor")), "message"
	case asContent:
		return say("the values here must be %s"), "value"
	case asForked:
		return say("a thread must end with %s"), "computation"
	case asEnding:
		return say("this actor must end with %s"), "result"
	case asRolled:
		return say("this `roll` needs %s"), "operand"
	case asCapacity:
		return say("the capacity of a channel must be %s"), "capacity"
	case asDelay:
		return say("the time of `after` must be %s"), "time"
	case asWhenBody:
		return say("a `when` has no `else`, so what it does must be %s"), "expression"
	case asField:
		record := want.by.(*syntax.Record)
		return say("the field `%s` of `%s` must be %s", record.Names[want.position-1].Name, record.Name.Name), "value"
	case asCopied:
		return say("what `%s` copies must be %s", want.by.(*syntax.Record).Name.Name), "value"
	case asUsed:
		return say("it is used as %s"), "expression"
	}
	panic(unhandled(want.role))
}

func (c *reporter) argumentDemand(want expectation, wanted string) string {
	f := want.callee
	called := c.quoted(want.by.(*syntax.Apply).Fn, "this function")
	noun := "argument"
	if f.isConstructor() {
		noun = "field"
	}
	switch {
	case want.position > 0:
		return fmt.Sprintf("the %s %s of %s must be %s", wording.Ordinal(want.position), noun, called, wanted)
	case f.isConstructor():
		return fmt.Sprintf("%s carries %s", called, wanted)
	}
	return fmt.Sprintf("%s takes %s", called, wanted)
}

// statement says what was found, as the first half of a sentence.
func (c *reporter) statement(n syntax.Node, noun, found string) string {
	if apply, ok := n.(*syntax.Apply); ok {
		if f, ok := apply.Fn.(*syntax.Var); ok {
			return fmt.Sprintf("`%s` returns %s", f.Name, found)
		}
	}
	return fmt.Sprintf("%s is %s", c.quoted(n, "this "+noun), found)
}

// firstBranch returns the expression that gives the first branch of an "if", a match or a list its type.
func firstBranch(n syntax.Node) syntax.Expr {
	var e syntax.Expr
	switch n := n.(type) {
	case *syntax.If:
		e = n.Then
	case *syntax.Case, *syntax.Select, *syntax.Choice:
		e = bodiesOf(n)[0]
	case *syntax.List:
		e = n.Items[0]
	case *syntax.Binary:
		e = n.X
	}
	return lastStep(e)
}
