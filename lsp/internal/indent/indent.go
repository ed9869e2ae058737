// Package indent indents a text as it is typed. It reads only tokens, so it never waits for the parser or the checker.
package indent

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

// barWidth is the room that "| " takes before the head of an arm.
const barWidth = "  "

// A construct is a declaration, bracket, "let", "if" or "when" that has begun and not ended.
type construct struct {
	closer  string // the token that ends it; none for a declaration
	hasArms bool
	inHead  bool   // between an arm's bar and its arrow
	base    string // the indentation of its closer, and of its arms
	body    string // the indentation of its next statement
}

// An indenter says how the formatter would indent a line, from the tokens above it.
// It reads no tree, since a declaration is unfinished while it is typed. Indentation is relative to
// the lines above, so a file in another style stays in it.
type indenter struct {
	scan.List             // of one declaration, up to the line
	step      string      // one level of indentation
	open      []construct // innermost last
}

// newIndenter reads the declaration that is under way at the end of above.
func newIndenter(above, step string) *indenter {
	in := &indenter{List: scan.Of(above[declarationStart(above):]), step: step}
	in.open = []construct{{body: step}}
	for i := range in.Tokens {
		in.read(i)
	}
	return in
}

// word returns the ASCII spelling of the i-th token, or "" if there is none.
func (in *indenter) word(i int) string { return syntax.ASCII(in.Text(in.At(i))) }

func (in *indenter) innermost() *construct { return &in.open[len(in.open)-1] }

// read takes account of the i-th token.
func (in *indenter) read(i int) {
	word := in.word(i)
	previous := in.word(i - 1)
	start := in.At(i).Start
	if precedesStatement(previous) && scan.StartsLine(in.Source, start) {
		in.innermost().body = indentationAt(in.Source, start)
	}
	switch {
	case word == "let":
		in.begin("in", start)
	case word == "if":
		in.begin("else", start)
	case word == "when" && !in.innermost().inHead:
		in.begin(";", start)
	case word == ";":
		in.endWhens()
	case scan.OpensBracket(word):
		in.begin(scan.CloserOf(word), start)
		if word == "{" && !in.bracesProcess(i) {
			in.beginArms()
		}
	case word == "in" || scan.ClosesBracket(word):
		in.end(word)
	case word == "else" && !in.innermost().inHead:
		ended := in.end(word)
		in.innermost().body = ended.base + in.step
	case word == "|" || word == ",":
		in.separate(word)
	case word == "->" && in.innermost().inHead:
		in.innermost().inHead = false
	case word == "->":
		in.innermost().body = in.margin(start) + in.step
	case word == "=":
		in.innermost().body = in.innermost().base + in.step
	}
}

// margin returns the indentation of what begins on the line of an offset. An arm counts from its head.
func (in *indenter) margin(offset int) string {
	indentation := indentationAt(in.Source, offset)
	inArms := slices.ContainsFunc(in.open, func(c construct) bool { return c.hasArms })
	if inArms && in.Is(in.After(lineStartAt(in.Source, offset)), "|") {
		return indentation + barWidth
	}
	return indentation
}

func (in *indenter) begin(closer string, offset int) {
	base := in.margin(offset)
	in.open = append(in.open, construct{closer: closer, base: base, body: base + in.step})
}

// endWhens drops each "when" that the statement so far is the step of.
func (in *indenter) endWhens() {
	for in.innermost().closer == ";" {
		in.open = in.open[:len(in.open)-1]
	}
}

// bracesProcess reports whether the i-th token, a "{", holds the code of a config's thread or actor.
func (in *indenter) bracesProcess(i int) bool {
	leaves := []string{"thread", "actor", "main"}
	return in.word(0) == "config" && (slices.Contains(leaves, in.word(i-1)) || slices.Contains(leaves, in.word(i-2)))
}

func (in *indenter) beginArms() {
	braces := in.innermost()
	braces.hasArms = true
	if braces.base == "" { // the margin is for declarations
		braces.base = in.step
	}
	in.separate("|")
}

// separate starts the next arm or item of the innermost bracket.
func (in *indenter) separate(separator string) {
	in.open = in.open[:in.innermostBracket()+1]
	bracket := in.innermost()
	bracket.inHead = bracket.hasArms && separator == "|"
	bracket.body = bracket.base + in.step
	if bracket.inHead {
		bracket.body += barWidth
	}
}

// end returns the construct that a token closes, and drops it with those inside it. A stray token closes nothing.
func (in *indenter) end(closer string) construct {
	i := in.closedBy(closer)
	ended := in.open[i]
	if i > 0 {
		in.open = in.open[:i]
	}
	return ended
}

// closedBy returns the index of the construct that a token closes, or else 0, the declaration's.
func (in *indenter) closedBy(closer string) int {
	for i, c := range slices.Backward(in.open) {
		if c.closer == closer {
			return i
		}
		if scan.ClosesBracket(c.closer) {
			break
		}
	}
	return 0
}

// innermostBracket returns that construct's index, or else 0.
func (in *indenter) innermostBracket() int {
	for i, c := range slices.Backward(in.open) {
		if scan.ClosesBracket(c.closer) {
			return i
		}
	}
	return 0
}

// isFinished reports whether the tokens could be all of an expression, but for what is open.
func (in *indenter) isFinished() bool {
	return len(in.Tokens) == 0 || in.EndsAtom(in.At(len(in.Tokens)-1))
}

// indentation returns that of the next line, given its first token, or "" if none is typed yet.
func (in *indenter) indentation(first string) string {
	last := in.word(len(in.Tokens) - 1)
	if first == "" && in.isFinished() {
		in.endWhens()
	}
	inner := in.innermost()
	switch {
	case beginsDeclaration(first) || len(in.Tokens) == 0 || in.word(0) == "import":
		return ""
	case first == "|":
		return in.baseOf(in.innermostBracket())
	case first == "then" && inner.closer == ";":
		return inner.base
	case first == "then":
		return in.baseOf(in.closedBy("else"))
	case first == "in" || first == "else" || scan.ClosesBracket(first):
		return in.baseOf(in.closedBy(first))
	case last == "{" && inner.hasArms:
		return inner.base
	case precedesStatement(last) || inner.inHead:
		return inner.body
	case first == "||" && in.word(0) == "config" && inner.closer != "}":
		return inner.body
	case in.isFinished() && inner.closer == "" && endsWithBlankLine(in.Source): // the next declaration is due
		return ""
	case first != "" || !in.isFinished(): // the statement goes on
		return inner.body + in.step
	case inner.closer != "": // its closer or its next arm is due
		return inner.base
	}
	return indentationAt(in.Source, len(withoutLineEnd(in.Source)))
}

// baseOf returns the base of the i-th open construct. What belongs to none, such as a variant, is in the declaration's body.
func (in *indenter) baseOf(i int) string {
	if i == 0 {
		return in.step
	}
	return in.open[i].base
}

func precedesStatement(word string) bool {
	return scan.OpensBracket(word) || slices.Contains([]string{"=", "<=", "->", ".", ";", ",", "in", "then", "else", "config"}, word)
}

func beginsDeclaration(word string) bool {
	return word == "def" || word == "type" || word == "alias" || word == "config"
}

// declarationStart returns the start of the last line of text that begins a declaration, or else 0.
func declarationStart(text string) int {
	for end := len(text); end > 0; {
		start := lineStartAt(text, end)
		if beginsDeclaration(firstWord(text[start:end])) {
			return start
		}
		end = start - 1
	}
	return 0
}

// firstWord returns the ASCII spelling of a line's first token, or "" if it has only space and a comment.
func firstWord(line string) string {
	tokens := scan.Of(line)
	return syntax.ASCII(tokens.Text(tokens.At(0)))
}

func lineStartAt(text string, offset int) int { return strings.LastIndexAny(text[:offset], "\r\n") + 1 }

func lineEndAt(text string, offset int) int {
	if length := strings.IndexAny(text[offset:], "\r\n"); length >= 0 {
		return offset + length
	}
	return len(text)
}

// indentationAt returns the spaces and tabs that start the line of an offset.
func indentationAt(text string, offset int) string {
	line := text[lineStartAt(text, offset):]
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

// withoutLineEnd drops one line end from the end of text.
func withoutLineEnd(text string) string {
	return strings.TrimSuffix(strings.TrimSuffix(text, "\n"), "\r")
}

func endsWithBlankLine(text string) bool {
	text = withoutLineEnd(text)
	return strings.TrimSpace(text[lineStartAt(text, len(text)):]) == ""
}
