package ide

import (
	"cmp"
	"context"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/std"
	"github.com/metaphor/metaphor/syntax"
)

// A folder is a workspace of λact files by their paths, which import no cycle.
type folder struct {
	texts   map[string]string
	checked sync.Map
}

var alone = &folder{}

func (f *folder) Import(path string) (*check.Result, error) {
	if r, ok := f.checked.Load(path); ok {
		return r.(*check.Result), nil
	}
	text, ok := std.Source(path, syntax.Actors)
	if text = cmp.Or(text, f.texts[path]); !ok && text == "" || f == alone {
		return nil, os.ErrNotExist
	}
	r, err := check.Module{Name: path, Importer: f}.File(context.Background(), syntax.Parse(text, syntax.Actors), nil)
	f.checked.Store(path, r)
	return r, err
}

func (f *folder) List(folder string) (modules, folders []string) {
	if folder != "" {
		return nil, nil
	}
	return slices.Sorted(maps.Keys(f.texts)), nil
}

func (f *folder) Users(module *check.Result) (users []*check.Result) {
	for path := range f.texts {
		if r, _ := f.Import(path); leadsTo(r, module) {
			users = append(users, r)
		}
	}
	return users
}

func renameAlone(ctx context.Context, r *check.Result, offset int, name string) (edits []syntax.Edit, err error) {
	files, err := Rename(ctx, alone, r, offset, name)
	for _, file := range files {
		edits = append(edits, file.Edits...)
	}
	return edits, err
}

// The modules have more items than their importers, so that an index into the wrong file shows.
var program = map[string]string{
	"protocol": `// Messages.

def _a = 1
def _b = _a
def _c = _b
alias Count = Int
type Box(a) = Box(a)
type Op = Add(Count) | Get(ActorRef(Box(Int))) // asks
def step(n, op) = case op { Add(k) -> n + k * _c | Get(to) -> send Box(n) to; n }
`,
	"server": `import protocol as p (step)
def serve(n) = serve(step(n, receive))
def start() = spawn serve(0)
def one: p.Op = p.Add(1)
`,
	"client": `// Asks.
import std/list (map)
import protocol (Box, Op)
import server as s // runs

def read(b: Box(protocol.Count)): Int = case b { Box(n) -> n }
def main =
  let to: ActorRef(Op) = s.start() in
  list.each(map([1], λx.x), fun k -> send protocol.Add(k) to);
  send ⟨protocol.Get = self⟩ to;
  read(receive)
`,
	"far": "import server\ndef main = let to = server.start() in send server.one to\n",
}

func TestDamagedModules(t *testing.T) {
	for path, text := range program {
		t.Run(path, func(t *testing.T) {
			t.Parallel()
			w := &folder{texts: program}
			whole, _ := w.Import(path)
			if !whole.OK() {
				t.Fatal(whole.Diagnostics)
			}
			for i, token := range scan.Of(text).Tokens {
				askEverything(t, w, whole, token.Start+i%2*(token.End-token.Start))
				losses := []syntax.Span{token.Span, span(token.Start, len(text)), span(token.End-len(bare(text[token.Start:token.End])), token.End)}
				if !*thorough {
					losses = losses[i%3:][:1]
				}
				for _, lost := range losses {
					texts := maps.Clone(program)
					texts[path] = applied(text, []syntax.Edit{{Span: lost}}) + " "
					w := &folder{texts: texts}
					r, _ := w.Import(path)
					askAboutFile(t, w, r)
					askEverything(t, w, r, lost.Start)
					client, _ := w.Import("client")
					askAboutFile(t, w, client)
					askEverything(t, w, client, lost.Start%len(client.File.Text))
				}
			}
		})
	}
}

func TestEveryNameCanBeRenamedFromEveryFile(t *testing.T) {
	w := &folder{texts: program}
	for path, text := range program {
		r, _ := w.Import(path)
		SemanticTokens(t.Context(), r, span(0, len(text)), func(token SemanticToken) {
			name := text[token.Start:token.End]
			if _, err := PrepareRename(r, token.End); token.Kind > Module || token.Builtin || name == "main" || token.Kind == Module && err != nil {
				return
			}
			files, err := Rename(t.Context(), w, r, token.End, lastSegment(name)+"2")
			if err != nil || len(files) == 0 {
				t.Fatalf("%s in %s: %v", name, path, err)
			}
			after := &folder{texts: maps.Clone(program)}
			for _, file := range files {
				module := cmp.Or(file.Module, r)
				after.texts[module.Name] = applied(module.File.Text, file.Edits)
			}
			for other := range program {
				if r, _ := after.Import(other); len(r.Diagnostics) > 0 {
					t.Fatalf("renaming %s in %s gave %s in:\n%s", name, path, r.Diagnostics[0].Message, r.File.Text)
				}
			}
		})
	}
}

func TestWhereAnImportIsAdded(t *testing.T) {
	for _, want := range []string{
		"«import m\n\n»def f = 1\n",
		"\ufeff«import m\n\n»def f = 1\n",
		"«import m\n\n»// About f.\ndef f = 1\n",
		"// A file.«\n\nimport m»\n\n// About f.\ndef f = 1\n",
		"// A program.«\nimport m\n»\ndef main = 1\n",
		"// A file.\n«import m\n»import z\n",
		"import std/list // lists«\nimport m»\n// why z\nimport z\n",
		"import a (\n  b,\n  c)«\nimport m»\ndef f = 1\n",
		"import a«\nimport m» def f = 1\n",
	} {
		for _, lineEnd := range []string{"\n", "\r\n"} {
			parts := strings.Split(strings.NewReplacer("«", "|", "»", "|", "\n", lineEnd).Replace(want), "|")
			text := parts[0] + parts[2]
			if got := applied(text, []syntax.Edit{addImport(syntax.Parse(text, syntax.Actors), "m")}); got != strings.Join(parts, "") {
				t.Errorf("got %q, want %q", got, want)
			}
		}
	}
}
