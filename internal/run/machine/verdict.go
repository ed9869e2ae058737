package machine

import (
	"context"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// A Kind says what has become of a process that can no longer end. docs/verdicts.md defines them.
type Kind uint8

// The kinds. The last two are no trouble, but are worth a remark.
const (
	Deadlocked Kind = iota // main waits for ever
	Livelocked             // main keeps moving, and does not serve
	Uncaught               // a process has faulted, and nothing is ever given its fault
	Leaked                 // another process than main waits for ever
	Runaway                // one keeps moving after main has returned, and does not serve
	Idle                   // one waits for a message at the head of an endless loop, or watches one that is idle or serves
	Unread                 // an actor never reads a message
)

// IsLeak reports whether the kind counts only if leaks are asked about.
func (k Kind) IsLeak() bool { return k == Leaked || k == Runaway }

// A Trouble is a kind of verdict at a place.
type Trouble struct {
	syntax.Span // in the file
	Kind        Kind
}

// A Verdict is on one process of a run.
type Verdict struct {
	Trouble
	Process int // as in a schedule
}

// A Judgement is what is certain of a run that has not ended, however it goes on.
type Judgement struct {
	Verdicts []Verdict
	Endless  bool // the run can never end
	Work     int  // that it took to find out
}

// keep adds what was certain before, and so still is. It is known of loops only after a search.
func (j *Judgement) keep(earlier Judgement) {
	j.Endless = j.Endless || earlier.Endless
	judged := map[int]bool{}
	for _, v := range j.Verdicts {
		judged[v.Process] = true
	}
	for _, v := range earlier.Verdicts {
		if earlier.Endless && !judged[v.Process] {
			j.Verdicts = append(j.Verdicts, v)
		}
	}
}

// A Judge looks ahead from a run's state. It may do about so much work in a search. With none, it finds only
// the processes that nothing can wake, and the faults that nothing can watch.
type Judge func(ctx context.Context, m *Machine, work int) Judgement

// reviews is what a run keeps if it has a judge.
type reviews struct {
	judge      Judge
	onTrouble  func(*Result) (stop bool)
	nextReview int // in steps
	nextSearch int
	judgement  Judgement // the latest
	judgesWork int
	known      knowledge
	told       []Trouble
	stopped    bool
}

const (
	stepsBetweenReviews = 10_000
	leastSearchWork     = 200_000
)

// review keeps a long run from sitting on a trouble, at a cost that stays a small part of the run's.
func (m *Machine) review() {
	if m.judge == nil || !m.tracking && len(m.unwatched) == 0 {
		m.nextReview = m.steps + stepsBetweenReviews
		return
	}
	work := 0
	if m.steps >= m.nextSearch {
		work = leastSearchWork + m.steps/4
		m.nextSearch = 2 * m.steps
	}
	before := m.work
	m.consult(work)
	spent := m.work - before
	if work == 0 {
		spent += m.judgement.Work
	}
	m.nextReview = m.steps + stepsBetweenReviews + 8*spent
	if m.tracking && m.onTrouble != nil && m.hasNews() {
		interim := &Result{Faults: m.sortedFaults()}
		m.describeEnding(interim, false)
		m.stopped = m.onTrouble(interim)
	}
}

// consultAtTheEnd is for a run that has used up its steps.
func (m *Machine) consultAtTheEnd() {
	if m.tracking {
		m.consult(leastSearchWork + m.steps/4)
	} else {
		m.consult(0)
	}
}

// consult asks the judge, and reports the faults that nothing will be given.
func (m *Machine) consult(work int) {
	earlier := m.judgement
	m.judgement = m.judge(m.ctx, m, work)
	m.judgement.keep(earlier)
	m.judgesWork += m.judgement.Work
	m.poll() // a judge that is cancelled says nothing
	lost := map[int]bool{}
	for _, v := range m.judgement.Verdicts {
		if v.Kind == Uncaught {
			lost[v.Process] = true
		}
	}
	m.abandon(false, func(at crash) bool { return lost[at.process.number] })
}

// hasNews reports whether more is known than at the last call.
func (m *Machine) hasNews() bool {
	for _, v := range m.judgement.Verdicts {
		if v.Kind != Uncaught && !slices.Contains(m.told, v.Trouble) {
			m.told = append(m.told, v.Trouble)
		}
	}
	known := knowledge{len(m.told), len(m.uncaught), len(m.lost), m.judgement.Endless, m.finished}
	isNew := known != m.known
	m.known = known
	return isNew
}

// knowledge sums up what is known of a run.
type knowledge struct {
	verdicts, faults, lostMail int
	endless, returned          bool
}

// describeVerdicts fills in a result from the latest judgement.
func (m *Machine) describeVerdicts(r *Result) {
	r.Endless, r.Returned = m.judgement.Endless, m.finished
	verdicts := map[int]Verdict{}
	for _, v := range m.judgement.Verdicts {
		if v.Kind != Uncaught {
			verdicts[v.Process] = v
		}
	}
	judged := slices.DeleteFunc(m.byNumber(), func(p *process) bool {
		_, ok := verdicts[p.number]
		return !ok
	})
	if len(judged) == 0 {
		return
	}
	verdictOn := func(p *process) Trouble { return verdicts[p.number].Trouble }
	onMain := judged[0] == m.main
	if !onMain && !m.tracking {
		return
	}
	listed := m.someOfEach(judged, verdictOn)
	d := m.describe(listed, len(judged), verdictOn)
	switch {
	case !onMain:
		r.Left = d
	case d.Waiters[0].Kind == Deadlocked:
		r.Stuck = d
	default: // beside a livelock the others still leak
		r.Stuck = &Deadlock{Waiters: d.Waiters[:1]}
		if m.tracking && len(d.Waiters) > 1 {
			d.Waiters = d.Waiters[1:]
			r.Left = d
		}
	}
}
