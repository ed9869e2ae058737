package syntax

import (
	"slices"

	"github.com/metaphor/metaphor/syntax/internal/cst"
)

// A TokenKind is the lexical class of a [Token].
type TokenKind uint8

const (
	LowerToken TokenKind = iota // also "_", and the words that are keywords only in a config or the head of an arm
	UpperToken
	KeywordToken
	IntToken
	StringToken
	SymbolToken
	CommentToken
	InvalidToken // the only kind that can span lines
)

// A Token is a word, a symbol or a comment. Its span counts from the start of the text that was split.
type Token struct {
	Span
	Kind TokenKind
}

// Tokens splits any text into tokens, comments included.
func Tokens(text string) []Token {
	var tokens []Token
	for s := (scanner{text: text}); s.more(); {
		tokens = append(tokens, s.next().Token)
	}
	return tokens
}

// A token is a Token as the grammar sees it.
type token struct {
	Token
	symbol cst.Symbol
	// preferred takes the place of symbol where the grammar allows it: a contextual keyword for a
	// name, or a call's "(" for a plain one. It is cst.End if there is no such reading.
	preferred cst.Symbol
}

// word returns the token's ASCII spelling if that is fixed, and else its class, such as "lower".
func (t token) word() string { return words[t.symbol] }

var (
	words = asciiWords()
	// symbols maps each spelling and each class of token to its symbol.
	symbols, callParen = tokenSymbols()

	lowerSymbol, upperSymbol, parenSymbol = symbols["lower"], symbols["upper"], symbols["("]
	integerSymbol, stringSymbol           = symbols["integer"], symbols["string"]
	// invalidSymbol is rejected in every state, because the scanner drops real comments.
	invalidSymbol = symbols["comment"]
)

// A lexicon has some of the symbols by the first byte of their spelling, which is quicker than a map.
type lexicon [256][]cst.Symbol

var (
	reservedWords = newLexicon(func(name string) bool { return reserved[name] })
	signs         = newLexicon(func(name string) bool { return !isNameStart([]rune(name)[0]) })
)

func newLexicon(has func(name string) bool) *lexicon {
	l := &lexicon{}
	for name, symbol := range symbols {
		if has(name) {
			l[name[0]] = append(l[name[0]], symbol)
		}
	}
	return l
}

func (l *lexicon) lookup(spelling string) (cst.Symbol, bool) {
	for _, symbol := range l[spelling[0]] {
		if cst.Names[symbol] == spelling {
			return symbol, true
		}
	}
	return cst.End, false
}

func asciiWords() []string {
	ascii := make([]string, len(cst.Names))
	for i, name := range cst.Names {
		ascii[i] = ASCII(name)
	}
	return ascii
}

func tokenSymbols() (byName map[string]cst.Symbol, call cst.Symbol) {
	byName = map[string]cst.Symbol{}
	for i, name := range cst.Names[:cst.TokenCount] {
		byName[name] = cst.Symbol(i)
	}
	// Two tokens are named "(". Only the plain one can follow "config".
	afterConfig := cst.State(cst.Lookup(cst.Start, byName["config"]).Target)
	for i, name := range cst.Names[:cst.TokenCount] {
		if name != "(" {
			continue
		}
		if cst.Lookup(afterConfig, cst.Symbol(i)).Kind == cst.Shift {
			byName[name] = cst.Symbol(i)
		} else {
			call = cst.Symbol(i)
		}
	}
	return byName, call
}

// Classes of words. Each has the keywords of the table that take so many operands, and some others.
var (
	reserved = keywords([]int{0, 1, 2}, "def", "type", "alias", "config", "receives",
		"let", "in", "fun", "rec", "if", "then", "else", "case", "when", "mu", "true", "false")
	atomWords        = keywords([]int{0}, "lower", "upper", "qualified_lower", "qualified_upper", "integer", "string", "hole", "true", "false")
	needsParentheses = keywords([]int{1, 2}, "let", "if", "fun", "rec", "-") // to start an operand
	nestingWords     = keywords([]int{1}, "(", "[", "⟨", "-{", "-", "let", "if", "fun", "rec", "case", "receive", "mu")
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

func isDeclKeyword(word string) bool {
	return word == "def" || word == "type" || word == "alias" || word == "config"
}
