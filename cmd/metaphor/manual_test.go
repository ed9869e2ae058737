package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/syntax/source"
)

var fencedBlock = regexp.MustCompile("(?ms)^```(lact|lch|console|sh)( \\S+)?\n(.*?)^```$")

// TestTheManual follows each page, in a folder with the examples. It saves each program that has a name after its
// fence, and checks the others. A console block must show what its commands print, and those of a shell block must work.
func TestTheManual(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	for _, path := range append(pages, "../../README.md") {
		if filepath.Base(path) == "errors.md" { // package explain writes and tests it
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			page, err := os.ReadFile(path)
			folder := t.TempDir()
			if err = errors.Join(err, os.CopyFS(filepath.Join(folder, "examples"), os.DirFS("../../examples"))); err != nil {
				t.Fatal(err)
			}
			followed := fencedBlock.ReplaceAllFunc(page, func(block []byte) []byte { return []byte(follow(t, folder, string(block))) })
			if *update {
				save(t, path, string(followed))
			} else if !bytes.Equal(page, followed) {
				t.Errorf("it is out of date (-shown +printed); -update rewrites it:\n%s", cmp.Diff(string(page), string(followed)))
			}
		})
	}
}

// follow returns a fenced block as it should be.
func follow(t *testing.T, folder, block string) string {
	parts := fencedBlock.FindStringSubmatch(block)
	switch language, name, text := parts[1], strings.TrimSpace(parts[2]), parts[3]; {
	case language == "console":
		return "```console\n" + transcript(t, folder, text) + "```"
	case language == "sh":
		for _, line := range shellCommand.FindAllStringSubmatch(text, -1) {
			if got := finish(t, metaphor(t, folder, strings.Fields(line[1])...)); got.status != 0 && got.status != 3 {
				t.Errorf("%s: status %d: %s", line[0], got.status, got.stderr)
			}
		}
	case name != "":
		save(t, filepath.Join(folder, name), text)
	default:
		calculus, _ := source.CalculusOf("example." + language)
		for _, d := range alone.Check(text, calculus).Diagnostics {
			t.Errorf("%s in\n%s", d.Message, text)
		}
	}
	return block
}

var shellCommand = regexp.MustCompile(`(?m)^(?:metaphor|go run \./cmd/metaphor) ([^#&|>\n]*)`)

// transcript runs the lines that start with a prompt, and returns each with what it printed.
func transcript(t *testing.T, folder, console string) string {
	var printed strings.Builder
	for line := range strings.Lines(console) {
		arguments, isCommand := strings.CutPrefix(line, "$ metaphor ")
		if !isCommand {
			continue
		}
		printed.WriteString(line)
		command := exec.CommandContext(t.Context(), "metaphor", strings.Fields(arguments)...)
		command.Dir, command.Stdout, command.Stderr = folder, &printed, &printed
		if err := command.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
			t.Fatal(err)
		}
	}
	return printed.String()
}
