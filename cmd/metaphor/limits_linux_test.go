//go:build tools

package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Each command may take this much processor time and memory. The caps are far above what linear
// work needs and far below what quadratic work would, so the machine's speed does not decide.
const caps = "ulimit -t 60 && ulimit -d 3000000"

// buildCapped builds the program without the race detector, whose own memory would pass the cap,
// and returns a way to run it on a text.
func buildCapped(t *testing.T) func(t *testing.T, name, text, command string) outcome {
	program := filepath.Join(t.TempDir(), "metaphor")
	if out, err := exec.Command("go", "build", "-race=false", "-o", program, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return func(t *testing.T, name, text, command string) outcome {
		folder := t.TempDir()
		save(t, filepath.Join(folder, name), text)
		cmd := metaphor(t, folder, append(strings.Fields(command), name)...)
		cmd.Path = program
		return finish(t, underLimits(t, cmd, caps))
	}
}

func repeated(count int, format string) string {
	var text strings.Builder
	for i := range count {
		text.WriteString(strings.NewReplacer("#", fmt.Sprint(i+1), "@", fmt.Sprint(i)).Replace(format))
	}
	return text.String()
}

func nested(depth int, open, middle, closing string) string {
	return strings.Repeat(open, depth) + middle + strings.Repeat(closing, depth)
}

func (o outcome) brief() string {
	return fmt.Sprintf("status %d, output %.200q, errors %.600q", o.status, o.stdout, o.stderr)
}

func TestLargeProgramsAreOrdinary(t *testing.T) {
	const links, depth = 100_000, 1990
	run := buildCapped(t)
	for _, test := range []struct{ name, main, value string }{
		{"let.lch", "let x0 = 0 in\n" + repeated(links, "let x# = x@ + 1 in\n") + "x100000", "100000"},
		{"semicolon.lact", repeated(links, "send # self;\n") + "receive", "1"},
		{"else-if.lch", "let n = 100000 in\n" + repeated(links, "if n == # then # else\n") + "0", "100000"},
		{"plus.lact", "0" + strings.Repeat(" + 1", links), "100000"},
		{"and.lact", "true" + strings.Repeat(" && true", links), "true"},
		{"cons.lch", "case " + repeated(links, "# :: ") + "[] { [] -> 0 | x :: _ -> x }", "1"},
		{"list.lch", "case [" + repeated(links, "#, ") + "0] { [] -> 0 | x :: _ -> x }", "1"},
		{"parentheses.lact", nested(depth, "(", "1", ")"), "1"},
		{"calls.lch", nested(depth, "not(", "true", ")"), "true"},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			text := "def main =\n" + test.main + "\n"
			for _, command := range []string{"check", "fmt", "translate --side-by-side", "translate --to core", "run", "explore", "verify"} {
				got := run(t, test.name, text, command)
				if got.status != 0 || command == "run" && got.stdout != test.value+"\n" {
					t.Errorf("%s: %s", command, got.brief())
				}
			}
			if got := run(t, test.name, text, "step --max-steps 1"); got.status != 0 && got.status != 4 || got.stdout == "" {
				t.Errorf("step: %s", got.brief())
			}
		})
	}
}

func TestLimitsAreRefusedByName(t *testing.T) {
	run := buildCapped(t)
	checking := []string{"check", "translate", "run", "explore", "verify", "step"}
	all := append([]string{"fmt"}, checking...)
	for _, test := range []struct {
		name, text, says string
		commands         []string
	}{
		{"size.lch", "def main = 1\n" + strings.Repeat("// padding\n", 1<<21), "16 MiB", all},
		{"nesting.lch", "def main = " + nested(2001, "(", "1", ")"), "2,000", all},
		{"deep-nesting.lact", "def main = " + nested(1_000_000, "[", "1", "]"), "2,000", all},
		{"chain.lact", "def f(x) = x\ndef main = receive { 1 -> 1 }" + strings.Repeat(" + f(1)", 399_000), "200,000", all},
		{"type.lch", "def f0(x) = (x, x)\n" + repeated(40, "def f#(x) = f@(f@(x))\n") + "def main = f40(1)", "limit", checking},
		{"specialisation.lch", "def f0(x) = give x newCh\n" + repeated(40, "def f#(x) = f@([x]); f@(Some(x))\n") + "def main = f40",
			"limit", []string{"translate", "verify"}},
		{"stack.lact", "def f(n) = 1 + f(n + 1)\ndef main = f(0)", "stack", []string{"run", "explore"}},
		{"memory.lact", "def f(xs) = f(xs ++ xs)\ndef main = f([1])", "memory", []string{"run", "explore"}},
		{"string.lch", "def f(s) = f(s ^ s)\ndef main = f(\"a\")", "memory", []string{"run", "explore"}},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			for _, command := range test.commands {
				if got := run(t, test.name, test.text, command); got.status != 4 || !strings.Contains(got.stdout+got.stderr, test.says) {
					t.Errorf("%s: %s", command, got.brief())
				}
			}
		})
	}
}
