package machine

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// A trail lists the tail calls that have replaced a frame, latest first, with loops cut out.
// It hangs on the frame's return address, and frames that came the same way share it.
type trail struct {
	before *trail
	pc     int32
	length int32
}

// trails makes each trail once, so that a loop of tail calls allocates nothing. A search keeps none.
type trails struct {
	latest []trailStep // by pc
	known  map[trail]*trail
}

type trailStep struct{ from, to *trail }

const (
	longestTrail = 16
	mostTrails   = 1 << 14
)

func (t *trails) add(address *value, pc int32) {
	from, _ := address.ref.(*trail)
	step := &t.latest[pc]
	if step.from != from || step.to == nil {
		step.from, step.to = from, t.extend(from, pc)
	}
	address.ref = step.to
}

func (t *trails) extend(from *trail, pc int32) *trail {
	for earlier := from; earlier != nil; earlier = earlier.before {
		if earlier.pc == pc {
			return earlier
		}
	}
	longer := trail{pc: pc, length: 1}
	if from != nil && from.length < longestTrail {
		longer.before, longer.length = from, from.length+1
	}
	if t.known == nil || len(t.known) == mostTrails {
		t.known = map[trail]*trail{}
	}
	if t.known[longer] == nil {
		t.known[longer] = new(longer)
	}
	return t.known[longer]
}

// calls returns the places of the calls that have led p to where it is, innermost first and each once.
func (m *Machine) calls(p *process) []syntax.Span {
	var spans []syntax.Span
	add := func(pc int32) {
		if span := m.program.Spans[pc]; span != m.program.Spans[p.pc] && !slices.Contains(spans, span) && !m.program.FunctionAt(pc).Wrapper {
			spans = append(spans, span)
		}
	}
	for base := p.base; base > 0 && len(spans) < keptForReport; {
		m.spend(1)
		address := p.stack[base-1]
		for t, _ := address.ref.(*trail); t != nil; t = t.before {
			add(t.pc)
		}
		var next int32
		base, next = caller(address)
		if base > 0 {
			add(next - 1)
		}
	}
	return spans
}

// callsInto returns the calls that have led p into a loop. It leaves out those within the loop,
// since they depend on the moment at which p is looked at.
func (m *Machine) callsInto(p *process, loop syntax.Span) []syntax.Span {
	loops := m.knownLoops()
	frames := framesOf(p)
	var spans []syntax.Span
	for _, f := range frames {
		var tails []syntax.Span
		running := m.program.NumberAt(f.pc)
		for t, _ := p.stack[f.base-1].ref.(*trail); t != nil; t = t.before {
			if loops.Cycle[m.program.NumberAt(t.pc)] != loops.Cycle[running] && !m.program.FunctionAt(t.pc).Wrapper {
				tails = append(tails, m.program.Spans[t.pc])
			}
		}
		spans = append(tails, spans...)
		if loops.Recursive[running] || len(spans) >= keptForReport {
			break
		}
		if f.base != p.base && !m.program.Functions[running].Wrapper {
			spans = slices.Insert(spans, 0, m.program.Spans[f.pc])
		}
	}
	return slices.DeleteFunc(slices.Compact(spans), func(span syntax.Span) bool { return span == loop })
}
