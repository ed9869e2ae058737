package report

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/syntax"
)

// listBlocked says who waits where, and what lies unread. Of a crowd at one place it names the first few.
// It returns the places that it has listed.
func (s Source) listBlocked(out *page, d *machine.Deadlock) map[syntax.Span]int {
	const namedAtOnePlace = 5
	named := map[syntax.Span]int{}
	var shown []machine.Waiter
	for _, w := range d.Waiters {
		isRepeat := w.Idle && named[w.Span] > 0
		if !isRepeat && named[w.Span] < namedAtOnePlace && len(shown) < listedAtMost {
			named[w.Span]++
			shown = append(shown, w)
		}
	}
	for i, w := range shown {
		out.linef("  %s: %s", s.place(w.Span), w)
		if !w.Idle && (i+1 == len(shown) || !cameAlike(w, shown[i+1])) {
			s.listCalls(out, w.Calls)
			for _, cause := range w.Causes {
				out.linef("    because of %s: %s", s.place(cause.Span), cause.Text)
			}
		}
	}
	if more := d.More + len(d.Waiters) - len(shown); more > 0 {
		out.linef("  and %s more blocked", words.Grouped(more))
	}
	s.listUnread(out, d.Unread)
	return named
}

// cameAlike reports whether two neighbours in a list can share their calls and their causes.
func cameAlike(v, w machine.Waiter) bool {
	return !w.Idle && v.Span == w.Span && slices.Equal(v.Calls, w.Calls) && slices.Equal(v.Causes, w.Causes)
}

func (s Source) listUnread(out *page, unread []machine.Backlog) {
	for _, backlog := range unread[:min(len(unread), listedAtMost)] {
		out.linef("  %s", backlog)
	}
	if len(unread) > listedAtMost {
		out.linef("  and unread messages in other places")
	}
}

func (s Source) listCalls(out *page, calls []syntax.Span) {
	const shown = 6
	for i, call := range calls {
		if i < shown-1 || i == len(calls)-1 {
			out.linef("    in `%s` at %s", s.excerpt(call), s.place(call))
		} else if i == shown-1 {
			out.linef("    …")
		}
	}
}

// excerpt returns the beginning of some source text, on one line.
func (s Source) excerpt(span syntax.Span) string {
	const longest = 40
	_, lines, span := s.locate(span)
	text := lines.Text()[span.Start:span.End]
	short := text[:min(len(text), longest)]
	if end := strings.IndexAny(short, "\r\n"); end >= 0 {
		short = short[:end]
	}
	if short != text {
		return strings.ToValidUTF8(short, "") + "…"
	}
	return text
}

// listMainsTrouble describes a deadlock or a livelock.
func (s Source) listMainsTrouble(out *page, d *machine.Deadlock, when string) {
	if d.Waiters[0].Kind == machine.Livelocked {
		out.linef("%s is in a livelock%s, and never returns:", s.main(), when)
	} else {
		out.linef("%s is stuck%s:", s.main(), when)
	}
	s.listBlocked(out, d)
}

// listLeaks describes a run that has a leak, with the processes at one place first and the idle ones last.
func (s Source) listLeaks(out *page, run *machine.Result, first syntax.Span, when string) map[syntax.Span]int {
	d := run.Left.LeaksFirst(first)
	how := "waiting for ever while " + s.main() + " goes on"
	if d.Waiters[0].Kind == machine.Runaway {
		how = "running on for ever after " + s.main() + " returns"
	} else if run.Returned {
		how = "still waiting after " + s.main() + " returns"
	}
	out.linef("`%s` leaks%s, %s:", d.Waiters[0].Process, when, how)
	return s.listBlocked(out, d)
}
