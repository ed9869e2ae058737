package machine

import (
	"strconv"
	"strings"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

const (
	briefBytes   = 48
	maxShowBytes = 64 << 20 // shared parts can make a small value print exponentially long
)

// show writes main's value in full.
func (m *Machine) show(v value) string {
	limit := min(m.limits.Memory/8, maxShowBytes)
	shown := m.write(v, limit, func(*place) string { return schedule.Reference })
	if len(shown) > limit {
		panic(MemoryLimit)
	}
	return shown
}

// brief writes the beginning of a value, with references by name.
func (m *Machine) brief(v value) string { return shorten(m.write(v, briefBytes, m.placeName)) }

func shorten(s string) string {
	if len(s) > briefBytes {
		return strings.ToValidUTF8(s[:briefBytes], "") + "…"
	}
	return s
}

var tagForms = [code.TagVariant]schedule.Form{
	code.TagCons: schedule.Cons, code.TagPair: schedule.Pair, code.TagInl: schedule.Injected, code.TagInr: schedule.Injected, code.TagRoll: schedule.Injected,
}

// write returns more than limit bytes if it has cut v short.
func (m *Machine) write(v value, limit int, name func(*place) string) string {
	return schedule.Show(v, limit, func(v value) (s schedule.Shape[value]) {
		m.spend(1)
		v = withoutNotice(v)
		if v.isEnd() {
			v = value{ref: v.incoming()}
		}
		switch ref := v.ref.(type) {
		case nil:
			s.Text = strconv.FormatInt(v.n, 10)
		case *text:
			s.Text = schedule.Quote(ref.prefix(limit))
		case *place:
			s.Text = name(ref)
		case atom:
			s.Text, _ = m.tag(v.n)
		case *cell:
			s.Text, s.Form = m.tag(v.n)
			s.First, s.Rest = ref.head, ref.tail
		}
		return s
	})
}

// tag returns the text of a tag, and the form of a cell that has it.
func (m *Machine) tag(n int64) (string, schedule.Form) {
	switch {
	case n < 0:
		return schedule.Function, schedule.Plain
	case n >= code.TagVariant:
		return m.program.TagText(n), schedule.Constructed
	}
	return m.program.TagText(n), tagForms[n]
}
