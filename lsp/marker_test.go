package lsp_test

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
	"github.com/metaphor/metaphor/lsp"
	"github.com/metaphor/metaphor/syntax/source"
)

// Marker tests put questions to the real server. Each archive in testdata/markers holds:
//
//   - Sources, named *.lact or *.lch, in which «name» marks a place. They are written to a
//     workspace folder and opened, unless they are under closed/.
//   - Questions, whose file name is a verb with its arguments and whose text is the answer:
//     "hover name", "rename name newName". The verbs are in marker_verbs_test.go.
//   - Perhaps capabilities.json, in place of testdata/capabilities.json.
//
// "go test ./lsp -run Markers -update" writes the answers. Read the difference before you commit it.

var updateMarkers = flag.Bool("update", false, "write the answers of the marker tests")

func TestMarkers(t *testing.T) {
	archives, _ := filepath.Glob("testdata/markers/*.txtar")
	if len(archives) == 0 {
		t.Fatal("no marker tests")
	}
	for _, path := range archives {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			t.Parallel()
			runMarkers(t, path)
		})
	}
}

func runMarkers(t *testing.T, path string) {
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	m := startMarkers(t, archive)
	asked := 0
	for i, section := range archive.Files {
		if _, isSource := source.CalculusOf(section.Name); isSource && !strings.Contains(section.Name, " ") || section.Name == "capabilities.json" {
			continue
		}
		words := strings.Fields(section.Name)
		verb := markerVerbs[words[0]]
		if verb == nil || len(words) < 2 {
			t.Fatalf("%q is not a question", section.Name)
		}
		asked++
		answer := strings.ReplaceAll(verb(m, words[1], words[2:]), "\r", "␍")
		answer = cmp.Or(strings.TrimRight(answer, "\n"), "(nothing)") + "\n"
		if *updateMarkers {
			archive.Files[i].Data = []byte(answer)
		} else if answer != string(section.Data) {
			t.Errorf("%s:\n%swant:\n%s", section.Name, answer, section.Data)
		}
	}
	if asked == 0 {
		t.Error("the archive asks nothing")
	}
	if *updateMarkers {
		m.Must(os.WriteFile(path, txtar.Format(archive), 0o644))
	}
}

// markers is a session with an archive's sources.
type markers struct {
	*lsptest.Session
	root    string // the workspace folder's URI
	offered lsptest.Object
	unit    source.Unit
	sources map[string]*source.Lines // by URI
	places  map[string]markedPlace
}

type markedPlace struct {
	uri    string
	offset int
}

var markerPattern = regexp.MustCompile(`«([\w-]+)»`)

func startMarkers(t *testing.T, archive *txtar.Archive) *markers {
	folder := t.TempDir()
	m := &markers{
		Session: lsptest.InProcess(t, lsp.Serve), root: string(uri.File(folder)), unit: source.UTF16,
		sources: map[string]*source.Lines{}, places: map[string]markedPlace{},
	}
	capabilities, err := os.ReadFile("testdata/capabilities.json")
	m.Must(err)
	var open []string
	for _, section := range archive.Files {
		if section.Name == "capabilities.json" {
			capabilities = section.Data
		} else if _, isSource := source.CalculusOf(section.Name); isSource && !strings.Contains(section.Name, " ") {
			m.addSource(folder, section)
			if !strings.HasPrefix(section.Name, "closed/") {
				open = append(open, m.uriOf(section.Name))
			}
		}
	}
	m.offered = m.Initialize(lsptest.Object{
		"capabilities": json.RawMessage(capabilities), "rootUri": m.root,
		"initializationOptions": lsptest.Object{"deadlockWarnings": false},
	})
	if m.offered["positionEncoding"] == "utf-8" {
		m.unit = source.UTF8
	}
	for _, document := range open {
		m.Open(document, m.sources[document].Text())
	}
	return m
}

// addSource takes out the markers, and turns ␍ into a carriage return.
func (m *markers) addSource(folder string, section txtar.File) {
	text := strings.ReplaceAll(string(section.Data), "␍", "\r")
	for {
		found := markerPattern.FindStringSubmatchIndex(text)
		if found == nil {
			break
		}
		name := text[found[2]:found[3]]
		if _, taken := m.places[name]; taken {
			m.T.Fatalf("two markers are named %s", name)
		}
		m.places[name] = markedPlace{m.uriOf(section.Name), found[0]}
		text = text[:found[0]] + text[found[1]:]
	}
	m.sources[m.uriOf(section.Name)] = source.NewLines(text)
	path := filepath.Join(folder, section.Name)
	m.Must(os.MkdirAll(filepath.Dir(path), 0o755))
	m.Must(os.WriteFile(path, []byte(text), 0o644))
}

func (m *markers) uriOf(file string) string { return m.root + "/" + file }

func (m *markers) place(marker string) (document string, at lsptest.Position) {
	p, ok := m.places[marker]
	if !ok {
		m.T.Fatalf("no marker is named %s", marker)
	}
	at.Line, at.Character = m.sources[p.uri].Position(p.offset, m.unit)
	return p.uri, at
}

// ask makes a request at a marker, and returns the marker's document.
func (m *markers) ask(method, marker string, extra lsptest.Object, result any) (document string, err error) {
	document, at := m.place(marker)
	params := lsptest.At(document, at.Line, at.Character)
	maps.Copy(params, extra)
	return document, m.Call(method, params, result)
}

func (m *markers) mustAsk(method, marker string, extra lsptest.Object, result any) string {
	document, err := m.ask(method, marker, extra, result)
	m.Must(err)
	return document
}

func (m *markers) offset(document string, p lsptest.Position) int {
	return m.sources[document].Offset(p.Line, p.Character, m.unit)
}

// source returns one of the archive's sources, or a module of the library that the server has written out.
func (m *markers) source(document string) *source.Lines {
	if m.sources[document] == nil {
		text, err := os.ReadFile(uri.URI(document).FsPath())
		m.Must(err)
		m.sources[document] = source.NewLines(string(text))
	}
	return m.sources[document]
}

// label names a document, unless it is the one that was asked about.
func (m *markers) label(asked, document string) string {
	if document == asked {
		return ""
	} else if file, inside := strings.CutPrefix(document, m.root+"/"); inside {
		return file + ":"
	}
	return "std/" + filepath.Base(document) + ":"
}

// cite quotes a range of any document. The library's line numbers are left out, since they are not the test's own.
func (m *markers) cite(asked, document string, r lsptest.Range) string {
	text := m.quote(document, r)
	if !strings.HasPrefix(document, m.root) {
		text = strings.TrimLeft(text, "0123456789:")
	}
	return m.label(asked, document) + text
}

// quote shows a range as its line, counted from 1, with the range in ⟦brackets⟧.
func (m *markers) quote(document string, r lsptest.Range) string {
	lines := m.source(document)
	start, end := m.offset(document, r.Start), m.offset(document, r.End)
	before, _ := lines.Bounds(r.Start.Line)
	_, after := lines.Bounds(r.End.Line)
	text := lines.Text()
	inside := strings.Split(text[start:end], "\n")
	if len(inside) > 1 {
		inside = []string{inside[0], strings.TrimSpace(inside[len(inside)-1])}
	}
	return fmt.Sprintf("%d: %s\n", r.Start.Line+1,
		strings.TrimSpace(text[before:start]+"⟦"+strings.Join(inside, " … ")+"⟧"+text[end:after]))
}

type markerEdit struct {
	Range   lsptest.Range
	NewText string
}

// apply returns a document's text after edits, which must not overlap.
func (m *markers) apply(document string, edits []markerEdit) string {
	slices.SortStableFunc(edits, func(a, b markerEdit) int {
		return m.offset(document, a.Range.Start) - m.offset(document, b.Range.Start)
	})
	text, end := m.sources[document].Text(), 0
	var edited strings.Builder
	for _, edit := range edits {
		edited.WriteString(text[end:m.offset(document, edit.Range.Start)] + edit.NewText)
		end = m.offset(document, edit.Range.End)
	}
	return edited.String() + text[end:]
}

// outcome returns a document's text after edits, followed by what the server then finds wrong with it.
func (m *markers) outcome(document string, edits []markerEdit) string {
	text := m.apply(document, edits)
	trial := strings.TrimSuffix(document, filepath.Ext(document)) + ".trial" + filepath.Ext(document) // beside it, for its imports
	m.Open(trial, text)
	defer m.CloseDocument(trial)
	for _, d := range m.Diagnostics(trial) {
		text += fmt.Sprintf("! line %d: %s\n", d.Range.Start.Line+1, d.Code)
	}
	return text
}
