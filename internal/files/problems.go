package files

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/std"
	"github.com/metaphor/metaphor/syntax"
)

// cycleSearch bounds the imports followed to spell out one cycle, or a ring of files would cost the square of its size.
const cycleSearch = 200

// cycle words the error for an import of to by from, which are both in a strongly connected component.
func cycle(from, to *module, component map[*module]bool) check.ImportError {
	problem := check.ImportError{Cycle: true, Help: "move what these files share into a module that imports none of them"}
	name := func(m *module) string { return "`" + from.shown(m.name) + "`" }
	way := shortestWay(to, from, component)
	switch len(way) {
	case 0:
		problem.Message = fmt.Sprintf("the imports form a cycle: %s imports %s, which leads back to it; %d files are in cycles with each other",
			name(from), name(to), len(component))
	case 1:
		problem.Message = name(from) + " imports itself"
		problem.Help = "remove this import: a file's own names need no prefix"
	default:
		names := make([]string, len(way))
		for i, m := range way {
			names[i] = name(m)
		}
		problem.Message = "the imports form a cycle: " + name(from) + " imports " + strings.Join(names, ", which imports ")
	}
	return problem
}

// shortestWay returns the modules from start to goal, or nil if the search is too long.
func shortestWay(start, goal *module, component map[*module]bool) (way []*module) {
	before := map[*module]*module{start: nil}
	budget := cycleSearch
	for queue := []*module{start}; len(queue) > 0; queue = queue[1:] {
		m := queue[0]
		if m == goal {
			for ; m != nil; m = before[m] {
				way = append(way, m)
			}
			slices.Reverse(way)
			return way
		}
		followed := m.imports[:min(len(m.imports), budget)]
		budget -= len(followed)
		for _, e := range followed {
			if _, seen := before[e.to]; !seen && e.loaded() && component[e.to] {
				before[e.to] = m
				queue = append(queue, e.to)
			}
		}
	}
	return nil
}

// missing words the error for an import that has no text.
func (l *Loader) missing(from *module, e edge) check.ImportError {
	if strings.HasPrefix(e.written, "std/") {
		return missingFromStd(e.written, from.calculus)
	}
	err := cmp.Or(e.err, e.to.err)
	if errors.Is(err, fs.ErrNotExist) {
		return check.ImportError{
			Message: fmt.Sprintf("there is no module `%s`: the file `%s` does not exist", e.written, from.shown(e.tried)),
			Help:    l.nearMiss(from, e),
		}
	}
	if withPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = withPath.Err
	}
	return check.ImportError{Message: fmt.Sprintf("cannot read the module `%s` from `%s`: %v", e.written, from.shown(e.tried), err)}
}

func missingFromStd(written string, c syntax.Calculus) check.ImportError {
	names := std.Names(c)
	problem := check.ImportError{
		Message: fmt.Sprintf("the standard library has no module `%s`", written),
		Help:    fmt.Sprintf("for %s it has `%s`", greek(c), strings.Join(names, "`, `")),
	}
	if IsStd(written) {
		problem.Message = fmt.Sprintf("`%s` is only for %s, and this file is %s", written, greek(other(c)), greek(c))
	} else if meant, ok := nearest(written, names); ok {
		problem.Help = fmt.Sprintf("did you mean `%s`?", meant)
	}
	return problem
}

func other(c syntax.Calculus) syntax.Calculus {
	if c == syntax.Actors {
		return syntax.Channels
	}
	return syntax.Actors
}

func greek(c syntax.Calculus) string { return "λ" + strings.TrimPrefix(c.String(), "l") }

func (l *Loader) nearMiss(from *module, e edge) string {
	base := path.Base(e.written)
	extension := "." + from.calculus.String()
	beside := l.list(filepath.Dir(e.tried))
	if otherFile := base + "." + other(from.calculus).String(); slices.Contains(beside, otherFile) {
		return fmt.Sprintf("there is `%s`, but that is %s, and a %s file imports only `%s` files",
			path.Join(path.Dir(e.written), otherFile), greek(other(from.calculus)), greek(from.calculus), extension)
	}
	if slices.Contains(beside, base+extension) && !l.isMiscased(from, e.written) {
		return "it is a link that leads nowhere"
	}
	if slices.Contains(std.Names(from.calculus), "std/"+e.written) {
		return fmt.Sprintf("did you mean `std/%s`?", e.written)
	}
	if inside := withExtension(l.list(strings.TrimSuffix(e.tried, extension)), extension); len(inside) > 0 {
		return fmt.Sprintf("`%s` is a folder, and a module is one file, such as `%s/%s`", e.written, e.written, inside[0])
	}
	meant, ok := l.respell(filepath.Dir(from.name), e.written, extension)
	switch {
	case ok && strings.EqualFold(meant, e.written):
		return fmt.Sprintf("did you mean `%s`? Letter case matters", meant)
	case ok:
		return fmt.Sprintf("did you mean `%s`?", meant)
	}
	return "a path starts from the folder of this file, and has no extension"
}

// respell finds a module each part of whose path is close to the written one.
func (l *Loader) respell(folder, written, extension string) (string, bool) {
	parts := strings.Split(written, "/")
	for i, part := range parts {
		if part != ".." {
			names := l.list(folder)
			if i == len(parts)-1 {
				names = withExtension(names, extension)
			}
			meant, ok := nearest(part, names)
			if !ok {
				return "", false
			}
			parts[i] = meant
		}
		folder = filepath.Join(folder, parts[i])
	}
	return strings.Join(parts, "/"), true
}

// list returns the names in a folder in order, or none if it cannot be listed.
func (l *Loader) list(folder string) []string {
	names, known := l.listings[folder]
	if !known {
		names, _ = l.reader.List(folder)
		names = slices.Sorted(slices.Values(names))
		l.listings[folder] = names
	}
	return names
}

// withExtension returns the names that have the extension, without it.
func withExtension(names []string, extension string) (bases []string) {
	for _, name := range names {
		if base, ok := strings.CutSuffix(name, extension); ok {
			bases = append(bases, base)
		}
	}
	return bases
}

// nearest returns the name that is the word, else one in other letter case, else one that is a slip away.
func nearest(word string, names []string) (string, bool) {
	const shortest = 3 // any short name is a slip away from another
	lower := []rune(strings.ToLower(word))
	for _, matches := range []func(string) bool{
		func(name string) bool { return name == word },
		func(name string) bool { return strings.EqualFold(name, word) },
		func(name string) bool {
			return len(lower) >= shortest && oneSlipApart(lower, []rune(strings.ToLower(name)))
		},
	} {
		if i := slices.IndexFunc(names, matches); i >= 0 {
			return names[i], true
		}
	}
	return "", false
}

// oneSlipApart reports whether a letter was added, dropped or replaced, or two neighbours swapped.
func oneSlipApart(a, b []rune) bool {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a = a[1:]
		b = b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a = a[:len(a)-1]
		b = b[:len(b)-1]
	}
	return len(a) <= 1 && len(b) <= 1 || len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
}
