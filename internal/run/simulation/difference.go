package simulation

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// A difference is why two states are not equal.
type difference struct {
	distance int           // less if they are more alike
	describe func() string // put off, since most attempts differ and are never shown
}

// The distance that each kind of difference adds.
const (
	inContent = 1       // of a term or a value
	inLength  = 2       // of a queue, or of the output
	inParts   = 1 << 20 // after which nothing more can be compared
)

// differsIn says how a part differs, by the text of each side from a little before the first difference.
func differsIn(part, verb string, got, want syntax.Expr) string {
	const (
		lead   = 6  // words before the difference
		length = 18 // words in all
	)
	gotWords := strings.Fields(syntax.PrintNode(got, 0))
	wantWords := strings.Fields(syntax.PrintNode(want, 0))
	common := 0
	for common < min(len(gotWords), len(wantWords)) && gotWords[common] == wantWords[common] {
		common++
	}
	start := max(common-lead, 0)
	excerpt := func(all []string) string {
		text := strings.Join(all[start:min(start+length, len(all))], " ")
		if start > 0 {
			text = "… " + text
		}
		if start+length < len(all) {
			text += " …"
		}
		return text
	}
	return fmt.Sprintf("%s %s `%s` in the target, but `%s` in the translation of the new state", part, verb, excerpt(gotWords), excerpt(wantWords))
}
