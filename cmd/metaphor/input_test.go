package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// An outcome is what a user sees of a command.
type outcome struct {
	status         int
	stdout, stderr string
}

// metaphor returns a command to run in a folder. TestMain has put the program on the PATH.
func metaphor(t testing.TB, folder string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), "metaphor", args...)
	cmd.Dir, cmd.Env = folder, append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	return cmd
}

// finish runs cmd, and collects the streams that it does not have yet.
func finish(t testing.TB, cmd *exec.Cmd) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if cmd.Stderr = &stderr; cmd.Stdout == nil {
		cmd.Stdout = &stdout
	}
	if exited, err := (*exec.ExitError)(nil), cmd.Run(); err != nil && !errors.As(err, &exited) {
		t.Fatal(err)
	}
	return outcome{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

func contents(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func replacer(old, replacement string) func(string) string {
	return strings.NewReplacer(old, replacement).Replace
}

func inUTF16(order unicode.Endianness) func(string) string {
	return func(text string) string {
		encoded, _ := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
		return encoded
	}
}

func TestInputAsPeopleSaveIt(t *testing.T) {
	const (
		tidy  = "// Größe\ndef main ≜\n  print(\"😀\");\n  let x = 1 in\n  x\n"
		wrong = "def main =\n  (\"😀\", missing)\n"
	)
	results := func(t *testing.T, name string, form func(string) string) (all []outcome) {
		folder := t.TempDir()
		save(t, filepath.Join(folder, name), form(tidy))
		for _, command := range [][]string{{"check", "--types"}, {"fmt"}, {"translate"}, {"run"}, {"explore"}, {"verify"}, {"step"}} {
			all = append(all, finish(t, metaphor(t, folder, append(command, name)...)))
		}
		check := metaphor(t, folder, "check", "--format", "json", "--lang", "lact", "-")
		check.Stdin = strings.NewReader(form(wrong))
		return append(all, finish(t, check))
	}
	same := func(text string) string { return text }
	want := results(t, "a.lact", same)
	if want[3] != (outcome{0, "😀\n1\n", ""}) || !strings.Contains(want[len(want)-1].stdout, `"column": 9,`) {
		t.Fatalf("the clean files give %+v", want)
	}

	for _, test := range []struct {
		name string
		form func(string) string
		kept bool // by fmt -w
	}{
		{"bom.lact", func(text string) string { return "\uFEFF" + text }, true},
		{"utf16le.lact", inUTF16(unicode.LittleEndian), true},
		{"utf16be.lact", inUTF16(unicode.BigEndian), true},
		{"crlf.lact", replacer("\n", "\r\n"), true},
		{"cr.lact", replacer("\n", "\r"), true},
		{"UPPER.LACT", same, true},
		{"tabs.lact", replacer("  ", "\t\t"), false},
		{"no-break.lact", replacer("  ", "\u00A0\u00A0"), false},
		{"no-final-newline.lact", strings.TrimSpace, false},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			for i, got := range results(t, test.name, test.form) {
				if got != want[i] {
					t.Errorf("got %+v, want %+v", got, want[i])
				}
			}
			path, formatted := filepath.Join(t.TempDir(), test.name), tidy
			if test.kept {
				formatted = test.form(tidy)
			}
			save(t, path, test.form(strings.ReplaceAll(tidy, " = ", "=")))
			if got := finish(t, metaphor(t, "", "fmt", "-w", path)); got != (outcome{}) || contents(t, path) != formatted {
				t.Errorf("fmt -w gave %+v and %q", got, contents(t, path))
			}
		})
	}
}

func TestInputThatNeedsAMessage(t *testing.T) {
	for _, test := range []struct {
		text   string
		status int
		says   string
	}{
		{"def main = 1\n// caf\xE9\n", 2, "a.lch: line 2: this is not valid text; save the file as UTF-8"},
		{"d\x00e\x00f\x00", 2, "line 1: this is not valid text"},
		{"def main = “hi”", 1, "`\"`"},
		{"def main = fun x => x", 1, "`->`"},
		{"def main = case 1 { 0 -> 1; _ -> 2 }", 1, "`|`"},
		{"/* hi */ def main = 1", 1, "`//`"},
		{"def main = let take = 1 in 2", 1, "reserved"},
	} {
		folder := t.TempDir()
		path := filepath.Join(folder, "a.lch")
		save(t, path, test.text)
		got := finish(t, metaphor(t, folder, "fmt", "-w", "a.lch"))
		if got.status != test.status || !strings.Contains(got.stderr, test.says) || contents(t, path) != test.text {
			t.Errorf("%q: got %+v, want status %d and %s", test.text, got, test.status, test.says)
		}
	}
}
