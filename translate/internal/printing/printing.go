// Package printing turns a translated tree into text, in the notation of its source and within the limits of the parser.
package printing

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
)

// Print writes a translation in the notation of its source. It fails if the text could not be read back.
func Print(out, source *pass.Program) (string, []syntax.Mapping, error) {
	if out != source && isInPaperSymbols(source) {
		usePaperSymbols(out)
	}
	text, mappings, err := syntax.PrintContext(source.Context, out.File, 0)
	if err != nil {
		return "", nil, err
	}
	return text, mappings, readable(out, text)
}
