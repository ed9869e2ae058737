// Package cases holds programs whose right answers are written in their comments:
//
//	// outcome: V      some schedule ends with main's value V, or "stuck"; the lines list all outcomes.
//	                   `prints ["a"]` may come before V, and `with a fault` after it
//	// type: f : T     a line of `metaphor check --types`
//	// error: code     an error of that code starts on this line ("a|b": either); there are no others
//	// leak, // idle   a process can be left waiting on this line; in concurrency/ all such lines are marked
//	// livelock, // fault   that is reported on this line
//	// incomplete      the search meets a bound
package cases

import (
	"embed"
	"io/fs"
	"path"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

//go:embed testdata
var files embed.FS

// A Case is one program.
type Case struct {
	Name     string // the file's name, without its folder
	Calculus syntax.Calculus
	Text     string
}

// Run returns the programs that check and run.
func Run() []Case { return Load(files, "testdata/run") }

// Concurrency returns the programs with Go's and Erlang's forms. They too check and run.
func Concurrency() []Case { return Load(files, "testdata/concurrency") }

// Verdicts returns programs, most of them endless, in which each leak, livelock and uncaught fault is marked.
func Verdicts() []Case { return Load(files, "testdata/verdicts") }

// Protocols returns the programs with session types. Some run, and the others have errors.
func Protocols() []Case { return Load(files, "testdata/protocols") }

// Reject returns the programs that have errors.
func Reject() []Case { return Load(files, "testdata/reject") }

// Load returns the programs in a folder. It panics if there are none, so that no test passes idly.
func Load(fsys fs.FS, folder string) []Case {
	names, _ := fs.Glob(fsys, path.Join(folder, "*.l*"))
	if len(names) == 0 {
		panic("cases: no programs in " + folder)
	}
	loaded := make([]Case, len(names))
	for i, name := range names {
		text, err := fs.ReadFile(fsys, name)
		if err != nil {
			panic(err)
		}
		loaded[i] = Case{Name: path.Base(name), Text: string(text)}
		if path.Ext(name) == ".lact" {
			loaded[i].Calculus = syntax.Actors
		}
	}
	return loaded
}

// A Mark is an answer, with the line that it stands on, counted from 1.
type Mark struct {
	Line   int
	Answer string
}

// Marks returns the answers of one kind: "outcome", "type" or "error".
func (c Case) Marks(kind string) []Mark {
	var marks []Mark
	for i, line := range strings.Split(c.Text, "\n") {
		if _, answer, ok := strings.Cut(line, "// "+kind+": "); ok {
			marks = append(marks, Mark{i + 1, strings.TrimSpace(answer)})
		}
	}
	return marks
}

// Lines returns the numbers of the lines that end in a mark without an answer: "leak" or "idle".
func (c Case) Lines(kind string) []int {
	var numbers []int
	for i, line := range strings.Split(c.Text, "\n") {
		if strings.HasSuffix(line, "// "+kind) {
			numbers = append(numbers, i+1)
		}
	}
	return numbers
}
