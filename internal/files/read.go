package files

import (
	"cmp"
	"context"
	"io/fs"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/metaphor/metaphor/std"
	"github.com/metaphor/metaphor/syntax"
)

// read brings the modules' files up to date. It fails only if ctx ends.
func (l *Loader) read(ctx context.Context, modules ...*module) error {
	var changed []*module
	var texts []string
	for _, m := range modules {
		if m.read {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		m.outdate()
		text, problem := l.text(m)
		switch {
		case problem != nil:
			m.file = nil
			m.err = problem
			m.read = true
		case m.file != nil && m.file.Text == text:
			m.read = true
		default:
			changed = append(changed, m)
			texts = append(texts, text)
		}
	}
	inParallel(len(changed), func(i int) {
		m := changed[i]
		if f, err := cmp.Or(m.file, &syntax.File{Calculus: m.calculus}).ReparseContext(ctx, texts[i]); err == nil {
			m.file = f
			m.err = nil
			m.read = true
		}
	})
	return ctx.Err()
}

func (l *Loader) text(m *module) (string, error) {
	if !IsStd(m.name) {
		return l.reader.Read(m.name)
	}
	if text, ok := std.Source(m.name, m.calculus); ok {
		return text, nil
	}
	return "", fs.ErrNotExist
}

// inParallel does jobs 0 to n-1. A panic in one goes on in the caller, where the server can recover from it.
func inParallel(n int, do func(int)) {
	var started atomic.Int64
	var problem atomic.Pointer[any]
	work := func() {
		defer func() {
			if value := recover(); value != nil {
				problem.Store(&value)
			}
		}()
		for i := int(started.Add(1)); i <= n; i = int(started.Add(1)) {
			do(i - 1)
		}
	}
	var others sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
	if value := problem.Load(); value != nil {
		panic(*value)
	}
}
