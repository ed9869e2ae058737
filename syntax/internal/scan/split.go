package scan

import (
	"strings"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax/internal/chars"
)

// ChunkEnd returns where the chunk that begins at start ends. A chunk ends with the last line of
// its declaration and the comments indented under it, so an unfinished one cannot swallow the next.
func ChunkEnd(text string, start int) int {
	s := Scanner{text: text, at: start}
	codeEnd := -1 // of the last token that is not a comment
	margin := 0   // of the first
	for s.More() {
		t := s.Next()
		if t.Kind == CommentToken {
			continue
		}
		if codeEnd >= 0 && t.Kind == KeywordToken && beginsDecl(s, t) {
			return afterIndentedComments(text[:t.Start], codeEnd, max(margin, marginOf(text[start:t.Start])))
		}
		if codeEnd < 0 {
			margin = marginOf(text[start:t.Start])
		}
		codeEnd = t.End
	}
	if codeEnd < 0 {
		return len(text)
	}
	return afterIndentedComments(text, codeEnd, margin)
}

// afterIndentedComments returns the offset past the line where the code in text ends, and past
// the comments that follow it for as long as they stand to the right of margin.
func afterIndentedComments(text string, codeEnd, margin int) int {
	end := chars.AfterLine(text, codeEnd)
	s := Scanner{text: text, at: end}
	for s.More() && marginOf(text[end:s.at]) > margin {
		end = chars.AfterLine(text, s.at)
		s.at = end
	}
	return end
}

// marginOf returns the width of the last line of text. A byte order mark has none.
func marginOf(text string) int {
	return utf8.RuneCountInString(strings.TrimPrefix(text[strings.LastIndexAny(text, "\r\n")+1:], "\uFEFF"))
}

// beginsDecl tells a declaration's keyword from the same word misused as a name, as in
// "let type = 1". The scanner is just after t.
func beginsDecl(s Scanner, t Terminal) bool {
	if !IsDeclKeyword(t.Word()) || s.text[t.Start-1] == '.' { // it is the same to the splitter whether a "." qualifies
		return false
	}
	if chars.IsLineEnd(s.text[t.Start-1]) {
		return true
	}
	for s.More() {
		next := s.Next()
		switch {
		case next.Kind == CommentToken:
		case t.Word() == "def":
			return next.Kind == LowerToken
		case t.Word() == "config":
			return next.Word() == "(" || next.Word() == "new" || isConfigKeyword(s.text[next.Start:next.End])
		default:
			return next.Kind == UpperToken
		}
	}
	return false
}
