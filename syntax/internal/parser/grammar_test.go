package parser

import (
	"maps"
	"slices"
	"testing"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/chars"
	"github.com/metaphor/metaphor/syntax/internal/cst"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

func TestTheGrammarHasTheTablesWords(t *testing.T) {
	var inGrammar, operators []string
	var a automaton
	a.reset()
	afterOperand := emptyStack
	for _, word := range []string{"def", "lower", "=", "lower"} {
		afterOperand = a.feed(afterOperand, scan.Symbols[word], -1)
	}
	for _, word := range scan.Words[1:cst.TokenCount] {
		switch {
		case samples[word] != "" || word == "comment" || scan.IsContextual(word):
		case chars.IsNameStart(rune(word[0])) && word[0] < 0x80:
			inGrammar = append(inGrammar, word)
		case a.accepts(afterOperand, word) && !slices.Contains([]string{"(", "[", "⟨", ";"}, word):
			operators = append(operators, word)
		}
	}
	var inTable, binary []string
	for p := range ast.Primitives(ast.Operator) {
		if p.Op.Precedence() > 0 {
			inTable = append(inTable, p.Spelling)
		}
	}
	for p := range ast.Primitives(ast.Keyword) {
		if len(p.Operands) > 1 {
			binary = append(binary, p.Spelling)
		}
	}
	sameWords(t, "reserved words", inGrammar, slices.Collect(maps.Keys(scan.Reserved)))
	sameWords(t, "operators", operators, inTable)
	sameWords(t, "operandForms", slices.Collect(maps.Keys(operandForms)), binary)
}

func sameWords(t *testing.T, what string, got, want []string) {
	t.Helper()
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(slices.Compact(got), want) {
		t.Errorf("%s: got %q, want %q", what, got, want)
	}
}
