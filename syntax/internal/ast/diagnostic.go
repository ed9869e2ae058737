package ast

import "fmt"

// A Diagnostic is an error or a warning about a place in the source.
// Its texts are plain, with code between backquotes. Its spans count from the start of the
// file, except in [Chunk.Errors].
type Diagnostic struct {
	Span
	Warning bool
	Code    string // a stable name, such as "type-mismatch"
	Message string // one line that makes sense alone
	Label   string // a few words to draw under the span; may be empty
	Related []Related
	Help    string // what to do about it; may be empty or have several lines
	Fixes   []Fix
}

// A Related is another place that helps to explain a diagnostic.
type Related struct {
	Span
	Message string
}

// A Fix is a change to the source that resolves a diagnostic.
type Fix struct {
	Title string
	Edits []Edit
}

// An Edit replaces the text of a span.
type Edit struct {
	Span
	Text string
}

// SyntaxError returns an error about text that the grammar does not allow.
func SyntaxError(at Span, format string, args ...any) Diagnostic {
	return Diagnostic{Span: at, Code: SyntaxCode, Message: fmt.Sprintf(format, args...)}
}

// WithHelp returns a copy of d with that help.
func (d Diagnostic) WithHelp(help string) Diagnostic {
	d.Help = help
	return d
}

// WithFix returns a copy of d whose one fix writes text in place of a span.
func (d Diagnostic) WithFix(title string, at Span, text string) Diagnostic {
	d.Fixes = []Fix{{title, []Edit{{at, text}}}}
	return d
}

// Shift returns a copy of d with every span moved forward by offset bytes.
func (d Diagnostic) Shift(offset int) Diagnostic {
	moved := d
	moved.Span = d.Span.Shift(offset)
	moved.Related = nil
	for _, r := range d.Related {
		moved.Related = append(moved.Related, Related{r.Shift(offset), r.Message})
	}
	moved.Fixes = nil
	for _, fix := range d.Fixes {
		var edits []Edit
		for _, edit := range fix.Edits {
			edits = append(edits, Edit{edit.Shift(offset), edit.Text})
		}
		moved.Fixes = append(moved.Fixes, Fix{fix.Title, edits})
	}
	return moved
}
