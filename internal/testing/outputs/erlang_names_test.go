//go:build tools

package outputs

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

var calledInErlang = regexp.MustCompile(`\b[a-z]\w*[(/]`)

// Each program also declares, with some number of parameters, every function that its Erlang calls.
func TestAnErlangProgramMayTakeTheNamesOfItsRuntime(t *testing.T) {
	inErlang(t, func(l language) {
		chosen := []string{"guards.lact", "waits.lact", "times.lch", "library-data.lch"}
		var programs []*program
		for _, p := range slices.Concat(inFolder(t, awkward, "testdata"), inFolder(t, awkward, "testdata/both")) {
			if slices.Contains(chosen, p.Name) {
				programs = append(programs, l.withNamesTaken(t, p)...)
			}
		}
		if len(programs) == 0 {
			t.Fatal("there are no programs")
		}
		l.report(t, l.try(t, programs))
	})
}

// withNamesTaken returns a copy of p for each number of parameters.
func (l language) withNamesTaken(t *testing.T, p *program) (copies []*program) {
	if err := p.check(t.Context()); err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, called := range calledInErlang.FindAllString(l.translate(t, &output{program: p}, "plain"), -1) {
		name := called[:len(called)-1]
		_, isTaken := p.checked.Value(name)
		if !isTaken && !slices.Contains(names, name) && check.File(syntax.Parse("def "+name+" = 1", p.Calculus), nil).OK() {
			names = append(names, name)
		}
	}
	for arity := range 3 {
		greedy := *p
		greedy.Name = fmt.Sprint(arity, p.Name)
		for _, name := range names {
			greedy.Text += fmt.Sprintf("\ndef %s(%s) = 1", name, strings.Join(slices.Repeat([]string{"_"}, arity), ", "))
		}
		if err := greedy.prepare(t.Context()); err != nil {
			t.Fatalf("%s: %v", &greedy, err)
		}
		copies = append(copies, &greedy)
	}
	return copies
}
