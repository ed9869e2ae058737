package ast

const communicates = Computes | Communicates

var (
	inChannels = []Calculus{Channels}
	inActors   = []Calculus{Actors}
)

// primitives is the table.
// The paper names only Inl of the two injections, and leaves the rule for choose without a name.
var primitives = []Primitive{
	{
		Op: Return, Spelling: "return", Notation: Keyword, Rule: "Return",
		Operands: []Operand{{"value", "a"}}, Result: "a",
		Help: "Makes a value into a computation. `return M` means just `M`.",
	},
	{
		Op: Inl, Spelling: "inl", Notation: Keyword, Rule: "Inl",
		Operands: []Operand{{"value", "a"}}, Result: "a + b",
		Help: "Makes the left case of a sum.",
	},
	{
		Op: Inr, Spelling: "inr", Notation: Keyword, Rule: "Inr",
		Operands: []Operand{{"value", "b"}}, Result: "a + b",
		Help: "Makes the right case of a sum.",
	},
	{
		Op: Roll, Spelling: "roll", Notation: Keyword, Rule: "Roll",
		Operands: []Operand{{"value", "A{mu X. A / X}"}}, Result: "mu X. A",
		Help: "Folds a value into a recursive `mu` type.",
	},
	{
		Op: Unroll, Spelling: "unroll", Notation: Keyword, Rule: "Unroll",
		Effects:  Computes,
		Operands: []Operand{{"value", "mu X. A"}}, Result: "A{mu X. A / X}",
		Help: "Unfolds one layer of a recursive `mu` type.",
	},

	{
		Op: Fork, Spelling: "fork", Notation: Keyword, Rule: "Fork", only: inChannels,
		Effects:  communicates | Starts,
		Operands: []Operand{{"body", "Unit"}}, Result: "Unit",
		Help: "Runs its operand in a new thread, and goes on at once.",
	},
	{
		Op: Give, Spelling: "give", Notation: Keyword, Rule: "Give", only: inChannels,
		Effects:  communicates | Waits | Faults,
		Operands: []Operand{{"message", "a"}, {"channel", "ChanRef(a)"}}, Result: "Unit",
		Help: "Puts a message at the end of a channel's buffer. It waits only while the channel is full, and faults if it is closed.",
	},
	{
		Op: Take, Spelling: "take", Notation: Keyword, Rule: "Take", only: inChannels,
		Effects:  communicates | Waits,
		Operands: []Operand{{"channel", "ChanRef(a)"}}, Result: "a",
		Help: "Removes the oldest message from a channel's buffer, waiting until there is one.",
	},
	{
		Op: NewCh, Spelling: "newCh", Notation: Keyword, Rule: "NewCh", only: inChannels,
		Effects: communicates | Creates,
		Result:  "ChanRef(a)",
		Help:    "Makes a new channel with an empty buffer.",
	},
	{
		Op: NewChOf, Spelling: "newCh", Notation: Keyword, Rule: "NewCh-Bounded", only: inChannels,
		Effects:  communicates | Creates | Faults,
		Operands: []Operand{{"capacity", "Int"}}, Result: "ChanRef(a)",
		Help: "Makes a new channel with room for so many values. With 0, a giver and a taker must meet.",
	},
	{
		Op: Choose, Spelling: "choose", Notation: Keyword, Rule: "Choose", only: inChannels,
		Effects:  communicates | Waits,
		Operands: []Operand{{"left", "ChanRef(a)"}, {"right", "ChanRef(b)"}}, Result: "a + b",
		Help: "Takes from one of two channels, waiting until either has a message. `inl` or `inr` tells which it was.",
	},

	{
		Op: Spawn, Spelling: "spawn", Notation: Keyword, Rule: "Spawn", only: inActors,
		Effects:  communicates | Creates | Starts,
		Operands: []Operand{{"body", "r"}}, Result: "ActorRef(m, r)",
		Help: "Runs its operand in a new actor with an empty mailbox, and gives that actor's address at once.",
	},
	{
		Op: Send, Spelling: "send", Notation: Keyword, Rule: "Send", only: inActors,
		Effects:  communicates,
		Operands: []Operand{{"message", "a"}, {"actor", "ActorRef(a)"}}, Result: "Unit",
		Help: "Puts a message at the end of an actor's mailbox, and goes on at once.",
	},
	{
		Op: Receive, Spelling: "receive", Notation: Keyword, Rule: "Recv", only: inActors,
		Effects: communicates | Waits,
		Result:  "m",
		Help:    "Removes the oldest message from this actor's mailbox, waiting until there is one.",
	},
	{
		Op: Self, Spelling: "self", Notation: Keyword, Rule: "Self", only: inActors,
		Effects: communicates,
		Result:  "ActorRef(m)",
		Help:    "Gives the address of the actor that runs it.",
	},
	{
		Op: Wait, Spelling: "wait", Notation: Keyword, Rule: "Wait", only: inActors,
		Effects:  communicates | Waits,
		Operands: []Operand{{"actor", "ActorRef(m, r)"}}, Result: "r",
		Help: "Waits until an actor ends, and gives the value that it ended with.",
	},

	{
		Op: PrintLine, Spelling: "print", Notation: Function,
		Effects:  Computes | Prints,
		Operands: []Operand{{"line", "String"}}, Result: "Unit",
		Help: "Prints one line.",
	},
	{
		Op: IntToString, Spelling: "intToString", Notation: Function,
		Effects:  Computes,
		Operands: []Operand{{"number", "Int"}}, Result: "String",
		Help: "Writes an integer in decimal.",
	},
	{
		Op: Not, Spelling: "not", Notation: Function,
		Effects:  Computes,
		Operands: []Operand{{"condition", "Bool"}}, Result: "Bool",
		Help: "Turns `true` into `false`, and back.",
	},
	{
		Op: Fail, Spelling: "fail", Notation: Function,
		Effects:  Computes | Faults,
		Operands: []Operand{{"reason", "String"}}, Result: "a",
		Help: "Faults, which stops this process unless `recover` catches it.",
	},
	{
		Op: Assert, Spelling: "assert", Notation: Function,
		Effects:  Computes | Faults,
		Operands: []Operand{{"condition", "Bool"}}, Result: "Unit",
		Help: "Faults with `assertion failed`, unless its condition is true.",
	},
	{
		Op: Sleep, Spelling: "sleep", Notation: Function,
		Effects:  Computes | Sleeps,
		Operands: []Operand{{"milliseconds", "Int"}}, Result: "Unit",
		Help: "Lets simulated time pass.",
	},
	{
		Op: Close, Spelling: "close", Notation: Function, only: inChannels,
		Effects:  communicates | Faults,
		Operands: []Operand{{"channel", "ChanRef(a)"}}, Result: "Unit",
		Help: "Ends giving to a channel. The values that are in it can still be taken.",
	},
	{
		Op: Recover, Spelling: "recover", Notation: Function, only: inChannels,
		Effects:  Computes | Calls,
		Operands: []Operand{{"function", "Unit -> a"}}, Result: "Ending(a)",
		Help: "Calls a function, and catches a fault in it.",
	},
	{
		Op: Watch, Spelling: "watch", Notation: Function, only: inActors,
		Effects:  communicates | Waits,
		Operands: []Operand{{"actor", "ActorRef(m, r)"}}, Result: "Ending(r)",
		Help: "Waits until an actor returns or faults, and says which it did.",
	},

	{
		Op: NewSession, Spelling: "newSession", Notation: Value, Rule: "NewSession", only: inChannels,
		Effects: communicates | Creates,
		Result:  "S * Dual(S)",
		Help:    "Makes the two ends of a session, as in `let (c: S, s) = newSession in …`. Each follows its protocol.",
	},

	{
		Op: Closed, Spelling: "closed", Notation: ArmHead, only: inChannels,
		Effects:  communicates | Waits,
		Operands: []Operand{{"channel", "ChanRef(a)"}}, Result: "Unit",
		Help: "An arm that is ready when a channel is closed and empty.",
	},
	{
		Op: After, Spelling: "after", Notation: ArmHead,
		Effects:  Computes | Sleeps,
		Operands: []Operand{{"milliseconds", "Int"}}, Result: "Unit",
		Help: "An arm that may be taken once so much time has passed, if no other is ready.",
	},
	{
		Op: Else, Spelling: "else", Notation: ArmHead, only: inChannels,
		Effects: Computes,
		Result:  "Unit",
		Help:    "An arm that may be taken at once, if no other is ready.",
	},

	infix(Or, "||", PrecOr, Computes, "Bool", "Bool"),
	infix(And, "&&", PrecAnd, Computes, "Bool", "Bool"),
	infix(Eq, "==", PrecCompare, Computes|Faults, "a", "Bool"),
	infix(NotEq, "!=", PrecCompare, Computes|Faults, "a", "Bool"),
	infix(Less, "<", PrecCompare, Computes, "Int", "Bool"),
	infix(LessEq, "<=", PrecCompare, Computes, "Int", "Bool"),
	infix(Greater, ">", PrecCompare, Computes, "Int", "Bool"),
	infix(GreaterEq, ">=", PrecCompare, Computes, "Int", "Bool"),
	{
		Op: Cons, Spelling: "::", Notation: Operator, precedence: PrecJoin,
		Operands: []Operand{{"left", "a"}, {"right", "List(a)"}}, Result: "List(a)",
	},
	infix(Append, "++", PrecJoin, Computes, "List(a)", "List(a)"),
	infix(Concat, "^", PrecJoin, Computes, "String", "String"),
	infix(Add, "+", PrecAdd, Computes|Faults, "Int", "Int"),
	infix(Sub, "-", PrecAdd, Computes|Faults, "Int", "Int"),
	infix(Mul, "*", PrecMul, Computes|Faults, "Int", "Int"),
	infix(Div, "/", PrecMul, Computes|Faults, "Int", "Int"),
	infix(Rem, "%", PrecMul, Computes|Faults, "Int", "Int"),
}

// infix returns the row of an operator whose two operands have one type.
func infix(op Op, spelling string, precedence int, effects Effect, operands, result string) Primitive {
	return Primitive{
		Op: op, Spelling: spelling, Notation: Operator, precedence: precedence,
		Effects:  effects,
		Operands: []Operand{{"left", operands}, {"right", operands}}, Result: result,
	}
}
