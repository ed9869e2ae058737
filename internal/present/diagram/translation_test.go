package diagram

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
	"github.com/metaphor/metaphor/translate"
)

func translatedRun(t *testing.T, example string, target translate.Target) *machine.Trace {
	t.Helper()
	text, err := os.ReadFile("../../../examples/" + example)
	if err != nil {
		t.Fatal(err)
	}
	calculus, _ := source.CalculusOf(example)
	out, err := translate.File(check.File(syntax.Parse(string(text), calculus), nil), target)
	if err != nil {
		t.Fatal(err)
	}
	p, err := compile.File(check.File(syntax.Parse(out.Text, out.Calculus), nil))
	if err != nil {
		t.Fatal(err)
	}
	labels := Translation{Original: traced(t, calculus, string(text)), Sources: out.Sources, Mappings: out.Mappings}
	r, err := machine.Run(t.Context(), p, machine.Options{TraceEvents: MaxEvents, NameLanes: labels.NameLanes})
	if err != nil {
		t.Fatal(err)
	}
	labels.NameJobs(r.Trace)
	return r.Trace
}

func TestATranslationsLanesHaveTheSourcesNames(t *testing.T) {
	for _, test := range []struct {
		example string
		target  translate.Target
		lanes   string // each name must be among those of the translation
	}{
		{"leak.lch", "actors", "answer.1 answer.2 thread"},
		{"leak.lch", "tidy-actors", "answer.1 thread"},
		{"sieve.lch", "actors-wait", "numbers count rest filter rest#3 filter#3"},
		{"worker-pool.lch", "tidy-actors", "jobs results stop feed worker worker#2"},
		{"stack.lact", "channels", "s"},
		{"supervisor.lact", "channels", "main.1 worker worker#2.1 worker#3"},
	} {
		var names []string
		for _, lane := range translatedRun(t, test.example, test.target).Lanes {
			names = append(names, lane.Name)
		}
		for name := range strings.FieldsSeq(test.lanes) {
			if !slices.Contains(names, name) {
				t.Errorf("%s as %s has no lane %s among %q", test.example, test.target, name, names)
			}
		}
	}
}

func TestALeakAndItsHelpersAreToldInTheSourcesWords(t *testing.T) {
	labels := strings.Join(texts(t, SVG("", translatedRun(t, "leak.lch", "actors"))), "\n")
	if strings.Count(labels, "leaks at") != 1 || strings.Count(labels, "Job for give") != 2 || strings.ContainsAny(labels, "#<") {
		t.Errorf("got\n%s", labels)
	}
}
