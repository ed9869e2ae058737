package explore

import (
	"context"

	"github.com/metaphor/metaphor/internal/run/machine"
)

// A sampler makes cheap runs that differ as much as possible. Short runs and long ones get half of its work each,
// since most bugs show early, and some only when a long loop is over.
type sampler struct {
	shortRuns, longRuns uint64
	work                int
	longWork            int // the part of that which has gone to long runs
	longest             int // the most steps that a run has taken
}

const shortRun = 2000 // steps

// sample makes runs until so much more work has been done, or one has a trouble that ends the search.
func (s *search) sample(work int) {
	const workPerLongStep = 6 // which leaves room for one or two such runs each time that the work doubles
	p := &s.early.sampler
	end := p.work + work
	for p.work < end && !s.hasEnough() {
		s.poll()
		if p.longWork >= p.work/2 {
			p.work += s.trySample(sampleOptions(p.shortRuns, shortRun, p.longest, s.Timeouts))
			p.shortRuns++
			continue
		}
		p.longRuns++
		spent := s.trySample(sampleOptions(p.longRuns, max(shortRun, end/workPerLongStep), p.longest, s.Timeouts))
		p.work += spent
		p.longWork += spent
	}
}

// sampleOptions says how to make a run of so many steps, given the longest so far. The first is the default run.
// Of the others, a quarter are shuffled fairly. With time-outs last all are, since an unfair run can let a deadline pass.
func sampleOptions(seed uint64, steps, longest int, mode Timeouts) machine.Options {
	options := machine.Options{Limits: machine.Limits{Steps: steps}}
	if seed == 0 {
		return options
	}
	options.Seed, options.Record = &seed, true
	if seed%4 == 0 || mode != TimeoutsAny {
		return options
	}
	const scales = 5
	length := min(max(longest, 16), steps)
	options.Bias = machine.Bias{
		Changes:      int(seed / 12 % 4),
		Within:       max(length>>(2*(seed%scales)), min(length, 64)),
		Until:        steps - steps/8,
		MainFirst:    seed%2 == 1,
		EarlyTimeout: seed%3 != 0,
	}
	return options
}

// trySample makes a run, notes its new troubles, and returns its work.
func (s *search) trySample(options machine.Options) int {
	const setUp, workPerStep = 500, 64
	options.Memory = s.Memory
	options.Work = workPerStep * options.Steps
	options.Print = machine.Discard
	options.Leaks = true // which also looks for livelocks
	options.Judge = s.sampleJudge
	run, err := machine.Run(s.ctx, s.program, options)
	if err != nil {
		panic(err) // it has no schedule to misfit, and nothing to print to
	}
	s.early.sampler.longest = max(s.early.sampler.longest, run.Steps)
	for _, found := range run.Troubles() {
		_, known := s.early.find(found)
		isWanted := !s.SkipLeaks || !found.Kind.IsLeak()
		if !known && isWanted && !s.hasEnough() {
			s.noteEarly(Trouble{Trouble: found, Schedule: run.Schedule})
		}
	}
	return setUp + run.Work
}

// sampleJudge looks less far ahead than that of a user's run, since there are many samples.
func (s *search) sampleJudge(ctx context.Context, m *machine.Machine, work int) machine.Judgement {
	return Judge(ctx, m, work/16)
}
