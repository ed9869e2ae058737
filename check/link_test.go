package check_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// A shelf has the texts of modules, by their paths.
type shelf map[string]string

func (s shelf) Import(path string) (*check.Result, error) {
	module := check.Module{Name: "/" + path + ".lch", Importer: s}
	return module.File(context.Background(), syntax.Parse(s[path], syntax.Channels), nil)
}

func TestLink(t *testing.T) {
	for name, c := range map[string]struct {
		shelf
		want string // without blank lines
	}{
		"only what is reached, with its comments": {
			shelf{
				"main": "// Top.\nimport a // why\ndef main = a.f(1)",
				"a":    "def unused = 1\n// Doubles.\ndef f(x) = _g(x) // twice\ndef _g(x) = x * 2\ndef main = f(unused)",
			},
			"// Top.\n// why\ndef main = f(1)\n// From a\n// Doubles.\ndef f(x) = _g(x) // twice\ndef _g(x) = x * 2\n",
		},
		"two modules and the file": {
			shelf{"main": "import a\nimport x/my-b as b\ntype T = K\ndef main = (a.f, b.f, K)", "a": "type T = K\ndef f = K", "x/my-b": "def f = 2"},
			"type T = K\ndef main = (aF, myBF, K)\n// From a\ntype AT = AK\ndef aF = AK\n// From my-b\ndef myBF = 2\n",
		},
		"one module by two ways": {
			shelf{"main": "import a\nimport b\ndef main = (a.f, b.g)", "a": "import b (g)\ndef f = g", "b": "def g = 2"},
			"def main = (f, g)\n// From a\ndef f = g\n// From b\ndef g = 2\n",
		},
		"a local, a mu's variable, and a name that is taken": {
			shelf{"main": "import a\ndef h(f, aF, x: mu T. a.T + T) = a.f", "a": "alias T = Int\ndef f = 1"},
			"def h(f, aF, x: mu T. AT + T) = aF2\n// From a\nalias AT = Int\ndef aF2 = 1\n",
		},
		"a keyword": {
			shelf{"main": "import x/new as n\ndef ch = n.ch", "x/new": "def ch = 1"},
			"def ch = newCh2\n// From new\ndef newCh2 = 1\n",
		},
		"built-ins that are hidden": {
			shelf{"main": "import a\ndef not(x) = print(a.print(x))", "a": "def print(b) = if not(b) then \"a\" else \"b\""},
			"def not'(x) = print(aPrint(x))\n// From a\ndef aPrint(b) = if not(b) then \"a\" else \"b\"\n",
		},
	} {
		t.Run(name, func(t *testing.T) {
			r, _ := c.Import("main")
			linked, err := check.Link(t.Context(), r)
			if err != nil {
				t.Fatal(err, r.Diagnostics)
			}
			text, _ := syntax.Print(linked.File, 0)
			if got := strings.ReplaceAll(text, "\n\n", "\n"); got != c.want {
				t.Errorf("got\n%s\nwant\n%s", got, c.want)
			}
			for _, s := range linked.Sources() {
				if want := c.shelf[strings.TrimSuffix(s.Name[1:], ".lch")]; s.Text != want || !strings.HasPrefix(linked.File.Text[s.Offset:], want) {
					t.Errorf("%s is not at %d", s.Name, s.Offset)
				}
			}
		})
	}
}

func TestAnEntryIsLinkedWithJustWhatItReaches(t *testing.T) {
	s := shelf{"a": "def f = 1\ndef g = 2", "main": `import a
type P = P(x: Int)
type Q = Q(y: Int)
def getX(p) = p.x
def warned(unused) = let z = 1 in a.g
def testA() = let _ = getX in a.f
def main = warned(1)`}
	r, _ := s.Import("main")
	linked, err := check.LinkReached(t.Context(), r, "testA")
	if err != nil {
		t.Fatal(err, r.Diagnostics)
	}
	var names []string
	for item := range linked.File.Items {
		names = append(names, linked.Declared(item)[0].Name)
	}
	if got := strings.Join(names, " "); got != "P getX testA main f" {
		t.Errorf("it has %s", got)
	}
	if len(r.Diagnostics) == 0 || len(linked.Diagnostics) > 0 {
		t.Errorf("of the warnings %v, it has %v", r.Diagnostics, linked.Diagnostics)
	}
}

func TestWhatDoesNotLink(t *testing.T) {
	s := shelf{"alone": "def f = 1", "wrong": "import alone\ndef main = alone.g", "right": "import alone\ndef main = alone.f"}
	alone, _ := s.Import("alone")
	if linked, err := check.Link(t.Context(), alone); linked != alone || err != nil {
		t.Errorf("a file without imports links to %v, %v", linked, err)
	}
	wrong, _ := s.Import("wrong")
	if _, err := check.Link(t.Context(), wrong); err == nil {
		t.Error("a file with errors links")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	right, _ := s.Import("right")
	if _, err := check.Link(ctx, right); !errors.Is(err, context.Canceled) {
		t.Errorf("after a cancel: %v", err)
	}
}
