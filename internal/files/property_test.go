package files_test

import (
	"fmt"
	"math/rand/v2"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/files"
	"github.com/metaphor/metaphor/internal/testing/countdown"
	"github.com/metaphor/metaphor/syntax"
)

var paths = []string{"/p/one.lch", "/p/two.lch", "/p/tow.lch", "/p/Two.lch", "/p/one.lact", "/p/lib/one.lch", "/p/lib/six.lch", "/q/six.lch"}

func pick[T any](random *rand.Rand, items ...T) T { return items[random.IntN(len(items))] }

func randomText(random *rand.Rand, name string) string {
	imports, body := "", pick(random, "def v = 1\n", "def v = 2\n", "def v = true\n", "def v = T\n", "def v = nope\n", "def v = (\n", "")
	for i := range random.IntN(3) {
		target, _ := filepath.Rel(path.Dir(name), pick(random, append(paths, "/p/link/six.lch")...))
		imports += fmt.Sprintf("import %s as m%d\n", strings.TrimSuffix(target, path.Ext(target)), i)
		body += fmt.Sprintf(pick(random, "def u%d = m%[1]d.v + 1\n", "def u%d = m%[1]d.u0\n", "def u%d = [m%[1]d.T, m0.v]\n"), i)
	}
	return imports + pick(random, "", "", "", "", "import std/option\n") + "type T = T\n" + body
}

// describe covers every module that r reaches.
func describe(r *check.Result, err error) string {
	if r == nil {
		return fmt.Sprint(err)
	}
	text := fmt.Sprintf("%s %v %q %+v\n", r.Name, r.OK(), r.File.Text, r.Diagnostics)
	for _, n := range r.File.Imports() {
		text += describe(r.Imported(n), nil)
	}
	return text
}

func change(random *rand.Rand, d *disk, l *files.Loader) {
	name := pick(random, paths...)
	switch random.IntN(14) {
	case 0, 1:
		delete(d.files, name)
	case 2:
		d.files[name] = "! unreadable"
	case 3:
		d.files[name] = "-> " + pick(random, paths...)
	case 4:
		name = "/p/link"
		d.files[name] = "-> " + pick(random, "/p/lib", "/q", "/nowhere")
	case 5:
		name = "/p/lib"
		delete(d.files, "/p/lib/one.lch")
		delete(d.files, "/p/lib/six.lch")
	default:
		d.files[name] = randomText(random, name)
	}
	l.Changed(name)
}

func TestAfterAnyChangesALoaderEqualsAFreshOne(t *testing.T) {
	for seed := range uint64(20) {
		random, d := rand.New(rand.NewPCG(seed, 0)), &disk{files: map[string]string{}}
		l := files.NewLoader(d)
		for step := range 120 {
			for range random.IntN(3) {
				change(random, d, l)
			}
			name := pick(random, paths...)
			var f *syntax.File
			if text, err := d.Read(name); path.Ext(name) == ".lch" && random.IntN(3) == 0 {
				if err != nil || random.IntN(2) == 0 {
					text = randomText(random, name)
				}
				f = syntax.Parse(text, syntax.Channels)
			}
			if random.IntN(4) == 0 {
				ctx := countdown.New(t.Context(), int64(random.Int32N(20)))
				_, _ = l.Check(ctx, name, f)
				continue
			}
			got, want := describe(l.Check(t.Context(), name, f)), describe(files.NewLoader(d).Check(t.Context(), name, f))
			if got != want {
				t.Fatalf("seed %d, step %d, %s in %q:\n%s\nbut afresh:\n%s", seed, step, name, d.files, got, want)
			}
		}
	}
}
