package plain

import (
	"sync"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
)

// The paper leaves synchronous choice open (§8). Here the channels that can meet in a choice share
// a lock, and whoever holds it sees them all at one instant. docs/translations.md has the argument.

// Lingering says which choices must post their offers for a moment, though they could go on.
// Each kind costs states, so a program gets the first that loses no meeting.
type Lingering uint8

const (
	never        Lingering = iota // of any two that can meet, one has nothing else to do
	IfReady                       // nothing fixes who comes first, so none need find an earlier partner
	IfSeveral                     // one that only gives or only takes can rely on its partner to linger
	IfPartnerToo                  // but not if that has an else
)

var lingerHelpers = [...]string{
	never: `
// Whether a choice first lets partners find it. In this program none needs to.
def lingers(_offers, _alone, _meetings) = false
`,
	IfReady: `
// A choice that could go on alone may first let partners find it.
def lingers(_offers, alone, _meetings) = length(alone) > 0
`,
	IfSeveral: `
// A choice that could go on may first let other partners find it, unless it has a single arm.
def lingers(offers, alone, meetings) = length(alone) > 0 || length(offers) > 1 && length(meetings) > 0
`,
	IfPartnerToo: `
// A choice that could go on may first let other partners find it.
def lingers(_offers, alone, meetings) = length(alone ++ meetings) > 0
`,
}

// turnHelpers says how those who wait take turns, in a program without time and in one with it.
var turnHelpers = map[bool]string{
	false: `
// Whether a move serves those who wait for it. Without time any of them could have come first, so it always does.
def handOvers(_offer, _waiters) = [true]

// The meetings that an arm may have. For the same reason, the partner that has waited longest is enough.
def meetingsOf(offer, waiters) =
  case waiters {
  | [] -> []
  | waiter :: rest -> case partners(offer, [waiter]) { [] -> meetingsOf(offer, rest) | found -> found }
  }
`,
	true: `
// Whether a move serves those who wait for it. Time can fix who came first, so they must race for it.
// But once one has lost that race, the move may also serve them in order, so that none starves.
def handOvers(offer, waiters) =
  if length(partners(offer, inStance(PassedOver, waiters))) > 0 then [false, true] else [false]

// The meetings that an arm may have: one with any partner.
def meetingsOf(offer, waiters) = partners(offer, waiters)
`,
}

// A plainKit says which helpers a program gets from plain-channels.
type plainKit struct {
	locksAreActors bool // locks will become actors: see [keeperHelpers]
	timed          bool
	lingering      Lingering
}

var plainLibraries sync.Map // a func() *library for each plainKit

func (k plainKit) library() *pass.Library {
	locks := lockHelpers
	if k.locksAreActors {
		locks = keeperHelpers
	}
	text := cheapChannelHelpers + channelOperations + locks + ledgerHelpers + lingerHelpers[k.lingering] + turnHelpers[k.timed] + pass.LotHelpers
	lib, _ := plainLibraries.LoadOrStore(k, pass.NewLibrary(syntax.Channels, text))
	return lib.(func() *pass.Library)()
}

const lockHelpers = `
// A lock is a channel with one value. To take the value is to hold the lock.
alias Lock = ChanRef(Ledger)

def newLock() = let lock = newCh in give Ledger([], [], 1) lock; lock

def transact(lock, job) = give job(take lock) lock

def forward(from, to) = give (take from) to
`

const cheapChannelHelpers = `
// A channel with some room: a token for each free slot, and the values.
type Bounded(a) = Bounded(ChanRef(Unit), ChanRef(a))

def newBounded(room) =
  if room == 0 then Bounded(newCh, newCh)
  else
    let Bounded(slots, values) = newBounded(room - 1) in
    give () slots;
    Bounded(slots, values)

def giveBounded(v, Bounded(slots, values)) = take slots; give v values

def takeBounded(Bounded(slots, values)) = let v = take values in give () slots; v

// A channel with no room: each value comes with a channel on which its giver waits.
alias Unbuffered(a) = ChanRef(a * ChanRef(Unit))

def giveUnbuffered(v, c) = let taken = newCh in give (v, taken) c; take taken

def takeUnbuffered(c) = let (v, taken) = take c in give () taken; v

// Keeps the parts of a channel in one more, so that it prints as a reference.
def boxed(parts) = let box = newCh in give parts box; box

def unboxed(box) = let parts = take box in give parts box; parts

// A choice with nothing but a time-out.
def pause(ms) = sleep(ms)
`

const channelOperations = `
// A channel that can be closed or chosen. Its values are touched only under its lock.
type Channel(a) = Channel(Port, ChanRef(a))

// What tells a channel from others, its capacity (-1 if it has none), and its lock.
type Port = Port(ChanRef(Unit), Int, Lock)

// An arm of a choice: its number, its channel, and what it does there.
type Offer = Offer(Int, Port, Action)

// The functions move the value, so that offers on channels of all types fit in one list.
type Action = Giving(Unit -> Unit) | Taking(Unit -> Unit) | Closing

// What a process hears on its bell.
type Ring =
  | Done(Int) // this arm was taken
  | Refused // the channel is closed
  | Changed // an arm may be ready, so look again
  | Several(Int, Bool, Int) // pick one of so many moves, or else to linger if that is allowed, with this lot
  | Lingering // the offers are posted, but need not stay
  | TimeUp

// Whether a choice must wait, has waited long enough, or has an else.
type Patience = Patient | Overdue | Hasty

def newChannel(room, lock) =
  if room < 0 then fail("negative capacity") else Channel(Port(newCh, room, lock), newCh)

def newUnbounded(lock) = Channel(Port(newCh, -1, lock), newCh)

def giveTo(v, c) = let _ = select([giving(v, c)]) in ()

def takeFrom(c) = let got = newCh in let _ = select([taking(c, got)]) in take got

// Gives to a channel of (), where it is enough to count.
def signal(v, c) = let _ = select([signalling(v, c)]) in ()

// Takes from a channel of (), where it is enough to count.
def await(c) = let _ = select([awaiting(c)]) in ()

def closeChannel(Channel(Port(id, _, lock), _)) =
  let bell = newCh in
  let job =
    fun Ledger(stocks, waiters, lot) ->
      case stockOf(id, stocks) {
      | (count, false) -> finish(bell, Done(0), false, Ledger(restock(id, count, true, stocks), waiters, lot))
      | _ -> give Refused bell; Ledger(stocks, waiters, lot)
      }
  in
  if ask(lock, job, bell) == Refused then fail("close of a closed channel") else ()

def giving(v, Channel(port, values)) = (port, Giving(fun () -> give v values))

// An arm that takes leaves its value in got.
def taking(Channel(port, values), got) = (port, Taking(fun () -> forward(values, got)))

def signalling((), Channel(port, _): Channel(Unit)) = (port, Giving(fun () -> ()))

def awaiting(Channel(port, _): Channel(Unit)) = (port, Taking(fun () -> ()))

def closing(Channel(port, _)) = (port, Closing)

// Takes one of the arms, and returns its number, from 1.
def select(arms) = arrive(newCh, numbered(1, arms), Patient, true, 0)

// Takes one of the arms and returns its number, or 0 if none is ready.
def selectElse(arms) = arrive(newCh, numbered(1, arms), Hasty, false, 0)

// Takes one of the arms and returns its number, or 0 if none is ready once the time has passed.
def selectAfter(arms, ms) =
  let bell = newCh in
  (if ms > 0 then fork (sleep(ms); give TimeUp bell) else ());
  arrive(bell, numbered(1, arms), if ms > 0 then Patient else Overdue, true, 0)

def numbered(n, arms) =
  case arms { [] -> [] | (port, action) :: rest -> Offer(n, port, action) :: numbered(n + 1, rest) }

// All the channels of a choice have one lock.
def lockOf(offers) = case offers { Offer(_, Port(_, _, lock), _) :: _ -> lock | [] -> newLock() }

// Has a job done on the ledger, and waits for the bell.
def ask(lock, job, bell) = transact(lock, job); take bell

def arrive(bell, offers, patience, canLinger, pick) =
  let job = fun ledger -> look(bell, offers, patience, canLinger, pick, ledger) in
  hear(bell, offers, patience, ask(lockOf(offers), job, bell))

def hear(bell, offers, patience, ring) =
  case ring {
  | Done(n) -> n
  | Refused -> fail("give to a closed channel")
  | Changed -> arrive(bell, offers, patience, true, -1)
  | Several(n, canLinger, lot) ->
      let pick = draw(if canLinger then n + 1 else n, lot) in
      arrive(bell, offers, patience, pick > n, pick)
  | Lingering -> withdraw(bell, offers, patience)
  | TimeUp -> withdraw(bell, offers, Overdue)
  }

// Takes the offers back and looks again. If they are gone, the bell has rung.
def withdraw(bell, offers, patience) =
  let job =
    fun Ledger(stocks, waiters, lot) ->
      let others = without(bell, waiters) in
      if length(others) == length(waiters) then Ledger(stocks, waiters, lot)
      else look(bell, offers, patience, false, 0, Ledger(stocks, others, lot))
  in
  hear(bell, offers, patience, ask(lockOf(offers), job, bell))

// Any number from 1 to n. A race decides.
def anyUpTo(n) =
  if n == 1 then 1
  else
    let coin = newCh in
    fork give true coin;
    give false coin;
    if take coin then n else anyUpTo(n - 1)
` + pass.DrawHelper

const ledgerHelpers = `
// What a lock guards: how many values each channel has and whether it is closed, unless it is
// empty and open; the processes that wait, oldest first, each with its bell and its offers; and the next lot.
type Ledger = Ledger(List(ChanRef(Unit) * Int * Bool), List(ChanRef(Ring) * List(Offer) * Stance), Int)

// Whether a process waits, waits again because another was quicker, or only lingers.
type Stance = Waiting | PassedOver | Brief

// What a choice can do. One that goes on alone may hand over to those who wait.
type Move = Alone(Offer, Bool) | Meet(Offer, ChanRef(Ring), Offer) | GiveUp

// Makes a move that the rules allow, or else posts the offers. pick says which: it is 0 at first, and -1 on waking.
// A partner does not count against giving up, and a choice with an else never posts its offers.
// A partner that only lingers is met at once, since it would be gone after a race.
def look(bell, offers, patience, canLinger, pick, ledger) =
  let Ledger(stocks, waiters, lot) = ledger in
  let alone =
    case (ready(offers, stocks), patience == Patient) {
    | ([], false) -> [GiveUp]
    | (arms, _) -> each(arms, fun offer -> each(handOvers(offer, waiters), fun handsOver -> [Alone(offer, handsOver)]))
    }
  in
  let open = unbuffered(offers, stocks) in
  let meetings = each(open, fun offer -> meetingsOf(offer, waiters)) in
  let (moves, mayLinger) =
    case each(open, fun offer -> meetingsOf(offer, inStance(Brief, waiters))) {
    | [] -> (meetings ++ alone, canLinger && length(open) > 0 && lingers(offers, alone, meetings))
    | urgent -> (urgent, false)
    }
  in
  if pick <= 0 && (mayLinger || length(moves) > 1) then
    (give Several(length(moves), mayLinger, lot) bell; Ledger(stocks, waiters, advance(lot)))
  else if mayLinger then
    (give Lingering bell; Ledger(stocks, waiters ++ [(bell, offers, Brief)], lot))
  else
    case startingAt(pick, moves) {
    | [] -> Ledger(stocks, waiters ++ [(bell, offers, if pick == 0 then Waiting else PassedOver)], lot)
    | GiveUp :: _ -> give Done(0) bell; ledger
    | Alone(offer, handsOver) :: _ -> perform(bell, offer, handsOver, ledger)
    | Meet(Offer(mine, _, action), other, Offer(theirs, _, answer)) :: _ ->
        exchange(action, answer);
        give Done(mine) bell;
        give Done(theirs) other;
        Ledger(stocks, without(other, waiters), lot)
    }

// Takes an arm that is ready.
def perform(bell, Offer(n, Port(id, _, _), action), handsOver, Ledger(stocks, waiters, lot)) =
  let (ring, stocks) =
    case (action, stockOf(id, stocks)) {
    | (Giving(_), _, true) -> (Refused, stocks)
    | (Giving(put), count, false) -> put(); (Done(n), restock(id, count + 1, false, stocks))
    | (Taking(get), count, shut) -> get(); (Done(n), restock(id, count - 1, shut, stocks))
    | (Closing, _) -> (Done(n), stocks)
    }
  in
  finish(bell, ring, handsOver, Ledger(stocks, waiters, lot))

// Ends a move. Those who waited for it hear first, so that a busy process does not keep them out.
def finish(bell, ring, handsOver, ledger) =
  let next = if handsOver then handOver(ledger) else wake(ledger) in
  give ring bell;
  next

// Serves those who have an arm ready, the longest waiting first. One with several must look again, to pick.
def handOver(ledger) =
  let Ledger(stocks, waiters, lot) = ledger in
  case each(waiters, fun waiter -> due(waiter, stocks)) {
  | (bell, [offer]) :: _ -> perform(bell, offer, true, Ledger(stocks, without(bell, waiters), lot))
  | _ -> wake(ledger)
  }

def exchange(one, other) =
  case (one, other) {
  | (Giving(put), Taking(get)) -> put(); get()
  | (Taking(get), Giving(put)) -> put(); get()
  | _ -> ()
  }

// Wakes all who have an arm that is ready. They are handed nothing, so that any of them, or a
// newcomer, can be first.
def wake(Ledger(stocks, waiters, lot)) =
  let stays = fun waiter -> case due(waiter, stocks) { [] -> [waiter] | (bell, _) :: _ -> give Changed bell; [] } in
  Ledger(stocks, each(waiters, stays), lot)

// A waiter's bell and its ready arms, if it has any. One that lingers will look again by itself.
def due((bell, offers, stance), stocks) =
  case (ready(offers, stocks), stance) { ([], _) | (_, Brief) -> [] | (arms, _) -> [(bell, arms)] }

// The arms that need no partner.
def ready(offers, stocks) =
  each(offers, fun offer ->
    let Offer(_, Port(id, room, _), action) = offer in
    let (count, shut) = stockOf(id, stocks) in
    let can =
      case action {
      | Giving(_) -> shut || room < 0 || count < room
      | Taking(_) -> count > 0
      | Closing -> shut && count == 0
      }
    in
    if can then [offer] else [])

// The arms that a partner could take.
def unbuffered(offers, stocks) =
  each(offers, fun offer ->
    case offer {
    | Offer(_, _, Closing) -> []
    | Offer(_, Port(id, room, _), _) -> if room == 0 && stockOf(id, stocks) == (0, false) then [offer] else []
    })

def partners(mine, waiters) =
  each(waiters, fun (bell, offers, _) ->
    each(offers, fun theirs -> if fits(mine, theirs) then [Meet(mine, bell, theirs)] else []))

def fits(Offer(_, port, one), Offer(_, other, answer)) =
  case (one, answer) {
  | (Giving(_), Taking(_)) -> port == other
  | (Taking(_), Giving(_)) -> port == other
  | _ -> false
  }

def without(bell, waiters) = each(waiters, fun (other, rest) -> if other == bell then [] else [(other, rest)])

def inStance(wanted, waiters) =
  each(waiters, fun (bell, offers, stance) -> if stance == wanted then [(bell, offers, stance)] else [])

def stockOf(id, stocks) =
  case stocks { [] -> (0, false) | (other, stock) :: rest -> if other == id then stock else stockOf(id, rest) }

def restock(id, count, shut, stocks) =
  case stocks {
  | [] -> [(id, count, shut)]
  | (other, stock) :: rest ->
      if other != id then (other, stock) :: restock(id, count, shut, rest)
      else if count > 0 || shut then (id, count, shut) :: rest
      else rest
  }

// The items from the nth on, but at least the last.
def startingAt(n, items) =
  case (items, n > 1) { (_ :: next :: rest, true) -> startingAt(n - 1, next :: rest) | _ -> items }

def length(items) = case items { [] -> 0 | _ :: rest -> 1 + length(rest) }

// Joins the lists that f makes of the items.
def each(items, f) = case items { [] -> [] | item :: rest -> f(item) ++ each(rest, f) }
`

// A lock of plain-channels could go through the figure like any channel, but then processes
// queue for it in every order, and a search has many times the states. An actor is a lock
// already: it can keep the ledger, and run the jobs itself.

// keeperHelpers gives λch the types of the helpers that [actors.keeperHelper] defines in λact.
const keeperHelpers = `
// A lock is an actor that keeps a ledger, and runs one job on it at a time.
alias Lock = ChanRef(Job)

type Job = Job(Ledger -> Ledger)

def newLock(): Lock = keep(Ledger([], [], 1)); newCh

def keep(_: Ledger) = let _ = Job in ()

def transact(_: Lock, _: Ledger -> Ledger) = ()

// Moves a channel's first value to another. A new actor hears it, since a lock's mailbox is for jobs.
def forward(_: ChanRef(a), _: ChanRef(a)) = ()
`
