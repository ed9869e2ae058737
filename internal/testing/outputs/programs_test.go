//go:build tools

package outputs

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/files"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

var (
	count  = flag.Int("programs", 200, "how many programs to generate")
	first  = flag.Int("first", 0, "the seed of the first; a seed also decides the calculus and the generator")
	folder = flag.String("folder", "", "try the programs in this folder, in place of all others")
	match  = flag.String("match", "", "try only the programs whose names, such as examples/ring.lact or seed/7.lact, match this")
	alone  = flag.Bool("alone", false, "also run every program as a user would, and not only the examples")
)

const root = "../../.."

// A program is one to translate.
type program struct {
	cases.Case
	group  string
	folder string           // that it imports from
	alone  bool             // it is also run as a user would
	only   translate.Target // the one language that it is for, or ""
	again  string           // the flags that find it, besides its name

	checked *check.Result
	oracle  *oracle // nil if it is only to be compiled
}

func (p *program) String() string { return p.group + "/" + p.Name }

func (p *program) check(ctx context.Context) (err error) {
	path := filepath.Join(p.folder, p.Name)
	if p.checked, err = files.NewLoader(disk{}).Check(ctx, path, syntax.Parse(p.Text, p.Calculus)); err != nil {
		return err
	}
	for _, d := range p.checked.Diagnostics {
		if !d.Warning {
			return fmt.Errorf("line %d: %s", 1+strings.Count(p.Text[:d.Start], "\n"), d.Message)
		}
	}
	return nil
}

// chosenPrograms returns those that the flags ask for.
func chosenPrograms(t *testing.T) []*program {
	var all []*program
	if *folder != "" {
		all = inFolder(t, "folder", *folder)
		for _, p := range all {
			p.again = "-folder " + p.folder
		}
	} else {
		all = slices.Concat(writtenPrograms(t), generatedPrograms())
	}
	wanted, err := regexp.Compile(*match)
	if err != nil {
		t.Fatal(err)
	}
	all = slices.DeleteFunc(all, func(p *program) bool { return !wanted.MatchString(p.String()) })
	if len(all) == 0 {
		t.Fatalf("no program matches %q", *match)
	}
	for _, p := range all {
		p.alone = *alone || p.group == "examples" || len(p.Marks("alone")) > 0
	}
	return all
}

func writtenPrograms(t *testing.T) []*program {
	const known = root + "/internal/testing/cases/testdata/"
	return slices.Concat(
		inFolder(t, "examples", root+"/examples"),
		inFolder(t, "run", known+"run"),
		inFolder(t, "concurrency", known+"concurrency"),
		inFolder(t, "protocols", known+"protocols"),
		inFolder(t, "modules", known+"modules"),
		inFolder(t, "ports", root+"/translate/testdata/ports"),
		inFolder(t, "std", root+"/std"),
		inArchive(t, "sync", root+"/std/testdata/sync.txtar"),
		inArchive(t, "context", root+"/std/testdata/context.txtar"),
		inArchive(t, "time", root+"/std/testdata/time.txtar"),
		inArchive(t, "actor", root+"/std/testdata/actor.txtar"),
		inFolder(t, awkward, "testdata"),
		inBothCalculi(inFolder(t, awkward, "testdata/both")),
	)
}

// awkward is the group of this package's own programs.
const awkward = "awkward"

// inFolder leaves out the programs that are marked as having errors.
func inFolder(t *testing.T, group, path string) (programs []*program) {
	path, err := disk{}.Canonical(path)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range cases.Load(os.DirFS(path), ".") {
		if len(c.Marks("error")) == 0 {
			programs = append(programs, &program{Case: c, group: group, folder: path})
		}
	}
	return programs
}

func inArchive(t *testing.T, group, path string) (programs []*program) {
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	unpacked := t.TempDir()
	for _, f := range archive.Files {
		save(t, filepath.Join(unpacked, f.Name), string(f.Data))
	}
	return inFolder(t, group, unpacked)
}

// inBothCalculi adds to each λch program the λact program with the same text.
func inBothCalculi(programs []*program) (both []*program) {
	for _, p := range programs {
		twin := *p
		twin.Name, twin.Calculus = strings.TrimSuffix(p.Name, "lch")+"lact", syntax.Actors
		both = append(both, p, &twin)
	}
	return both
}

// busy is the group of the programs that end on every fair schedule, so their translations must end.
const busy = "busy"

func generatedPrograms() (programs []*program) {
	generators := []func(uint64, syntax.Calculus) string{generate.Program, generate.Extended}
	for seed := *first; seed < *first+*count; seed++ {
		c := syntax.Calculus(seed % 2)
		programs = append(programs, forEachLanguage(generated("seed", seed, c, generators[seed/2%2](uint64(seed), c)))...)
		if seed%8 == 0 {
			programs = append(programs, generated("sessions", seed, syntax.Channels, generate.Sessions(uint64(seed))))
		}
		if seed%9 == 0 {
			programs = append(programs, generated("overflowing", seed, c, generate.Overflowing(uint64(seed), c)))
		}
		if seed%15 == 0 {
			programs = append(programs, generated(busy, seed, syntax.Channels, generate.Busy(uint64(seed))))
		}
	}
	return programs
}

var largeNumber = regexp.MustCompile(`\d{10,}`)

// forEachLanguage keeps large numbers for Go. Erlang gets small ones, or many programs could not be run.
func forEachLanguage(p *program) []*program {
	if !largeNumber.MatchString(p.Text) {
		return []*program{p}
	}
	small := *p
	small.Text = largeNumber.ReplaceAllString(p.Text, "9")
	small.only = translate.Erlang
	p.only = translate.Go
	return []*program{p, &small}
}

func generated(group string, seed int, c syntax.Calculus, text string) *program {
	return &program{
		Case:   cases.Case{Name: fmt.Sprintf("%d.%s", seed, c), Calculus: c, Text: text},
		group:  group,
		folder: os.TempDir(),
		again:  fmt.Sprintf("-first %d -programs 1", seed),
	}
}

type disk struct{}

func (disk) Canonical(path string) (string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(path)
}

func (disk) Read(path string) (string, error) {
	text, err := os.ReadFile(path)
	return string(text), err
}

func (disk) List(string) ([]string, error) { return nil, nil }
