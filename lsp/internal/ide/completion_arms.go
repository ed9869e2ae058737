package ide

import (
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

var headSnippets = map[syntax.Op]string{
	syntax.Take:   "take ${1:channel} as ${2:value} -> $0",
	syntax.Give:   "give ${1:value} ${2:channel} -> $0",
	syntax.Closed: "closed ${1:channel} -> $0",
	syntax.After:  "after ${1:100} -> $0",
	syntax.Else:   "else -> $0",
}

// inArmHead offers the keywords that belong in the head of an arm, and reports whether nothing else does.
func (c *completer) inArmHead(head armHead) (only bool) {
	op, hasKeyword := head.keyword()
	switch operands := len(head.words) - 1; {
	case head.form == "" || head.nested:
	case len(head.words) == 0:
		return head.form == "choose"
	case !hasKeyword:
		if head.form == "choose" || head.guarded || !c.tokens.EndsAtom(c.tokens.Before(c.at)) {
			return false
		}
		c.keywords(fitting, "when")
		first, _ := utf8.DecodeRuneInString(c.typed)
		return c.typed == "" || !unicode.IsUpper(first) // which starts a payload, as in "Some None"
	case op == syntax.Take && operands > 0:
		if operands == 1 || head.words[operands] != "as" && c.tokens.EndsAtom(c.tokens.Before(c.at)) {
			c.keywords(fitting, "as")
			return true
		}
	case op == syntax.After:
	case operands == len(op.Primitive().Operands)-1:
		c.want(types.New(types.Chan, types.InvalidType))
	}
	return op == syntax.Else
}

// armKeywords offers the words that can start an arm here.
func (c *completer) armKeywords(head armHead) {
	if len(head.words) > 0 || head.nested || head.alternative && head.form != "choose" {
		return
	}
	for _, op := range headsOf[head.form] {
		if !head.hasFallback || !isFallback(op) {
			doc := Markup{}.with(prose, offerDoes(op))
			detail := headSignature(*op.Primitive()).Label
			c.offer(Completion{Label: op.String(), Kind: Keyword, Detail: detail, Doc: doc, Snippet: headSnippets[op]}, possible)
		}
	}
}
