package machine

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

func (f Fault) String() string {
	if f.Others > 0 {
		return fmt.Sprintf("%s stops `%s` and %d more", f.Reason, f.Process, f.Others)
	}
	return fmt.Sprintf("%s stops `%s`", f.Reason, f.Process)
}

func (w Waiter) String() string { return "`" + w.Process + "` " + w.Doing() }

// Doing says what the process waits for, such as "waits to take from `c`".
func (w Waiter) Doing() string {
	switch {
	case w.Op == syntax.Take:
		return "waits to take from `" + w.On[0] + "`"
	case w.Op == syntax.Choose:
		return "waits to choose from `" + w.On[0] + "` or `" + w.On[1] + "`"
	case w.Op == syntax.Wait:
		return "waits for `" + w.On[0] + "` to finish"
	case w.Passed > 0:
		return "waits to receive a message that matches a clause"
	}
	return "waits to receive, with an empty mailbox"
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
