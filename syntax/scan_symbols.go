package syntax

import "github.com/metaphor/metaphor/syntax/internal/cst"

var (
	// words has, for each of the grammar's symbols, its ASCII spelling or the name of its class or rule.
	words = asciiWords()
	// symbols maps each spelling and each class of token to its symbol. callParen is the "(" with no space before it.
	symbols, callParen = tokenSymbols()

	lowerSymbol    = symbols["lower"]
	upperSymbol    = symbols["upper"]
	qualifiedLower = symbols["qualified_lower"]
	qualifiedUpper = symbols["qualified_upper"]
	integerSymbol  = symbols["integer"]
	stringSymbol   = symbols["string"]
	parenSymbol    = symbols["("]
	importSymbol   = symbols["import"]
	pathSymbol     = symbols["module_path"]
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
