package parser

import (
	"cmp"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/syntax/internal/chars"
	"github.com/metaphor/metaphor/syntax/internal/cst"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// This file holds advice on habits: things that people write because Go, Erlang, Haskell or ML would take them.

const (
	commentAdvice = "comments start with `//`"
	defAdvice     = "a definition is written `def name(x, y) = …`"
	caseAdvice    = "a match is written `case value { | pattern -> … | pattern -> … }`"
	funAdvice     = "a function is written `fun x -> …`"
	letAdvice     = "a name is bound with `let x = … in …`, and never changes"
)

// declarationHabit advises on a line that starts at tokens[i] and should have begun a declaration.
func (p *Parser) declarationHabit(i int) string {
	switch p.text(p.tokens[i]) {
	case "#", "%", "-":
		if next := p.text(p.tokens[i+1]); next == "import" || next == "module" || next == "export" {
			return moduleAdvice
		}
		return commentAdvice
	case "data", "enum", "struct", "newtype":
		return "a variant type is written `type Name = A(Int) | B`"
	case "package", "module", "open", "use", "from":
		return moduleAdvice
	}
	if next := p.tokens[i+1].Word(); next == "::" || next == ":" {
		return "a type goes in its definition: `def name(x: Int): Int = …`"
	}
	return defAdvice + ", and the program is `def main = …`"
}

// habit advises on the error at tokens[i], or returns "".
func (p *Parser) habit(i int, fix repair) string {
	advice := cmp.Or(p.importHabit(i), p.protocolHabit(i), p.concurrencyHabit(i), p.symbolHabit(i))
	if advice != "" {
		return advice
	}
	return p.formHabit(i, fix)
}

// formHabit advises on how to write the declaration, type or expression that the error is in.
func (p *Parser) formHabit(i int, fix repair) string {
	t := p.tokens[i]
	s := p.before[i]
	previous := p.tokens[i-1]
	word := t.Word()
	text := p.text(t)
	opener, open := p.innermostOpener(s)
	inside := scan.Words[opener.symbol]
	_, inCase := p.nearest(s, "case")
	_, inGuard := p.nearest(s, "when")
	inType := p.accepts(s, "-{") || p.tokens[0].Word() == "type" && previous.Kind == scan.UpperToken
	inHeader := p.tokens[0].Word() == "def" && !open && p.accepts(s, "receives")
	switch {
	case p.accepts(s, "thread") && t.Symbol != cst.End && !isCloser(word):
		return "the paper's `M`, `a(V)` and `⟨a, M, V⟩` are written `thread { M }`, `buffer a [V]` and `actor a { M } [V]`"
	case inHeader && word == "->":
		return "a result type follows a colon: `def name(x): Int = …`"
	case inHeader:
		return defAdvice
	case t.Kind == scan.UpperToken && previous.Kind == scan.LowerToken && p.accepts(s, "::") && p.accepts(s, ":"):
		return "a type follows a colon: `" + p.text(previous) + ": " + text + "`"
	case inType && word == "," && inside == "(":
		return "the type of a tuple is written with `*`, as in `Int * String`"
	case inType && fix.inserts(",") && slices.Contains([]string{"Unit", "Int", "Bool", "String", ")"}, p.text(previous)):
		return "" // that type takes no argument
	case inType && (word == "<" || word == "[" || t.Kind == scan.UpperToken || t.Kind == scan.LowerToken && !p.startsLine(i)):
		return "a type's arguments and a constructor's payload go in parentheses: `List(Int)`, `Push(Int)`"
	case p.tokens[0].Word() == "type" && i <= 3 && (word == "{" || text == "struct" || word == "("):
		return "`type` lists constructors, as in `type Point = Point(x: Int, y: Int)`; `alias` names any other type"
	case word == "{" && (inside == "if" || inside == "then"), inside == "if" && word == "else":
		return "a choice is written `if … then … else …`"
	case inside == "then" && p.accepts(s, "else"):
		return "every `if` has an `else`. To do nothing there, write `when … then …`.\n" +
			"A `when` ends at the first `;`, so several steps need parentheses: `when … then (a; b)`"
	case inside == "when" && p.accepts(s, "then"):
		return "outside the head of an arm, it is written `when condition then …`"
	case inside == "let" && previous.Word() == "let" && word == "rec":
		return "a local recursive function is written `let f = rec f x -> … in …`"
	case inside == "let" && previous.Kind == scan.LowerToken && p.accepts(s, "="):
		return "a local function is written `let f = fun x -> … in …`"
	case word == "if" && inside == "{" && p.endsArmPattern(s):
		return "a guard is written `pattern when condition -> …`"
	case word == "|" && inGuard && p.accepts(s, "->"):
		return "one guard follows all the alternatives: `A | B when condition -> …`"
	case word == "|" && inside == "(" && p.accepts(s, "::") && !p.acceptsOperator(s):
		return "alternatives are whole patterns of an arm: `Some(1) | Some(2) -> …`"
	case word == "|" && inside == "[":
		return "a list's head and tail are written `head :: tail`, with no square brackets"
	case word == "=" && p.accepts(s, "==") && (inside == "if" || inGuard):
		return "compare with `==`"
	case inside == "let" && fix.onlyAdds("in"):
		return "a `let` is written `let x = … in …`"
	case word == "=" && p.accepts(s, "=="):
		return letAdvice
	case inCase && inside != "{", p.recently(i, "match", "switch") && (word == "{" || word == "|" || word == "->"):
		return caseAdvice
	case p.recently(i, "for", "while") && (word == "{" || word == "in"):
		return "there are no loops: write a function that calls itself"
	case p.recently(i, "fn", "func", "lambda", "function") && (word == "{" || word == "->" || word == ":"):
		return funAdvice
	case word == "->" && p.recently(i, "receive") && inside != "{":
		return "a selective receive is written `receive { | pattern -> … | after 100 -> … }`, with no `end`"
	case isCloser(word) && !open && p.acceptsEnd(s):
		return "nothing before it needs this `" + word + "`"
	case word == "{" && !p.accepts(s, "{"):
		return "braces hold only arms. Group steps with parentheses, and write a tuple as `(a, b)`"
	case word == "," && inside != "(" && inside != "[" && p.accepts(s, ";"):
		return "write parentheses around a tuple, `(a, b)`, or `;` between two steps"
	case fix.inserts(";") && fix.drop == 0:
		return separatorAdvice(p.separatorsAt(fix.at))
	}
	return ""
}

// symbolHabit advises on an operator that this language does not have.
func (p *Parser) symbolHabit(i int) string {
	t := p.tokens[i]
	previous := p.tokens[i-1]
	here := p.chunk.Text[t.Start:]
	joined := here
	if previous.End == t.Start {
		joined = p.chunk.Text[previous.Start:]
	}
	starts := func(prefix string) bool { return strings.HasPrefix(here, prefix) || strings.HasPrefix(joined, prefix) }
	switch {
	case starts("<-") && p.accepts(p.before[i], "<="):
		return "a result is named with `let x = … in …`"
	case starts("<-"):
		return "take from a channel with `take c`, and put on one with `give v c`"
	case starts(":="):
		return letAdvice
	case slices.ContainsFunc([]string{"===", "/=", "=/=", "=:=", "<>", "≠", "≤", "≥"}, starts):
		return "the comparisons are `==`, `!=`, `<`, `<=`, `>` and `>=`"
	case starts("\\"):
		return funAdvice
	case starts("#"), starts("%") && p.startsLine(i), starts("--"):
		return commentAdvice
	case starts("&"):
		return "`&&` joins two conditions; there are no bit operators or pointers"
	case starts("−"), starts("–"), starts("—"):
		return "write a plain `-`"
	case t.Word() == "." && previous.Kind == scan.IntToken && len(here) > 1 && chars.IsDigit(rune(here[1])):
		return "numbers are integers"
	case t.Word() == "." && p.tokens[i+1].Symbol == cst.End:
		return "no full stop ends a definition; remove it"
	case t.Word() == "." && p.startsLine(i+1):
		return "no full stop ends a step or a definition: `;` stands between two steps, and `def` starts a definition"
	case t.Word() == "." && previous.End == t.Start && p.acceptsOperator(p.before[i]):
		return "a field's name follows its dot at once, as in `account.balance`. Take a tuple apart with `let (a, b) = … in …`"
	}
	return ""
}

// recently reports whether one of the names comes shortly before tokens[i].
func (p *Parser) recently(i int, names ...string) bool { return p.lastNamed(i, names...) >= 0 }

// lastNamed returns the index of the last of the names that comes shortly before tokens[i], or -1.
func (p *Parser) lastNamed(i int, names ...string) int {
	for at := i - 1; at >= max(i-8, 0); at-- {
		if slices.Contains(names, p.text(p.tokens[at])) {
			return at
		}
	}
	return -1
}
