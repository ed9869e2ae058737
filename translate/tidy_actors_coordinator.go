package translate

// coordinatorHelpers is a template over a [channelKit], for the coordinator's side of the protocol. It follows the lock of
// plain-channels, whose argument is in docs/translations.md. But it keeps the values too, and hears data instead of jobs.
const coordinatorHelpers = `
// Whether a channel is closed, and its values.
type Stock(a) = Stock(Bool, Queue(a))

// Keeps a stock for each channel that is closed or has values, and the clients that wait.
def coordinate(stocks, waiters) =
  case receive {
  {{- if .Lingers}}
  | Choose(client, offers, 0) when lingers(offers, stocks, waiters) ->
      send Lingering client;
      coordinate(stocks, waiters ++ [(client, offers)])
  {{- end}}
  | Choose(client, offers, pick) -> decide(client, offers, pick, stocks, waiters)
  {{- if or .Timed .Lingers}}
  | Withdraw(client, offers) ->
      let others = without(client, waiters) in
      if length(others) == length(waiters) then coordinate(stocks, waiters)
      else decide(client, offers, 0, stocks, others)
  {{- end}}
  | Close(c, client) ->
      let Stock(isClosed, values) = stockOf(c, stocks) in
      send (if isClosed then Refused else Done(0)) client;
      wake(restock(c, Stock(true, values), stocks), waiters)
  {{- if .Declared}}
  | Declare(_) -> coordinate(stocks, waiters)
  {{- end}}
  }
{{if .Meets}}
// A client takes an arm by itself, or meets a partner, and each of the two gets a reply.
type Move(a) = Alone(Int * Offer(a)) | Meet(Reply(a), Client(a), Reply(a))

// Makes one of the moves that a client has, or else lets it wait.
def decide(client, offers, pick, stocks, waiters) =
  case meetings(offers, stocks, waiters) ++ flatMap(alone(offers, stocks), fun arm -> [Alone(arm)]) {
  | [] -> coordinate(stocks, waiters ++ [(client, offers)])
  | _ :: _ :: more when pick == 0 ->
      let _ = spawn send Again(anyUpTo(2 + length(more))) client in
      coordinate(stocks, waiters)
  | moves ->
      case nth(pick, moves) {
      | Alone(arm) -> wake(perform(client, arm, stocks), waiters)
      | Meet(mine, partner, theirs) ->
          send mine client;
          send theirs partner;
          coordinate(stocks, without(partner, waiters))
      }
  }

// On an open channel with no room, a give and a take are one move.
def meetings(offers, stocks, waiters) =
  flatMap(offers, fun mine ->
    flatMap(waiters, fun (partner, others) ->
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
{{else}}
// Takes one of the arms that a client can take, or else lets it wait.
def decide(client, offers, pick, stocks, waiters) =
  case alone(offers, stocks) {
  | [] -> coordinate(stocks, waiters ++ [(client, offers)])
  | _ :: _ :: more when pick == 0 ->
      let _ = spawn send Again(anyUpTo(2 + length(more))) client in
      coordinate(stocks, waiters)
  | arms -> wake(perform(client, nth(pick, arms), stocks), waiters)
  }
{{end}}{{if .Lingers}}
// A choice that could go on first lets partners find it, unless it has an else.
def lingers(offers, stocks, {{if eq .Lingering 1}}_{{end}}waiters) =
  let meetable =
    flatMap(offers, fun offer ->
      case offer {
      | (_, Taking(c)) | (_, Giving(_, c)) when isMeetingPlace(c, stocks) -> [c]
      | _ -> []
      })
  in
  let elses = flatMap(offers, fun offer -> case offer { (arm, Else) -> [arm] | _ -> [] }) in
  meetable != [] && elses == [] && ({{.Lingers}})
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

// The last arm usually wins the race. Those for closed channels come last, so a busy loop sees that it is cancelled.
def ready(offers, stocks) =
  case offers {
  | [] -> []
  | (arm, Closing(c)) :: rest when isReady(Closing(c), stocks) -> ready(rest, stocks) ++ [(arm, Closing(c))]
  | (arm, offer) :: rest when isReady(offer, stocks) -> (arm, offer) :: ready(rest, stocks)
  | _ :: rest -> ready(rest, stocks)
  }

def isReady(offer, stocks) =
  case offer {
  | Taking(c) -> let Stock(_, values) = stockOf(c, stocks) in size(values) > 0
  | Giving(_, c) ->
      let ({{$port}}(_, room, _), Stock(isClosed, values)) = (c, stockOf(c, stocks)) in
      isClosed || size(values) < room
  | Closing(c) -> let Stock(isClosed, values) = stockOf(c, stocks) in isClosed && size(values) == 0
  | _ -> false
  }

// Takes an arm that needs no partner, and returns the stocks after it.
def perform(client, (arm, offer), stocks) =
  case offer {
  | Taking(c) ->
      let Stock(isClosed, values) = stockOf(c, stocks) in
      let Queue(_, front, _) = values in
      send Took(arm, nth(1, front)) client;
      restock(c, Stock(isClosed, dequeue(values)), stocks)
  | Giving(v, c) ->
      let Stock(isClosed, values) = stockOf(c, stocks) in
      send (if isClosed then Refused else Done(arm)) client;
      if isClosed then stocks else restock(c, Stock(false, enqueue(v, values)), stocks)
  | _ -> send Done(arm) client; stocks
  }
{{if .Timed}}
// All who have an arm ready ask again, so that any of them, or a newcomer, can be first.
def wake(stocks, waiters) =
  let stays =
    fun (client, offers) ->
      case ready(offers, stocks) {
      | [] -> [(client, offers)]
      | _ -> send Again(0) client; []
      }
  in
  coordinate(stocks, flatMap(waiters, stays))
{{else}}
// Serves those who have an arm ready, the longest waiting first.
def wake(stocks, waiters) =
  case firstReady(waiters, stocks) {
  | [] -> coordinate(stocks, waiters)
  | (client, arm) :: _ -> wake(perform(client, arm, stocks), without(client, waiters))
  }

def firstReady(waiters, stocks) =
  case waiters {
  | [] -> []
  | (client, offers) :: rest ->
      case ready(offers, stocks) {
      | [] -> firstReady(rest, stocks)
      | arm :: _ -> [(client, arm)]
      }
  }
{{end}}
def without(client, waiters) =
  flatMap(waiters, fun (other, offers) -> if other == client then [] else [(other, offers)])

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
`
