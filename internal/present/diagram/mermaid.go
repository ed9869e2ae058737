package diagram

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/run/machine"
)

// Mermaid returns the source of a Mermaid sequence diagram of a run.
func Mermaid(title string, trace *machine.Trace) string {
	p := newPicture(trace)
	var out strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&out, "  "+format+"\n", args...) }
	out.WriteString("sequenceDiagram\n")
	line("%%%% %s", signature)
	if title != "" {
		line("title %s", mermaidText(render.SafeLine(title)))
	}
	for i, l := range p.lanes {
		name := mermaidText(l.name)
		if l.channel {
			name += "<br/>(channel)"
		} else if l.runs != "" {
			name += "<br/>runs " + mermaidText(l.runs)
		}
		line("participant L%d as %s", i, name)
	}
	for _, r := range p.rows {
		label := mermaidText(r.label)
		switch r.kind {
		case message:
			line("L%d-)L%d: %s", r.from, r.to, label)
		case meeting:
			line("L%d->>L%d: %s", r.from, r.to, label)
		case closing:
			line("L%d--xL%d: %s", r.from, r.to, label)
		case creation, result:
			line("L%d-->>L%d: %s", r.from, r.to, label)
		case cut:
			line("Note over L0,L%d: %s", len(p.lanes)-1, label)
		case fault, blocked:
			line("rect rgba(207, 34, 46, 0.2)")
			line("  Note over L%d: %s", r.from, label)
			line("end")
		default:
			line("Note over L%d: %s", r.from, label)
		}
	}
	return out.String()
}

// mermaidText writes as an entity every character that Mermaid or HTML might act on.
func mermaidText(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(` ()[],.'_-…"/!?=+`, r) {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, "#%d;", r)
		}
	}
	return out.String()
}
