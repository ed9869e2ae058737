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
		if named[w.Span] < namedAtOnePlace && len(shown) < listedAtMost {
			named[w.Span]++
			shown = append(shown, w)
		}
	}
	for i, w := range shown {
		out.linef("  %s: %s", s.place(w.Span), w)
		// Neighbours that came the same way share their calls.
		if next := shown[i+1:]; !w.Idle && (len(next) == 0 || next[0].Idle || next[0].Span != w.Span || !slices.Equal(next[0].Calls, w.Calls)) {
			s.listCalls(out, w.Calls)
		}
	}
	if more := d.More + len(d.Waiters) - len(shown); more > 0 {
		out.linef("  and %s more blocked", words.Grouped(more))
	}
	listUnread(out, d.Unread)
	return named
}

func listUnread(out *page, unread []machine.Backlog) {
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

// listLeaks describes a run that has a leak, with the processes at one place first and the idle ones last.
func (s Source) listLeaks(out *page, left *machine.Deadlock, first syntax.Span, when string) map[syntax.Span]int {
	d := left.LeaksFirst(first)
	out.linef("`%s` leaks%s, still waiting after main returns:", d.Waiters[0].Process, when)
	return s.listBlocked(out, d)
}

func (s Source) listIdle(out *page, places []syntax.Span) {
	var shown []string
	for _, span := range places[:min(len(places), listedAtMost)] {
		shown = append(shown, s.place(span))
	}
	if len(places) > listedAtMost {
		shown = append(shown, "…")
	}
	if len(shown) > 0 {
		out.linef("idle after main returns, which is no leak: %s", strings.Join(shown, ", "))
	}
}
