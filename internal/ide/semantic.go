package ide

import (
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// A SemanticToken is a token with its meaning. None spans lines.
type SemanticToken struct {
	syntax.Span
	Kind         Kind
	Declares     bool
	Builtin      bool
	Communicates bool // a primitive that does, or the type of a channel or an actor
}

// SemanticTokens calls emit on the tokens that touch a span, in order. It leaves out punctuation.
func SemanticTokens(r *check.Result, within syntax.Span, emit func(SemanticToken)) {
	for i, last := itemsIn(r.File, within); i < last; i++ {
		item := r.File.Items[i]
		meant := meanings(r, i)
		for _, t := range syntax.Tokens(item.Text) {
			for len(meant) > 0 && meant[0].Start < t.Start {
				meant = meant[1:]
			}
			token, ok := lexical(t, item.Text[t.Start:t.End])
			if len(meant) > 0 && meant[0].Start == t.Start {
				token, ok = meant[0], true
			}
			if token.Span = t.Shift(item.Offset); ok && overlaps(token.Span, within) {
				emit(token)
			}
		}
	}
}

// lexical returns what a token is wherever it stands.
func lexical(t syntax.Token, text string) (SemanticToken, bool) {
	switch t.Kind {
	case syntax.KeywordToken:
		if op, ok := primitiveNamed(text); ok && op.Communicates() {
			return SemanticToken{Kind: Communication, Communicates: true}, true
		}
		return SemanticToken{Kind: Keyword}, true
	case syntax.IntToken:
		return SemanticToken{Kind: Number}, true
	case syntax.StringToken:
		return SemanticToken{Kind: Text}, true
	case syntax.CommentToken:
		return SemanticToken{Kind: Comment}, true
	case syntax.SymbolToken:
		return SemanticToken{Kind: Operator}, !strings.Contains("()[]{}⟨⟩,;.:_", text)
	}
	return SemanticToken{}, false
}

// meanings returns, in order, the tokens of an item whose kind only the tree can tell.
// Only the starts of their spans count.
func meanings(r *check.Result, item int) (meant []SemanticToken) {
	decl := r.File.Items[item].Decl
	if decl == nil {
		return nil
	}
	resolve := resolver(r, item)
	parameters := map[syntax.Node]bool{}
	markParameters := func(patterns ...syntax.Pattern) {
		for _, p := range patterns {
			syntax.Inspect(p, func(n syntax.Node) bool { parameters[n] = true; return true })
		}
	}
	syntax.Inspect(decl, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Def:
			markParameters(n.Params...)
		case *syntax.Fun:
			markParameters(n.Params...)
		case *syntax.Rec:
			markParameters(n.Param)
		case *syntax.New, *syntax.Buffer, *syntax.Thread, *syntax.Actor:
			meant = append(meant, SemanticToken{Span: n.Pos(), Kind: Keyword})
		}
		if nameOf(n) == "" {
			return true
		}
		if s, ok := resolve(n); ok {
			token := SemanticToken{Span: n.Pos(), Kind: kindOf(s), Declares: s.Node == n, Builtin: s.Node == nil}
			if s.Kind == check.Local && parameters[s.Node] {
				token.Kind = Parameter
			}
			token.Communicates = token.Builtin && s.Kind == check.TypeName && carried(s.Type) != nil
			meant = append(meant, token)
		}
		return true
	})
	return meant
}
