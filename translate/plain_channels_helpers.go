package translate

import "github.com/metaphor/metaphor/syntax"

// The paper leaves synchronous choice open (§8). Here the channels that can meet in a choice share
// a lock, and whoever holds it sees them all at one instant. docs/translations.md has the argument.

var untimedChannelHelpers = newLibrary(syntax.Channels, cheapChannelHelpers+lockedChannelHelpers+`
// A process that could go on alone may first let a partner find it.
def mayLinger(alone, _meetings) = case alone { [] -> false | _ -> true }
`)

var timedChannelHelpers = newLibrary(syntax.Channels, cheapChannelHelpers+lockedChannelHelpers+`
// A process that could go on may first let a partner find it, even if an earlier one is waiting.
def mayLinger(alone, meetings) = case alone ++ meetings { [] -> false | _ -> true }
`)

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

const lockedChannelHelpers = `
// A channel that can be closed or chosen. Only the holder of its lock touches its values.
type Channel(a) = Channel(Port, ChanRef(a))

// What tells a channel from others, its capacity (-1 if it has none), and its lock.
type Port = Port(ChanRef(Unit), Int, ChanRef(Ledger))

// What a lock guards: how many values each channel has and whether it is closed, unless it is
// empty and open; and the processes that wait, each with its bell and its offers.
type Ledger = Ledger(List(ChanRef(Unit) * Int * Bool), List(ChanRef(Ring) * List(Offer)))

// An arm of a choice: its number, its channel, and what it does there.
type Offer = Offer(Int, Port, Action)

// The functions move the value, so that offers on channels of all types fit in one list.
type Action = Giving(Unit -> Unit) | Taking(Unit -> Unit) | Closing

// What a waiting process hears: that a partner took one of its arms, that one may be ready, or that time is up.
type Ring = Met(Int) | Changed | TimeUp

// Whether a choice must wait, has waited long enough, or has an else.
type Patience = Patient | Overdue | Hasty

// What a process can do with the lock in its hands.
type Move = Alone(Offer) | Meet(Offer, ChanRef(Ring), Offer) | GiveUp | Linger

// A lock is a channel with one value. To take the value is to hold the lock.
def newLock() = let lock = newCh in give Ledger([], []) lock; lock

def newChannel(room, lock) =
  if room < 0 then fail("negative capacity") else Channel(Port(newCh, room, lock), newCh)

def newUnbounded(lock) = Channel(Port(newCh, -1, lock), newCh)

def giveTo(v, c) = let _ = select([giving(v, c)]) in ()

def takeFrom(c) = let got = newCh in let _ = select([taking(c, got)]) in take got

// The same for a channel of (), where it is enough to count.
def signal(v, c) = let _ = select([signalling(v, c)]) in ()

def await(c) = let _ = select([awaiting(c)]) in ()

def closeChannel(Channel(Port(id, _, lock), _)) =
  let Ledger(stocks, waiters) = take lock in
  case stockOf(id, stocks) {
  | (count, false) -> release(lock, restock(id, count, true, stocks), waiters)
  | _ -> give Ledger(stocks, waiters) lock; fail("close of a closed channel")
  }

// The arms of a choice. One that takes leaves its value in got.
def giving(v, Channel(port, values)) = (port, Giving(fun () -> give v values))

def taking(Channel(port, values), got) = (port, Taking(fun () -> give (take values) got))

def signalling((), Channel(port, _): Channel(Unit)) = (port, Giving(fun () -> ()))

def awaiting(Channel(port, _): Channel(Unit)) = (port, Taking(fun () -> ()))

def closing(Channel(port, _)) = (port, Closing)

// Takes one of the arms, and returns its number, from 1.
def select(arms) = arrive(newCh, numbered(1, arms), Patient)

// The same, or 0 if none is ready.
def selectElse(arms) = arrive(newCh, numbered(1, arms), Hasty)

// The same, or 0 if none is ready once the time has passed.
def selectAfter(arms, ms) =
  let bell = newCh in
  if ms <= 0 then arrive(bell, numbered(1, arms), Overdue)
  else
    fork (sleep(ms); give TimeUp bell);
    arrive(bell, numbered(1, arms), Patient)

def numbered(n, arms) =
  case arms { [] -> [] | (port, action) :: rest -> Offer(n, port, action) :: numbered(n + 1, rest) }

// All the channels of a choice have one lock.
def lockOf(offers) = case offers { Offer(_, Port(_, _, lock), _) :: _ -> lock | [] -> newCh }

def arrive(bell, offers, patience) = look(bell, offers, patience, patience != Hasty, take lockOf(offers))

// With the lock held, makes any move that the rules allow, or else posts the offers and waits.
// A partner does not count against giving up, and a choice with an else never posts its offers.
def look(bell, offers, patience, canLinger, Ledger(stocks, waiters)) =
  let lock = lockOf(offers) in
  let alone =
    case (ready(offers, stocks), patience == Patient) { ([], false) -> [GiveUp] | (moves, _) -> moves }
  in
  let open = unbuffered(offers, stocks) in
  let meetings = each(open, fun offer -> partners(offer, waiters)) in
  let linger =
    case (open, canLinger && mayLinger(alone, meetings)) { (_ :: _, true) -> [Linger] | _ -> [] }
  in
  let posted = Ledger(stocks, (bell, offers) :: waiters) in
  case anyOf(meetings ++ alone ++ linger) {
  | [] -> give posted lock; listen(bell, offers, patience)
  | Linger :: _ -> give posted lock; withdraw(bell, offers, patience)
  | GiveUp :: _ -> give Ledger(stocks, waiters) lock; 0
  | Alone(offer) :: _ -> perform(offer, stocks, waiters)
  | Meet(Offer(mine, _, action), other, Offer(theirs, _, answer)) :: _ ->
      exchange(action, answer);
      give Met(theirs) other;
      give Ledger(stocks, without(other, waiters)) lock;
      mine
  }

// Whoever rings Met or Changed has removed the offers.
def listen(bell, offers, patience) =
  case take bell {
  | Met(n) -> n
  | Changed -> arrive(bell, offers, patience)
  | TimeUp -> withdraw(bell, offers, Overdue)
  }

// Takes the offers back and looks again. If they are gone, the bell has rung.
def withdraw(bell, offers, patience) =
  let lock = lockOf(offers) in
  let Ledger(stocks, waiters) = take lock in
  case each(waiters, fun (other, _) -> if other == bell then [()] else []) {
  | [] -> give Ledger(stocks, waiters) lock; listen(bell, offers, patience)
  | _ -> look(bell, offers, patience, false, Ledger(stocks, without(bell, waiters)))
  }

// Takes an arm that is ready, and lets go of the lock.
def perform(Offer(n, Port(id, _, lock), action), stocks, waiters) =
  case (action, stockOf(id, stocks)) {
  | (Giving(_), _, true) -> give Ledger(stocks, waiters) lock; fail("give to a closed channel")
  | (Giving(put), count, false) -> put(); release(lock, restock(id, count + 1, false, stocks), waiters); n
  | (Taking(get), count, shut) -> get(); release(lock, restock(id, count - 1, shut, stocks), waiters); n
  | (Closing, _) -> give Ledger(stocks, waiters) lock; n
  }

def exchange(one, other) =
  case (one, other) {
  | (Giving(put), Taking(get)) -> put(); get()
  | (Taking(get), Giving(put)) -> put(); get()
  | _ -> ()
  }

// Wakes all who have an arm that is ready, and lets go of the lock. They are handed nothing,
// so that any of them, or a newcomer, can be first.
def release(lock, stocks, waiters) =
  let stays =
    fun (bell, offers) -> case ready(offers, stocks) { [] -> [(bell, offers)] | _ -> give Changed bell; [] }
  in
  give Ledger(stocks, each(waiters, stays)) lock

// The arms that need no partner.
def ready(offers, stocks) =
  each(offers, fun Offer(n, Port(id, room, lock), action) ->
    let (count, shut) = stockOf(id, stocks) in
    let can =
      case action {
      | Giving(_) -> shut || room < 0 || count < room
      | Taking(_) -> count > 0
      | Closing -> shut && count == 0
      }
    in
    if can then [Alone(Offer(n, Port(id, room, lock), action))] else [])

// The arms that a partner could take.
def unbuffered(offers, stocks) =
  each(offers, fun offer ->
    case offer {
    | Offer(_, _, Closing) -> []
    | Offer(_, Port(id, room, _), _) -> if room == 0 && stockOf(id, stocks) == (0, false) then [offer] else []
    })

def partners(mine, waiters) =
  each(waiters, fun (bell, offers) ->
    each(offers, fun theirs -> if fits(mine, theirs) then [Meet(mine, bell, theirs)] else []))

def fits(Offer(_, port, one), Offer(_, other, answer)) =
  case (one, answer) {
  | (Giving(_), Taking(_)) -> port == other
  | (Taking(_), Giving(_)) -> port == other
  | _ -> false
  }

def without(bell, waiters) = each(waiters, fun (other, offers) -> if other == bell then [] else [(other, offers)])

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

// Drops any number of moves from the front, but never the last. A race decides.
def anyOf(moves) =
  case moves {
  | _ :: next :: rest ->
      let coin = newCh in
      fork give true coin;
      give false coin;
      if take coin then moves else anyOf(next :: rest)
  | _ -> moves
  }

// Joins the lists that f makes of the items.
def each(items, f) = case items { [] -> [] | item :: rest -> f(item) ++ each(rest, f) }
`
