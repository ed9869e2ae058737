package wording

import "github.com/metaphor/metaphor/syntax"

// Counterparts say what the other calculus has for each primitive.
var Counterparts = map[syntax.Op]string{
	syntax.Give:    "use `send`, which puts a message in an actor's mailbox",
	syntax.Take:    "an actor takes only from its own mailbox, with `receive`",
	syntax.Fork:    "`spawn` starts an actor, and returns a reference to it",
	syntax.NewCh:   "an actor comes with its mailbox: `self` refers to this one, and `spawn` makes another",
	syntax.NewChOf: "an actor comes with its mailbox, which has no limit: `self` refers to this one, and `spawn` makes another",
	syntax.Close:   "a mailbox is never closed; send the actor a message that says to stop",
	syntax.Recover: "run it in an actor of its own, and see how that ends: `watch(spawn f())`",
	syntax.Watch:   "let the thread catch its own fault and pass on how it ended: `fork (give recover(f) c)`, and then `take c`",
	syntax.Choose:  "use a selective `receive { … }`, with a clause for each kind of message",
	syntax.Send:    "use `give`, which puts a value in a channel",
	syntax.Receive: "use `take`, and say from which channel: `take c`",
	syntax.Spawn:   "`fork` starts a thread, and `newCh` makes a channel to reach it by",
	syntax.Self:    "a thread has no address. Make a channel with `newCh`, and pass that",
	syntax.Wait:    "let the thread `give` its result to a channel, and `take` it from there",
}

// FunctionAdvice says what a built-in function is for, to one who has called it wrongly.
var FunctionAdvice = map[syntax.Op]string{
	syntax.Assert:  "it takes just the condition. To give a reason, write `(if … then () else fail(\"why\"))`",
	syntax.Sleep:   "it takes a number of milliseconds, as in `sleep(100)`",
	syntax.Close:   "it takes a channel, which comes from `newCh`",
	syntax.Watch:   "it takes an actor. To watch a computation, start one for it: `watch(spawn f())`",
	syntax.Recover: "it calls a function, and catches the faults of that call alone: `recover(fun () -> …)`",
}
