package paper

import (
	"fmt"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
)

// referenceHelpers has a library for each report, with references that are not boxed and with those that are.
var referenceHelpers = map[ResultKind]map[bool]func() *pass.Library{
	ValueOnly:      librariesFor("r", ValueHelpers),
	EndingOnly:     librariesFor("Ending(r)", EndingHelpers+PeekHelper),
	endingAndValue: librariesFor("Ending(r) * ChanRef(r)", BothHelpers+PeekHelper),
}

func librariesFor(reported, helpers string) map[bool]func() *pass.Library {
	return map[bool]func() *pass.Library{
		false: pass.NewLibrary(syntax.Channels, fmt.Sprintf(PairHelpers, reported)+helpers),
		true:  pass.NewLibrary(syntax.Channels, fmt.Sprintf(BoxedHelpers, reported)+helpers),
	}
}

const PairHelpers = `
// A reference to an actor: a channel for its mailbox, and one for its result.
alias Actor(c, r) = ChanRef(c) * ChanRef(%s)

// The channels of a new actor.
def newActor() = (newCh, newCh)

// The channel that holds an actor's messages.
def mailbox(messages, _) = messages

// The channel that an actor gives its value to when it ends.
def result(_, value) = value
`

const BoxedHelpers = `
// A reference to an actor: a channel for its mailbox, and one for its result.
// The pair is kept in a third channel, so that it prints as one reference.
alias Actor(c, r) = ChanRef(ChanRef(c) * ChanRef(%s))

// The channels of a new actor.
def newActor() =
  let box = newCh in
  give (newCh, newCh) box;
  box

// Reads a reference's pair of channels, and puts it back.
def open(box) =
  let channels = take box in
  give channels box;
  channels

// The channel that holds an actor's messages.
def mailbox(pid) =
  let (messages, _) = open(pid) in
  messages

// The channel that an actor gives its value to when it ends.
def result(pid) =
  let (_, value) = open(pid) in
  value
`

const ValueHelpers = `
// Waits for an actor to end, and puts its value back for the next to wait.
def await(pid) =
  let done = result(pid) in
  let value = take done in
  give value done;
  value
`

const EndingHelpers = `
// Runs an actor's body, and reports whether it returned or faulted.
def runActor(pid, body) = give recover(body) result(pid)

// Like runActor, for main: it reports (), and keeps its value or its fault.
def runMain(pid, body) =
  case recover(body) {
  | Returned(value) -> give Returned(()) result(pid); value
  | Failed(why) -> give Failed(why) result(pid); fail(why)
  }

// Waits for an actor to return or fault, and says which it did.
def awaitEnding(pid) = peek(result(pid))

// Waits for an actor's value: for ever, if it faults.
def await(pid) =
  case peek(result(pid)) {
  | Returned(value) -> value
  | Failed(_) -> take newCh
  }
`

const BothHelpers = `
// Runs an actor's body, and reports how it ended, with a channel that holds its value if it has one.
def runActor(pid, body) =
  let kept = newCh in
  let ending = recover(fun () -> give body() kept; peek(kept)) in
  give (ending, kept) result(pid)

// Like runActor, for main: it reports (), and keeps its value.
def runMain(pid, body) =
  let kept = newCh in
  runActor(pid, fun () -> give body() kept);
  take kept

// Waits for an actor to return or fault, and says which it did.
def awaitEnding(pid) =
  let (ending, _) = peek(result(pid)) in
  ending

// Waits for an actor's value: for ever, if it faults.
def await(pid) =
  let (_, kept) = peek(result(pid)) in
  peek(kept)
`

const PeekHelper = `
// Takes a channel's one value, and puts it back for the next to look.
def peek(c) =
  let value = take c in
  give value c;
  value
`
