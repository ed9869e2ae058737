package ide

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

var editedPrograms = flag.Uint64("programs", 12, "how many generated programs have their edits tried")

// A mistake is planted by replacing one match of a pattern.
var mistakes = []struct{ pattern, replacement string }{
	{`;\n`, "\n"},
	{`, `, "\n "},
	{`(->|↦) `, "=> "},
	{`\b([a-z])([a-z]{4,})\b`, "$1$1$2"},
	{`\b([A-Z])([a-z]{3,})\b`, "$1${2}x"},
	{`\bgive\b`, "send"},
	{`\bsend\b`, "give"},
	{`\bfork\b`, "spawn"},
	{`\b(give|send) (\w+) (\w+)\b([^(])`, "$1 $3 $2$4"},
	{` \^ `, " + "},
	{`\b(newCh|self)\b`, "$1()"},
	{`\((\w+), (\w+)\)`, " $1 $2"},
	{`\n *\| [^\n]*`, ""},
	{`"(\w*)"`, "'$1'"},
	{`\n(def \w+)\(\)`, "\n$1"},
	{` in\n`, " in let spare = [1] in\n"},
	{` in\n`, " in let spare = print(\"spare\") in\n"},
	{` in\n`, " in (print(\"dropped\"), 1);\n"},
	{`\n( +)(print|give|send)\b`, "\n${1}if true then print(\"then\") else ();\n$1$2"},
	{`\n(def main [=≜]\s+)`, "\ndef idle(_) = ()\n${1}spawn idle(self);\n  "},
	{`\ndef main\b`, "\ndef await(tag) = receive { (tag, v) -> v }\ndef main"},
}

// An editProperty judges edits by itself, without the trial's own notions.
type editProperty struct {
	*testing.T
	random *rand.Rand
	seen   map[string]int
}

func TestOfferedEditsAreSafe(t *testing.T) {
	p := editProperty{t, rand.New(rand.NewPCG(1, 2)), map[string]int{}}
	for seed := range *editedPrograms {
		c := generatedCase(seed)
		r := checked(c.Text, c.Calculus)
		for _, to := range []Notation{Paper, ASCII} {
			r = p.holds("notation", r, Respell(context.Background(), r.File, to), nil)
			if slices.ContainsFunc(r.File.Items, func(item syntax.Item) bool { return len(respell(item.Chunk, to)) > 0 }) {
				t.Errorf("only partly respelt:\n%s", r.File.Text)
			}
			p.refactorings(r)
			p.fixes(r, span(0, len(r.File.Text)))
			for _, m := range mistakes {
				p.plant(r, regexp.MustCompile(m.pattern), m.replacement)
			}
		}
	}
	t.Log(p.seen)
	for _, kind := range []string{
		"notation", "signature", "hint", "rename", "completion", "outcomes",
		"syntax", "type-mismatch", "unknown-name", "wrong-calculus", "missing-case", "unused-name", "discarded-value",
		"long-else", "spawned-self", "rebound-name",
	} {
		if p.seen[kind] < 5 {
			t.Errorf("only %d edits of the kind %s", p.seen[kind], kind)
		}
	}
}

func (p editProperty) plant(r *check.Result, pattern *regexp.Regexp, replacement string) {
	matches := pattern.FindAllStringSubmatchIndex(r.File.Text, -1)
	if len(matches) == 0 {
		return
	}
	m := matches[p.random.IntN(len(matches))]
	text := string(pattern.ExpandString(nil, replacement, r.File.Text, m))
	r = edited(context.Background(), r, syntax.Edit{Span: span(m[0], m[1]), Text: text})
	if r.OK() {
		p.fixes(r, span(m[0], m[0]+len(text)))
		return
	}
	p.fixes(r, span(0, len(r.File.Text)))
	if p.random.IntN(4) == 0 {
		p.holds("notation", r, Respell(context.Background(), r.File, Notation(p.random.IntN(2))), nil)
		p.refactorings(r)
	}
}

func (p editProperty) fixes(r *check.Result, within syntax.Span) {
	for _, d := range Fixable(p.Context(), alone, r, within) {
		if !d.Warning || r.OK() {
			for _, fix := range d.Fixes {
				p.holds(d.Code, r, fix.Edits, &d)
			}
		}
	}
}

func (p editProperty) refactorings(r *check.Result) {
	item := r.File.Items[p.random.IntN(len(r.File.Items))]
	if item.Decl == nil {
		return
	}
	if fix, ok := AddSignature(context.Background(), r, item.Offset+item.Decl.Pos().Start); ok {
		p.holds("signature", r, fix.Edits, nil)
	}
	hints := slices.DeleteFunc(TriedHints(context.Background(), r, Hints(context.Background(), r, span(0, len(item.Text)).Shift(item.Offset))), func(h Hint) bool { return !h.Exact })
	if len(hints) > 0 {
		hint := hints[p.random.IntN(len(hints))]
		p.holds("hint", r, []syntax.Edit{{Span: point(hint.Offset), Text: hint.Label}}, nil)
	}
	var names []syntax.Node
	eachName(context.Background(), item, func(n syntax.Node) { names = append(names, n) })
	if len(names) == 0 {
		return
	}
	n, other := names[p.random.IntN(len(names))], names[p.random.IntN(len(names))]
	// An outcome may show a constructor, and "main" is the program by its name.
	if name := nameOf(n); name != "main" && syntax.Tokens(name)[0].Kind == syntax.LowerToken {
		for _, fresh := range []string{name + "2", nameOf(other)} {
			if edits, err := renameAlone(context.Background(), r, item.Offset+n.Pos().Start, fresh); err == nil {
				p.holds("rename", r, edits, nil)
			}
		}
	}
	if r.OK() {
		p.completions(r, item)
	}
}

var tabStop = regexp.MustCompile(`\$\d+|\$\{\d+:\w*\}`)

// completions accepts the word that is there already. With its tab stops filled, that must parse.
func (p editProperty) completions(r *check.Result, item syntax.Item) {
	tokens := scan.Of(item.Text).Tokens
	for range 8 {
		found := Complete(context.Background(), alone, r, item.Offset+tokens[p.random.IntN(len(tokens))].End)
		for _, choice := range found.Items {
			if choice.Label != r.File.Text[found.Word.Start:found.Word.End] {
				continue
			}
			p.seen["completion"]++
			edit := syntax.Edit{Span: found.Word, Text: tabStop.ReplaceAllString(choice.Snippet, "x")}
			if after := edited(context.Background(), r, edit); choice.Snippet != "" && len(after.File.Errors()) > 0 {
				p.Errorf("completing to %q gives:\n%s", choice.Snippet, after.File.Items[after.File.ItemAt(edit.Start)].Text)
			}
		}
	}
}

// holds applies some edits, which mend d if it is not nil, and returns the result.
func (p editProperty) holds(kind string, r *check.Result, edits []syntax.Edit, d *syntax.Diagnostic) *check.Result {
	p.seen[kind]++
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b syntax.Edit) int { return a.Start - b.Start })
	after := edited(context.Background(), r, edits...)
	fail := func(what string) { p.Errorf("%s %v %s:\n%s", kind, edits, what, r.File.Text) }
	if was, is := len(r.File.Errors()), len(after.File.Errors()); is > was || kind == "syntax" && is == was {
		fail("does not parse")
	}
	if kind != "syntax" && countErrors(after) > countErrors(r) || r.OK() && !after.OK() {
		fail(fmt.Sprint("adds an error, ", after.Diagnostics))
	}
	if r.OK() && after.OK() && (d == nil || !slices.Contains(behaviourWarnings, d.Code)) {
		was, complete := p.outcomes(r)
		if is, alsoComplete := p.outcomes(after); complete && alsoComplete {
			if p.seen["outcomes"]++; !slices.Equal(was, is) {
				fail(fmt.Sprintf("turns the outcomes %q into %q", was, is))
			}
		}
	}
	return after
}

// countErrors leaves out holes, which a fix may leave to be filled.
func countErrors(r *check.Result) int {
	return len(slices.DeleteFunc(slices.Clone(r.Diagnostics), func(d syntax.Diagnostic) bool { return d.Warning || d.Code == "hole" }))
}

func (p editProperty) outcomes(r *check.Result) (all []string, complete bool) {
	program, err := compile.File(r)
	if err != nil {
		p.Fatalf("%v in:\n%s", err, strings.TrimSpace(r.File.Text))
	}
	found := explore.Program(p.Context(), program, explore.Options{MaxStates: 2000, Wanted: func(schedule.Outcome) bool { return false }})
	for _, outcome := range found.Outcomes {
		all = append(all, outcome.String())
	}
	return all, found.Complete()
}
