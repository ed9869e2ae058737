package machine

import "slices"

// A Bias makes a seeded run follow random priorities, as in PCT (Burckhardt, Kothari, Musuvathi and Nagarakatte,
// "A Randomized Scheduler with Probabilistic Guarantees of Finding Bugs", ASPLOS 2010). The process with the highest
// priority runs for as long as it can, and at a few random points the one that is running drops to the lowest.
type Bias struct {
	Changes      int  // how many such points there are
	Within       int  // the steps among which they fall. If this is 0, there is no bias
	Until        int  // the step from which the run is fair again
	MainFirst    bool // main starts with the highest priority, as if the others were slow to start
	EarlyTimeout bool // every deadline is due at once
}

// priorities is the state of a run with a bias. A priority is a process's stamp, and the least goes first.
type priorities struct {
	until     int
	mainFirst bool
	changes   []int // the steps at which they are yet to come, latest first
}

// Priorities are negative, so that a process which has dropped goes after all that have not.
const priorityRange = 1 << 40

func (m *Machine) setBias(bias Bias) {
	if bias.Within == 0 {
		return
	}
	m.untimed = bias.EarlyTimeout
	m.priorities = priorities{until: bias.Until, mainFirst: bias.MainFirst}
	for range bias.Changes {
		m.priorities.changes = append(m.priorities.changes, m.random.IntN(bias.Within))
	}
	slices.Sort(m.priorities.changes)
	slices.Reverse(m.priorities.changes)
}

// stampAtRandom stands apart so that stamp can be inlined.
func (m *Machine) stampAtRandom(p *process) {
	changes := m.priorities.changes
	switch {
	case m.steps >= m.priorities.until:
		p.stamp = m.stamps + m.random.Int64N(2<<m.random.IntN(8))
	case p.stamp == 0 && p == m.main && m.priorities.mainFirst:
		p.stamp = -priorityRange - 1
	case p.stamp == 0: // it is new
		p.stamp = -1 - m.random.Int64N(priorityRange)
	case len(changes) > 0 && m.steps >= changes[len(changes)-1]:
		pop(&m.priorities.changes)
		p.stamp = m.stamps
	}
}

// mayYield lowers the priority of a process that has slept or found nothing ready, more often than not.
// Otherwise a loop that polls would starve the process that it waits for.
func (m *Machine) mayYield(p *process) {
	if m.steps < m.priorities.until && m.random.IntN(4) > 0 {
		p.stamp = m.stamps
	}
}
