package paper

import (
	"fmt"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
)

var (
	saveQueueHelpers = pass.NewLibrary(syntax.Actors, fmt.Sprintf(saveQueueText, "c", "receive"))
	timerHelpers     = pass.NewLibrary(syntax.Actors, fmt.Sprintf(saveQueueText, "Mail(c)", "nextMessage()")+timerText)
)

// saveQueueText leaves open what a mailbox for messages of type c holds, and how to get the next of them.
const saveQueueText = `
// A function that takes the save queue, and returns it with its result.
alias Queued(a, c, r, b) = a -{%[1]s, r}-> List(c) -{%[1]s, r}-> b * List(c)

// Whether a message matches a clause of a selective receive. A match says which clause,
// with inl and inr if there are several, and holds the variables that its body needs.
type Verdict(a) = Match(a) | NoMatch

// Removes the oldest matching message from the save queue, or else waits for one.
def find(test, mb) =
  case mb {
  | [] -> loop(test)
  | x :: rest ->
      case test(x) {
      | Match(found) -> (found, rest)
      | NoMatch ->
          let (found, saved) = find(test, rest) in
          (found, x :: saved)
      }
  }

// Receives until a message matches, and saves those that do not.
def loop(test) =
  let x = %[2]s in
  case test(x) {
  | Match(found) -> (found, [])
  | NoMatch ->
      let (found, saved) = loop(test) in
      (found, x :: saved)
  }

// Tries several tests in turn: when a guard fails, a later clause may still match.
def firstOf(tests)(x) =
  case tests {
  | [] -> NoMatch
  | test :: rest -> case test(x) { NoMatch -> firstOf(rest)(x) | found -> found }
  }

// A plain receive: saved messages are older than those in the mailbox.
def next(mb) = case mb { [] -> (%[2]s, []) | x :: rest -> (x, rest) }

// The verdict on the subject of a case, which some arm always matches.
def matched(verdict) = case verdict { Match(found) -> found | NoMatch -> matched(verdict) }
`

// In timerText each wait gets exactly one marker, and removes it before it goes on. So no marker is
// ever late, and a timer that is left asleep can reach nobody: a loop gathers no states from either.
const timerText = `
// What a mailbox holds: a message, or the marker that ends a wait with a time-out.
type Mail(a) = Message(a) | TimeUp

// Receives outside a wait with a time-out, where there is no marker.
def nextMessage() = case receive { Message(x) -> x | TimeUp -> nextMessage() }

// Like find, but gives NoMatch if no message matches within ms.
def findWithin(test, ms, mb) =
  case mb {
  | [] -> loopUntil(test, setAlarm(ms))
  | x :: rest ->
      case test(x) {
      | NoMatch ->
          let (verdict, saved) = findWithin(test, ms, rest) in
          (verdict, x :: saved)
      | verdict -> (verdict, rest)
      }
  }

// Has one marker sent to this actor: after ms, or as soon as the function that it returns is called.
def setAlarm(ms) =
  let selfPid = self in
  if ms <= 0 then
    (send TimeUp selfPid; fun () -> ())
  else
    let alarm = spawn (let () = receive in send TimeUp selfPid) in
    let _ = spawn (sleep(ms); send () alarm) in
    fun () -> send () alarm

// Like loop, up to the marker. A match rings the alarm early, so that its marker is not left behind.
def loopUntil(test, ring) =
  case receive {
  | TimeUp -> (NoMatch, [])
  | Message(x) ->
      case test(x) {
      | NoMatch ->
          let (verdict, saved) = loopUntil(test, ring) in
          (verdict, x :: saved)
      | verdict -> ring(); (verdict, untilMarker())
      }
  }

// Removes the marker, and returns the messages before it.
def untilMarker() = case receive { TimeUp -> [] | Message(x) -> x :: untilMarker() }
`
