package paper

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
)

// AddText adds declarations that stand for nothing in the source.
func (t *Coalescing) AddText(text string, c syntax.Calculus) {
	for _, item := range t.Source.Parse(text, c).Items {
		t.Output = append(t.Output, syntax.Item{Offset: pass.NoSource, Chunk: item.Chunk})
	}
}

// HelperText declares the coalesced type and the projections that were used.
func (t *Coalescing) HelperText() string {
	carried := t.Copies.Carried
	if len(carried) == 0 {
		if !t.needAny {
			return ""
		}
		return fmt.Sprintf("// No channel carries anything.\ntype %s = %s\n", t.Any.Name, t.Global.Claim("Nothing"))
	}
	var variants, projections strings.Builder
	errorName := t.Global.Claim("error")
	otherwise := ""
	if len(carried) > 1 {
		otherwise = fmt.Sprintf("| _ -> %s()", errorName)
	}
	for _, a := range carried {
		cancel.Check(t.Source.Context)
		token := t.Tokens[a]
		fmt.Fprintf(&variants, "| %s(%s)", token.Constructor, a)
		if token.projection != "" {
			if projections.Len() == 0 {
				projections.WriteString("\n// Whoever takes from a channel knows which case to expect.\n")
			}
			fmt.Fprintf(&projections, "def %s(x) = case x { %s(y) -> y %s }\n", token.projection, token.Constructor, otherwise)
		}
	}
	text := fmt.Sprintf("// Everything that travels on a channel.\ntype %s = %s\n%s", t.Any.Name, &variants, &projections)
	if projections.Len() > 0 && otherwise != "" {
		text += fmt.Sprintf("\n// Never called: each channel still carries only one of the cases.\ndef %s() = %[1]s()\n", errorName)
	}
	return text
}
