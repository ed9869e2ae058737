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
)

var fencedBlock = regexp.MustCompile("(?ms)^```(lact|lch|console) ?(\\S*)\n(.*?)^```$")

// TestTutorial follows the tutorial. It saves each program under the name after its fence,
// and runs each command of a console block, whose output must be what the page shows.
func TestTutorial(t *testing.T) {
	const path = "../../docs/tutorial.md"
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	folder, consoles := t.TempDir(), 0
	followed := fencedBlock.ReplaceAllFunc(page, func(block []byte) []byte {
		parts := fencedBlock.FindStringSubmatch(string(block))
		language, name, text := parts[1], parts[2], parts[3]
		if language == "console" {
			consoles++
			return []byte("```console\n" + transcript(t, folder, text) + "```")
		}
		if name == "" {
			t.Fatalf("this program has no file name, so nothing tests it:\n%s", text)
		}
		save(t, filepath.Join(folder, name), text)
		return block
	})
	switch {
	case consoles == 0:
		t.Error("the tutorial runs nothing")
	case *update:
		save(t, path, string(followed))
	case !bytes.Equal(page, followed):
		t.Errorf("the tutorial is out of date (-shown +printed); -update rewrites it:\n%s", cmp.Diff(string(page), string(followed)))
	}
}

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
