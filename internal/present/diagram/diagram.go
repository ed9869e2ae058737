// Package diagram draws a run as a sequence diagram, in SVG or Mermaid.
package diagram

import (
	"bytes"
	"cmp"
	"fmt"

	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/syntax"
)

const (
	// MaxEvents is how much of a run is worth tracing for a diagram.
	MaxEvents = 200
	maxLanes  = 32

	signature = "Drawn by Metaphor"
)

// IsDiagram reports whether a file was made by this package.
func IsDiagram(data []byte) bool {
	return bytes.Contains(data[:min(len(data), 200)], []byte(signature))
}

// A picture is what both formats draw: lanes side by side, and rows from the top down.
type picture struct {
	lanes []lane
	rows  []row
}

// A lane is the column of one process or channel.
type lane struct {
	name, runs string
	channel    bool
	created    bool // by a row, rather than there from the start
}

// A row is an arrow between two lanes or, if they are the same, a loop or a remark.
type row struct {
	kind     rowKind
	from, to int
	label    string
}

type rowKind uint8

const (
	creation rowKind = iota // an arrow to a new lane
	message                 // an arrow or a loop
	meeting                 // an arrow from a giver straight to a taker
	result                  // an arrow from an actor that has ended, or a channel that is closed
	closing                 // an arrow to a channel, and a bar across it
	receipt                 // from here on, remarks on one lane
	pause                   // a sleep, a time-out or an else
	caught                  // a fault, after which the process goes on
	output
	finish
	fault
	blocked
	idle // blocked, after main has returned, but no leak
	cut  // a remark across all lanes
)

// newPicture keeps the events up to the first that needs more than maxLanes, and then those that
// say which of the lanes shown are blocked.
func newPicture(trace *machine.Trace) picture {
	created := make(map[int]bool)
	for _, e := range trace.Events {
		if e.Kind == machine.Spawned || e.Kind == machine.Created {
			created[e.Other] = true
		}
	}
	var p picture
	for i, l := range trace.Lanes[:min(len(trace.Lanes), maxLanes)] {
		p.lanes = append(p.lanes, lane{
			name:    render.SafeLine(l.Name),
			runs:    render.SafeLine(l.Runs),
			channel: l.Channel,
			created: created[i],
		})
	}

	var waiting []row
	omitted := 0
	for _, e := range trace.Events {
		switch {
		case e.Kind == machine.Blocked:
			if e.Lane < maxLanes {
				waiting = append(waiting, newRow(trace, e))
			}
		case omitted > 0 || max(e.Lane, e.Other) >= maxLanes:
			omitted++
		default:
			p.rows = append(p.rows, newRow(trace, e))
			delete(created, e.Other)
		}
	}
	for i := range p.lanes {
		p.lanes[i].created = p.lanes[i].created && !created[i] // its creation may have been cut
	}
	if note := cutNote(omitted+trace.Omitted, len(trace.Lanes)-len(p.lanes)); note != "" {
		p.rows = append(p.rows, row{kind: cut, label: note})
	}
	p.rows = append(p.rows, waiting...)
	return p
}

func cutNote(events, lanes int) string {
	switch {
	case events > 0:
		return fmt.Sprintf("… %d %s not shown …", events, words.Plural(events, "later event"))
	case lanes > 0:
		return fmt.Sprintf("… %d %s not shown …", lanes, words.Plural(lanes, "more lane"))
	}
	return ""
}

func newRow(trace *machine.Trace, e machine.Event) row {
	value := render.SafeLine(e.Value)
	remark := func(kind rowKind, label string) row { return row{kind, e.Lane, e.Lane, label} }
	switch e.Kind {
	case machine.Spawned:
		return row{creation, e.Lane, e.Other, value}
	case machine.Created:
		return row{creation, e.Lane, e.Other, cmp.Or(value, "newCh")}
	case machine.Sent:
		return row{message, e.Lane, e.Other, value}
	case machine.Received:
		if e.Other == e.Lane {
			return remark(receipt, "receives "+value)
		}
		return row{message, e.Other, e.Lane, value}
	case machine.Waited:
		return row{result, e.Other, e.Lane, "ended with " + value}
	case machine.Watched:
		return row{result, e.Other, e.Lane, value}
	case machine.Met:
		return row{meeting, e.Lane, e.Other, value + " via " + render.SafeLine(trace.Lanes[e.Via].Name)}
	case machine.Closed:
		return row{closing, e.Lane, e.Other, "close"}
	case machine.SawClosed:
		return row{result, e.Other, e.Lane, "closed"}
	case machine.TimedOut:
		if e.Value == syntax.Else.String() {
			return remark(pause, "nothing ready, so else")
		}
		return remark(pause, "times out "+value+" ms")
	case machine.Slept:
		return remark(pause, "sleeps "+value+" ms")
	case machine.Caught:
		return remark(caught, "recovers from fault ("+value+")")
	case machine.Printed:
		return remark(output, "prints "+value)
	case machine.Finished:
		return remark(finish, "ends with "+value)
	case machine.Faulted:
		return remark(fault, "fault ("+value+")")
	}
	if e.Other != e.Lane {
		value += " " + render.SafeLine(trace.Lanes[e.Other].Name)
	}
	if e.Leaks {
		return remark(blocked, "leaks at "+value)
	}
	if trace.Idle {
		return remark(idle, "blocked at "+value)
	}
	return remark(blocked, "blocked at "+value)
}
