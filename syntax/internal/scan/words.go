package scan

import (
	"slices"

	"github.com/metaphor/metaphor/syntax/internal/ast"
)

// Classes of words. Each has the keywords of the table of primitives that take so many operands, and some others.
var (
	// Reserved has the words that cannot be names.
	Reserved = keywords([]int{0, 1, 2}, "def", "type", "alias", "config", "receives",
		"let", "in", "fun", "rec", "if", "then", "else", "case", "when", "true", "false")
	// AtomWords has the tokens that are expressions by themselves.
	AtomWords = keywords([]int{0}, "lower", "upper", "qualified_lower", "qualified_upper", "integer", "string", "hole", "true", "false")
	// NeedsParentheses has the tokens that cannot start an operand.
	NeedsParentheses = keywords([]int{1, 2}, "let", "if", "fun", "rec", "-")
	// NestingWords has the tokens that count towards the limit on nesting.
	NestingWords = keywords([]int{1}, "(", "[", "⟨", "-{", "-", "let", "if", "fun", "rec", "case", "receive", "mu")
	// InfixWords has the operators that stand between two operands.
	InfixWords = infixOperators()
)

func infixOperators() map[string]bool {
	class := map[string]bool{}
	for p := range ast.Primitives(ast.Operator) {
		class[p.Spelling] = true
	}
	return class
}

func keywords(operands []int, others ...string) map[string]bool {
	class := map[string]bool{}
	for p := range ast.Primitives(ast.Keyword) {
		if p.Op != ast.NewChOf { // to the grammar it is a call
			class[p.Spelling] = slices.Contains(operands, len(p.Operands))
		}
	}
	for _, word := range others {
		class[word] = true
	}
	return class
}

func isConfigKeyword(word string) bool {
	return word == "new" || word == "closed" || word == "buffer" || word == "thread" || word == "actor" || word == "main"
}

// IsDeclKeyword reports whether a word starts a declaration.
func IsDeclKeyword(word string) bool {
	return word == "def" || word == "type" || word == "alias" || word == "config"
}

// IsContextual reports whether a word is a keyword in some places, and a name in all others.
func IsContextual(word string) bool {
	return isConfigKeyword(word) || word == "as" || word == "after" || word == "import" || word == "mu"
}
