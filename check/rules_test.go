package check_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/syntax"
)

func TestRulesHoldNoWordingAndCodesAreConstants(t *testing.T) {
	paths, _ := filepath.Glob("*.go")
	files, code, rules := token.NewFileSet(), regexp.MustCompile(`^"[a-z]+(-[a-z]+)+"$`), 0
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") || path == "codes.go" {
			continue
		}
		file, err := parser.ParseFile(files, path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		isRule := strings.HasPrefix(path, "rule_")
		if isRule {
			rules++
		}
		ast.Inspect(file, func(n ast.Node) bool {
			if text, ok := n.(*ast.BasicLit); ok && (code.MatchString(text.Value) || isRule && strings.Contains(text.Value, " ")) {
				t.Errorf("%s: %s belongs in codes.go or in a report", files.Position(n.Pos()), text.Value)
			}
			return true
		})
	}
	if rules == 0 {
		t.Error("no file of rules")
	}
}

// A primitive without a rule, or without advice for the other calculus, panics here.
func TestEveryPrimitiveIsChecked(t *testing.T) {
	for _, calculus := range []syntax.Calculus{syntax.Channels, syntax.Actors} {
		for notation := syntax.Keyword; notation <= syntax.Function; notation++ {
			for p := range syntax.Primitives(notation) {
				holes, text := slices.Repeat([]string{"?"}, len(p.Operands)), ""
				switch notation {
				case syntax.Keyword:
					text = p.Spelling + " " + strings.Join(holes, " ")
				case syntax.Operator:
					text = "? " + p.Spelling + " ?"
				case syntax.Function:
					text = p.Spelling + "(" + strings.Join(holes, ", ") + ")"
				}
				refused := slices.ContainsFunc(checked("def main = "+text, calculus).Diagnostics, func(d syntax.Diagnostic) bool {
					return d.Code != "hole" && d.Code != "needs-annotation"
				})
				if refused == p.Op.In(calculus) {
					t.Errorf("%s in %s: refused is %t", text, calculus, refused)
				}
			}
		}
	}
}

func TestASuggestedNameFits(t *testing.T) {
	const declared = "type T = None' | Some'(Int)\ndef f(t: T) = t\ndef g(o: Option(Int)) = o\n"
	for body, want := range map[string]string{
		"f(Nonee)":                             "None'",
		"g(Nonee)":                             "None",
		"f(NONE)":                              "None'",
		"g(NONE')":                             "None",
		"f(Somee(1))":                          "Some'",
		"g(Somee(1))":                          "Some",
		"case Some(1) { Nonee -> 1 | _ -> 2 }": "None",
		"case None' { NONE -> 1 | _ -> 2 }":    "None'",
		`let size1 = 1 in let size2 = "" in size + 1`:   "size1",
		`let size1 = 1 in let size2 = "" in size ^ "!"`: "size2",
		`let size1 = 1 in let size2 = "" in not(size)`:  "size2",
	} {
		all := checked(declared+"def main = "+body, syntax.Actors).Diagnostics
		if len(all) != 1 || all[0].Help != "did you mean `"+want+"`?" || all[0].Fixes[0].Edits[0].Text != want {
			t.Errorf("%s: want %s, got %+v", body, want, all)
		}
	}
}

func TestAMissingCommaIsNoComputation(t *testing.T) {
	for text, want := range map[string][]string{
		"def l = [\"a\"\n  \"b\"]":                   {"type-mismatch"},
		"def a = 1\ndef l = [a\n  a\n  a]":           {"type-mismatch"},
		"config new c in buffer c [[1\n  2]]":        {"type-mismatch"},
		"def l = [\"a\"\n  \"b\", intToString(1)]":   {"type-mismatch", "not-a-value"},
		"def f(x) = x + 1\ndef l = [f(1)\n  2, 3]\n": {"not-a-value", "type-mismatch"},
	} {
		var got []string
		for _, d := range checked(text, syntax.Channels).Diagnostics {
			got = append(got, d.Code)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q has %q", text, got)
		}
	}
}
