package paper

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
)

// The paper leaves choose in λact open (§7.3). Here a chooser watches both channels, tries one when either
// reports a value, and starts again if another taker was quicker. A value leaves a buffer only at a
// successful Try, so none is lost or reordered.

var chooseHelpers = pass.NewLibrary(syntax.Actors, `
// What a channel is asked. The last three are for choosing between channels.
type Request(a) =
  | Give(a)
  | Take(ActorRef(Reply(a)))
  | Watch(ActorRef(Side), Side)
  | Forget(ActorRef(Side), Side)
  | Try(ActorRef(Reply(a)))
`+watchedChannelHelpers+`
// Takes from whichever channel has a value.
def chooseBetween(lots, a, b) = tryEach(lots, a, b, awaitEither(lots, a, b))

// Asks a channel for a value, without waiting for one to arrive.
def try(channel) = send Try(self) channel; receive
`+pass.EitherHelpers+RecoverHelpers)

var chooseWaitHelpers = pass.NewLibrary(syntax.Actors, `
// What a channel is asked. The last three are for choosing between channels.
type Request(a) =
  | Give(a)
  | Take(ActorRef(Reply(a), a))
  | Watch(ActorRef(Side), Side)
  | Forget(ActorRef(Side), Side)
  | Try(ActorRef(Reply(a), Reply(a)))
`+watchedChannelHelpers+`
// Takes from whichever channel has a value.
def chooseBetween(lots, a, b) = tryEach(lots, a, b, wait spawn awaitEither(lots, a, b))

// Asks a channel for a value, without waiting for one to arrive.
def try(channel) = wait spawn (send Try(self) channel; receive)
`+pass.EitherHelpers+RecoverHelpers)

const watchedChannelHelpers = `
// What a taker hears: a channel's value, that it has none, or which of two channels to try.
type Reply(a) = Value(a) | Empty | Ready(List(Side))

// A channel: its state is the values that nobody has taken, the actors waiting for one,
// and the watchers to tell when there is one.
def body(vals, pids, watchers) =
  case (receive, vals) {
  | (Give(v), _) -> body(drain(vals ++ [v], pids, watchers))
  | (Take(pid), _) -> body(drain(vals, pids ++ [pid], watchers))
  | (Watch(watcher), _) -> body(drain(vals, pids, watcher :: watchers))
  | (Forget(gone, side), _ :: _) -> body(vals, pids, forget(gone, side, true, watchers))
  | (Forget(gone, side), []) -> body(vals, pids, forget(gone, side, false, watchers))
  | (Try(pid), v :: vs) -> send Value(v) pid; body(vs, pids, watchers)
  | (Try(pid), []) -> send Empty pid; body(vals, pids, watchers)
  }

// Sends the oldest value to the actor that has waited longest, if there are both.
// If values are left, tells the watchers and forgets them.
def drain(vals, pids, watchers) =
  case (vals, pids) {
  | (v :: vs, pid :: rest) -> send Value(v) pid; drain(vs, rest, watchers)
  | (_ :: _, []) -> report(watchers); (vals, [], [])
  | _ -> (vals, pids, watchers)
  }

// The reply to an ordinary take, which is always a value.
def answer() = case receive { Value(v) -> v | _ -> answer() }

// Tries the sides in turn, and starts again if others have taken the values.
def tryEach(lots, a, b, sides) =
  case sides {
  | Ready(Left :: rest) -> case try(a) { Value(v) -> inl v | _ -> tryEach(lots, a, b, Ready(rest)) }
  | Ready(Right :: rest) -> case try(b) { Value(v) -> inr v | _ -> tryEach(lots, a, b, Ready(rest)) }
  | _ -> chooseBetween(lots, a, b)
  }
`

const channelHelpers = `
// A channel: it keeps the values that nobody has taken, and the actors waiting for one.
def body(vals, pids) =
  case receive {
  | inl v -> body(drain(vals ++ [v], pids))
  | inr pid -> body(drain(vals, pids ++ [pid]))
  }

// Sends the oldest value to the actor that has waited longest, if there are both.
def drain(vals, pids) =
  case (vals, pids) {
  | (v :: vs, pid :: rest) -> send v pid; (vs, rest)
  | _ -> (vals, pids)
  }
`

var actorHelpers = pass.NewLibrary(syntax.Actors, `
// What a channel is asked: to store a value (inl), or to send one to an actor (inr).
alias Request(a) = a + ActorRef(a)
`+channelHelpers+RecoverHelpers)

var actorWaitHelpers = pass.NewLibrary(syntax.Actors, `
// What a channel is asked: to store a value (inl), or to send one to an actor (inr).
// That actor ends with the value, for the taker that waits for it.
alias Request(a) = a + ActorRef(a, a)
`+channelHelpers+RecoverHelpers)

const RecoverHelpers = `
// Calls f in an actor of its own, and watches it. That actor ends with (), like every other
// that may call f, so a second one keeps the value.
def attempt(f) =
  let keeper = spawn receive in
  case watch(spawn send f() keeper) {
  | Failed(why) -> Failed(why)
  | _ -> watch(keeper)
  }
`
