//go:build tools

package outputs

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/translate"
)

var (
	only = flag.String("to", "", "try only one language, go or erlang")
	keep = flag.String("keep", "", "write the translations in this folder, and leave them there")
)

const (
	batchSize    = 500
	maxUndecided = 5 // percent of the runs
	maxShown     = 3 // failures that come with their texts, in each language
)

// A language is a target with its toolchain.
type language struct {
	target translate.Target
	// build compiles the outputs together in a folder. It gives each its problems, or the commands that run it.
	build func(t *testing.T, folder string, outputs []*output)
	// asUser returns the documented commands that run a file.
	asUser func(t *testing.T, path string) []command
}

func chosenLanguages(t *testing.T) []language {
	all := []language{{translate.Go, buildGo, goRun}, {translate.Erlang, buildErlang, escripts}}
	all = slices.DeleteFunc(all, func(l language) bool { return *only != "" && *only != string(l.target) })
	if len(all) == 0 {
		t.Fatalf("-to %s: the languages are go and erlang", *only)
	}
	return all
}

// An output is the translation of a program.
type output struct {
	*program
	id        string // an identifier that no other has
	text      string
	commands  []command
	problems  []string
	undecided int // of its commands
}

func (o *output) failf(format string, args ...any) {
	o.problems = append(o.problems, strings.TrimSpace(fmt.Sprintf(format, args...)))
}

func (o *output) failed() bool { return len(o.problems) > 0 }

func sound(outputs []*output) []*output {
	return slices.DeleteFunc(slices.Clone(outputs), (*output).failed)
}

func TestOutputsCompileCleanlyAndEndAsTheSourceCan(t *testing.T) {
	programs, languages := chosenPrograms(t), chosenLanguages(t)
	inParallel(programs, func(p *program) {
		if err := p.prepare(t.Context()); err != nil {
			t.Errorf("%s: %v", p, err)
		}
	})
	if t.Failed() {
		return
	}
	for _, l := range languages {
		t.Run(string(l.target), func(t *testing.T) {
			var outputs []*output
			suitable := slices.DeleteFunc(slices.Clone(programs), func(p *program) bool { return p.only != "" && p.only != l.target })
			for batch := range slices.Chunk(suitable, batchSize) {
				outputs = append(outputs, l.try(t, batch)...)
			}
			l.report(t, outputs)
		})
	}
}

func (p *program) prepare(ctx context.Context) (err error) {
	if err = p.check(ctx); err == nil {
		p.oracle, err = consult(ctx, p)
	}
	return err
}

var notInIdentifier = regexp.MustCompile(`[^a-z0-9]+`)

// try translates, builds and runs programs.
func (l language) try(t *testing.T, programs []*program) []*output {
	folder := t.TempDir()
	if *keep != "" {
		folder = filepath.Join(*keep, string(l.target))
	}
	outputs := make([]*output, len(programs))
	for i, p := range programs {
		outputs[i] = &output{program: p, id: notInIdentifier.ReplaceAllString(strings.ToLower(p.String()), "_")}
	}
	inParallel(outputs, func(o *output) { o.text = l.translate(t, o, o.id) })
	if len(sound(outputs)) > 0 {
		l.build(t, folder, sound(outputs))
	}
	for _, o := range sound(outputs) {
		if o.alone {
			o.commands = append(o.commands, l.asUser(t, l.saveAlone(t, o, filepath.Join(folder, "_alone", o.id)))...)
		}
	}
	inParallel(sound(outputs), func(o *output) { o.run(t.Context(), l.target) })
	return outputs
}

// translate returns the text of a file with that name, but for its extension.
func (l language) translate(t *testing.T, o *output, name string) string {
	defer func() {
		if reason := recover(); reason != nil {
			o.failf("translating it panics: %v\n%s", reason, debug.Stack())
		}
	}()
	out, err := translate.File(o.checked, l.target, translate.WithContext(t.Context()), translate.SavedAt(name+"."+l.target.Extension(o.Calculus)))
	if err != nil {
		o.failf("it does not translate: %v", err)
		return ""
	}
	return out.Text
}

// saveAlone writes a translation under its source's name, in a folder of its own.
func (l language) saveAlone(t *testing.T, o *output, folder string) (path string) {
	name := strings.TrimSuffix(o.Name, filepath.Ext(o.Name))
	path = filepath.Join(folder, name+"."+l.target.Extension(o.Calculus))
	save(t, path, l.translate(t, o, name))
	return path
}

// standalone translates a program, and returns commands whose own process runs it, as that of `go run` does not.
func (l language) standalone(t *testing.T, p *program) []command {
	if err := p.check(t.Context()); err != nil {
		t.Fatal(err)
	}
	o, folder := &output{program: p}, t.TempDir()
	path := l.saveAlone(t, o, folder)
	if o.failed() {
		t.Fatal(o.problems)
	}
	if l.target != translate.Go {
		return l.asUser(t, path)
	}
	if said := in(folder, "go", "build", "-o", "program", filepath.Base(path)).complaints(t.Context()); said != "" {
		t.Fatal(said)
	}
	return []command{in(folder, "./program")}
}

func (o *output) run(ctx context.Context, target translate.Target) {
	if o.oracle == nil || o.oracle.overflows && target == translate.Erlang {
		o.commands = nil
	}
	for _, c := range o.commands {
		got, notes, err := c.run(ctx)
		if err == nil {
			err = o.oracle.judge(got)
		}
		if errors.Is(err, errUndecided) {
			o.undecided++
		} else if err != nil {
			o.failf("%s: %v\nstandard error: %.1500s", c, err, notes)
			return
		}
	}
}

func (l language) report(t *testing.T, outputs []*output) {
	var failures, runs, undecided, neverRun int
	for _, o := range outputs {
		runs, undecided = runs+len(o.commands), undecided+o.undecided
		if len(o.commands) == 0 {
			neverRun++
		}
		if o.undecided > 0 {
			t.Logf("%s: %v", o, errUndecided)
		}
		if !o.failed() {
			continue
		}
		texts := ""
		if failures++; failures <= maxShown {
			texts = fmt.Sprintf("\n\nthe program:\n%s\nits translation:\n%s", o.Text, o.text)
		}
		t.Errorf("%s: %.3000s\nto repeat: go test -tags tools ./internal/testing/outputs -run Outputs -to %s -match '^%s$' %s%s",
			o, strings.Join(o.problems, "\n"), l.target, o, o.again, texts)
	}
	t.Logf("%d programs, of which %d failed and %d were only compiled; %d runs, of which %d decided nothing",
		len(outputs), failures, neverRun, runs, undecided)
	if undecided > 1 && 100*undecided > maxUndecided*runs {
		t.Errorf("%d of %d runs decided nothing", undecided, runs)
	}
}

func save(t *testing.T, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
}
