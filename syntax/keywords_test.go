package syntax

import (
	"encoding/json"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/metaphor/metaphor/syntax/internal/scan"
)

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func wantWords(t *testing.T, what string, got, want []string) {
	t.Helper()
	set := func(words []string) []string { return slices.Compact(slices.Sorted(slices.Values(words))) }
	if diff := cmp.Diff(set(want), set(got)); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func spellingsOf(notation Notation, test func(*Primitive) bool) (all []string) {
	for p := range Primitives(notation) {
		if test(p) {
			all = append(all, p.Spelling)
		}
	}
	return all
}

func TestEveryPrimitiveParsesAndPrints(t *testing.T) {
	for _, p := range everyPrimitive() {
		text := map[Notation]string{
			Keyword:  p.Spelling + strings.Repeat(" x", len(p.Operands)),
			Operator: "x " + p.Spelling + " x",
			Function: p.Spelling,
			Value:    p.Spelling,
			ArmHead:  "choose { " + p.Spelling + strings.Repeat(" x", len(p.Operands)) + " -> x }",
		}[p.Notation]
		if p.Op == NewChOf {
			text = "newCh(x)"
		}
		item := Parse("def f = "+text, Channels).Items[0]
		if item.Errors != nil {
			t.Fatalf("%s: %v", text, item.Errors)
		}
		var op Op
		switch body := item.Decl.(*Def).Body.(type) {
		case *Prim:
			op = body.Op
		case *Binary:
			op = body.Op
		case *Choice:
			op = body.Offers[0].Op
		case *Var:
			op, _ = Spelt(p.Notation, body.Name)
		}
		if printed := PrintNode(item.Decl.(*Def).Body, 0); op != p.Op || printed != text {
			t.Errorf("%s is read as %s, and printed as %s", text, op, printed)
		}
	}
}

func TestEditorsColourTheTablesWords(t *testing.T) {
	word := regexp.MustCompile(`[a-z]\w+`)
	for path, lists := range map[string]struct{ all, communication string }{
		"queries/highlights.scm": {`(?m)^(\[?".*) @(?:keyword|function.builtin)`, `\[(.*)\] @function.builtin`},
		"../editors/vscode/syntaxes/metaphor.tmLanguage.json": {
			`"(?:match|begin)": "(?:\(\?:)?([a-z][\w|]+)\)?\(\?!`, `\(\?:([\w|]+)\).*keyword.control.communication`,
		},
		"../editors/neovim/syntax/lch.vim": {`syntax keyword \w+ (.*)`, `syntax keyword metaphorCommunication (.*)`},
		"../editors/emacs/metaphor.el":     {`regexp-opt '\(([^)]*)\)`, `regexp-opt '\(([^)]*)\) 'symbols\)\s*\. font-lock-builtin-face`},
	} {
		listed := func(pattern string) (found []string) {
			for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(read(t, path), -1) {
				found = append(found, word.FindAllString(match[1], -1)...)
			}
			return slices.DeleteFunc(found, scan.IsContextual)
		}
		all := listed(lists.all)
		if strings.Contains(read(t, path), "(boolean) @boolean") {
			all = append(all, "true", "false")
		}
		wantWords(t, path, all, slices.Collect(maps.Keys(scan.Reserved)))
		wantWords(t, path+", communication", listed(lists.communication),
			spellingsOf(Keyword, func(p *Primitive) bool { return p.Op.Does(Communicates) }))
	}
}

func TestEditorsColourEveryOperator(t *testing.T) {
	query := regexp.MustCompile(`\[[^\[]*\] @operator`).FindString(read(t, "queries/highlights.scm"))
	quoted := regexp.MustCompile(`(".*"), "name": "keyword.operator.metaphor"`).
		FindStringSubmatch(strings.ReplaceAll(read(t, "../editors/vscode/syntaxes/metaphor.tmLanguage.json"), `"match": `, ""))
	var textMate string
	if err := json.Unmarshal([]byte(quoted[1]), &textMate); err != nil {
		t.Fatal(err)
	}
	for p := range Primitives(Operator) {
		if !strings.Contains(query, `"`+p.Spelling+`"`) || regexp.MustCompile(textMate).FindString(p.Spelling) != p.Spelling {
			t.Errorf("highlights.scm or the TextMate grammar lacks %s", p.Spelling)
		}
	}
}

func TestSnippetsUseOnlyTheirCalculus(t *testing.T) {
	for name, calculi := range map[string][]Calculus{"lch": {Channels}, "lact": {Actors}, "common": {Channels, Actors}} {
		var snippets map[string]struct{ Body any }
		if err := json.Unmarshal([]byte(read(t, "../editors/vscode/snippets/"+name+".json")), &snippets); err != nil {
			t.Fatal(err)
		}
		for title, snippet := range snippets {
			body, _ := json.Marshal(snippet.Body)
			for _, word := range regexp.MustCompile(`\w+`).FindAllString(strings.ReplaceAll(string(body), `\t`, " "), -1) {
				if op, ok := Spelt(Keyword, word); ok && slices.ContainsFunc(calculi, func(c Calculus) bool { return !op.In(c) }) {
					t.Errorf("%s.json: %q uses %s", name, title, word)
				}
			}
		}
	}
}

func everyPrimitive() (all []*Primitive) {
	for _, notation := range []Notation{Keyword, Operator, Function, ArmHead, Value} {
		all = slices.AppendSeq(all, Primitives(notation))
	}
	return all
}
