package workload

import "github.com/metaphor/metaphor/syntax"

// Forms returns a program of about that many lines, in which every part uses what the calculus has beyond
// the paper's core: protocols, choice, closing and recovery, or selective receive, time-outs and watching.
func Forms(lines int, calculus syntax.Calculus) string {
	part := actorForms
	if calculus == syntax.Channels {
		part = channelForms
	}
	return repeat("def use0(sum) = sum\n\n", part, "def main = use#(0)\n", lines)
}

// Chain returns a λch program whose main is a chain of that many links, half of them `let` and half `;`.
func Chain(links int) string {
	return long("def main =\n  let c = newCh in\n  let x0 = 0 in\n", "  give x@ c;\n  let x# = take c in\n", "  x#\n", links/2)
}

const (
	channelForms = `type Till# = !{ Buy#(Int). ?Int. Till# | Leave#. end }

def serve#(s: Dual(Till#), total) =
  case take s {
  | Buy#(n) ->
      give (total + n) s; serve#(s, total + n)
  | Leave# -> ()
  }

def drain#(jobs, total) =
  choose {
  | take jobs as n -> drain#(jobs, total + n)
  | closed jobs -> total
  | after 1000 -> fail("late")
  }

def use#(sum) =
  let (c: Till#, s) = newSession in
  fork serve#(s, 0);
  give Buy#(sum % 7) c;
  let price = take c in
  give Leave# c;
  let jobs = newCh(1) in
  give price jobs;
  close(jobs);
  case recover(fun () -> drain#(jobs, #)) {
  | Returned(n) -> use@(sum + n)
  | Failed(_) -> sum
  }

`
	actorForms = `type Msg# =
  | Urgent#(Int)
  | Plain#(Int)
  | Stop#

def later#(total) =
  receive {
  | Plain#(n) when n >= 0 -> later#(total + n)
  | Stop# -> total
  | after 1000 -> fail("late")
  }

def first#() =
  receive {
  | Urgent#(n) ->
      assert(n > 0);
      later#(n)
  }

def use#(sum) =
  let worker = spawn first#() in
  send Plain#(sum % 7) worker;
  send Urgent#(#) worker;
  send Stop# worker;
  sleep(0);
  case watch(worker) {
  | Returned(n) -> use@(sum + n)
  | Failed(_) -> sum
  }

`
)
