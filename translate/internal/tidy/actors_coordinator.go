package tidy

import "github.com/metaphor/metaphor/translate/internal/pass"

// coordinatorHelpers is a template over a [channelKit], for the coordinator's side of the protocol. It follows the lock of
// plain-channels, whose argument is in docs/translations.md. But it keeps the values too, and hears data instead of jobs.
const coordinatorHelpers = `
// Whether a channel is closed, and its values.
type Stock(a) = Stock(Bool, Queue(a))

{{$stance := ""}}{{$any := ""}}{{if or .Timed .Lingers}}{{$stance = ", stance"}}{{$any = ", _"}}
// Whether a client waits, waits again because another was quicker, or only lingers.
type Stance = Waiting | PassedOver | Brief

def inStance(wanted, waiters) =
  flatMap(waiters, fun (client, offers, stance) -> if stance == wanted then [(client, offers, stance)] else [])
{{end}}
// Keeps a stock for each channel that is closed or has values, the clients that wait, and the next lot.
def coordinate(stocks, waiters, lot) =
  case receive {
  {{- if .Lingers}}
  | Choose(client, offers, Unpicked) | Choose(client, offers, Woken) when lingers(offers, stocks, waiters) ->
      let count = length(movesOf(offers, stocks, waiters)) in
      let _ = spawn (let n = draw(count + 1, lot) in send Again(if n > count then Linger else Nth(n)) client) in
      coordinate(stocks, waiters, advance(lot))
  | Choose(client, offers, Linger) when lingers(offers, stocks, waiters) ->
      send Lingering client;
      coordinate(stocks, waiters ++ [(client, offers, Brief)], lot)
  {{- end}}
  | Choose(client, offers, pick) -> decide(client, offers, pick, stocks, waiters, lot)
  {{- if or .Timed .Lingers}}
  | Withdraw(client, offers) ->
      let others = without(client, waiters) in
      if length(others) == length(waiters) then coordinate(stocks, waiters, lot)
      else decide(client, offers, Unpicked, stocks, others, lot)
  {{- end}}
  | Close(c, client) ->
      let Stock(isClosed, values) = stockOf(c, stocks) in
      send (if isClosed then Refused else Done(0)) client;
      {{- if .Timed}}
      let stocks = restock(c, Stock(true, values), stocks) in
      coordinate(stocks, wake(stocks, waiters), lot)
      {{- else}}
      handOver(restock(c, Stock(true, values), stocks), waiters, lot)
      {{- end}}
  {{- if .Declared}}
  | Declare(_) -> coordinate(stocks, waiters, lot)
  {{- end}}
  }

type Move(a) =
  | Alone(Int * Offer(a)) // a client takes an arm, and those who waited for that are served
  {{- if .Timed}}
  | Racing(Int * Offer(a)) // the same, but they race for it
  {{- end}}{{if .Meets}}
  | Meet(Reply(a), Client(a), Reply(a)) // it meets a partner, and each of the two gets a reply
  {{- end}}

// Makes one of the moves that a client has, or else lets it wait.
def decide(client, offers, pick, stocks, waiters, lot) =
  case (movesOf(offers, stocks{{if or .Meets .Timed}}, waiters{{end}}), pick) {
  | ([], _) ->
      {{- if $stance}}
      let stance = if pick == Unpicked then Waiting else PassedOver in
      {{- end}}
      coordinate(stocks, waiters ++ [(client, offers{{$stance}})], lot)
  | ([move], _) -> make(client, move, stocks, waiters, lot)
  | (moves, Nth(n)) -> make(client, nth(n, moves), stocks, waiters, lot)
  | (moves, _) ->
      let count = length(moves) in
      let _ = spawn send Again(Nth(draw(count, lot))) client in
      coordinate(stocks, waiters, advance(lot))
  }

def make(client, move, stocks, waiters, lot) =
  case move {
  | Alone(arm) ->
      let (reply, stocks) = perform(arm, stocks) in
      send reply client;
      handOver(stocks, waiters, lot)
  {{- if .Timed}}
  | Racing(arm) ->
      let (reply, stocks) = perform(arm, stocks) in
      let waiters = wake(stocks, waiters) in
      send reply client;
      coordinate(stocks, waiters, lot)
  {{- end}}{{if .Meets}}
  | Meet(mine, partner, theirs) ->
      send mine client;
      send theirs partner;
      coordinate(stocks, without(partner, waiters), lot)
  {{- end}}
  }
{{$ways := "[Alone(arm)]"}}{{if .Timed}}{{$ways = "waysOf(arm, waiters)"}}{{end}}{{if .Lingers}}
// A partner that only lingers is met at once, since it would be gone after a race.
def movesOf(offers, stocks, waiters) =
  case meetings(offers, stocks, inStance(Brief, waiters)) {
  | [] -> meetings(offers, stocks, waiters) ++ flatMap(alone(offers, stocks), fun arm -> {{$ways}})
  | urgent -> urgent
  }
{{else}}
def movesOf(offers, stocks{{if or .Meets .Timed}}, waiters{{end}}) =
  {{if .Meets}}meetings(offers, stocks, waiters) ++ {{end}}flatMap(alone(offers, stocks), fun arm -> {{$ways}})
{{end}}{{if .Timed}}
// Time can fix who came first, so those who wait for a move must race for it.
// But once one has lost that race, they may also be served in order, so that none starves.
def waysOf(arm, waiters) =
  let helped =
    flatMap(inStance(PassedOver, waiters), fun (client, offers, _) ->
      flatMap(offers, fun theirs ->
        case (arm, theirs) {
        | ((_, Giving(_, c)), (_, Taking(d))) | ((_, Taking(c)), (_, Giving(_, d))) when c == d -> [client]
        | _ -> []
        }))
  in
  if helped == [] then [Racing(arm)] else [Racing(arm), Alone(arm)]
{{end}}{{if .Meets}}
// On an open channel with no room, a give and a take are one move.
{{- if not .Timed}}
// The partner that has waited longest is enough, since any could have come first.
{{- end}}
def meetings(offers, stocks, waiters) =
  flatMap(offers, fun mine ->
    {{if .Timed}}flatMap{{else}}firstFound{{end}}(waiters, fun (partner, others{{$any}}) ->
      flatMap(others, fun theirs ->
        case (mine, theirs) {
        | ((i, Giving(v, c)), (j, Taking(d))) when c == d && isMeetingPlace(c, stocks) -> [Meet(Done(i), partner, Took(j, v))]
        | ((i, Taking(c)), (j, Giving(v, d))) when c == d && isMeetingPlace(c, stocks) -> [Meet(Took(i, v), partner, Done(j))]
        | _ -> []
        })))

def isMeetingPlace(c, stocks) =
  case (c, stockOf(c, stocks)) {
  | ({{$port}}(_, 0, _), Stock(false, _)) -> true
  | _ -> false
  }
{{end}}{{if .Lingers}}
// A choice that could go on may first let partners find it, unless it has an else.
def lingers(offers, stocks, waiters) =
  let meetable =
    flatMap(offers, fun offer ->
      case offer {
      | (_, Taking(c)) | (_, Giving(_, c)) when isMeetingPlace(c, stocks) -> [c]
      | _ -> []
      })
  in
  let elses = flatMap(offers, fun offer -> case offer { (arm, Else) -> [arm] | _ -> [] }) in
  let urgent = meetings(offers, stocks, inStance(Brief, waiters)) in
  meetable != [] && elses == [] && length(urgent) == 0 && ({{.Lingers}})
{{end}}
// The arms that need no partner: those that are ready, or else the one that gives up.
def alone(offers, stocks) =
  case ready(offers, stocks) {
  | [] ->
      flatMap(offers, fun offer ->
        case offer {
        | (_, Else) -> [offer]
        {{- if .Timed}}
        | (_, After(ms)) when ms <= 0 -> [offer]
        {{- end}}
        | _ -> []
        })
  | arms -> arms
  }

def ready(offers, stocks) = flatMap(offers, fun (arm, offer) -> if isReady(offer, stocks) then [(arm, offer)] else [])

def isReady(offer, stocks) =
  case offer {
  | Taking(c) -> let Stock(_, values) = stockOf(c, stocks) in size(values) > 0
  | Giving(_, c) ->
      let ({{$port}}(_, room, _), Stock(isClosed, values)) = (c, stockOf(c, stocks)) in
      isClosed || size(values) < room
  | Closing(c) -> let Stock(isClosed, values) = stockOf(c, stocks) in isClosed && size(values) == 0
  | _ -> false
  }

// Takes an arm that needs no partner, and returns the reply and the stocks after it.
def perform((arm, offer), stocks) =
  case offer {
  | Taking(c) ->
      let Stock(isClosed, values) = stockOf(c, stocks) in
      let Queue(_, front, _) = values in
      (Took(arm, nth(1, front)), restock(c, Stock(isClosed, dequeue(values)), stocks))
  | Giving(v, c) ->
      let Stock(isClosed, values) = stockOf(c, stocks) in
      if isClosed then (Refused, stocks) else (Done(arm), restock(c, Stock(false, enqueue(v, values)), stocks))
  | _ -> (Done(arm), stocks)
  }

// Serves those who have an arm ready, the longest waiting first. One with several must ask again, to pick.
def handOver(stocks, waiters, lot) =
  case firstDue(waiters, stocks) {
  | [] -> coordinate(stocks, waiters, lot)
  | (client, [arm]) :: _ -> make(client, Alone(arm), stocks, without(client, waiters), lot)
  | (client, _) :: _ -> send Again(Woken) client; handOver(stocks, without(client, waiters), lot)
  }
{{if .Timed}}
// All who have an arm ready ask again, so that any of them, or a newcomer, can be first. Returns the others.
def wake(stocks, waiters) =
  flatMap(waiters, fun waiter ->
    case firstDue([waiter], stocks) {
    | [] -> [waiter]
    | (client, _) :: _ -> send Again(Woken) client; []
    })
{{end}}
// The first client that has any arms ready, with those.{{if .Lingers}} One that lingers will ask again by itself.{{end}}
def firstDue(waiters, stocks) =
  case waiters {
  | [] -> []
  {{- if .Lingers}}
  | (_, _, Brief) :: rest -> firstDue(rest, stocks)
  {{- end}}
  | (client, offers{{$any}}) :: rest ->
      case ready(offers, stocks) {
      | [] -> firstDue(rest, stocks)
      | arms -> [(client, arms)]
      }
  }

def without(client, waiters) =
  flatMap(waiters, fun (other, rest) -> if other == client then [] else [(other, rest)])

def stockOf(c, stocks) =
  case stocks {
  | [] -> Stock(false, emptyQueue)
  | (other, stock) :: rest -> if other == c then stock else stockOf(c, rest)
  }

def restock(c, stock, stocks) =
  case (stocks, stock) {
  | ((other, kept) :: rest, _) when other != c -> (other, kept) :: restock(c, stock, rest)
  | (_ :: rest, Stock(false, Queue(0, _, _))) -> rest
  | (_ :: rest, _) -> (c, stock) :: rest
  | ([], _) -> [(c, stock)]
  }

// Any number from 1 to n. A race between two actors decides.
def anyUpTo(n) =
  if n == 1 then 1
  else
    let judge = self in
    let _ = spawn send true judge in
    let _ = spawn send false judge in
    let (first, _) = (receive, receive) in
    if first then n else anyUpTo(n - 1)
` + pass.DrawHelper + pass.LotHelpers
