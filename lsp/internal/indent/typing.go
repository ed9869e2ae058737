package indent

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

// Triggers are the characters after which [AfterTyping] may have edits.
var Triggers = []string{"\n", " ", "|", "}", ")", "]", "⟩"}

// AfterTyping returns the edits that indent a text in which a character has just been typed, leaving the cursor at offset.
// They change only space, and a closing bracket that the editor added and the person has now typed too.
// step is one level of indentation.
func AfterTyping(text string, offset int, typed, step string) []syntax.Edit {
	if typed == "\n" {
		return afterNewLine(text, offset, step)
	}
	var edits []syntax.Edit
	start := lineStartAt(text, offset)
	if placesItsLine(strings.TrimSpace(text[start:offset])) {
		edits = indentLine(text, start, step)
	}
	if scan.ClosesBracket(typed) {
		edits = append(edits, dropSpareCloser(text, offset, typed)...)
	}
	return edits
}

// placesItsLine reports whether a line that starts with a word may belong elsewhere than was guessed while it was empty.
func placesItsLine(word string) bool {
	word = syntax.ASCII(word)
	return beginsDeclaration(word) || scan.ClosesBracket(word) || slices.Contains(linkingWords, word)
}

// linkingWords join a line to what is above it.
var linkingWords = strings.Fields("| in then else when || && == != < <= > >= :: ++ ^ + - * / % ->")

// afterNewLine indents the cursor's line, and the lines on either side that the line break has finished.
func afterNewLine(text string, offset int, step string) []syntax.Edit {
	start := lineStartAt(text, offset)
	end := lineEndAt(text, offset)
	var edits []syntax.Edit
	above := text[:start]
	if start > 0 {
		edits = finishLine(text, len(withoutLineEnd(above)), step)
	}
	for _, edit := range edits {
		above = above[:edit.Start] + edit.Text + above[edit.End:]
	}

	in := newIndenter(above, step)
	first := firstWord(text[start:end])
	if scan.ClosesBracket(first) && !in.isFinished() {
		first = "" // it was only pushed along, and something will be typed before it
	}
	edits = append(edits, setIndentation(text, start, in.indentation(first))...)

	// Between a pair of brackets, editors put the closing one on a line of its own.
	below := len(text) - len(strings.TrimPrefix(strings.TrimPrefix(text[end:], "\r"), "\n"))
	if closer := strings.TrimSpace(text[below:lineEndAt(text, below)]); scan.ClosesBracket(closer) {
		in = newIndenter(above+in.indentation(first)+strings.TrimLeft(text[start:below], " \t"), step)
		edits = append(edits, setIndentation(text, below, in.indentation(closer))...)
	}
	return edits
}

// finishLine empties the line that ends at an offset if it is blank, and indents it if it is one word, such as "else".
func finishLine(text string, end int, step string) []syntax.Edit {
	start := lineStartAt(text, end)
	content := strings.TrimSpace(text[start:end])
	switch {
	case content == "":
		return setIndentation(text, start, "")
	case placesItsLine(content):
		return indentLine(text, start, step)
	}
	return nil
}

func indentLine(text string, start int, step string) []syntax.Edit {
	first := firstWord(text[start:lineEndAt(text, start)])
	return setIndentation(text, start, newIndenter(text[:start], step).indentation(first))
}

// setIndentation only inserts or only deletes where it can, so that editors keep the cursor after the indentation.
func setIndentation(text string, lineStart int, wanted string) []syntax.Edit {
	present := indentationAt(text, lineStart)
	end := lineStart + len(present)
	switch {
	case present == wanted:
		return nil
	case strings.HasPrefix(wanted, present):
		return []syntax.Edit{{Span: syntax.Span{Start: end, End: end}, Text: wanted[len(present):]}}
	case strings.HasPrefix(present, wanted):
		return []syntax.Edit{{Span: syntax.Span{Start: lineStart + len(wanted), End: end}}}
	}
	return []syntax.Edit{{Span: syntax.Span{Start: lineStart, End: end}, Text: wanted}}
}

// dropSpareCloser deletes the closing bracket that comes next after offset, if its declaration has one too many.
// An editor closes a bracket as it is opened, and lets the person type over that, but not once the pair spans lines.
func dropSpareCloser(text string, offset int, closer string) []syntax.Edit {
	next := len(text) - len(strings.TrimLeft(text[offset:], " \t\r\n"))
	if !strings.HasPrefix(text[next:], closer) {
		return nil
	}
	start := declarationStart(text[:offset])
	tokens := scan.Of(text[start:declarationEnd(text, next)])
	if !tokens.Is(tokens.After(next-start), closer) || tokens.After(next-start).Start != next-start {
		return nil // it is in a comment or a string
	}
	spare, spansLines := balance(tokens, closer)
	if !spare || !spansLines && !scan.StartsLine(text, next) {
		return nil
	}
	return []syntax.Edit{{Span: syntax.Span{Start: offset, End: next + len(closer)}}}
}

// balance reports whether some closer has no opening bracket, and whether any pair before it spans lines.
func balance(l scan.List, closer string) (spare, spansLines bool) {
	var openedAt []int
	for _, t := range l.Tokens {
		switch {
		case scan.CloserOf(l.Text(t)) == closer:
			openedAt = append(openedAt, t.Start)
		case l.Text(t) != closer:
		case len(openedAt) == 0:
			return true, spansLines
		default:
			last := len(openedAt) - 1
			spansLines = spansLines || strings.ContainsAny(l.Source[openedAt[last]:t.Start], "\r\n")
			openedAt = openedAt[:last]
		}
	}
	return false, false
}

// declarationEnd returns the start of the first line after offset that begins a declaration, or else the end of text.
func declarationEnd(text string, offset int) int {
	for start := lineEndAt(text, offset) + 1; start < len(text); start = lineEndAt(text, start) + 1 {
		if beginsDeclaration(firstWord(text[start:lineEndAt(text, start)])) {
			return start
		}
	}
	return len(text)
}
