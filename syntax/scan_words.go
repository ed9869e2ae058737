package syntax

import "slices"

// Classes of words. Each has the keywords of the table of primitives that take so many operands, and some others.
var (
	// reserved has the words that cannot be names.
	reserved = keywords([]int{0, 1, 2}, "def", "type", "alias", "config", "receives",
		"let", "in", "fun", "rec", "if", "then", "else", "case", "when", "mu", "true", "false")
	// atomWords has the tokens that are expressions by themselves.
	atomWords = keywords([]int{0}, "lower", "upper", "qualified_lower", "qualified_upper", "integer", "string", "hole", "true", "false")
	// needsParentheses has the tokens that cannot start an operand.
	needsParentheses = keywords([]int{1, 2}, "let", "if", "fun", "rec", "-")
	// nestingWords has the tokens that count towards the limit on nesting.
	nestingWords = keywords([]int{1}, "(", "[", "⟨", "-{", "-", "let", "if", "fun", "rec", "case", "receive", "mu")
)

func keywords(operands []int, others ...string) map[string]bool {
	class := map[string]bool{}
	for p := range Primitives(Keyword) {
		if p.Op != NewChOf { // to the grammar it is a call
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

// isDeclKeyword reports whether a word starts a declaration.
func isDeclKeyword(word string) bool {
	return word == "def" || word == "type" || word == "alias" || word == "config"
}

// isContextual reports whether a word is a keyword in some places, and a name in all others.
func isContextual(word string) bool {
	return isConfigKeyword(word) || word == "as" || word == "after" || word == "import"
}
