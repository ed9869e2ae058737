// Package explain says what each diagnostic code means. `metaphor explain` and docs/errors.md both come from here.
package explain

import (
	_ "embed"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/txtar"
)

//go:embed codes.txtar
var codes []byte

// An Entry explains one code.
type Entry struct {
	Code, Summary, Details string
	Language               string // of the examples: "lch" or "lact"
	Wrong, Right           string
}

// All returns every entry, errors first.
func All() (entries []Entry) {
	for sections := range slices.Chunk(txtar.Parse(codes).Files, 3) {
		prose := sections[0]
		wrong, right := sections[1], sections[2]
		summary, details, _ := strings.Cut(string(prose.Data), "\n\n")
		entries = append(entries, Entry{
			Code:     prose.Name,
			Summary:  summary,
			Details:  details,
			Language: path.Ext(wrong.Name)[1:],
			Wrong:    string(wrong.Data),
			Right:    string(right.Data),
		})
	}
	return entries
}

// Text returns the entry for a terminal.
func (e Entry) Text() string {
	return fmt.Sprintf("%s\n\n%s\n\n%s\nFor example, in a .%s file:\n\n%s\nPut right:\n\n%s",
		e.Code, e.Summary, e.Details, e.Language, indented(e.Wrong), indented(e.Right))
}

func indented(program string) string {
	var text strings.Builder
	for line := range strings.Lines(program) {
		if line != "\n" {
			text.WriteString("    ")
		}
		text.WriteString(line)
	}
	return text.String()
}
