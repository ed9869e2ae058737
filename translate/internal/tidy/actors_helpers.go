package tidy

import (
	"strings"
	"sync"
	"text/template"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/paper"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/plain"
)

// A features says which helpers a tidy program gets, so that it has to show only what it needs.
// The fields are exported for the templates.
type features struct {
	Wait        bool // a thread asks from an actor of its own
	Bounded     bool // a channel may be full or closed
	Chooses     bool // the program has the paper's choose
	Coordinated bool // it has another choice, or one among such channels, or lets time pass

	// The rest matter only to a coordinator.
	Timed     bool
	Meets     bool // a channel may have no room
	Lingering plain.Lingering
	Declared  bool // the configuration has buffers
	Boxed     bool // a channel must be one reference, to be printed or declared
	Tickets   bool // one coordinator keeps channels of several types
}

// Lingers is the test for a choice that must let partners find it, or "". See [lingering].
func (k features) Lingers() string {
	return [...]string{
		plain.IfReady:      "length(alone(offers, stocks)) > 0",
		plain.IfSeveral:    "length(alone(offers, stocks)) > 0 || length(offers) > 1 && length(meetings(offers, stocks, waiters)) > 0",
		plain.IfPartnerToo: "length(alone(offers, stocks)) + length(meetings(offers, stocks, waiters)) > 0",
	}[k.Lingering]
}

var (
	kitTemplate = sync.OnceValue(func() *template.Template {
		return template.Must(template.New("").Parse(
			"{{if .Coordinated}}" + coordinatedOperations + choosingHelpers + coordinatorHelpers +
				"{{else if .Bounded}}" + boundedChannelHelpers +
				"{{else if .Chooses}}" + choosableChannelHelpers +
				"{{else}}" + queueChannelHelpers + "{{end}}" + signalHelper + fifoHelpers + paper.RecoverHelpers + paper.Comparisons))
	})
	kitLibraries sync.Map // a func() *library for each channelKit
)

func (k features) text() string {
	var text strings.Builder
	if err := kitTemplate().Execute(&text, k); err != nil {
		panic(err)
	}
	return text.String()
}

func (k features) library() *pass.Library {
	lib, known := kitLibraries.Load(k)
	if !known {
		lib, _ = kitLibraries.LoadOrStore(k, pass.NewLibrary(syntax.Actors, k.text()))
	}
	return lib.(func() *pass.Library)()
}

const queueChannelHelpers = `
// A channel is an actor, which is asked to keep a value or to send one to a taker.
alias Channel(a) = ActorRef(Request(a))

type Request(a) = Give(a) | Take(ActorRef(a{{if .Wait}}, a{{end}}))

def newChannel() = spawn channelOf([])

// A channel that is taken from only once, so its actor can end.
def newOneShot() = spawn receive { Take(taker) -> receive { Give(v) -> send v taker } }

def giveTo(v, c) = send Give(v) c
{{if .Wait}}
// In λact a new actor must hear the answer, so that one thread can take values of many types.
def takeFrom(c) = wait spawn (send Take(self) c; receive)
{{else}}
def takeFrom(c) = send Take(self) c; receive
{{end}}
def channelOf(values) = channel(queueOf(values), emptyQueue)

// Keeps the values that nobody has taken, or else the takers that wait for one.
def channel(values, takers) =
  case (receive, values, takers) {
  | (Give(v), _, Queue(_, taker :: _, _)) -> send v taker; channel(values, dequeue(takers))
  | (Give(v), _, _) -> channel(enqueue(v, values), takers)
  | (Take(taker), Queue(_, v :: _, _), _) -> send v taker; channel(dequeue(values), takers)
  | (Take(taker), _, _) -> channel(values, enqueue(taker, takers))
  }
`

const choosableChannelHelpers = `
// A channel is an actor. The last three requests are for choosing between two.
alias Channel(a) = ActorRef(Request(a))

type Request(a) = Give(a) | Take(Client(a)) | Watch(ActorRef(Side), Side) | Forget(ActorRef(Side), Side) | Try(Client(a))

type Reply(a) = Took(a) | Empty | Ready(List(Side))

alias Client(a) = ActorRef(Reply(a){{if .Wait}}, Reply(a){{end}})

def newChannel() = spawn channelOf([])

// A channel that is taken from only once, so its actor can end.
def newOneShot() = spawn receive { Take(taker) -> receive { Give(v) -> send Took(v) taker } }

def giveTo(v, c) = send Give(v) c

def takeFrom(c) =
  case {{if .Wait}}wait spawn {{end}}(send Take(self) c; receive) {
  | Took(v) -> v
  | _ -> fail("a take is answered with a value")
  }

def takeEither(lots, c, d) = tryEach(lots, c, d, {{if .Wait}}wait spawn {{end}}awaitEither(lots, c, d))

// Tries the sides in turn, and starts again if others have taken the values.
def tryEach(lots, c, d, sides) =
  case sides {
  | Ready(Left :: rest) -> case tryTake(c) { Took(v) -> inl v | _ -> tryEach(lots, c, d, Ready(rest)) }
  | Ready(Right :: rest) -> case tryTake(d) { Took(v) -> inr v | _ -> tryEach(lots, c, d, Ready(rest)) }
  | _ -> takeEither(lots, c, d)
  }

def tryTake(c) = {{if .Wait}}wait spawn {{end}}(send Try(self) c; receive)

def channelOf(values) = channel(queueOf(values), emptyQueue, [])

// Keeps the values that nobody has taken, or else those who wait to take one or to hear of one.
def channel(values, takers, watchers) =
  case (receive, values, takers) {
  | (Give(v), _, Queue(_, taker :: _, _)) -> send Took(v) taker; channel(values, dequeue(takers), watchers)
  | (Give(v), _, _) -> report(watchers); channel(enqueue(v, values), takers, [])
  | (Take(taker), Queue(_, v :: _, _), _) | (Try(taker), Queue(_, v :: _, _), _) ->
      send Took(v) taker;
      channel(dequeue(values), takers, watchers)
  | (Take(taker), _, _) -> channel(values, enqueue(taker, takers), watchers)
  | (Try(taker), _, _) -> send Empty taker; channel(values, takers, watchers)
  | (Watch(watcher), Queue(_, _ :: _, _), _) -> report([watcher]); channel(values, takers, watchers)
  | (Watch(watcher), _, _) -> channel(values, takers, watcher :: watchers)
  | (Forget(gone, side), _, _) -> channel(values, takers, forget(gone, side, size(values) > 0, watchers))
  }
` + pass.EitherHelpers

const boundedChannelHelpers = `
// A channel is an actor. It answers a request when it has carried it out.
alias Channel(a) = ActorRef(Request(a))

type Request(a) = Give(a, Client(a)) | Take(Client(a)) | Close(Client(a))

type Reply(a) = Took(a) | Done | Refused

alias Client(a) = ActorRef(Reply(a){{if .Wait}}, Reply(a){{end}})

def newChannel() = newBounded(unlimited)

def newBounded(room) =
  if room < 0 then fail("negative capacity") else spawn channelOf([], room, false)

def giveTo(v, c) =
  case {{if .Wait}}wait spawn {{end}}(send Give(v, self) c; receive) {
  | Refused -> fail("give to a closed channel")
  | _ -> ()
  }

def takeFrom(c) =
  case {{if .Wait}}wait spawn {{end}}(send Take(self) c; receive) {
  | Took(v) -> v
  | _ -> fail("a take is answered with a value")
  }

def closeChannel(c) =
  case {{if .Wait}}wait spawn {{end}}(send Close(self) c; receive) {
  | Refused -> fail("close of a closed channel")
  | _ -> ()
  }

def channelOf(values, room, isClosed) = channel(room, isClosed, queueOf(values), emptyQueue, emptyQueue)

// Keeps the values that nobody has taken, and those who wait to give or to take.
def channel(room, isClosed, values, givers, takers) =
  case receive {
  | Give(v, giver) -> serve(room, isClosed, values, enqueue((v, giver), givers), takers)
  | Take(taker) -> serve(room, isClosed, values, givers, enqueue(taker, takers))
  | Close(closer) ->
      send (if isClosed then Refused else Done) closer;
      serve(room, true, values, givers, takers)
  }

// Answers all who need not wait. A value needs no room if a taker is there for it.
def serve(room, isClosed, values, givers, takers) =
  case (values, givers, takers) {
  | (Queue(_, v :: _, _), _, Queue(_, taker :: _, _)) ->
      send Took(v) taker;
      serve(room, isClosed, dequeue(values), givers, dequeue(takers))
  | (_, Queue(_, (_, giver) :: _, _), _) when isClosed ->
      send Refused giver;
      serve(room, isClosed, values, dequeue(givers), takers)
  | (_, Queue(_, (v, giver) :: _, _), _) when size(values) < room || size(takers) > 0 ->
      send Done giver;
      serve(room, isClosed, enqueue(v, values), dequeue(givers), takers)
  | _ -> channel(room, isClosed, values, givers, takers)
  }
`

const signalHelper = `
def signal(c) = giveTo((), c)
`

const fifoHelpers = `
// The capacity of a channel that is never full.
def unlimited = 9223372036854775807

// How many items there are, the oldest in order, and the rest in reverse.
// The first list is empty only if both are.
type Queue(a) = Queue(Int, List(a), List(a))

def emptyQueue = Queue(0, [], [])

def queueOf(items) = Queue(length(items), items, [])

def size(Queue(count, _, _)) = count

// A short queue stays in one list, so that a search sees when two are equal.
def enqueue(item, queue) =
  case queue {
  | Queue(count, front, []) when count < 8 -> Queue(count + 1, front ++ [item], [])
  | Queue(count, front, back) -> Queue(count + 1, front, item :: back)
  }

// Drops the oldest item.
def dequeue(queue) =
  case queue {
  | Queue(count, _ :: next :: front, back) -> Queue(count - 1, next :: front, back)
  | Queue(count, _, back) -> Queue(count - 1, reverseOnto(back, []), [])
  }

def reverseOnto(items, done) =
  case items {
  | [] -> done
  | item :: rest -> reverseOnto(rest, item :: done)
  }

def length(items) = case items { [] -> 0 | _ :: rest -> 1 + length(rest) }

// Joins the lists that f makes of the items.
def flatMap(items, f) = case items { [] -> [] | item :: rest -> f(item) ++ flatMap(rest, f) }

// The first list that f makes of an item, and that is not empty.
def firstFound(items, f) =
  case items {
  | [] -> []
  | item :: rest -> case f(item) { [] -> firstFound(rest, f) | found -> found }
  }

// The item at a place, counted from 1, or the last if there are fewer.
def nth(place, items) =
  case items {
  | [] -> fail("no items")
  | [last] -> last
  | item :: rest -> if place <= 1 then item else nth(place - 1, rest)
  }
`
