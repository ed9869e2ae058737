package tidy

// These templates over a [channelKit] are for the threads of a program that has a coordinator.

// coordinatedOperations is what a program's own code calls. $port is the type by which a coordinator
// knows a channel, and $parts the type that is in the box, if any.
const coordinatedOperations = `
{{$port := "Channel"}}{{$parts := "Channel"}}{{$open := ""}}{{$c := "c"}}
{{if .Boxed}}{{$parts = "Port"}}{{$port = "Port"}}{{$c = "unboxed(c)"}}{{end}}
{{if .Tickets}}{{$port = "Port"}}{{if .Boxed}}{{$parts = "Parts"}}{{end}}
{{$open = printf "let %s(port, pipe) = %s in" $parts $c}}{{$c = "port"}}{{end}}
{{if .Boxed}}
// A channel is one reference, to an actor that {{if .Wait}}ends with{{else}}tells{{end}} its parts.
alias Channel(a) = ActorRef({{if .Wait}}Unit, {{$parts}}(a){{else}}Client(a){{end}})
{{end}}{{if .Tickets}}
// A coordinator keeps channels of many types, so it is given tickets in place of their values.
// The channel's pipe turns a ticket back into its value.
type {{$parts}}(a) = {{$parts}}(Port(Ticket), ActorRef(Pipe(a)))
{{end}}
// A channel's identity, its capacity, and the actor that keeps its values: its coordinator.
// Channels that are in one choice share a coordinator, which sees them all at one instant.
type {{$port}}(a) = {{$port}}(ActorRef(Unit), Int, ActorRef(Request(a)))

def newChannel() = newShared(newCoordinator())

def newBounded(room) = newSharedBounded(room, newCoordinator())

def newShared(coordinator) = newSharedBounded(unlimited, coordinator)

def newSharedBounded(room, coordinator) =
  if room < 0 then fail("negative capacity")
  else {{if .Boxed}}spawn {{if not .Wait}}box{{end}}({{end}}
    {{- if .Tickets}}{{$parts}}({{end}}{{$port}}(spawn (), room, coordinator){{if .Tickets}}, spawn runPipe()){{end}}
    {{- if .Boxed}}){{end}}

def newCoordinator() = spawn coordinate([], [], 1)

def giveTo(v, c) = select [onGive(v, c, fun () -> ())]

def takeFrom(c) = select [onTake(c, fun v -> v)]

def takeEither(c, d) = select [onTake(c, fun v -> inl v), onTake(d, fun v -> inr v)]

def closeChannel(c) =
  {{if and .Boxed (not .Tickets)}}let port = {{$c}} in{{else if .Tickets}}let {{$parts}}(port, _) = {{if .Boxed}}unboxed(c){{else}}c{{end}} in{{end}}
  {{- $closing := "c"}}{{if or .Boxed .Tickets}}{{$closing = "port"}}{{end}}
  let {{$port}}(_, _, coordinator) = {{$closing}} in
  case {{if .Wait}}wait spawn {{end}}(send Close({{$closing}}, self) coordinator; receive) {
  | Refused -> fail("close of a closed channel")
  | _ -> ()
  }

// Waits until one of the arms can be taken, and goes on with it.
// An arm is an offer for the coordinator, and what to do with the reply.
def select(arms) =
  let reply = {{if .Wait}}wait spawn {{end}}ask(offersOf(1, arms)) in
  case reply {
  | Took(arm, _) | Done(arm) -> let (_, next) = nth(arm, arms) in next(reply)
  | _ -> fail("give to a closed channel")
  }

def onTake(c, next) =
  {{$open}} (Taking({{$c}}), fun reply -> next({{if .Tickets}}redeem(valueOf(reply), pipe){{else}}valueOf(reply){{end}}))

def onGive(v, c, next) =
  {{$open}} (Giving({{if .Tickets}}Ticket(fun () -> send Hand(v) pipe){{else}}v{{end}}, {{$c}}), fun _ -> next())

def onClosed(c, next) =
  {{if .Tickets}}let {{$parts}}(port, _) = {{if .Boxed}}unboxed(c){{else}}c{{end}} in{{end}} (Closing({{$c}}), fun _ -> next())

def otherwise(next) = (Else, fun _ -> next())
{{if .Timed}}
def onTimeout(ms, next) = (After(ms), fun _ -> next())
{{end}}{{if .Declared}}
// The actor for a buffer of the configuration. It hands the values to the coordinator.
def declared(number, values, room, isClosed, coordinator) =
  let port = {{$port}}(spawn (), room, coordinator) in
  {{- if .Tickets}}
  let pipe = spawn runPipe() in
  let values = flatMap(values, fun v -> [Ticket(fun () -> send Hand(v) pipe)]) in
  {{- end}}
  send Declare(number, port, Stock(isClosed, queueOf(values))) coordinator;
  {{if .Tickets}}{{$parts}}(port, pipe){{else if .Wait}}port{{else}}box(port){{end}}

// A coordinator that starts when it has heard from so many buffers.
def gather(count, stocks) =
  if count == 0 then coordinate(stocks, [], 1)
  else receive { Declare(number, c, stock) when number == count -> gather(count - 1, restock(c, stock, stocks)) }
{{end}}{{if and .Boxed .Wait}}
def unboxed(c) = wait c
{{else if .Boxed}}
def box(port) = send Unboxed(port) receive; box(port)

def unboxed(c) =
  case (send self c; receive) {
  | Unboxed(port) -> port
  | _ -> fail("a box answers with its port")
  }
{{end}}{{if .Tickets}}
// Running a ticket hands its value to the pipe.
type Ticket = Ticket(Unit -{Unit}-> Unit)

type Pipe(a) = Redeem(Ticket, ActorRef(a, a)) | Hand(a)

def redeem(ticket, pipe) = wait spawn (send Redeem(ticket, self) pipe; receive)

def runPipe() =
  receive {
  | Redeem(Ticket(hand), taker) ->
      let _ = spawn hand() in
      receive { Hand(v) -> send v taker; runPipe() }
  }
{{end}}`

// choosingHelpers is the thread's side of the protocol.
const choosingHelpers = `
type Offer(a) =
  | Taking({{$port}}(a)) | Giving(a, {{$port}}(a)) | Closing({{$port}}(a)) | Else{{if .Timed}} | After(Int){{end}}

// Each offer has the number of its arm.
alias Offers(a) = List(Int * Offer(a))

// Which of several moves a client makes. It has not picked yet when it first asks, or has been woken.
type Pick = Unpicked | Woken | Nth(Int){{if .Lingers}} | Linger{{end}}

type Request(a) =
  | Choose(Client(a), Offers(a), Pick)
  {{- if or .Timed .Lingers}}
  | Withdraw(Client(a), Offers(a)) // if the client still waits, look again
  {{- end}}
  | Close({{$port}}(a), Client(a))
  {{- if .Declared}}
  | Declare(Int, {{$port}}(a), Stock(a))
  {{- end}}

type Reply(a) =
  | Took(Int, a) // this arm took this value
  | Done(Int) // this arm was taken
  | Refused // the channel is closed
  | Again(Pick) // ask again, with this pick
  {{- if .Lingers}}
  | Lingering // the offers are posted, but need not stay
  {{- end}}{{if .Timed}}
  | TimeUp
  {{- end}}{{if and .Boxed (not .Wait)}}
  | Unboxed(Port(a))
  {{- end}}

alias Client(a) = ActorRef(Reply(a){{if .Wait}}, Reply(a){{end}})

def offersOf(arm, arms) =
  case arms {
  | [] -> []
  | (offer, _) :: rest -> (arm, offer) :: offersOf(arm + 1, rest)
  }

def valueOf(reply) =
  case reply {
  | Took(_, v) -> v
  | _ -> fail("a take is answered with a value")
  }

def coordinatorOf(offers) =
  case offers {
  | (_, Taking(c)) :: _ | (_, Giving(_, c)) :: _ | (_, Closing(c)) :: _ ->
      let {{$port}}(_, _, coordinator) = c in coordinator
  | _ :: rest -> coordinatorOf(rest)
  | [] -> fail("a choice has a channel")
  }
{{$timers := ""}}{{if .Timed}}{{$timers = ", timers"}}{{end}}
// Makes the offers, and returns the last reply.
def ask(offers) =
  let coordinator = coordinatorOf(offers) in
  {{- if .Timed}}
  let timers = startTimers(offers, self) in
  {{- end}}
  send Choose(self, offers, Unpicked) coordinator;
  hear(coordinator, offers{{$timers}})

def hear(coordinator, offers{{$timers}}) =
  case receive {
  | Again(pick) ->
      send Choose(self, offers, pick) coordinator;
      hear(coordinator, offers{{$timers}})
  {{- if .Lingers}}
  | Lingering ->
      send Withdraw(self, offers) coordinator;
      hear(coordinator, offers{{$timers}})
  {{- end}}{{if .Timed}}
  | TimeUp ->
      let overdue = flatMap(offers, fun offer -> case offer { (arm, After(_)) -> [(arm, After(0))] | _ -> [offer] }) in
      send Withdraw(self, overdue) coordinator;
      hear(coordinator, overdue, [])
  {{- end}}
  | reply -> {{if .Timed}}stopTimers(timers); {{end}}reply
  }
{{if .Timed}}
// A timer sends TimeUp once: when the time has passed, or when it is stopped.
def startTimers(offers, client) =
  flatMap(offers, fun offer ->
    case offer {
    | (_, After(ms)) when ms > 0 -> [spawn (receive { () -> () | after ms -> () }; send TimeUp client)]
    | _ -> []
    })

// Removes the TimeUp, so that no later choice hears it.
def stopTimers(timers) =
  case timers {
  | [] -> ()
  | timer :: _ -> send () timer; let _ = receive in ()
  }
{{end}}`
