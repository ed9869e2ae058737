package machine

import "github.com/metaphor/metaphor/syntax"

// A Trace is the beginning of a run, for drawing.
type Trace struct {
	Lanes   []Lane // in order of creation
	Events  []Event
	Idle    bool // main has returned, so the processes that are blocked are only left over
	Omitted int  // how many later events were left out
}

// A Lane is a process or a channel. An actor and its mailbox share one.
type Lane struct {
	Name    string // from the source, and unique in the trace: "main", "s", "reply#2"
	Runs    string // the function that a process was started on, if that is not already its name
	Channel bool
}

// An EventKind says what a process did.
type EventKind uint8

// The kinds of event. Each comment says what the event's Other and Value are.
const (
	Spawned  EventKind = iota // the new process, and "fork" or "spawn"
	Created                   // newCh: the new channel
	Sent                      // give or send: the channel or actor, and the message
	Received                  // take, choose or receive: the channel or the actor itself, and the message
	Waited                    // wait: the finished actor, and its result
	Printed                   // the line
	Finished                  // the result
	Faulted                   // the reason
	Blocked                   // at the end of the run: the first thing it waits on, and the keyword, such as "take"
)

// An Event is one thing that a process did. Lanes that no event creates exist from the start.
type Event struct {
	Kind  EventKind
	Lane  int         // the process
	Other int         // a second lane, or Lane again if there is none
	Value string      // cut short if long; references appear as their lanes' names
	Span  syntax.Span // in the file
}
