package check

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// renameThroughout completes the fixes that put a prime on a primitive of the other calculus. The parser sees
// one declaration, but in this file the word can only be a name, wherever it stands.
func (r *Result) renameThroughout(errors []syntax.Diagnostic) {
	made := map[string][]syntax.Fix{}
	for i, d := range errors {
		if len(d.Fixes) != 1 || d.Fixes[0].Edits[0].Span != d.Span {
			continue
		}
		word := r.slice(d.Start, d.End)
		if _, isPrimitive := syntax.Spelt(syntax.Keyword, word); !isPrimitive || d.Fixes[0].Edits[0].Text != word+"'" {
			continue
		}
		if made[word] == nil {
			made[word] = r.renaming(word)
		}
		errors[i].Fixes = made[word]
	}
}

// renaming returns the fix that gives every occurrence of a word a name that the file does not have.
func (r *Result) renaming(word string) []syntax.Fix {
	fresh := word + "'"
	for slices.ContainsFunc(r.File.Items, func(item syntax.Item) bool { return strings.Contains(item.Text, fresh) }) {
		fresh += "'"
	}
	fix := syntax.Fix{Title: "Rename `" + word + "` to `" + fresh + "` throughout"}
	for _, item := range r.File.Items {
		if _, isImports := item.Decl.(*syntax.Imports); isImports || !strings.Contains(item.Text, word) {
			continue
		}
		for _, t := range syntax.Tokens(item.Text) {
			text := item.Text[t.Start:t.End]
			if text == word || t.Kind == syntax.LowerToken && bare(text) == word {
				fix.Edits = append(fix.Edits, syntax.Edit{Span: item.Place(syntax.Span{Start: t.End - len(word), End: t.End}), Text: fresh})
			}
		}
	}
	return []syntax.Fix{fix}
}
