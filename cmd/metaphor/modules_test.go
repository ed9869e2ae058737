package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/internal/present/trace"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
	"github.com/metaphor/metaphor/translate"
)

func checkedAt(t *testing.T, path string) report.Source {
	t.Helper()
	l := &loader{}
	in, err := l.read(path)
	if err == nil {
		err = l.check(t.Context(), in)
	}
	if err != nil {
		t.Fatal(err)
	}
	return report.Source{Name: path, Lines: in.lines, Checked: in.checked}
}

func TestProgramsWithImportsGiveTheirAnswers(t *testing.T) {
	root := t.TempDir()
	for _, module := range cases.Library() {
		save(t, filepath.Join(root, "lib", module.Name), module.Text)
	}
	for _, c := range cases.Modules() {
		t.Run(c.Name, func(t *testing.T) {
			save(t, filepath.Join(root, c.Name), c.Text)
			program := checkedAt(t, filepath.Join(root, c.Name))
			var errors []cases.Mark
			for _, d := range program.Checked.Diagnostics {
				if line, _ := program.Lines.Position(d.Start, source.UTF8); !d.Warning {
					errors = append(errors, cases.Mark{Line: line + 1, Answer: d.Code})
				}
			}
			if !slices.Equal(errors, c.Marks("error")) {
				t.Fatalf("the errors are %v", program.Checked.Diagnostics)
			}
			if len(errors) == 0 {
				wantOutcomesAndLeaks(t, c, program)
				if !slices.Contains(translate.Targets(program.Checked), translate.PlainSessions) { // their states are only for reading
					wantStatesThatStandAlone(t, c, program)
				}
				wantMappingsToTheSameWords(t, program)
			}
		})
	}
}

func wantOutcomesAndLeaks(t *testing.T, c cases.Case, program report.Source) {
	explored, err := report.Explore(t.Context(), program, report.Bounds{}, report.Wanted{})
	if err != nil {
		t.Fatal(err)
	}
	var outcomes []string
	for _, o := range explored.Found.Outcomes {
		outcomes = append(outcomes, o.String())
	}
	if slices.Sort(outcomes); !slices.Equal(outcomes, c.Outcomes()) {
		t.Errorf("the outcomes are %q", outcomes)
	}
	var leaks []int
	for _, leak := range explored.Leaks {
		if leak.File == program.Name {
			leaks = append(leaks, leak.Line)
		}
	}
	if !slices.Equal(leaks, c.Lines("leak")) {
		t.Errorf("the leaks are %v", explored.Leaks)
	}
	if verified, err := report.Verify(t.Context(), program, report.Bounds{}); err != nil || verified.Status != report.Fine {
		t.Errorf("verify says %s%v", verified.Text(), err)
	}
}

func wantStatesThatStandAlone(t *testing.T, c cases.Case, program report.Source) {
	var written bytes.Buffer
	var steps []struct{ Program string }
	if err := trace.Write(t.Context(), &written, program.Checked, trace.Formats["json"], trace.Options{}); err != nil {
		t.Fatal(err)
	} else if err := json.Unmarshal(written.Bytes(), &steps); err != nil || len(steps) == 0 {
		t.Fatalf("%d steps, %v", len(steps), err)
	}
	state := check.File(syntax.Parse("", c.Calculus), nil)
	for _, step := range steps {
		if state = check.File(state.File.Reparse(step.Program), state); !state.OK() {
			t.Fatalf("%v in\n%s", state.Diagnostics, step.Program)
		}
	}
}

func wantMappingsToTheSameWords(t *testing.T, program report.Source) {
	out, err := translate.File(program.Checked, translate.Core)
	if err != nil {
		t.Fatal(err)
	}
	matched := map[string]bool{}
	for _, m := range out.Mappings {
		file := origin.At(out.Sources, m.Source.Start)
		at := m.Source.Shift(-file.Offset)
		if file.Text[at.Start:at.End] == out.Text[m.Output.Start:m.Output.End] {
			matched[file.Name] = true
		}
	}
	if len(out.Sources) < 2 || len(matched) != len(out.Sources) {
		t.Errorf("of %d files, the source map reaches %v", len(out.Sources), matched)
	}
}

func TestWarningsAreAtTheNearestCallInTheFile(t *testing.T) {
	root := t.TempDir()
	save(t, filepath.Join(root, "jobs.lch"), "import std/sync\ndef start(m) = fork sync.lock(m)\ndef share(n) = 1 / n\n")
	text := "import jobs\nimport std/sync\ndef main = let m = sync.mutex() in sync.lock(m); jobs.start(m); jobs.start((m)); fork print(intToString(jobs.share(0)))"
	save(t, filepath.Join(root, "main.lch"), text)
	var got []string
	for _, w := range explore.Warnings(t.Context(), checkedAt(t, filepath.Join(root, "main.lch")).Checked) {
		got = append(got, w.Code+" "+text[w.Start:w.End])
	}
	if want := []string{"leak jobs.start(m)", "leak jobs.start((m))", "fault jobs.share(0)"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPlacesOnceTheCopiesOfModulesAreTooMany(t *testing.T) {
	root := t.TempDir()
	save(t, filepath.Join(root, "big.lch"), "def share(n) = let _ = \""+strings.Repeat("x", 300_000)+"\" in 1 / n\n")
	text := "import big\ndef main = " + strings.Repeat("big.share(1) + ", 10) + "big.share(0)"
	save(t, filepath.Join(root, "main.lch"), text)
	warnings := explore.Warnings(t.Context(), checkedAt(t, filepath.Join(root, "main.lch")).Checked)
	if len(warnings) != 1 || text[warnings[0].Start:warnings[0].End] != "import big" {
		t.Errorf("got %v", warnings)
	}
}

func wantRun(t *testing.T, folder string, status int, output string) {
	t.Helper()
	command := exec.Command("metaphor", "run", "main.lch")
	command.Dir = folder
	if got, _ := command.CombinedOutput(); command.ProcessState.ExitCode() != status || !strings.Contains(string(got), output) {
		t.Errorf("%v, with %.500s\nwant the status %d, with %s", command.ProcessState, got, status, output)
	}
}

func TestModulesThatAScriptCannotHold(t *testing.T) {
	const text = "// é\r\ndef answer = \"é\"\r\n"
	utf16 := "\xFF\xFE"
	for _, r := range text {
		utf16 += string([]byte{byte(r), 0})
	}
	for name, c := range map[string]struct {
		data   string
		status int
		output string
	}{
		"CRLF":      {text, 0, `"é"`},
		"UTF-16":    {utf16, 0, `"é"`},
		"Latin-1":   {"\ndef answer = \"\xE9\"", 1, "line 2: this is not valid text"},
		"oversized": {text + strings.Repeat(" ", maxFileSize), 1, "it is over the size limit of 16 MiB"},
	} {
		t.Run(name, func(t *testing.T) {
			root := t.TempDir()
			save(t, filepath.Join(root, "main.lch"), "import other\ndef main = other.answer\n")
			save(t, filepath.Join(root, "other.lch"), c.data)
			wantRun(t, root, c.status, c.output)
		})
	}
}

func TestAnUnreadableModule(t *testing.T) {
	root := t.TempDir()
	other := filepath.Join(root, "other.lch")
	save(t, filepath.Join(root, "main.lch"), "import other\ndef main = other.answer\n")
	save(t, other, "def answer = 42\n")
	if err := os.Chmod(other, 0); err != nil {
		t.Fatal(err)
	}
	if _, err := os.ReadFile(other); err == nil { // the superuser reads anything
		wantRun(t, root, 0, "42")
	} else {
		wantRun(t, root, 1, "permission denied")
	}
}

func TestAChainOfTenThousandImports(t *testing.T) {
	const length = 10_000
	root := t.TempDir()
	save(t, filepath.Join(root, "main.lch"), "import m1\ndef main = m1.depth(0)\n")
	for i := 1; i < length; i++ {
		save(t, filepath.Join(root, fmt.Sprint("m", i, ".lch")), fmt.Sprintf("import m%d as next\ndef depth(n) = next.depth(n + 1)\n", i+1))
	}
	save(t, filepath.Join(root, fmt.Sprint("m", length, ".lch")), "def depth(n) = n + 1\n")
	wantRun(t, root, 0, "10000\n")
}
