// Package workload writes large programs of one shape in λact, λch and Go, for benchmarks and tests.
//
// A program is a row of counters. Each has a message type, an arithmetic function, a server
// and a client that goes on to the counter before it. Every one of them calls `scale`.
package workload

import (
	"strconv"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// counterLines is the length of one counter in every language.
const counterLines = 30

// Program returns a program of about that many lines, which checks, runs and ends.
func Program(lines int, calculus syntax.Calculus) string {
	counter := actorCounter
	if calculus == syntax.Channels {
		counter = channelCounter
	}
	return repeat("def scale(n) = n * 2\n\ndef use0(sum) = sum\n\n", counter, "def main = use#(0)\n", lines)
}

// Go returns the same program in Go.
func Go(lines int) string {
	const head = "package main\n\nfunc scale(n int) int { return n * 2 }\n\nfunc use0(sum int) int { return sum }\n\n"
	return repeat(head, goCounter, "func main() { println(use#(0)) }\n", lines)
}

// Counters returns how many counters a program of that many lines has. They count from 1.
func Counters(lines int) int { return max(lines/counterLines, 1) }

// repeat writes a counter's number for "#", and that of the one before for "@".
func repeat(head, counter, tail string, lines int) string {
	var text strings.Builder
	text.WriteString(head)
	for i := 1; i <= Counters(lines); i++ {
		numbered := strings.ReplaceAll(counter, "#", strconv.Itoa(i))
		text.WriteString(strings.ReplaceAll(numbered, "@", strconv.Itoa(i-1)))
	}
	text.WriteString(strings.ReplaceAll(tail, "#", strconv.Itoa(Counters(lines))))
	return text.String()
}

const (
	step = `// step# adds n to a total, within bounds.
def step#(total, n) =
  let scaled = scale(n) in
  let next = total + scaled + # in
  if next > 1000000 then
    next % 1000
  else
    next

`
	actorCounter = `// What counter # is asked to do.
type Msg# =
  | Add#(Int)
  | Get#(ActorRef(Int))

` + step + `def counter#(total) =
  case receive {
  | Add#(n) ->
      counter#(step#(total, n))
  | Get#(reply) ->
      send total reply
  }

def use#(sum) =
  let c = spawn counter#(0) in
  let reply = self in
  send Add#(sum % 7) c;
  send Get#(reply) c;
  let total = receive in
  use@(sum + total)

`
	channelCounter = `// What counter # is asked to do.
type Msg# =
  | Add#(Int)
  | Get#(ChanRef(Int))

` + step + `def counter#(c, total) =
  case take c {
  | Add#(n) ->
      counter#(c, step#(total, n))
  | Get#(reply) ->
      give total reply
  }

def use#(sum) =
  let (c, reply) = (newCh, newCh) in
  fork counter#(c, 0);
  give Add#(sum % 7) c;
  give Get#(reply) c;
  let total = take reply in
  use@(sum + total)

`
	goCounter = `// What counter # is asked to do.
type Msg# struct { add int; get chan int }

// step# adds n to a total, within bounds.
func step#(total, n int) int {
	scaled := scale(n)
	next := total + scaled + #
	if next > 1000000 {
		return next % 1000
	}
	return next
}

func counter#(c chan Msg#, total int) {
	if m := <-c; m.get == nil {
		counter#(c, step#(total, m.add))
	} else {
		m.get <- total
	}
}

func use#(sum int) int {
	c, reply := make(chan Msg#), make(chan int)
	go counter#(c, 0)
	c <- Msg#{add: sum % 7}
	c <- Msg#{get: reply}
	total := <-reply
	return use@(sum + total)
}

`
)

// LongDefinition returns one definition of that many lines, to append to a [Program].
func LongDefinition(lines int) string {
	return long("\ndef long(x0) =\n", "  let x# = x@ + # in\n", "  x#\n", lines)
}

// LongFunc is [LongDefinition] in Go.
func LongFunc(lines int) string {
	return long("\nfunc long(x0 int) int {\n", "\tx# := x@ + #\n", "\treturn x#\n}\n", lines)
}

// long is [repeat] for a part that has one line.
func long(head, line, tail string, lines int) string {
	return repeat(head, line, tail, lines*counterLines)
}
