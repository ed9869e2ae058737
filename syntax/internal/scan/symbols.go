package scan

import (
	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/chars"
	"github.com/metaphor/metaphor/syntax/internal/cst"
)

var (
	// Words has, for each of the grammar's symbols, its ASCII spelling or the name of its class or rule.
	Words = asciiWords()
	// Symbols maps each spelling and each class of token to its symbol. CallParen is the "(" with no space before it.
	Symbols, CallParen = tokenSymbols()

	lowerSymbol    = Symbols["lower"]
	upperSymbol    = Symbols["upper"]
	qualifiedLower = Symbols["qualified_lower"]
	qualifiedUpper = Symbols["qualified_upper"]
	integerSymbol  = Symbols["integer"]
	stringSymbol   = Symbols["string"]
	parenSymbol    = Symbols["("]
	dotSymbol      = Symbols["."]
	muSymbol       = Symbols["mu"]

	// FieldDot is a "." that touches a lower-case name, and before it something that is no capitalised one.
	FieldDot = Symbols["field_dot"]
	// ImportSymbol is the word "import" where it is a keyword.
	ImportSymbol = Symbols["import"]
	// PathSymbol is whatever stands after it.
	PathSymbol = Symbols["module_path"]
	// InvalidSymbol is rejected in every state, because the scanner drops real comments.
	InvalidSymbol = Symbols["comment"]
)

// A lexicon has some of the symbols by the first byte of their spelling, which is quicker than a map.
type lexicon [256][]cst.Symbol

var (
	reservedWords = newLexicon(func(name string) bool { return Reserved[name] })
	signs         = newLexicon(func(name string) bool { return !chars.IsNameStart([]rune(name)[0]) })
)

func newLexicon(has func(name string) bool) *lexicon {
	l := &lexicon{}
	for name, symbol := range Symbols {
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
		ascii[i] = ast.ASCII(name)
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
