package machine

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

func (f Fault) String() string {
	reason := f.Reason
	switch {
	case f.Own && len(reason) > longestReason:
		reason = schedule.Quote(strings.ToValidUTF8(reason[:longestReason], "") + "…")
	case f.Own:
		reason = schedule.Quote(reason)
	case f.Compared != "":
		reason += ": " + f.Compared + " is false, which"
	case reason == schedule.AssertionFailed:
		reason += ", which"
	}
	if f.Others > 0 {
		return fmt.Sprintf("%s stops `%s` and %d more", reason, f.Process, f.Others)
	}
	return fmt.Sprintf("%s stops `%s`", reason, f.Process)
}

func (w Waiter) String() string {
	if w.Idle {
		return "`" + w.Process + "` is idle"
	}
	return "`" + w.Process + "` " + w.Doing()
}

// Doing says what the process waits for, such as "waits to take from `c`".
func (w Waiter) Doing() string {
	switch {
	case w.Kind == Livelocked || w.Kind == Runaway:
		return "goes round a loop that it can never leave"
	case w.In != "":
		return "waits in `" + w.In + "`"
	case w.Op == syntax.Choose && !w.Arms:
		return "waits to choose from " + w.On[0].String() + " or " + w.On[1].String()
	case w.Op == syntax.Wait:
		return "waits for " + w.On[0].String() + " to finish"
	case w.Op == syntax.Watch:
		return "watches " + w.On[0].String()
	case len(w.On) > 0:
		wants := make([]string, len(w.On))
		for i, on := range w.On {
			wants[i] = on.want()
		}
		return "waits to " + strings.Join(wants, ", or ")
	case w.Passed > 0:
		return "waits to receive a message that matches a clause"
	}
	return "waits to receive, with an empty mailbox"
}

func (a Awaited) String() string {
	var remarks []string
	if a.MadeAs != "" {
		remarks = append(remarks, "made as `"+a.MadeAs+"`")
	}
	switch {
	case a.Closed:
		remarks = append(remarks, "closed")
	case a.Full:
		remarks = append(remarks, "full")
	}
	if len(remarks) == 0 {
		return "`" + a.Name + "`"
	}
	return "`" + a.Name + "` (" + strings.Join(remarks, "; ") + ")"
}

func (a Awaited) want() string {
	switch {
	case a.Op == syntax.Take && a.Closed:
		a.Closed = false
		return "take from " + a.String() + ", which is closed"
	case a.Op == syntax.Take:
		return "take from " + a.String()
	case a.Op == syntax.Give:
		return "give to " + a.String()
	case a.Closed:
		return "see " + a.String() + " emptied"
	}
	return "see " + a.String() + " closed"
}

func (b Backlog) String() string {
	where, values := "mailbox", strings.Join(b.Oldest, ", ")
	if b.Channel {
		where = "buffer"
	}
	if more := b.Count - len(b.Oldest); more > 0 {
		values += fmt.Sprintf(" and %d more", more)
	}
	return fmt.Sprintf("unread in the %s of `%s`: %s", where, b.Name, values)
}

// libraryCall returns the start of the user's call if pc is in the library, whose channels mean nothing to them.
func (m *Machine) libraryCall(pc int32) string {
	p := m.program
	span := p.Spans[pc]
	source := origin.At(p.Sources, span.Start)
	if !p.FunctionAt(pc).InLibrary || origin.IsLibrary(source) {
		return ""
	}
	return m.excerpt(span)
}

// excerpt returns the beginning of some source text, on one line.
func (m *Machine) excerpt(span syntax.Span) string {
	line, _, _ := strings.Cut(m.program.TextAt(span), "\n")
	return shorten(strings.TrimSpace(line))
}
