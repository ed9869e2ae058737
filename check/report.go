package check

import (
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// A mistake identifies errors that one change would resolve together, so that only the first is shown.
type mistake struct {
	about any
	found string
}

func (m *member) report(d syntax.Diagnostic) {
	m.diagnostics = append(m.diagnostics, d)
	if isError(d) {
		m.errors++
	}
}

// isNew reports whether this is the first time that m meets a mistake.
func (m *member) isNew(about any, found string) bool {
	key := mistake{about, found}
	if m.reported[key] {
		return false
	}
	if m.reported == nil {
		m.reported = map[mistake]bool{}
	}
	m.reported[key] = true
	return true
}

// problem starts an error at a node.
func (m *member) problem(n syntax.Node, code, format string, args ...any) syntax.Diagnostic {
	return syntax.Diagnostic{Span: m.Place(n), Code: code, Message: fmt.Sprintf(format, args...)}
}

// keyword returns the span in the file of the word that n starts with.
func (m *member) keyword(n syntax.Node, word string) syntax.Span {
	start := m.Place(n).Start
	return syntax.Span{Start: start, End: start + len(word)}
}

// replacement returns a fix of one edit. Its span counts from the file, as in all of a diagnostic.
func replacement(title string, span syntax.Span, text string) []syntax.Fix {
	return []syntax.Fix{{Title: title, Edits: []syntax.Edit{{Span: span, Text: text}}}}
}

func after(span syntax.Span) syntax.Span { return syntax.Span{Start: span.End, End: span.End} }

// relate adds a related place, unless it would be drawn over one that d has. The span counts from the file.
func (c *checker) relate(d *syntax.Diagnostic, span syntax.Span, message string) {
	span = c.firstLine(span)
	overlaps := func(other syntax.Span) bool { return span.Start < other.End && other.Start < span.End }
	if !overlaps(d.Span) && !slices.ContainsFunc(d.Related, func(r syntax.Related) bool { return overlaps(r.Span) }) {
		d.Related = append(d.Related, syntax.Related{Span: span, Message: message})
	}
}

// errorAt returns the error that m has for n as a whole, or nil.
func (c *checker) errorAt(n syntax.Node) *syntax.Diagnostic {
	const searched = 100
	span := c.firstLine(c.Place(n))
	for i, d := range c.diagnostics[:min(len(c.diagnostics), searched)] {
		if isError(d) && c.firstLine(d.Span) == span {
			return &c.diagnostics[i]
		}
	}
	return nil
}

// reject reports an error that has only words.
func (m *member) reject(n syntax.Node, code, message, label, help string, related ...syntax.Related) {
	m.report(syntax.Diagnostic{Span: m.Place(n), Code: code, Message: message, Label: label, Help: help, Related: related})
}

// see returns one of m's nodes as a related place.
func (m *member) see(n syntax.Node, message string) syntax.Related {
	return syntax.Related{Span: m.Place(n), Message: message}
}
