//go:build tools

package outputs

import (
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

const (
	cannotWrite = 2
	overLimit   = 4
)

const (
	printsForEver = `
def loop() = print("line"); loop()
def main = recover(loop)`
	manyChannels = `
def spin(n) = if n == 0 then 0 else let c = newCh in give n c; give n c; let _ = take c + take c in spin(n - 1)
def main = recover(fun () -> spin(300000))`
	manyThreads = `
def start(n, c) = if n == 0 then 0 else fork take c; start(n - 1, c)
def main = recover(fun () -> start(300000, newCh))`
	twoPolls = `
def offer(c) = choose { give 7 c -> () | after 0 -> offer(c) }
def poll(c) = choose { take c as n -> n | after 0 -> poll(c) }
def glance(c) = choose { take c as n -> n | else -> glance(c) }
def main = let c = newCh(0) in fork (offer(c); offer(c)); poll(c) + glance(c)`
	fillsChannel = `
def fill(c, n) = choose { give () c -> fill(c, n + 1) | else -> n }
def main = fill(newCh(20000000), 0)`
	computesRoom = `
def make(n) = let c = newCh(n) in give 1 c; take c
def main = recover(fun () -> make(1000000000000))`
)

// These programs are beyond a search, or meet something outside the language.
func TestOutputsAtTheLimitsOfTheirRuntimes(t *testing.T) {
	for _, test := range []struct {
		name   string
		target translate.Target
		source string
		shell  string // in which "$@" is the command
		want   ending
		says   string // on standard error
	}{
		{"polls meet", translate.Go, twoPolls, `"$@" && GOMAXPROCS=1 "$@"`, ending{"14\n14\n", fine}, ""},
		{"large room", translate.Go, fillsChannel, `"$@"`, ending{"20000000\n", fine}, ""},
		{"too much room", translate.Go, computesRoom, `"$@"`, ending{"", overLimit}, "over the limit"},
		{"full disk", translate.Go, printsForEver, `"$@" >/dev/full`, ending{"", cannotWrite}, "no space"},
		{"full disk at the end", translate.Go, "def main = 5", `"$@" >/dev/full`, ending{"", cannotWrite}, "no space"},
		{"polls meet", translate.Erlang, twoPolls, `"$@"`, ending{"14\n", fine}, ""},
		{"many channels", translate.Erlang, manyChannels, `ERL_FLAGS="+P 1024" "$@"`, ending{"Returned(0)\n", fine}, ""},
		{"many threads", translate.Erlang, manyThreads, `"$@"`, ending{"Returned(0)\n", fine}, ""},
		{"too many threads", translate.Erlang, manyThreads, `ERL_FLAGS="+P 1024" "$@"`, ending{"", overLimit}, "cannot go on"},
		{"closed pipe", translate.Erlang, printsForEver, `set -o pipefail; "$@" | head -1`, ending{"line\n", cannotWrite}, "cannot write"},
		{"both pipes closed", translate.Erlang, printsForEver, `set -o pipefail; "$@" 2>&1 | head -1`, ending{"line\n", cannotWrite}, ""},
		{"full disk at the end", translate.Erlang, "def main = 5", `"$@" >/dev/full`, ending{"", cannotWrite}, "cannot write"},
		{"fault in UTF-8", translate.Erlang, `def main = fork fail("é ✓")`, `LC_ALL=C "$@"`, ending{"", troubled}, "fault: é ✓\n"},
	} {
		for _, l := range chosenLanguages(t) {
			if l.target != test.target {
				continue
			}
			t.Run(string(l.target)+"/"+test.name, func(t *testing.T) {
				t.Parallel()
				p := &program{Case: cases.Case{Name: "limit.lch", Calculus: syntax.Channels, Text: test.source}, folder: t.TempDir()}
				for _, c := range l.standalone(t, p) {
					got, said, err := in(c.folder, append([]string{"bash", "-c", test.shell, "bash"}, c.words...)...).run(t.Context())
					if err != nil || got != test.want || !strings.Contains(said, test.says) {
						t.Errorf("%s ends with %v (%v), and says %q; want %v and %q", c, got, err, said, test.want, test.says)
					}
				}
			})
		}
	}
}
