package syntax

import (
	"strings"
	"unicode/utf8"
)

// chunkEnd returns where the chunk that begins at start ends. A chunk ends with the last line of
// its declaration and the comments indented under it, so an unfinished one cannot swallow the next.
func chunkEnd(text string, start int) int {
	s := scanner{text: text, at: start}
	codeEnd, margin := -1, 0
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
	for s := (scanner{text: text, at: end}); s.more() && marginOf(text[end:s.at]) > margin; {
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
		switch next := s.next(); {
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

func afterLine(text string, offset int) int {
	end := lineEnd(text, offset)
	if strings.HasPrefix(text[end:], "\r\n") {
		return end + 2
	}
	return min(end+1, len(text))
}

// Doc returns the comments directly above the declaration, without their slashes.
func (c *Chunk) Doc() string {
	if c.Decl == nil {
		return ""
	}
	var lines []string
	for _, comment := range c.commentsAbove(c.Decl.Pos().Start) {
		line := strings.TrimPrefix(strings.TrimLeft(c.Text[comment.Start:comment.End], "/"), " ")
		lines = append(lines, strings.TrimRightFunc(line, isSpace))
	}
	return strings.Join(lines, "\n")
}

// commentsAbove returns the comments on the lines directly above an offset.
func (c *Chunk) commentsAbove(below int) []Span {
	end := 0
	for end < len(c.Comments) && c.Comments[end].End <= below {
		end++
	}
	start := end
	for start > 0 && lineBreaks(c.Text[c.Comments[start-1].End:below]) == 1 {
		start--
		below = c.Comments[start].Start
	}
	return c.Comments[start:end]
}
