package check

import (
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// A reporter words what the rules find, and adds advice, fixes and warnings. Its methods are in report*.go.
//
// The rules reach it as c.report, and only call its methods: one for each way in which a rule can fail,
// and those named saw…, find… or enter…, by which it learns what it needs for advice. It reads the
// checker freely, since good advice tries types out.
type reporter struct {
	*checker
	seen    observations
	namesIn map[int]map[name][]syntax.Span // see [reporter.freeNames]
}

// observations are what the reporter has noted in one group, to judge when all of its types are known.
type observations struct {
	discarded     []typed  // by ";"
	spawned       []typed  // with the type that the actor ends with
	afterKeywords []origin // operators, as in `spawn f() + 1`
	arrows        []origin // comparisons, as in `c <- v`
	longElses     []longElse
	shortWhens    []origin // the ";" after each
	doneTakes     []origin // from the channel of a context
	selves        []spawnedSelf
	rebindings    []rebinding
	lets          []*syntax.Let // those whose value is being checked

	awaited      map[syntax.Expr]bool      // the operands of "wait" and "watch"
	heads        map[*syntax.If]*syntax.If // for an "if" after an "else", the first of its run
	joins        map[syntax.Expr]wrongJoin // by their last operators
	repeats      map[*local][]syntax.Node  // where later alternatives bind each name
	misspellings map[syntax.Node]*misspelling
}

// memory is what the reporter keeps about one declaration.
type memory struct {
	reported    map[mistake]bool
	lateImports []syntax.Diagnostic // if there are any, they are all that is reported
	searches    int                 // made by ancestors
	names       map[string]bool     // all that it spells, once advice needs a new one
	foreignCall syntax.Span         // the last call of a function of another language, whose arguments are foreign too
	hasWait     bool
}

func (c *reporter) beginGroup() {
	c.seen = observations{
		awaited:      emptied(c.seen.awaited),
		heads:        emptied(c.seen.heads),
		joins:        emptied(c.seen.joins),
		repeats:      emptied(c.seen.repeats),
		misspellings: emptied(c.seen.misspellings),
	}
}

// emptied returns m if it is there and empty, as it is after most groups, and else a new map.
func emptied[K comparable, V any](m map[K]V) map[K]V {
	if m == nil || len(m) > 0 {
		return map[K]V{}
	}
	return m
}

// reviseErrors gives errors the better advice that takes all of the group's types to find.
func (c *reporter) reviseErrors() {
	c.adviseSpellings()
	c.adviseTightKeywords()
	c.adviseArrows()
}

// A mistake identifies errors that one change would resolve together, so that only the first is shown.
type mistake struct {
	about any
	found string
}

// add records a diagnostic.
func (m *member) add(d syntax.Diagnostic) {
	m.diagnostics = append(m.diagnostics, d)
	if isError(d) {
		m.errors++
	}
}

// isNew reports whether this is the first time that m meets a mistake.
func (m *member) isNew(about any, found string) bool {
	key := mistake{about, found}
	if m.memory.reported[key] {
		return false
	}
	if m.memory.reported == nil {
		m.memory.reported = map[mistake]bool{}
	}
	m.memory.reported[key] = true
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
func (c *reporter) relate(d *syntax.Diagnostic, span syntax.Span, message string) {
	span = c.firstLine(span)
	overlaps := func(other syntax.Span) bool { return span.Start < other.End && other.Start < span.End }
	if !overlaps(d.Span) && !slices.ContainsFunc(d.Related, func(r syntax.Related) bool { return overlaps(r.Span) }) {
		d.Related = append(d.Related, syntax.Related{Span: span, Message: message})
	}
}

// errorAt returns the error that m has for n as a whole, or nil.
func (c *reporter) errorAt(n syntax.Node) *syntax.Diagnostic {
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
	m.add(syntax.Diagnostic{Span: m.Place(n), Code: code, Message: message, Label: label, Help: help, Related: related})
}

// see returns one of m's nodes as a related place.
func (m *member) see(n syntax.Node, message string) syntax.Related {
	return syntax.Related{Span: m.Place(n), Message: message}
}
