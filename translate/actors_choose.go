package translate

import "github.com/metaphor/metaphor/syntax"

// The paper leaves choose in λact open (§7.3). Here a chooser watches both channels, tries the
// first that reports a value, and starts again if another taker was quicker. A value leaves a
// buffer only at a successful Try, so none is lost or reordered.

var chooseHelpers = newLibrary(syntax.Actors, `
// What a channel is asked. The last two are for choosing between channels.
type Request(a) =
  | Give(a)
  | Take(ActorRef(Reply(a)))
  | Watch(ActorRef(Side), Side)
  | Try(ActorRef(Reply(a)))

// What a thread hears: a channel's value, that it has none, or which of two has one.
type Reply(a) = Value(a) | Empty | Ready(Side)
`+watchedChannelHelpers+`
// Takes from whichever channel has a value. A latch passes on the first report and ends.
// One channel is watched from another actor, so that neither is always asked first.
def chooseBetween(a, b) =
  let selfPid = self in
  let latch = spawn send Ready(receive) selfPid in
  let _ = spawn send Watch(latch, Left) a in
  send Watch(latch, Right) b;
  case receive {
  | Ready(Left) ->
      send Try(selfPid) a;
      case receive { Value(v) -> inl v | _ -> chooseBetween(a, b) }
  | _ ->
      send Try(selfPid) b;
      case receive { Value(v) -> inr v | _ -> chooseBetween(a, b) }
  }
`+recoverHelpers)

var chooseWaitHelpers = newLibrary(syntax.Actors, `
// What a channel is asked. The last two are for choosing between channels.
type Request(a) =
  | Give(a)
  | Take(ActorRef(Reply(a), a))
  | Watch(ActorRef(Side, Side), Side)
  | Try(ActorRef(Reply(a), Reply(a)))

// What a channel answers: a value, or that it has none.
type Reply(a) = Value(a) | Empty
`+watchedChannelHelpers+`
// Takes from whichever channel has a value. A latch ends with the first report.
// One channel is watched from another actor, so that neither is always asked first.
def chooseBetween(a, b) =
  let latch = spawn receive in
  let _ = spawn send Watch(latch, Left) a in
  send Watch(latch, Right) b;
  case wait latch {
  | Left -> case try(a) { Value(v) -> inl v | Empty -> chooseBetween(a, b) }
  | Right -> case try(b) { Value(v) -> inr v | Empty -> chooseBetween(a, b) }
  }

// Asks a channel for a value, without waiting for one to arrive.
def try(channel) = wait spawn (send Try(self) channel; receive)
`+recoverHelpers)

const watchedChannelHelpers = `
// Which of the two channels in a choice.
type Side = Left | Right

// A channel: its state is the values that nobody has taken, the actors waiting for one,
// and the latches to tell when there is one.
def body(vals, pids, watchers) =
  case (receive, vals) {
  | (Give(v), _) -> body(drain(vals ++ [v], pids, watchers))
  | (Take(pid), _) -> body(drain(vals, pids ++ [pid], watchers))
  | (Watch(watcher), _) -> body(drain(vals, pids, watcher :: watchers))
  | (Try(pid), v :: vs) -> send Value(v) pid; body(vs, pids, watchers)
  | (Try(pid), []) -> send Empty pid; body(vals, pids, watchers)
  }

// Sends the oldest value to the actor that has waited longest, if there are both.
// If values are left, tells each watcher its side and forgets it.
def drain(vals, pids, watchers) =
  case (vals, pids, watchers) {
  | (v :: vs, pid :: rest, _) -> send Value(v) pid; drain(vs, rest, watchers)
  | (_ :: _, [], (latch, side) :: rest) -> send side latch; drain(vals, [], rest)
  | _ -> (vals, pids, watchers)
  }

// The reply to an ordinary take, which is always a value.
def answer() = case receive { Value(v) -> v | _ -> answer() }
`
