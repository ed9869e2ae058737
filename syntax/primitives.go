package syntax

import (
	"fmt"
	"iter"
	"slices"
)

// A Primitive is a row of the one table of keywords, operators and built-in functions.
type Primitive struct {
	Op       Op
	Spelling string // in ASCII
	Notation Notation
	Effects  Effect
	Operands []Operand
	Result   string // its type
	Rule     string // the name of its typing rule, if it is a keyword
	Help     string

	only       []Calculus // nil if both have it
	precedence int        // of an operator
}

// An Operand is what a primitive works on.
type Operand struct{ Role, Type string }

// A Notation is the way that a primitive is written.
type Notation uint8

const (
	Keyword  Notation = iota + 1 // a reserved word before its operands
	Operator                     // between its operands
	Function                     // a name, which a declaration may hide
	ArmHead                      // a word that starts an arm of "choose" or "receive"
	Value                        // a name without operands, which a declaration may hide
)

// An Effect is a set of things that a primitive may do. One with none only builds a value.
type Effect uint16

const (
	Computes     Effect = 1 << iota // it takes a step
	Faults                          // it may stop its process
	Prints                          // it writes a line
	Communicates                    // it involves a channel, a mailbox or another process
	Waits                           // it may block
	Creates                         // it returns a new channel or actor
	Starts                          // its operand runs in a new process
	Sleeps                          // it lets time pass
	Calls                           // it calls its operand, and so does whatever that does
)

// Primitive returns op's row of the table, which the caller must not change.
func (op Op) Primitive() *Primitive {
	if p := primitiveOf[op]; p != nil {
		return p
	}
	return &Primitive{Op: op, Spelling: fmt.Sprintf("Op(%d)", op)}
}

// Does reports whether op has any of some effects.
func (op Op) Does(effects Effect) bool { return op.Primitive().Effects&effects != 0 }

// In reports whether a calculus has op.
func (op Op) In(c Calculus) bool {
	only := op.Primitive().only
	return only == nil || only[0] == c
}

// Primitives returns the rows that have a notation, in order.
func Primitives(notation Notation) iter.Seq[*Primitive] {
	return func(yield func(*Primitive) bool) {
		for i := range primitives {
			if primitives[i].Notation == notation && !yield(&primitives[i]) {
				return
			}
		}
	}
}

// Spelt returns the primitive of a notation that has a spelling.
func Spelt(notation Notation, spelling string) (Op, bool) {
	if p := primitiveSpelt[spelling]; p != nil && p.Notation == notation {
		return p.Op, true
	}
	return 0, false
}

var primitiveOf, primitiveSpelt = func() (byOp [256]*Primitive, bySpelling map[string]*Primitive) {
	bySpelling = map[string]*Primitive{}
	for i, p := range slices.Backward(primitives) { // of two with one spelling, the first counts
		byOp[p.Op], bySpelling[p.Spelling] = &primitives[i], &primitives[i]
	}
	return byOp, bySpelling
}()

const communicates = Computes | Communicates

var inChannels, inActors = []Calculus{Channels}, []Calculus{Actors}

// The paper names only Inl of the two injections, and leaves the rule for choose without a name.
var primitives = []Primitive{
	{Return, "return", Keyword, 0, []Operand{{"value", "a"}}, "a", "Return",
		"Makes a value into a computation. `return M` means just `M`.", nil, 0},
	{Inl, "inl", Keyword, 0, []Operand{{"value", "a"}}, "a + b", "Inl", "Makes the left case of a sum.", nil, 0},
	{Inr, "inr", Keyword, 0, []Operand{{"value", "b"}}, "a + b", "Inr", "Makes the right case of a sum.", nil, 0},
	{Roll, "roll", Keyword, 0, []Operand{{"value", "A{mu X. A / X}"}}, "mu X. A", "Roll",
		"Folds a value into a recursive `mu` type.", nil, 0},
	{Unroll, "unroll", Keyword, Computes, []Operand{{"value", "mu X. A"}}, "A{mu X. A / X}", "Unroll",
		"Unfolds one layer of a recursive `mu` type.", nil, 0},

	{Fork, "fork", Keyword, communicates | Starts, []Operand{{"body", "Unit"}}, "Unit", "Fork",
		"Runs its operand in a new thread, and goes on at once.", inChannels, 0},
	{Give, "give", Keyword, communicates | Waits | Faults, []Operand{{"message", "a"}, {"channel", "ChanRef(a)"}}, "Unit", "Give",
		"Puts a message at the end of a channel's buffer. It waits only while the channel is full, and faults if it is closed.", inChannels, 0},
	{Take, "take", Keyword, communicates | Waits, []Operand{{"channel", "ChanRef(a)"}}, "a", "Take",
		"Removes the oldest message from a channel's buffer, waiting until there is one.", inChannels, 0},
	{NewCh, "newCh", Keyword, communicates | Creates, nil, "ChanRef(a)", "NewCh",
		"Makes a new channel with an empty buffer.", inChannels, 0},
	{NewChOf, "newCh", Keyword, communicates | Creates | Faults, []Operand{{"capacity", "Int"}}, "ChanRef(a)", "NewCh-Bounded",
		"Makes a new channel with room for so many values. With 0, a giver and a taker must meet.", inChannels, 0},
	{Choose, "choose", Keyword, communicates | Waits, []Operand{{"left", "ChanRef(a)"}, {"right", "ChanRef(b)"}}, "a + b", "Choose",
		"Takes from one of two channels, waiting until either has a message. `inl` or `inr` tells which it was.", inChannels, 0},

	{Spawn, "spawn", Keyword, communicates | Creates | Starts, []Operand{{"body", "r"}}, "ActorRef(m, r)", "Spawn",
		"Runs its operand in a new actor with an empty mailbox, and gives that actor's address at once.", inActors, 0},
	{Send, "send", Keyword, communicates, []Operand{{"message", "a"}, {"actor", "ActorRef(a)"}}, "Unit", "Send",
		"Puts a message at the end of an actor's mailbox, and goes on at once.", inActors, 0},
	{Receive, "receive", Keyword, communicates | Waits, nil, "m", "Recv",
		"Removes the oldest message from this actor's mailbox, waiting until there is one.", inActors, 0},
	{Self, "self", Keyword, communicates, nil, "ActorRef(m)", "Self", "Gives the address of the actor that runs it.", inActors, 0},
	{Wait, "wait", Keyword, communicates | Waits, []Operand{{"actor", "ActorRef(m, r)"}}, "r", "Wait",
		"Waits until an actor ends, and gives the value that it ended with.", inActors, 0},

	{PrintLine, "print", Function, Computes | Prints, []Operand{{"line", "String"}}, "Unit", "", "Prints one line.", nil, 0},
	{IntToString, "intToString", Function, Computes, []Operand{{"number", "Int"}}, "String", "", "Writes an integer in decimal.", nil, 0},
	{Not, "not", Function, Computes, []Operand{{"condition", "Bool"}}, "Bool", "", "Turns `true` into `false`, and back.", nil, 0},
	{Fail, "fail", Function, Computes | Faults, []Operand{{"reason", "String"}}, "a", "",
		"Faults, which stops this process unless `recover` catches it.", nil, 0},
	{Assert, "assert", Function, Computes | Faults, []Operand{{"condition", "Bool"}}, "Unit", "",
		"Faults with `assertion failed`, unless its condition is true.", nil, 0},
	{Sleep, "sleep", Function, Computes | Sleeps, []Operand{{"milliseconds", "Int"}}, "Unit", "",
		"Lets simulated time pass.", nil, 0},
	{Close, "close", Function, communicates | Faults, []Operand{{"channel", "ChanRef(a)"}}, "Unit", "",
		"Ends giving to a channel. The values that are in it can still be taken.", inChannels, 0},
	{Recover, "recover", Function, Computes | Calls, []Operand{{"function", "Unit -> a"}}, "Ending(a)", "",
		"Calls a function, and catches a fault in it.", inChannels, 0},
	{Watch, "watch", Function, communicates | Waits, []Operand{{"actor", "ActorRef(m, r)"}}, "Ending(r)", "",
		"Waits until an actor returns or faults, and says which it did.", inActors, 0},

	{NewSession, "newSession", Value, communicates | Creates, nil, "S * Dual(S)", "NewSession",
		"Makes the two ends of a session, as in `let (c: S, s) = newSession in …`. Each follows its protocol.", inChannels, 0},

	{Closed, "closed", ArmHead, communicates | Waits, []Operand{{"channel", "ChanRef(a)"}}, "Unit", "",
		"An arm that is ready when a channel is closed and empty.", inChannels, 0},
	{After, "after", ArmHead, Computes | Sleeps, []Operand{{"milliseconds", "Int"}}, "Unit", "",
		"An arm that may be taken once so much time has passed, if no other is ready.", nil, 0},
	{Else, "else", ArmHead, Computes, nil, "Unit", "", "An arm that may be taken at once, if no other is ready.", inChannels, 0},

	infix(Or, "||", precOr, Computes, "Bool", "Bool"),
	infix(And, "&&", precAnd, Computes, "Bool", "Bool"),
	infix(Eq, "==", precCompare, Computes|Faults, "a", "Bool"),
	infix(NotEq, "!=", precCompare, Computes|Faults, "a", "Bool"),
	infix(Less, "<", precCompare, Computes, "Int", "Bool"),
	infix(LessEq, "<=", precCompare, Computes, "Int", "Bool"),
	infix(Greater, ">", precCompare, Computes, "Int", "Bool"),
	infix(GreaterEq, ">=", precCompare, Computes, "Int", "Bool"),
	{Op: Cons, Spelling: "::", Notation: Operator, Operands: []Operand{{"left", "a"}, {"right", "List(a)"}}, Result: "List(a)", precedence: precJoin},
	infix(Append, "++", precJoin, Computes, "List(a)", "List(a)"),
	infix(Concat, "^", precJoin, Computes, "String", "String"),
	infix(Add, "+", precAdd, Computes|Faults, "Int", "Int"),
	infix(Sub, "-", precAdd, Computes|Faults, "Int", "Int"),
	infix(Mul, "*", precMul, Computes|Faults, "Int", "Int"),
	infix(Div, "/", precMul, Computes|Faults, "Int", "Int"),
	infix(Rem, "%", precMul, Computes|Faults, "Int", "Int"),
}

func infix(op Op, spelling string, precedence int, effects Effect, operands, result string) Primitive {
	both := []Operand{{"left", operands}, {"right", operands}}
	return Primitive{op, spelling, Operator, effects, both, result, "", "", nil, precedence}
}
