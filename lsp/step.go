package lsp

import (
	"context"
	"sync"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/trace"
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// stepParams say where a run starts, and which way it has gone. So an answer depends on no earlier request.
type stepParams struct {
	Target   string `json:"target"`
	Entry    string `json:"entry"`
	Schedule string `json:"schedule"`
	Path     []int  `json:"path"`
	Configs  bool   `json:"configs"`
	Finish   bool   `json:"finish"`
}

// A tourStart is all that a tour depends on.
type tourStart struct {
	checked                 *check.Result
	target, entry, schedule string
}

// lastTour keeps the states of the run that was last asked about, so that a step costs one step.
type lastTour struct {
	sync.Mutex
	start  tourStart
	tour   *trace.Tour
	linked *check.Result
	ctx    context.Context // the tour's own, since it outlives a request
	stop   context.CancelFunc
}

func stepRequest(ctx context.Context, snap *snapshot, params *stepParams) (any, error) {
	const done = "stepped through"
	checked, err := snap.withoutErrors(done)
	if err != nil {
		return nil, err
	}
	last := &snap.server.lastTour
	last.Lock()
	defer last.Unlock()
	start := tourStart{checked, params.Target, params.Entry, params.Schedule}
	if last.start != start || last.tour == nil || last.ctx.Err() != nil {
		last.reset(snap.server.life, start)
	}
	// Work that is cut short leaves the tour in no state to go on, so cancelling the request ends the tour.
	release := context.AfterFunc(ctx, last.stop)
	defer release()
	if last.tour == nil {
		err = last.begin()
	}
	if err != nil {
		return nil, snap.refusal(done, err)
	}
	last.tour.Follow(params.Path)
	if params.Finish {
		last.tour.Finish()
	}
	locate := func(span syntax.Span) any { return snap.locationInLinked(last.linked, span) }
	scene := last.tour.Scene(trace.SceneOptions{Locate: locate, Configs: params.Configs})
	if last.ctx.Err() != nil {
		return nil, errCancelled
	}
	return scene, nil
}

func (last *lastTour) reset(life context.Context, start tourStart) {
	if last.stop != nil {
		last.stop()
	}
	last.ctx, last.stop = context.WithCancel(life)
	last.start = start
	last.tour = nil
}

func (last *lastTour) begin() error {
	moves, err := schedule.Parse(last.start.schedule)
	if err != nil {
		return err
	}
	last.linked, err = check.LinkEntry(last.ctx, last.start.checked, last.start.entry)
	if err != nil {
		return err
	}
	options := trace.Options{To: translate.Target(last.start.target), Schedule: moves, SkipPure: true}
	last.tour, err = trace.NewTour(last.ctx, last.linked, options)
	return err
}

// locationInLinked finds a span of a linked program in the file that it came from, or returns nil.
func (snap *snapshot) locationInLinked(linked *check.Result, span syntax.Span) any {
	file := origin.At(linked.Sources(), span.Start)
	for _, module := range withImports(snap.result(), map[string]bool{}) {
		if module.Name == file.Name {
			return snap.locationIn(module, span.Shift(-file.Offset))
		}
	}
	return nil
}
