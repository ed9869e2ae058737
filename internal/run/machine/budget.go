package machine

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"unsafe"
)

// Limits bound a run. Zero means no bound, or [DefaultMemory].
type Limits struct {
	Steps  int // calls, moves, and messages that a selective receive passes over
	Work   int // roughly steps too, but it counts all copying and searching, so it bounds time
	Memory int // bytes of stacks, values and buffers that are in use
}

// DefaultMemory is the memory budget of a run that names none.
const DefaultMemory = 1 << 30

// A Limit is a reason for stopping early.
type Limit uint8

// The limits. Package explore uses the last five.
const (
	NoLimit Limit = iota
	Cancelled
	StepLimit
	WorkLimit
	MemoryLimit
	StackLimit // one process's stack alone would break the memory budget
	StateLimit
	OutcomeLimit
	EndlessOutcomes // there are infinitely many
	EndlessStates   // a counter keeps the states from repeating, and the search was not meant to be long
	FirstTrouble    // the search was asked to stop there
)

const (
	valueBytes   = int(unsafe.Sizeof(value{}))
	cellBytes    = int(unsafe.Sizeof(cell{}))
	textBytes    = int(unsafe.Sizeof(text{}))
	placeBytes   = int(unsafe.Sizeof(place{}))
	processBytes = int(unsafe.Sizeof(process{}) + unsafe.Sizeof(entry{}))

	workBetweenPolls   = 4096
	pollsBetweenYields = 8

	// keptForReport is how many channels and blocked processes are kept even if nothing refers to them.
	keptForReport = 100
)

// The machine counts its own work and memory. Go's figures would include whatever else
// the server is doing, and would differ from run to run.
type budget struct {
	ctx                   context.Context
	limits                Limits
	steps                 int
	work, nextPoll, polls int
	allocated, nextCensus int
	traversal             uint32
	err                   error
	onPoll                func(steps int)
}

// SetBudget starts a new budget, which ctx may cancel.
func (m *Machine) SetBudget(ctx context.Context, limits Limits) {
	limits = Limits{cmp.Or(limits.Steps, math.MaxInt), cmp.Or(limits.Work, math.MaxInt), cmp.Or(limits.Memory, DefaultMemory)}
	m.ctx = ctx
	m.limits = limits
	m.steps = 0
	m.work = 0
	m.nextPoll = 0
}

// Steps returns the number of steps taken in this budget.
func (m *Machine) Steps() int { return m.steps }

// Try calls f, and returns the limit that cut it short, if any. A machine that has met a limit cannot go on.
func Try(f func()) (limit Limit) {
	defer func() {
		switch stop := recover().(type) {
		case nil:
		case Limit:
			limit = stop
		default:
			panic(stop)
		}
	}()
	f()
	return NoLimit
}

// fail ends the run with an error.
func (m *Machine) fail(err error) {
	m.err = err
	panic(Cancelled)
}

func (m *Machine) spend(work int) {
	m.work += work
	if m.work >= m.nextPoll {
		m.poll()
	}
}

func (m *Machine) poll() {
	if m.ctx.Err() != nil {
		panic(Cancelled)
	}
	if m.work > m.limits.Work {
		panic(WorkLimit)
	}
	// On one thread, the collector would otherwise wait for its turn with every write slowed down.
	// On more, each yield wakes an idle one, so they are few.
	m.polls++
	if m.polls%pollsBetweenYields == 0 {
		runtime.Gosched()
	}
	if m.onPoll != nil {
		m.onPoll(m.steps)
	}
	m.nextPoll = m.work + workBetweenPolls
}

// allocate is called before memory is taken, with every value in use still in some register or queue.
func (m *Machine) allocate(bytes int) {
	m.allocated += bytes
	if m.allocated > m.nextCensus {
		m.audit(bytes)
	}
}

func (m *Machine) audit(wanted int) {
	inUse := m.census(nil) + wanted
	if inUse > m.limits.Memory {
		panic(MemoryLimit)
	}
	m.allocated, m.nextCensus = 0, m.censusInterval(inUse)
}

// censusInterval spaces censuses so that their cost stays in proportion to what is allocated,
// and the budget is overdrawn by an eighth at most.
func (m *Machine) censusInterval(inUse int) int {
	const least = 32 << 20
	return max(min(max(2*inUse, least), m.limits.Memory-inUse), min(m.limits.Memory/8, max(inUse, least)))
}
