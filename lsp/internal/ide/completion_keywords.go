package ide

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

var keywordSnippets = map[string]string{
	"def":    "def ${1:name}($2) = $0",
	"type":   "type ${1:Name} = $0",
	"alias":  "alias ${1:Name} = $0",
	"let":    "let ${1:name} = $2 in$0",
	"fun":    "fun ${1:x} -> $0",
	"rec":    "rec ${1:f} ${2:x} -> $0",
	"if":     "if $1 then $2 else $0",
	"case":   "case $1 {\n| $2 -> $0\n}",
	"mu":     "mu ${1:X}. $0",
	"new":    "new ${1:name} in $0",
	"buffer": "buffer ${1:name} [$0]",
	"closed": "closed buffer ${1:name} [$0]",
	"thread": "thread { $0 }",
	"actor":  "actor ${1:name} { $0 }",
}

func (c *completer) keywords(fit int, words ...string) {
	for _, word := range words {
		c.offer(Completion{Label: word, Kind: Keyword, Snippet: keywordSnippets[word]}, fit)
	}
}

// expressionKeywords offers this calculus's primitives, and the other words that begin an expression.
func (c *completer) expressionKeywords(atomsOnly bool) {
	unknown := types.InvalidType
	gives := map[syntax.Op]*types.Type{
		syntax.NewCh:   types.New(types.Chan, unknown),
		syntax.NewChOf: types.New(types.Chan, unknown),
		syntax.Self:    types.New(types.Actor, unknown, unknown),
		syntax.Spawn:   types.New(types.Actor, unknown, unknown),
		syntax.Inl:     types.New(types.Sum, unknown, unknown),
		syntax.Inr:     types.New(types.Sum, unknown, unknown),
	}
	for _, communicates := range []bool{true, false} { // those that communicate come first
		for p := range syntax.Primitives(syntax.Keyword) {
			if p.Op.Does(syntax.Communicates) != communicates || !p.Op.In(c.r.File.Calculus) {
				continue
			}
			if atomsOnly && scan.OperandsOf(p.Spelling) > 0 {
				continue
			}
			s := signatureOf(*p)
			item := Completion{Label: p.Spelling, Kind: Keyword, Detail: s.Label, Doc: s.Doc}
			if p.Op == syntax.NewChOf {
				item.Label = "newCh(0)"
				item.Snippet = "newCh(${1:0})"
			}
			c.offer(item, c.fitOf(gives[p.Op]))
		}
	}
	if syntax.Choose.In(c.r.File.Calculus) {
		snippet := "choose {\n| " + headSnippets[syntax.Take] + "\n}"
		c.offer(Completion{Label: "choose { }", Kind: Keyword, Doc: Markup{}.with(prose, choiceDoes), Snippet: snippet}, possible)
	}
	c.keywords(c.fitOf(types.BoolType), "true", "false")
	c.keywords(possible, "case")
	if !atomsOnly {
		c.keywords(possible, "let", "if", "fun", "rec")
		c.offer(Completion{Label: "when", Kind: Keyword, Snippet: "when $1 then $0"}, possible)
	}
}

// beginsDeclaration reports whether the cursor is at the margin, with nothing unfinished above it.
func (c *completer) beginsDeclaration() bool {
	if c.tokens.Index(c.at) == 0 {
		return true
	}
	atMargin := strings.HasSuffix(c.Text[:c.at], "\n") || strings.HasSuffix(c.Text[:c.at], "\r")
	return atMargin && c.tokens.EndsAtom(c.tokens.Before(c.at)) && len(c.awaited()) == 0
}

// inHead reports whether the cursor comes before the "=" of a declaration.
func (c *completer) inHead() bool {
	_, isConfig := c.Decl.(*syntax.Config)
	return !isConfig && !slices.ContainsFunc(c.tokens.Tokens[:c.tokens.Index(c.at)], func(t syntax.Token) bool {
		return c.tokens.Is(t, "=")
	})
}

// awaited returns the words and brackets that the text before the cursor still needs, innermost last.
func (c *completer) awaited() (words []string) {
	for _, t := range c.tokens.Tokens[:c.tokens.Index(c.at)] {
		switch text := c.tokens.Text(t); {
		case text == "let":
			words = append(words, "in")
		case text == "if":
			words = append(words, "else", "then")
		case text == "when" && !c.tokens.EndsAtom(c.tokens.Before(t.Start)): // and not a guard
			words = append(words, "then")
		case scan.OpensBracket(text):
			words = append(words, closingBracket)
		case scan.ClosesBracket(text):
			for len(words) > 0 && words[len(words)-1] != closingBracket {
				words = words[:len(words)-1]
			}
			words = words[:max(len(words)-1, 0)]
		case len(words) > 0 && words[len(words)-1] == text:
			words = words[:len(words)-1]
		}
	}
	return words
}

const closingBracket = ")"

// continuations offers the keywords that can follow a finished expression or head.
func (c *completer) continuations() {
	awaited := c.awaited()
	if last := len(awaited) - 1; last >= 0 && awaited[last] != closingBracket {
		c.keywords(fitting, awaited[last])
	}
	if _, isDef := c.Decl.(*syntax.Def); isDef && c.r.File.Calculus == syntax.Actors && len(awaited) == 0 && c.inHead() {
		c.keywords(fitting, "receives")
	}
}

// beginsProcess reports whether the cursor is where a config expects "new" or a leaf.
func (c *completer) beginsProcess() bool {
	if _, isConfig := c.Decl.(*syntax.Config); !isConfig {
		return false
	}
	inExpression := 0
	for _, t := range c.tokens.Tokens[:c.tokens.Index(c.at)] {
		switch c.tokens.Text(t) {
		case "{", "[", "-{":
			inExpression++
		case "}", "]":
			inExpression--
		}
	}
	last := c.tokens.Index(c.at) - 1
	for c.tokens.Is(c.tokens.At(last), "(") {
		last--
	}
	before := c.tokens.At(last)
	return inExpression == 0 && (c.tokens.Is(before, "config") || c.tokens.Is(before, "in") || c.tokens.Is(before, "||"))
}

func (c *completer) processKeywords() {
	if c.r.File.Calculus == syntax.Actors {
		c.keywords(possible, "new", "actor", "main")
	} else {
		c.keywords(possible, "new", "buffer", "closed", "thread", "main")
	}
}
