package check_test

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// A project is one version of some files, each checked at most once, and incrementally if it was before.
type project struct {
	texts             map[string]string
	previous, results map[string]*check.Result
	extension         string
}

func newProject(texts map[string]string, previous map[string]*check.Result) *project {
	return &project{texts: texts, previous: previous, results: map[string]*check.Result{}}
}

func (p *project) check(name string) *check.Result {
	p.extension, p.results[name] = path.Ext(name), nil
	f := syntax.Parse(p.texts[name], calculusOf(name))
	if old := p.previous[name]; old != nil {
		f = old.File.Reparse(p.texts[name])
	}
	p.results[name], _ = check.Module{Name: name, Importer: p}.File(context.Background(), f, p.previous[name])
	return p.results[name]
}

func (p *project) Import(written string) (*check.Result, error) {
	name := written + p.extension
	switch r, started := p.results[name]; {
	case r != nil:
		return r, nil
	case started:
		return nil, &check.ImportError{Message: "`" + written + "` imports itself", Cycle: true}
	case p.texts[name] == "":
		return nil, check.ImportError{Message: "there is no module `" + written + "`", Help: "there is no file " + name}
	}
	return p.check(name), nil
}

const modulesPath = "testdata/modules.txtar"

// modules returns the files in testdata, and the names of those that are not under lib.
func modules(t *testing.T) (texts map[string]string, importers []string) {
	archive, err := txtar.ParseFile(modulesPath)
	if err != nil {
		t.Fatal(err)
	}
	texts = map[string]string{}
	for _, file := range archive.Files {
		if strings.HasSuffix(file.Name, ".lch") || strings.HasSuffix(file.Name, ".lact") {
			if texts[file.Name] = string(file.Data); !strings.HasPrefix(file.Name, "lib/") {
				importers = append(importers, file.Name)
			}
		}
	}
	return texts, importers
}

func with(texts map[string]string, name, text string) map[string]string {
	texts = maps.Clone(texts)
	texts[name] = text
	return texts
}

// Each importer is followed by its messages and what each fix makes of it, or else by its types.
func TestImporters(t *testing.T) {
	texts, importers := modules(t)
	var fresh txtar.Archive
	add := func(name, text string) { fresh.Files = append(fresh.Files, txtar.File{Name: name, Data: []byte(text)}) }
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		if !slices.Contains(importers, name) {
			add(name, texts[name])
		}
	}
	for _, name := range importers {
		add(name, texts[name])
		r := newProject(texts, nil).check(name)
		for _, d := range r.Diagnostics {
			add("message", render.Diagnostic(name, source.NewLines(texts[name]), d, false))
			for _, fix := range d.Fixes {
				fixed := applied(texts[name], fix)
				add("fix: "+fix.Title, fixed)
				if fault := faultOfFix(r, d, newProject(with(texts, name, fixed), nil).check(name)); fault != "" {
					t.Errorf("%s: after %q: %s", name, fix.Title, fault)
				}
			}
		}
		if len(r.Diagnostics) == 0 {
			var lines string
			for _, s := range r.Exports() {
				lines += fmt.Sprintln(s.Name, ":", s.Type)
			}
			add("types", lines)
		}
	}
	if *update {
		if err := os.WriteFile(modulesPath, txtar.Format(&fresh), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	kept, _ := os.ReadFile(modulesPath)
	if diff := cmp.Diff(string(kept), string(txtar.Format(&fresh))); diff != "" {
		t.Errorf("%s is stale; read the change, then run with -update:\n%s", modulesPath, diff)
	}
}

func TestEditsOfAnyModuleGiveWhatAFreshCheckDoes(t *testing.T) {
	original, importers := modules(t)
	for seed, name := range importers {
		random := rand.New(rand.NewPCG(uint64(seed), 2))
		last := newProject(original, nil)
		last.check(name)
		for range 30 {
			reached := slices.Sorted(maps.Keys(last.results))
			edited := reached[random.IntN(len(reached))]
			texts := with(last.texts, edited, mutate(random, last.results[edited].File))
			if random.IntN(2) == 0 {
				texts = original
			}
			next, fresh := newProject(texts, last.results), newProject(texts, nil).check(name)
			r := next.check(name)
			diff := cmp.Diff(fresh.Diagnostics, r.Diagnostics)
			if want, got := knowledge(t, fresh), knowledge(t, r); !slices.Equal(want, got) {
				diff += cmp.Diff(want, got)
			}
			if old := last.results[name]; old.File.Text == r.File.Text && importsTheSame(old, r) {
				diff += cmp.Diff(old.Diagnostics, r.Diagnostics)
			}
			if diff != "" {
				t.Fatalf("%s, after\n%s\n%s", name, cmp.Diff(last.texts, texts), diff)
			}
			last = next
		}
	}
}

func importsTheSame(old, r *check.Result) bool {
	for i, line := range r.File.Imports() {
		if module := r.Imported(line); module == nil || !module.SameExports(old.Imported(old.File.Imports()[i])) {
			return false
		}
	}
	return true
}

func TestOnlyWhatUsesAChangedSignatureIsCheckedAgain(t *testing.T) {
	const module = "type T = A\ndef f(x) = %s\ndef g(x) = (x, A)\n"
	texts := map[string]string{"m.lch": fmt.Sprintf(module, "x + 1"), "a.lch": "import m\ndef f(x) = m.f(x)\ndef g(x) = m.g(x)\n"}
	first := newProject(texts, nil)
	before := first.check("a.lch")
	for body, same := range map[string]bool{"x + 2": true, "not(x)": false} {
		next := newProject(with(texts, "m.lch", fmt.Sprintf(module, body)), first.results)
		after := next.check("a.lch")
		if got := next.results["m.lch"].SameExports(first.results["m.lch"]); got != same {
			t.Errorf("%s: SameExports is %v", body, got)
		}
		if f, g := after.Kept(before, 1), after.Kept(before, 2); f != same || !g {
			t.Errorf("%s: f is kept: %v, and g: %v", body, f, g)
		}
	}
}

func TestExportsDifferIfAnImporterCanTell(t *testing.T) {
	texts, _ := modules(t)
	for module, edited := range map[string][3]string{
		"lib/scene.lch":  {"lib/task.lch", "Bool)", "Bool) | Idle"},
		"lib/shapes.lch": {"lib/shapes.lch", "zero = 0", "zero = 1"},
	} {
		texts := with(texts, "lib/scene.lch", "import lib/task\ndef job = task.Task(fun () -> true)\n")
		first := newProject(texts, nil)
		before := first.check(module)
		next := newProject(with(texts, edited[0], strings.Replace(texts[edited[0]], edited[1], edited[2], 1)), first.results)
		if next.check(module).SameExports(before) || !newProject(texts, nil).check(module).SameExports(before) {
			t.Errorf("%s: SameExports is wrong", module)
		}
	}
}

func TestImportedSymbols(t *testing.T) {
	p := newProject(map[string]string{
		"m.lch": "type T(a) = A(a) | B\ndef _p = 1\ndef f = A(_p)\ndef main = f\n",
		"a.lch": "import m as q (f, B)\ndef x = q.f\ndef y = B\ndef z = f\n",
	}, nil)
	r := p.check("a.lch")
	m := r.Imported(r.File.Imports()[0])
	own, _ := m.Value("f")
	qualified, _ := r.Value("q.f")
	listed, _ := r.Facts(0).Symbol(r.File.Imports()[0].Names[0])
	for _, s := range []check.Symbol{own, qualified, listed} {
		if got := r.Mentions(s); s.Name != "f" || s.Node != own.Node || s.Item != 2 || !slices.Equal(got, []int{0, 1, 3}) {
			t.Errorf("%+v is mentioned in %v", s, got)
		}
	}
	if got := m.Mentions(qualified); qualified.Module != m || !slices.Equal(got, []int{3}) {
		t.Errorf("in its module it is mentioned in %v", got)
	}
	if got := fmt.Sprint(qualified.Type, r.Constructors(qualified.Type)); got != "q.T(Int) [{q.A Int []} {B <nil> []}]" {
		t.Errorf("got %s", got)
	}
	for _, hidden := range []string{"q._p", "q.main", "m.f", "A"} {
		if _, ok := r.Value(hidden); ok {
			t.Errorf("%s is visible", hidden)
		}
	}
}
