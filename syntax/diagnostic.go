package syntax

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

// Shift returns a copy of d with every span moved forward by offset bytes.
func (d Diagnostic) Shift(offset int) Diagnostic {
	related, fixes := d.Related, d.Fixes
	d.Span, d.Related, d.Fixes = d.Span.Shift(offset), nil, nil
	for _, r := range related {
		d.Related = append(d.Related, Related{r.Shift(offset), r.Message})
	}
	for _, fix := range fixes {
		moved := Fix{Title: fix.Title}
		for _, edit := range fix.Edits {
			moved.Edits = append(moved.Edits, Edit{edit.Shift(offset), edit.Text})
		}
		d.Fixes = append(d.Fixes, moved)
	}
	return d
}
