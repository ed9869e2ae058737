//go:build release

package main

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// Each line has the exit status, and then the arguments. Standard input is a program that imports from the current folder.
const commands = `0 version
0 explain hole
0 check examples
0 check --types app/main.lch
1 check bad
1 check --format json bad/uses.lch
1 check case/file.lch
1 check case/folder.lch
0 run app/main.lch
0 run --lang lch -
0 run examples/sieve.lch
0 run examples/shop.lch
0 run examples/supervisor.lact
3 run app/stuck.lch
0 run --diagram run.svg examples/stack.lact
3 explore examples/philosophers-deadlock.lch
3 explore --format json app/stuck.lch
0 verify examples/priority.lact
0 step examples/stack.lch
0 translate --side-by-side examples/stack.lact
0 translate --to go examples/worker-pool.lch
0 translate --to erlang app/main.lch -o lib/out.erl
0 translate app/main.lch -o lib/out.lact
0 run lib/out.lact
2 translate --to core --force app/main.lch -o lib/shapes.lch
1 fmt --check untidy.lch
0 fmt -w untidy.lch`

func TestCommandsDoTheSameEverywhere(t *testing.T) {
	const input = "import lib/shapes\r\ndef main = shapes.area(shapes.Square(5))\r\n"
	slashes := strings.NewReplacer(`\\`, "/", `\`, "/")
	for line := range strings.Lines(commands) {
		words := strings.Fields(line)
		want := native.run(t, input, words[1:]...)
		wantAll(t, line, want, "status "+words[0]+"\n")
		if diff := cmp.Diff(want, arm.run(t, input, words[1:]...)); diff != "" {
			t.Errorf("%s on arm64:\n%s", line, diff)
		}
		got := windows.run(t, input, strings.Fields(strings.ReplaceAll(line, "/", `\`))[1:]...)
		if diff := cmp.Diff(slashes.Replace(want), slashes.Replace(got)); diff != "" {
			t.Errorf("%s on Windows:\n%s", line, diff)
		}
	}
	for _, name := range []string{"run.svg", "lib/out.erl", "lib/out.lact", "untidy.lch"} {
		if want := native.read(name); arm.read(name) != want || windows.read(name) != want {
			t.Errorf("%s differs", name)
		}
	}
	wantAll(t, "the formatted file", windows.read("untidy.lch"), "def f(x) = x\r\n")
}

func TestPathsOnWindows(t *testing.T) {
	for _, test := range []struct {
		args []string
		want string
	}{
		{[]string{"run", windows.path("app/main.lch")}, "[9]"},
		{[]string{"run", "c:/" + place + "/app/main.lch"}, "[9]"},
		{[]string{"run", `C:app\main.lch`}, "[9]"},
		{[]string{"run", `\\?\` + windows.path("app/main.lch")}, "[9]"},
		{[]string{"run", `APP\MAIN.LCH`}, "[9]"},
		{[]string{"run", `app\stuck.lch`}, `lib\jobs.lch:2:3`},
		{[]string{"check", `BAD\USES.lch`}, `Wrong.lch:2:13`},
		{[]string{"check", `case\*.lch`}, "did you mean `../lib/shapes`? Letter case matters"},
		{[]string{"check", "none*.lch"}, "cannot read none*.lch"},
		{[]string{"translate", "--to", "core", "--force", `app\main.lch`, "-o", `APP\Main.lch`}, "never overwritten"},
		{[]string{"translate", "--to", "core", "--force", `app\main.lch`, "-o", `LIB\Shapes.lch`}, "never overwritten"},
	} {
		wantAll(t, strings.Join(test.args, " "), windows.run(t, "", test.args...), test.want)
	}
	if left := must(filepath.Glob(filepath.Join(windows.folder, "*", ".metaphor-*"))); len(left) > 0 {
		t.Errorf("temporary files are left: %q", left)
	}
}

// Wine's console keeps the mode but does not draw colours, so this cannot see them.
func TestEscapesAreSwitchedOnInAWindowsConsole(t *testing.T) {
	must(output(".", nil, "zig", "cc", "-s", "-O2", "-target", windows.zig, "-o", filepath.Join(windows.folder, "escapes.exe"), "testdata/escapes.c"))
	windows.write("console.bat", "@echo off\r\nescapes\r\nmetaphor check bad 2>NUL\r\nescapes\r\nmetaphor check bad\r\nescapes\r\n")
	terminal := *windows
	terminal.prefix = []string{"script", "--quiet", "--command", "stty rows 50 cols 100; TERM=xterm NO_COLOR= wine cmd /c console.bat", "/dev/null"}
	screen := terminal.run(t, "")
	if got := regexp.MustCompile(`escapes=.`).FindAllString(screen, -1); !slices.Equal(got, []string{"escapes=0", "escapes=0", "escapes=1"}) {
		t.Errorf("the console shows %q", screen)
	}
	wantAll(t, "the console", screen, "31m")
}
