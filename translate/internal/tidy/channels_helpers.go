package tidy

import (
	"fmt"
	"strings"
	"sync"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/paper"
	"github.com/metaphor/metaphor/translate/internal/pass"
)

// A mailboxForm is what the actors of one program need.
type mailboxForm struct {
	representation paper.Representation
	resultKind     paper.ResultKind
	queued         bool
}

var mailboxLibraries sync.Map // a func() *library for each mailboxForm

func mailboxLibrary(form mailboxForm) *pass.Library {
	lib, _ := mailboxLibraries.LoadOrStore(form, pass.NewLibrary(syntax.Channels, form.helpers()))
	return lib.(func() *pass.Library)()
}

// helpers returns the text of the library, which builds on the references of the paper's translation.
func (form mailboxForm) helpers() string {
	own, parameters, reference, inbox := "pid", "c, r", "Actor(c, r)", "mailbox(address(me))"
	if form.queued {
		own = "withSaveQueue(pid)"
	}
	references := paper.PairHelpers
	if form.representation == paper.Boxed {
		references = paper.BoxedHelpers
	}
	var text string
	switch {
	case form.representation == paper.Single:
		text, parameters, reference, inbox = spawnChannelHelper, "c", "ChanRef(c)", "address(me)"
	case form.resultKind == paper.ValueOnly:
		text = spawnValueHelpers + fmt.Sprintf(references, "r") + paper.ValueHelpers
	case form.resultKind == paper.EndingOnly:
		text = spawnEndingHelpers + fmt.Sprintf(references, "Ending(r)") + paper.EndingHelpers + paper.PeekHelper
	default:
		text = spawnEndingHelpers + fmt.Sprintf(references, "Ending(r) * ChanRef(r)") + paper.BothHelpers + paper.PeekHelper
	}
	return strings.NewReplacer("$own", own, "$parameters", parameters, "$reference", reference, "$inbox", inbox).Replace(text + forkHelper + queueHelpers)
}

const spawnChannelHelper = `
// Starts an actor: a thread, and a channel for its messages.
def spawnActor(body) =
  let pid = newCh in
  fork (let _ = body($own) in ());
  pid
`

const forkHelper = `
// Starts an actor whose reference is not needed.
def forkActor(body) =
  let _ = spawnActor(body) in
  ()
`

const spawnValueHelpers = `
// Starts an actor: a thread that leaves its value for those who wait.
def spawnActor(body) =
  let pid = newActor() in
  fork give body($own) result(pid);
  pid

// Runs main as an actor. It keeps its value, and those who wait for it get ().
def asMainActor(body) =
  let pid = newActor() in
  let value = body($own) in
  give () result(pid);
  value
`

const spawnEndingHelpers = `
// Starts an actor: a thread that leaves word of how it ended.
def spawnActor(body) =
  let pid = newActor() in
  fork runActor(pid, fun () -> body($own));
  pid

// Runs main as an actor, which others may watch.
def asMainActor(body) =
  let pid = newActor() in
  runMain(pid, fun () -> body($own))
`

// In queueHelpers a receive costs time in proportion to the messages that it looks at. A timer
// has ended before its receive does, so a loop gathers no threads, and a search no states.
const queueHelpers = `
// An actor's own view of its mailbox: its address, and a cell with its save queue.
type Mailbox($parameters) = Mailbox($reference, ChanRef(SaveQueue(c)))

// Messages that have left the channel, and that no receive has accepted: those that the latest receive
// put aside, newest first, and those that it has not looked at. The flag says that it is still looking.
type SaveQueue(c) = SaveQueue(Bool, List(c), List(c))

// Gives an actor an empty save queue.
def withSaveQueue(pid) =
  let queue = newCh(1) in
  give SaveQueue(false, [], []) queue;
  Mailbox(pid, queue)

// Where others send to reach this actor.
def address(Mailbox(pid, _)) = pid

// Takes the oldest message, or after putAside the one that follows. It waits if there is none.
def takeNext(me) =
  case takeSaved(me) {
  | Got(msg) -> msg
  | NoMessage -> take $inbox
  }

// Keeps a message for a later receive.
def putAside(Mailbox(_, queue), msg) =
  let SaveQueue(_, aside, ahead) = take queue in
  give SaveQueue(true, msg :: aside, ahead) queue

// Takes the oldest message that is wanted, and leaves the others in their order.
def takeMatching(me, wanted) =
  let msg = takeNext(me) in
  if wanted(msg) then msg else (putAside(me, msg); takeMatching(me, wanted))

// Takes the oldest message that has this value.
def takeEqual(me, value) =
  let _ = takeMatching(me, fun msg -> msg == value) in
  ()

// The arm for the messages that takeMatching never returns.
def unreachable() = fail("no arm matches")

// Whether there was a message to take.
type Taken(c) = Got(c) | NoMessage

// Takes from the save queue. A new receive starts again from the oldest message.
def takeSaved(Mailbox(_, queue)) =
  let SaveQueue(looking, aside, ahead) = take queue in
  let (aside, ahead) = if looking then (aside, ahead) else ([], putBack(aside, ahead)) in
  case ahead {
  | [] -> give SaveQueue(false, aside, []) queue; NoMessage
  | msg :: rest -> give SaveQueue(false, aside, rest) queue; Got(msg)
  }

// Returns the messages that were put aside to the front of the queue.
def putBack(aside, ahead) =
  case aside {
  | [] -> ahead
  | msg :: older -> putBack(older, msg :: ahead)
  }

// Like takeNext, but gives up after ms.
def takeWithin(me, ms) =
  case takeSaved(me) {
  | Got(msg) -> Got(msg)
  | NoMessage -> choose { take $inbox as msg -> Got(msg) | after ms -> NoMessage }
  }

// Like takeMatching, but gives up after ms. Only if it has to wait does it start a timer.
def takeMatchingWithin(me, ms, wanted) =
  case takeWithin(me, 0) {
  | Got(msg) -> if wanted(msg) then Got(msg) else (putAside(me, msg); takeMatchingWithin(me, ms, wanted))
  | NoMessage -> if ms > 0 then awaitMatching(me, startTimer(ms), wanted) else NoMessage
  }

// Waits for a new message that is wanted. When the timer rings, it looks once more.
def awaitMatching(me, timer, wanted) =
  choose {
  | take timer -> takeMatchingWithin(me, 0, wanted)
  | take $inbox as msg ->
      if wanted(msg) then (stopTimer(timer); Got(msg)) else (keep(me, msg); awaitMatching(me, timer, wanted))
  }

// Adds a new message to a save queue that has been searched to its end.
def keep(Mailbox(_, queue), msg) =
  let SaveQueue(_, aside, _) = take queue in
  give SaveQueue(false, msg :: aside, []) queue

// A thread that rings on its channel after ms, unless it is stopped.
def startTimer(ms) =
  let timer = newCh(0) in
  fork choose { take timer -> () | after ms -> give () timer };
  timer

// Ends a timer, whether or not it has begun to ring.
def stopTimer(timer) = choose { give () timer -> () | take timer -> () }
`
