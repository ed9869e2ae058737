package syntax

import "strings"

// chunkEnd returns where the chunk that begins at start ends. A chunk ends with the last line
// of its declaration, so an unfinished one cannot swallow the next.
func chunkEnd(text string, start int) int {
	s := scanner{text: text, at: start}
	codeEnd := -1
	for s.more() {
		t := s.next()
		if t.Kind == CommentToken {
			continue
		}
		if codeEnd >= 0 && t.Kind == KeywordToken && beginsDecl(s, t) {
			return min(afterLine(text[:t.Start], codeEnd), t.Start)
		}
		codeEnd = t.End
	}
	if codeEnd < 0 {
		return len(text)
	}
	return afterLine(text, codeEnd)
}

// beginsDecl tells a declaration's keyword from the same word misused as a name, as in
// "let type = 1". The scanner is just after t.
func beginsDecl(s scanner, t token) bool {
	if !isDeclKeyword(t.word()) {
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
	end := 0
	for end < len(c.Comments) && c.Comments[end].End <= c.Decl.Pos().Start {
		end++
	}
	start, below := end, c.Decl.Pos().Start
	for start > 0 && lineBreaks(c.Text[c.Comments[start-1].End:below]) == 1 {
		start--
		below = c.Comments[start].Start
	}
	lines := make([]string, 0, end-start)
	for _, comment := range c.Comments[start:end] {
		line := strings.TrimPrefix(strings.TrimLeft(c.Text[comment.Start:comment.End], "/"), " ")
		lines = append(lines, strings.TrimRightFunc(line, isSpace))
	}
	return strings.Join(lines, "\n")
}
