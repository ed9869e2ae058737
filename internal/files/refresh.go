package files

import (
	"context"
	"maps"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/graph"
)

// outcomes is what each of a file's imports comes to, by its written path.
type outcomes map[string]outcome

type outcome struct {
	module  *check.Result
	problem check.ImportError
}

func (o outcomes) Import(path string) (*check.Result, error) {
	found := o[path]
	if found.module == nil {
		return nil, &found.problem
	}
	return found.module, nil
}

// refresh makes root current, with the file that it has. If ctx ends first, what was finished stays.
func (l *Loader) refresh(ctx context.Context, root *module) error {
	if root.current {
		return nil
	}
	outdated, edges, err := l.findOutdated(ctx, root)
	if err != nil {
		return err
	}
	next := func(from int32, i int) (int32, bool) {
		if i == len(edges[from]) {
			return 0, false
		}
		return edges[from][i], true
	}
	for numbers := range graph.Components(len(outdated), next) {
		component := make(map[*module]bool, len(numbers))
		for _, i := range numbers {
			component[outdated[i]] = true
		}
		if err := l.checkComponent(ctx, component); err != nil {
			return err
		}
	}
	return nil
}

// findOutdated reads and numbers the modules that root reaches and that are not current, with the imports among them.
// It goes level by level, so that a level can be parsed on all processors.
func (l *Loader) findOutdated(ctx context.Context, root *module) (outdated []*module, edges [][]int32, err error) {
	outdated = []*module{root}
	number := map[*module]int32{root: 0}
	for len(edges) < len(outdated) {
		level := outdated[len(edges):]
		next := len(outdated)
		for _, m := range level {
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
			l.connect(m)
			var targets []int32
			for _, e := range m.imports {
				if e.to == nil || e.err != nil || e.to.current && e.to.read {
					continue
				}
				if _, seen := number[e.to]; !seen {
					number[e.to] = int32(len(outdated))
					outdated = append(outdated, e.to)
				}
				targets = append(targets, number[e.to])
			}
			edges = append(edges, targets)
		}
		if err := l.read(ctx, outdated[next:]...); err != nil {
			return nil, nil, err
		}
	}
	return outdated, edges, nil
}

// connect finds where m's imports lead.
func (l *Loader) connect(m *module) {
	old := m.imports
	for _, e := range old {
		if e.to != nil {
			delete(e.to.importers, m)
		}
	}
	m.imports = nil
	if m.file != nil {
		for _, n := range m.file.Imports() {
			if n.Path.Name != "" {
				m.imports = append(m.imports, l.resolve(m, n.Path.Name))
			}
		}
	}
	for _, e := range m.imports {
		if e.to != nil {
			e.to.importers[m] = true
		}
	}
	for _, e := range old {
		if e.to != nil {
			l.dropIfUnused(e.to)
		}
	}
}

// checkComponent checks modules that all reach each other; nearly always there is just one. Every import
// among them is an error, so it does not matter which was asked for.
func (l *Loader) checkComponent(ctx context.Context, component map[*module]bool) error {
	for m := range component {
		if err := l.checkModule(ctx, m, component); err != nil {
			return err
		}
	}
	for m := range component {
		m.current = true
	}
	return nil
}

func (l *Loader) checkModule(ctx context.Context, m *module, component map[*module]bool) error {
	delete(l.unsure, m)
	if slices.ContainsFunc(m.imports, func(e edge) bool { return e.to != nil && (!e.loaded() || e.to.name != e.tried) }) {
		l.unsure[m] = true
	}
	m.cyclic = false
	found := make(outcomes, len(m.imports))
	for _, e := range m.imports {
		if err := ctx.Err(); err != nil {
			return err
		}
		switch {
		case !e.loaded():
			found[e.written] = outcome{problem: l.missing(m, e)}
		case component[e.to]:
			found[e.written] = outcome{problem: cycle(m, e.to, component)}
			m.cyclic = true
		default:
			found[e.written] = outcome{module: e.to.result}
		}
	}
	if m.file == nil {
		m.result = nil
		m.alternate = nil
		m.found = nil
		return nil
	}
	if m.result != nil && m.result.File == m.file && maps.Equal(found, m.found) {
		return nil
	}
	previous := m.result
	if m.alternate != nil && previous.File != m.file { // the caller's next tree shares chunks with its last
		previous = m.alternate
	}
	result, err := check.Module{Name: m.name, Importer: found}.File(ctx, m.file, previous)
	if err == nil {
		m.result = result
		m.alternate = nil
		m.found = found
	}
	return err
}
