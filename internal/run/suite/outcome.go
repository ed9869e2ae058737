package suite

import (
	"regexp"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// An Outcome is a text in the notation of outcomes, such as `prints ["a"] stuck with a fault`.
// Two are the same if their words are, whatever the spaces between them.
type Outcome struct {
	Text string
	Span syntax.Span // of its comment

	printed []string // the words up to the end of `prints […]`
	ending  []string // the rest
}

// word matches a string, the start of a remark, a name or number, or any other character.
var word = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|//|[\pL\pN_']+|[^\s\v\x{85}\pZ]`)

// ReadOutcome reads any text, up to a remark after `//`. What is not in the notation is the outcome of no run.
func ReadOutcome(text string) Outcome {
	var words []string
	for _, match := range word.FindAllStringIndex(text, -1) {
		next := text[match[0]:match[1]]
		if next == "//" {
			text = text[:match[0]]
			break
		}
		words = append(words, next)
	}
	printed := 0
	if len(words) > 0 && words[0] == "prints" {
		printed = slices.Index(words, "]") + 1
	}
	return Outcome{Text: strings.TrimSpace(text), printed: words[:printed], ending: words[printed:]}
}

// Key is equal for outcomes that are the same.
func (o Outcome) Key() string { return strings.Join(slices.Concat(o.printed, o.ending), " ") }

// Ending is like Key, but leaves out what is printed.
func (o Outcome) Ending() string { return strings.Join(o.ending, " ") }

// notation matches a word that an outcome can have after what is printed.
var notation = regexp.MustCompile(`^(["\p{Lu}0-9].*|[-()\[\],<>]|true|false|inl|inr|roll|fun|ref|stuck|with|a|fault)$`)

// isProse reports whether the text is empty, or has words that are not in the notation.
func (o Outcome) isProse() bool {
	return len(o.ending) == 0 || slices.ContainsFunc(o.ending, func(word string) bool { return !notation.MatchString(word) })
}

func (o Outcome) isStuck() bool { return o.Ending() == "stuck" || o.Ending() == "stuck with a fault" }

func (o Outcome) hasFault() bool { return strings.HasSuffix(o.Ending(), " with a fault") }
