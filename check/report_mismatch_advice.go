package check

import (
	"cmp"
	"strings"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// advise gives a type mismatch the help that fits it most closely.
func (c *reporter) advise(d *syntax.Diagnostic, n syntax.Node, want expectation, found *term) {
	wanted := c.resolve(want.typ)
	got := c.resolve(found)
	if binary, ok := want.by.(*syntax.Binary); ok && want.role == asOperand && c.adviseOperator(d, binary, n, got) {
		return
	}
	if want.role == asEnding && d.Code == codeMailboxMismatch { // the value is not the mistake, so do not say how to change it
		spawn, isSpawn := want.by.(*syntax.Prim)
		advised := isSpawn && wanted.kind == types.Unit && c.adviseEnding(d, syntax.Unparen(spawn.Args[0]), c.actor.mailbox, found)
		if !advised {
			d.Help = c.roleAdvice(want)
		}
		return
	}
	if want.role == asArgument && want.callee.builtin == syntax.Recover && want.by == want.callee.calls[0] &&
		got.kind != types.Func && !c.isInert(want.callee.calls[0].Arg) {
		c.adviseRecover(d, want.callee.calls[0])
		return
	}
	d.Help = cmp.Or(c.libraryAdvice(n, wanted, got), c.situationAdvice(n, want, wanted, got), c.clashAdvice(c.clash), c.roleAdvice(want))
}

// situationAdvice recognises mistakes by the whole of the two types.
func (c *reporter) situationAdvice(n syntax.Node, want expectation, wanted, got *term) string {
	text := wording.Brief(c.source(n), "…")
	_, isConstructor := n.(*syntax.Ctor)
	switch {
	case got.kind == types.Func && wanted.kind != types.Func && wanted.kind != types.Var:
		if isConstructor {
			return "`" + text + "` carries a value: write `" + text + "(…)`, with no space before the parenthesis"
		}
		if _, isFun := n.(*syntax.Fun); isFun && want.role == asForked {
			return "`fork` takes the computation to run, not a function; leave out the `fun … ->`"
		}
		if want.role == asArgument && len(want.callee.calls) > 1 && want.by == want.callee.calls[0] {
			return "an argument that is itself a call takes parentheses: `" +
				wording.Brief(c.source(want.callee), "f") + "(" + text + "(…))`"
		}
		if c.ofKind(got.args[0], types.Unit) != nil {
			return "this is a function, and has not been called: write `" + c.asAtom(n, "…") + "()`"
		}
		return "this is a function that still needs an argument: write `" + c.asAtom(n, "…") + "(…)`"
	case want.role == asForked:
		return "nothing can see a thread's value. `give` it to a channel, or drop it: `(let _ = " + text + " in ())`"
	case isPrim(n, syntax.Fork):
		return "`fork` has no result. Make a channel, and let the thread `give` its answer to it"
	case isPrim(n, syntax.Send) || isPrim(n, syntax.Give):
		return "sending does not wait for an answer; it is just `()`. Ask for the reply in a step of its own"
	case want.role == asBranch || want.role == asItem:
		return "" // neither side is more likely to be the wrong one
	case wanted.kind == types.String && got.kind == types.Int:
		return "turn the number into text: `intToString(" + text + ")`"
	case wanted.kind == types.Bool && got.kind == types.Int:
		test := text + " != 0"
		if want.role != asCondition && want.role != asGuard {
			test = "(" + test + ")"
		}
		return "a number is not a truth value; compare it, as in `" + test + "`"
	case got.kind == types.Chan && wanted.kind != types.Chan && c.couldBe(got.args[0], wanted):
		return "this is the channel itself; `" + c.inPlaceOf(n, "take "+text) + "` gets a value from it"
	case got.kind == types.Actor && wanted.kind != types.Actor && c.couldBe(got.args[1], wanted):
		return "this is the actor itself; `" + c.inPlaceOf(n, "wait "+text) + "` gets the value that it ends with"
	case isOption(got) && !isOption(wanted) && c.couldBe(got.args[0], wanted):
		return "the value may be missing; take it out with `case " + text + " { Some(x) -> … | None -> … }`"
	case isEnding(got) && !isEnding(wanted) && c.couldBe(got.args[0], wanted):
		return "it may have faulted; take the value out with `case " + text + " { Returned(x) -> … | Failed(why) -> … }`"
	case isOption(wanted) && !isOption(got) && c.couldBe(wanted.args[0], got):
		return "wrap it: `Some(" + text + ")`"
	case wanted.kind == types.List && got.kind != types.List && c.couldBe(wanted.args[0], got):
		return "a list of one item is `[" + text + "]`"
	case wanted.kind == types.Mu && got.kind != types.Mu:
		return "a value of a `mu` type is made with `roll`"
	case got.kind == types.Mu && wanted.kind != types.Mu:
		return "a value of a `mu` type is opened with `unroll`"
	case wanted.kind == types.Data && want.role == asMessage && !sameHead(wanted, got):
		return c.constructorsAdvice(wanted)
	}
	return ""
}

func isOption(t *term) bool {
	return t.kind == types.Data && t.id == types.Builtin && t.name == "Option"
}

func isEnding(t *term) bool {
	return t.kind == types.Data && t.id == types.Builtin && t.name == "Ending"
}

func (c *reporter) couldBe(part, other *term) bool {
	part = c.resolve(part)
	return c.isOpen(part) || sameHead(part, other)
}

func (c *reporter) constructorsAdvice(data *term) string {
	const most = 6
	var cases []string
	for _, one := range c.result.dataSignature(data.name, int(data.id)).constructors {
		if len(cases) == most {
			cases = append(cases, "another of its cases")
			break
		}
		cases = append(cases, "`"+one.name+strings.Repeat("(…)", min(one.fields, 1))+"`")
	}
	if len(cases) == 0 {
		return ""
	}
	return "make the message with " + wording.JoinWith(cases, "or")
}

// clashAdvice recognises mistakes by the innermost parts that disagree.
func (c *reporter) clashAdvice(clash clash) string {
	for _, t := range []*term{clash.want, clash.found} {
		if t.rigid == nil {
			continue
		}
		written := t.rigid[0].first.Name
		if meant := wording.TypeMeantBy(written, referenceTypes[c.calculus]); meant != "" {
			return "a lower-case name in a type is a variable; the built-in type is `" + meant + "`"
		}
		return "a written type variable must work for every type. Write the type that you mean, or `_` to have it inferred"
	}
	if clash.want.kind == types.Data && clash.found.kind == types.Data && bare(clash.want.name) == bare(clash.found.name) {
		if min(clash.want.id, clash.found.id) == 0 && max(clash.want.id, clash.found.id) == types.Builtin {
			return "this file's own `" + clash.want.name + "` hides the built-in one, but not its constructors"
		}
		return "types that are declared in different places are different, even if both are called `" + bare(clash.want.name) + "`"
	}
	return ""
}

func (c *reporter) roleAdvice(want expectation) string {
	switch want.role {
	case asBranch:
		return "all branches must have one type. To return either of two, declare a `type` with a case for each"
	case asItem, asKnownItem:
		return "the items of a list have one type. Use a tuple, or a `type` with a case for each"
	case asTail:
		return "`::` puts one item in front of a list, and `++` joins two lists"
	case asCapacity:
		return capacityAdvice
	case asDelay:
		return "it is a number of milliseconds, as in `after 100 -> …`"
	case asCompared:
		return "both sides must have one type"
	case asMessage:
		if c.calculus == syntax.Channels {
			return "a channel carries one type. Use a second channel, or a `type` with a case for each kind of value"
		}
		return "an actor receives one type. To send it several kinds of message, declare a `type` with a case for each"
	case asEnding:
		return "a reference says what its actor ends with: `ActorRef(C)` in a `type` means Unit, `ActorRef(C, R)` means R"
	case asArgument:
		f := want.callee
		switch {
		case wording.FunctionAdvice[f.builtin] != "":
			return wording.FunctionAdvice[f.builtin]
		case c.clash.wantFrom == nil || c.clash.wantFrom.origin.declared():
		case f.isLocal:
			return "a local function has one type, which its first use settles. A top-level `def` can be used at many"
		case f.global != nil && c.memberAt(f.global.item) != nil:
			return "inside its own recursion a function has one type, which every call must share"
		}
		if want.position > 0 {
			return "check the order of the arguments, and what each one is"
		}
	case asAnnotated, asResult:
		if from := c.clash.wantFrom; from != nil && from.origin.declared() {
			return "change the expression or the annotation; `_` in a type is inferred"
		}
	}
	return ""
}
