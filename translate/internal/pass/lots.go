package pass

// A translated choice picks by a race, so that every arm is possible. But a scheduler may decide a race the same
// way each time, so its result is shifted by a lot: the next number of a sequence that the program keeps.
// The sequence is short, since a search of a loop visits each of its numbers. Its length, 83, is a prime,
// so that it does not fall into step with a loop that has several choices.

const LotHelpers = `
// The lots are a sequence of numbers with no simple pattern.
def advance(lot) = lot * 19 % 167
`

// FirstLot starts the sequence.
const FirstLot = 1

// DrawHelper needs an anyUpTo, which holds the race.
const DrawHelper = `
// Any number from 1 to n. The lot sees to it that a race which always goes one way starves none.
def draw(n, lot) = 1 + (anyUpTo(n) + lot) % n
`

// EitherHelpers is the part of the protocol for the paper's choose that all translations to actors share.
// It needs the requests Watch and Forget, and the reply Ready.
const EitherHelpers = `
// Which of the two channels in a choice.
type Side = Left | Right

def opposite(side) = case side { Left -> Right | Right -> Left }

// Waits until one of two channels has a value, and says which to try, in order.
def awaitEither(lots, a, b) =
  let chooser = self in
  let _ = spawn advise(chooser, lots, a, b) in
  receive

// Runs in an actor of its own, so that a second report reaches nobody.
// If the slower side has a value too, it is tried first about half the time, so that it does not starve.
def advise(chooser, lots, a, b) =
  send Watch(self, Left) a;
  send Watch(self, Right) b;
  let side = receive in
  case side { Left -> send Forget(self, Right) b | Right -> send Forget(self, Left) a };
  if receive == side then send Ready([side]) chooser
  else let _ = spawn send Ready(if toss(lots) then [opposite(side), side] else [side]) chooser in ()

// True or false, by a race. The lot varies it even if the race always goes one way.
def toss(lots) =
  let judge = self in
  send judge lots;
  let lot = receive in
  let _ = spawn send Left judge in
  let _ = spawn send Right judge in
  let (winner, _) = (receive, receive) in
  winner == lot

// Tells each watcher its side. The reports race, so a channel on both sides of a choice can be taken as either.
def report(watchers) =
  case watchers {
  | [] -> ()
  | (watcher, side) :: rest -> let _ = spawn send side watcher in report(rest)
  }

// Drops a watcher, and answers it with the channel's side if that has a value, or else with the other.
def forget(gone, side, hasValue, watchers) =
  case watchers {
  | [] -> send (if hasValue then side else opposite(side)) gone; []
  | (watcher, other) :: rest ->
      let others = forget(gone, side, hasValue, rest) in
      if watcher == gone then others else (watcher, other) :: others
  }

// One actor serves all the choices of a program. It answers each address with a side.
def newLots() = spawn serveLots(1)

def serveLots(lot) =
  send (if lot % 2 == 0 then Left else Right) receive;
  serveLots(advance(lot))
` + LotHelpers
