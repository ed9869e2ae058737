package files_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/files"
	"github.com/metaphor/metaphor/syntax"
)

func load(t testing.TB, l *files.Loader, path string) *check.Result {
	t.Helper()
	r, err := l.Check(t.Context(), path, nil)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func errorsOf(r *check.Result) string {
	var lines []string
	for _, d := range r.Diagnostics {
		if !d.Warning {
			lines = append(lines, strings.TrimSpace(fmt.Sprint(d.Code, ": ", d.Message, " ", d.Help)))
		}
	}
	return strings.Join(lines, "\n")
}

func TestImportsThatFail(t *testing.T) {
	d := &disk{files: map[string]string{
		"/p/lib/shapes.lch": "", "/p/Queue.lch": "", "/p/lib/server.lact": "", "/p/box.lch/inside": "",
		"/p/latin.lch": "! line 1: not UTF-8", "/p/loop.lch": "-> /p/loop.lch", "/p/broken.lch": "-> /p/gone.lch",
	}}
	for path, want := range map[string]string{
		"nothing":         "there is no module `nothing`: the file `nothing.lch` does not exist a path starts from",
		"../up/nothing":   "the file `../up/nothing.lch` does not exist",
		"lib/server":      "there is `lib/server.lact`, but that is λact, and a λch file imports only `.lch` files",
		"queue":           "did you mean `Queue`? Letter case matters",
		"lib/shpaes":      "did you mean `lib/shapes`?",
		"../p/libs/shape": "did you mean `../p/lib/shapes`?",
		"lib":             "`lib` is a folder, and a module is one file, such as `lib/shapes`",
		"list":            "did you mean `std/list`?",
		"std/lists":       "the standard library has no module `std/lists` did you mean `std/list`?",
		"std/json":        "for λch it has `std/context`, `std/dict`, `std/list`, `std/option`, `std/pick`, `std/sync`, `std/time`",
		"std/actor":       "`std/actor` is only for λact, and this file is λch",
		"box":             "cannot read the module `box` from `box.lch`: it is a folder",
		"latin":           "from `latin.lch`: line 1: not UTF-8",
		"loop":            "from `loop.lch`: too many links",
		"broken":          "it is a link that leads nowhere",
	} {
		d.files["/p/main.lch"] = "import " + path + "\ndef main = 1"
		got := errorsOf(load(t, files.NewLoader(d), "/p/main.lch"))
		if !strings.HasPrefix(got, "unknown-module: ") || !strings.Contains(got, want) || strings.Contains(got, "\n") {
			t.Errorf("import %s: %s", path, got)
		}
	}
	if _, err := files.NewLoader(d).Check(t.Context(), "/p/gone.lch", nil); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file: %v", err)
	}
}

func TestOneFileByTwoPathsIsOneModule(t *testing.T) {
	l := files.NewLoader(&disk{files: map[string]string{
		"/p/lib/t.lch": "type T = T\ndef use(T) = 1", "/p/same": "-> /p/lib", "/p/u.lch": "-> /p/lib/t.lch",
		"/p/main.lch": "import lib/t\nimport same/t as s\nimport ../p/u\ndef main = t.use(s.T) + s.use(u.T)",
	}})
	if got := errorsOf(load(t, l, "/p/main.lch")); got != "" {
		t.Error(got)
	}
	for _, path := range []string{"/p/lib/t.lch", "/p/same/t.lch", "/p/u.lch"} {
		if got := l.Importers(path); !slices.Equal(got, []string{"/p/main.lch"}) {
			t.Errorf("%s is imported by %q", path, got)
		}
	}
}

func TestACycleIsTheSameFromAnyStart(t *testing.T) {
	d := &disk{files: map[string]string{
		"/a.lch": "import lib/b", "/lib/b.lch": "import c", "/lib/c.lch": "import ../a", "/me.lch": "import me", "/top.lch": "import a",
	}}
	for first := range d.files {
		l := files.NewLoader(d)
		load(t, l, first)
		for path, want := range map[string]string{
			"/a.lch":     "`a.lch` imports `lib/b.lch`, which imports `lib/c.lch`, which imports `a.lch`",
			"/lib/c.lch": "`c.lch` imports `../a.lch`, which imports `b.lch`, which imports `c.lch`",
			"/me.lch":    "`me.lch` imports itself",
		} {
			if got := errorsOf(load(t, l, path)); !strings.HasPrefix(got, "import-cycle: ") || !strings.Contains(got, want) {
				t.Errorf("%s after %s: %s", path, first, got)
			}
		}
		if load(t, l, "/top.lch").OK() {
			t.Error("an importer of the cycle is OK")
		}
	}
}

// lattice has files m0 to m(n-1), each of which imports the next width.
func lattice(n, width int) *disk {
	d := &disk{files: map[string]string{}}
	for i := range n {
		imports, sum := "", "1"
		for j := i + 1; j <= i+width && j < n; j++ {
			imports, sum = imports+fmt.Sprintf("import m%d\n", j), sum+fmt.Sprintf(" + m%d.f()", j)
		}
		d.files[fmt.Sprintf("/m%d.lch", i)] = imports + "def f() = " + sum
	}
	return d
}

func TestLongChainsAndLatticesAreReadOnce(t *testing.T) {
	for _, d := range []*disk{lattice(10_000, 1), lattice(300, 3)} {
		if r := load(t, files.NewLoader(d), "/m0.lch"); !r.OK() || d.reads != len(d.files) {
			t.Errorf("%d reads of %d files: %s", d.reads, len(d.files), errorsOf(r))
		}
	}
}

func TestALongCycleHasAShortMessage(t *testing.T) {
	d := lattice(1000, 1)
	d.files["/m999.lch"] = "import m0\ndef f() = m0.f()"
	if got := errorsOf(load(t, files.NewLoader(d), "/m0.lch")); !strings.Contains(got, "`m1.lch`, which leads back to it; 1000 files") {
		t.Error(got)
	}
}

func TestAnEditCostsOnlyWhatIsAskedFor(t *testing.T) {
	d := lattice(1000, 2)
	l := files.NewLoader(d)
	top, below := load(t, l, "/m0.lch"), load(t, l, "/m501.lch")
	edit := func() {
		d.files["/m500.lch"] += " + 1"
		l.Changed("/m500.lch")
		load(t, l, "/m500.lch")
	}
	d.reads, d.calls = 0, 0
	if edit(); d.reads != 1 || d.calls > 5 {
		t.Errorf("an edit took %d reads and %d calls", d.reads, d.calls)
	}
	if allocations := testing.AllocsPerRun(5, edit); allocations > 500 {
		t.Errorf("an edit took %v allocations", allocations)
	}
	d.reads = 0
	if again := load(t, l, "/m0.lch"); again == top || again.File != top.File || load(t, l, "/m501.lch") != below || d.reads != 0 {
		t.Errorf("the importers are outdated or parsed again, or others were checked again; %d reads", d.reads)
	}
}

func TestAGivenTreeIsCheckedButImportersSeeTheReader(t *testing.T) {
	d := &disk{files: map[string]string{"/a.lch": "import b\ndef main = b.n + 1", "/b.lch": "def n = 1"}}
	l := files.NewLoader(d)
	before := load(t, l, "/a.lch")
	for i, given := range [][2]string{{"/b.lch", "def n = 1"}, {"/b.lch", `def n = "old"`}, {"/<stdin>", "import b\ndef m = b.n"}} {
		f := syntax.Parse(given[1], syntax.Channels)
		if r, err := l.Check(t.Context(), given[0], f); err != nil || r.File != f || !r.OK() {
			t.Fatalf("%q: %v", given, err)
		}
		if after := load(t, l, "/a.lch"); !after.OK() || i == 0 && after != before {
			t.Errorf("%q reached the importer: %s", given, errorsOf(after))
		}
	}
}

func TestAMissingFileHasImporters(t *testing.T) {
	l := files.NewLoader(&disk{files: map[string]string{"/a.lch": "import lib/b", "/c.lch": "import std/list"}})
	load(t, l, "/a.lch")
	load(t, l, "/c.lch")
	if got := slices.Concat(l.Importers("/lib/b.lch"), l.Unsure(), l.Importers("std/list")); !slices.Equal(got, []string{"/a.lch", "/a.lch", "/c.lch"}) {
		t.Error(got)
	}
}

func TestADeletedFileImportsNothing(t *testing.T) {
	d := &disk{files: map[string]string{"/a.lch": "import b"}}
	l := files.NewLoader(d)
	load(t, l, "/a.lch")
	delete(d.files, "/a.lch")
	l.Changed("/a.lch")
	if _, err := l.Check(t.Context(), "/a.lch", nil); err == nil || l.Importers("/b.lch") != nil || l.Unsure() != nil {
		t.Error(err, l.Importers("/b.lch"), l.Unsure())
	}
}

func TestAWaitingCheckCanBeCancelledAndChangedNeverWaits(t *testing.T) {
	d := lattice(1, 0)
	l := files.NewLoader(d)
	d.onRead = func() {
		l.Changed("/other.lch")
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := l.Check(ctx, "/m0.lch", nil); !errors.Is(err, context.Canceled) {
			t.Error(err)
		}
	}
	load(t, l, "/m0.lch")
}

func TestConcurrentUse(t *testing.T) {
	l := files.NewLoader(lattice(40, 2))
	var group sync.WaitGroup
	for i := range 40 {
		group.Go(func() {
			path := fmt.Sprintf("/m%d.lch", i)
			l.Changed(path)
			if r, err := l.Check(t.Context(), path, nil); err != nil || !r.OK() || len(l.Importers(path)) > 2 {
				t.Errorf("%s: %v", path, err)
			}
		})
	}
	group.Wait()
}

func BenchmarkAnEditAmongAThousandFiles(b *testing.B) {
	d := lattice(1000, 2)
	l, text := files.NewLoader(d), d.files["/m500.lch"]
	load(b, l, "/m0.lch")
	for i := 0; b.Loop(); i++ {
		d.files["/m500.lch"] = fmt.Sprint(text, " + ", i)
		l.Changed("/m500.lch")
		if _, err := l.Check(b.Context(), "/m500.lch", nil); err != nil {
			b.Fatal(err)
		}
	}
}
