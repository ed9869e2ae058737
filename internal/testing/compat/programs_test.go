package compat

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// Each archive holds a program, and then what a release printed for some commands on it.
func TestProgramsAndSchedules(t *testing.T) {
	dependOnTheSource(t)
	archives, _ := filepath.Glob("testdata/programs/*.txtar")
	if len(archives) == 0 {
		t.Fatal("no programs")
	}
	for _, path := range archives {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			archive, err := txtar.ParseFile(path)
			must(t, err)
			p := program{t, t.TempDir(), archive.Files[0].Name}
			must(t, os.WriteFile(filepath.Join(p.folder, p.name), archive.Files[0].Data, 0o666))
			if len(archive.Files) == 1 && *record != "" {
				for _, command := range p.commands() {
					archive.Files = append(archive.Files, txtar.File{Name: command, Data: []byte(p.answer(command))})
				}
				must(t, os.WriteFile(path, txtar.Format(archive), 0o666))
			}
			if len(archive.Files) == 1 {
				t.Fatal("nothing is recorded")
			}
			for _, recorded := range archive.Files[1:] {
				if got := p.answer(recorded.Name); got != string(recorded.Data) {
					t.Errorf("metaphor %s %s\n%swhere a release gave\n%s", recorded.Name, p.name, got, recorded.Data)
				}
			}
		})
	}
}

type program struct {
	*testing.T
	folder, name string
}

func (p program) run(command string) (string, int) {
	return metaphor(p.T, p.folder, append(strings.Fields(command), p.name)...)
}

const explore = "explore --format json"

type outcome struct {
	Output   []string
	Result   *string
	Fault    bool
	Schedule string `json:",omitempty"`
}

func (p program) outcomes(report string) []outcome {
	var found struct{ Outcomes []outcome }
	must(p.T, json.Unmarshal([]byte(report), &found))
	return found.Outcomes
}

func (p program) commands() []string {
	if _, status := p.run("check"); status != 0 {
		return []string{"check --format json"}
	}
	commands := []string{"check --types", "run", "run --seed 7", explore, "step --skip-pure --max-steps 300"}
	report, _ := p.run(explore)
	for _, o := range p.outcomes(report) {
		commands = append(commands, "run --schedule "+o.Schedule)
	}
	for _, target := range []string{"channels", "actors", "actors-wait", "one-channel-type", "plain-receive", "core"} {
		if _, status := p.run("translate --to " + target); status == 0 {
			commands = append(commands, "translate --to "+target)
		}
	}
	return slices.Compact(commands)
}

// answer runs a command, and keeps the part of its output that is promised.
func (p program) answer(command string) string {
	out, status := p.run(command)
	switch {
	case command == explore: // a better search may keep fewer states, and find other schedules
		outcomes := p.outcomes(out)
		out = ""
		for _, o := range outcomes {
			o.Schedule = ""
			line, _ := json.Marshal(o)
			out += string(line) + "\n"
		}
	case command == "check --format json": // the wording may improve
		var diagnostics []struct {
			File, Severity, Code string
			Line                 int
		}
		must(p.T, json.Unmarshal([]byte(out), &diagnostics))
		out = fmt.Sprintln(diagnostics)
	case strings.HasPrefix(command, "translate") || strings.HasPrefix(command, "step"): // the layout and the names may change
		out = ""
	}
	return fmt.Sprintf("%sstatus %d\n", out, status)
}
