package render

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

const (
	maxRelated = 12  // places drawn besides the main one
	maxExcerpt = 120 // characters shown of one line
	leadIn     = 40  // of which this many come before the mark, when the line is cut
)

// Diagnostic draws an error or a warning on the lines of source that it is about.
// The result ends with a line feed.
func Diagnostic(fileName string, lines *source.Lines, d syntax.Diagnostic, colour bool) string {
	severity, accent := "error", red
	if d.Warning {
		severity, accent = "warning", yellow
	}
	if d.Code != "" {
		severity += "[" + d.Code + "]"
	}
	marks := underlines(lines, d.Span, underline{sign: "^", style: accent, label: d.Label})
	for _, related := range d.Related[:min(len(d.Related), maxRelated)] {
		model := underline{sign: "-", style: blue, label: related.Message}
		marks = append(marks, underlines(lines, related.Span, model)...)
	}
	slices.SortStableFunc(marks, func(a, b underline) int { return cmp.Compare(a.Start, b.Start) })

	lastNumber := strconv.Itoa(marks[len(marks)-1].line + 1)
	pen := drawing{painter: painter(colour), lines: lines, gutter: len(lastNumber)}
	line, column := lines.Position(d.Start, source.CodePoints)
	pen.WriteString(pen.paint(accent, severity) + pen.paint(bold, ": "+SafeLine(d.Message)) + "\n")
	place := fmt.Sprintf("%s:%d:%d", SafeLine(fileName), line+1, column+1)
	pen.WriteString(spaces(pen.gutter) + pen.paint(blue, "-->") + " " + place + "\n")
	pen.row("", "")
	pen.excerpts(marks)
	if hidden := len(d.Related) - maxRelated; hidden > 0 {
		pen.footer("note", fmt.Sprintf("%d of %d related places are shown", maxRelated, len(d.Related)))
	}
	if d.Help != "" {
		pen.footer("help", d.Help)
	}
	return pen.String()
}

// An underline marks a span within one line.
type underline struct {
	syntax.Span
	line        int
	sign, label string
	style       style
}

// underlines splits a span by lines, leaving out the middle of a long one. The last has the label.
func underlines(lines *source.Lines, span syntax.Span, model underline) []underline {
	first, column := lines.Position(span.Start, source.UTF8)
	span.Start = lines.Offset(first, column, source.UTF8)
	last, column := lines.Position(max(span.End, span.Start), source.UTF8)
	span.End = lines.Offset(last, column, source.UTF8)
	if last > first && column == 0 {
		last--
	}
	var marks []underline
	for line := first; line <= last; line++ {
		if line == first+2 && last-first > 3 {
			line = last
		}
		mark := model
		start, end := lines.Bounds(line)
		if line > first {
			start = end - len(strings.TrimLeftFunc(lines.Line(line), unicode.IsSpace))
		}
		mark.line = line
		mark.Start = max(start, span.Start)
		mark.End = max(min(end, span.End), mark.Start)
		if line < last {
			mark.label = ""
		}
		if line == first || line == last || mark.Start < mark.End {
			marks = append(marks, mark)
		}
	}
	return marks
}

type drawing struct {
	strings.Builder
	painter
	lines  *source.Lines
	gutter int // the width of the line numbers
}

func (d *drawing) row(number, text string) {
	d.WriteString(d.paint(blue, spaces(d.gutter-len(number))+number+" |"))
	text = strings.TrimRight(text, " ")
	if text != "" {
		d.WriteString(" " + text)
	}
	d.WriteByte('\n')
}

func (d *drawing) footer(kind, text string) {
	lead := spaces(d.gutter+1) + d.paint(blue, "=") + " " + d.paint(bold, kind+":") + " "
	for line := range strings.SplitSeq(text, "\n") {
		d.WriteString(strings.TrimRight(lead+SafeLine(line), " ") + "\n")
		lead = spaces(d.gutter + len(" = : ") + len(kind))
	}
}

// excerpts draws each mark under its line. A gap of one line is drawn too, and a longer one is "...".
func (d *drawing) excerpts(marks []underline) {
	var shown syntax.Span
	for i, mark := range marks {
		if i > 0 {
			previous := marks[i-1].line
			switch {
			case mark.line == previous+2:
				start, _ := d.lines.Bounds(previous + 1)
				d.excerpt(previous+1, start)
			case mark.line > previous+2:
				d.WriteString(d.paint(blue, "...") + "\n")
			}
		}
		_, end := d.lines.Bounds(mark.line)
		onNewLine := i == 0 || mark.line != marks[i-1].line
		pastExcerpt := mark.Start >= shown.End && shown.End < end
		if onNewLine || pastExcerpt {
			shown = d.excerpt(mark.line, mark.Start)
		}
		before := Width(d.upTo(mark.line, shown.Start, mark.Start))
		length := Width(d.upTo(mark.line, shown.Start, min(mark.End, shown.End))) - before
		signs := strings.TrimRight(strings.Repeat(mark.sign, max(length, 1))+" "+SafeLine(mark.label), " ")
		d.row("", spaces(before)+d.paint(mark.style, signs))
	}
}

// excerpt draws a line or, if it is long, the part around an offset. It returns what it drew.
func (d *drawing) excerpt(line, around int) syntax.Span {
	text := d.lines.Text()
	start, end := d.lines.Bounds(line)
	shown := syntax.Span{Start: start, End: advance(text[:end], start, maxExcerpt)}
	if shown.End < end {
		shown.Start = around
		for i := 0; i < leadIn && shown.Start > start; i++ {
			_, size := utf8.DecodeLastRuneInString(text[:shown.Start])
			shown.Start -= size
		}
		shown.End = advance(text[:end], shown.Start, maxExcerpt)
	}
	drawn := d.upTo(line, shown.Start, shown.End)
	if shown.End < end {
		drawn += "…"
	}
	d.row(strconv.Itoa(line+1), drawn)
	return shown
}

// upTo returns a part of a line as it is drawn.
func (d *drawing) upTo(line, from, to int) string {
	text := d.lines.Text()[from:to]
	if start, _ := d.lines.Bounds(line); from > start {
		text = "…" + text
	}
	return SafeLine(text)
}

// advance returns the offset that is count characters after at, or the end of text.
func advance(text string, at, count int) int {
	for ; count > 0 && at < len(text); count-- {
		_, size := utf8.DecodeRuneInString(text[at:])
		at += size
	}
	return at
}
