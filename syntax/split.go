package syntax

import (
	"strings"
	"unicode/utf8"
)

// chunkEnd returns where the chunk that begins at start ends. A chunk ends with the last line of
// its declaration and the comments indented under it, so an unfinished one cannot swallow the next.
func chunkEnd(text string, start int) int {
	s := scanner{text: text, at: start}
	codeEnd := -1 // of the last token that is not a comment
	margin := 0   // of the first
	for s.more() {
		t := s.next()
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
	end := afterLine(text, codeEnd)
	s := scanner{text: text, at: end}
	for s.more() && marginOf(text[end:s.at]) > margin {
		end = afterLine(text, s.at)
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
func beginsDecl(s scanner, t token) bool {
	if !isDeclKeyword(t.word()) || s.text[t.Start-1] == '.' { // it is the same to the splitter whether a "." qualifies
		return false
	}
	if isLineEnd(s.text[t.Start-1]) {
		return true
	}
	for s.more() {
		next := s.next()
		switch {
		case next.Kind == CommentToken:
		case t.word() == "def":
			return next.Kind == LowerToken
		case t.word() == "config":
			return next.word() == "(" || next.word() == "new" || isConfigKeyword(s.text[next.Start:next.End])
		default:
			return next.Kind == UpperToken
		}
	}
	return false
}
