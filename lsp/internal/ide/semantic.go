package ide

import (
	"context"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

// A SemanticToken is a token with its meaning. None spans lines.
type SemanticToken struct {
	syntax.Span
	Kind         Kind
	Declares     bool
	Builtin      bool
	Communicates bool // a primitive that does, or the type of a channel, an actor or an end
}

// SemanticTokens calls emit on the tokens that touch a span, in order. It leaves out punctuation.
func SemanticTokens(ctx context.Context, r *check.Result, within syntax.Span, emit func(SemanticToken)) {
	emitWithin := func(token SemanticToken) {
		if overlaps(token.Span, within) {
			emit(token)
		}
	}
	first, last := itemsIn(r.File, within)
	for i := first; i < last; i++ {
		itemTokens(ctx, r, i, within, emitWithin)
	}
}

// itemTokens calls emit on the tokens of an item, in the lines that a span touches.
func itemTokens(ctx context.Context, r *check.Result, index int, within syntax.Span, emit func(SemanticToken)) {
	item := r.File.Items[index]
	lines := wholeLines(item.Text, within.Shift(-item.Offset))
	if imports, ok := item.Decl.(*syntax.Imports); ok {
		lines.Start = min(lines.Start, imports.Start) // only from there does the scanner know a path
	}
	tree := treeOf(item.Chunk)
	meant := meanings(ctx, r, index, lines)
	for _, t := range each(ctx, syntax.Tokens(item.Text[lines.Start:lines.End])) {
		t.Span = t.Shift(lines.Start)
		meant = startingFrom(meant, t.Start)

		// The scanner reads the "a.end" of "!a.end" as one qualified name, and so it does a variable with its field.
		if len(meant) > 0 && meant[0].Start == t.Start && meant[0].End < t.End && item.Text[meant[0].End] == '.' {
			first := meant[0]
			t.Start = first.End + len(".")
			meant = startingFrom(meant, first.End)
			first.Span = item.Place(first)
			emit(first)
		}

		text := item.Text[t.Start:t.End]
		token, ok := lexical(t, text)
		switch {
		case len(meant) > 0 && meant[0].Start == t.Start:
			token, ok = meant[0], true
		case t.Kind == syntax.LowerToken:
			token, ok = tree.contextual(t, text)
		}

		// The prefix of a qualified name is a token of its own.
		if prefix := prefixOf(text); prefix != "" && token.Kind != Module && scan.IsName(t) {
			if importAs(r.File, prefix) != nil {
				emit(SemanticToken{Span: item.Place(span(t.Start, t.Start+len(prefix))), Kind: Module})
			}
			t.Start += len(prefix) + len(".")
		}
		if ok {
			token.Span = item.Place(t)
			emit(token)
		}
	}
}

func startingFrom(tokens []SemanticToken, offset int) []SemanticToken {
	for len(tokens) > 0 && tokens[0].Start < offset {
		tokens = tokens[1:]
	}
	return tokens
}

// wholeLines returns the lines of text that s touches. It may reach beyond the text.
func wholeLines(text string, s syntax.Span) syntax.Span {
	start := strings.LastIndexAny(text[:min(max(s.Start, 0), len(text))], "\r\n") + 1
	if rest := strings.IndexAny(text[min(s.End, len(text)):], "\r\n"); rest >= 0 {
		return span(start, s.End+rest)
	}
	return span(start, len(text))
}

// lexical returns what a token is wherever it stands.
func lexical(t syntax.Token, text string) (SemanticToken, bool) {
	switch t.Kind {
	case syntax.KeywordToken:
		if op, ok := syntax.Spelt(syntax.Keyword, text); ok && op.Does(syntax.Communicates) {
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

// contextual returns what a word that is not reserved is, if an import, an arm or a buffer has it as a keyword.
func (t *tree) contextual(word syntax.Token, text string) (SemanticToken, bool) {
	for n := range t.outward(t.innermost(word.Start + 1)) {
		switch n := n.(type) {
		case *syntax.Offer:
			if n.Op == syntax.Closed && n.Start == word.Start {
				return SemanticToken{Kind: Communication, Communicates: true}, true
			}
			return SemanticToken{Kind: Keyword}, n.Start == word.Start || text == "as" && n.Pattern != nil
		case *syntax.Import:
			return SemanticToken{Kind: Keyword}, text == "import" || text == "as"
		case *syntax.Buffer:
			return SemanticToken{Kind: Keyword}, text == "buffer"
		}
		break
	}
	return SemanticToken{}, false
}

// meanings returns, in order, the tokens in part of an item whose kind only the tree can tell.
func meanings(ctx context.Context, r *check.Result, item int, part syntax.Span) (meant []SemanticToken) {
	tree := treeOf(r.File.Items[item].Chunk)
	resolve := resolver(r, item)
	for _, n := range each(ctx, tree.startingIn(part)) {
		switch n := n.(type) {
		case *syntax.New:
			keyword := n.Span
			if n.Tight { // its first token is "("
				keyword = syntax.Tokens(r.File.Items[item].Text[n.Start:n.Name.Start])[1].Shift(n.Start)
			}
			meant = append(meant, SemanticToken{Span: keyword, Kind: Keyword})
		case *syntax.Import:
			meant = append(meant, SemanticToken{Span: n.Path.Span, Kind: Module})
			if n.As != nil {
				meant = append(meant, SemanticToken{Span: n.As.Span, Kind: Module, Declares: true})
			}
		case *syntax.Buffer, *syntax.Thread, *syntax.Actor, *syntax.TypeEnd:
			meant = append(meant, SemanticToken{Span: n.Pos(), Kind: Keyword})
		}
		if nameOf(n) == "" {
			continue
		}
		if tree.fields[n] {
			_, inType := r.File.Items[item].Decl.(*syntax.TypeDecl)
			meant = append(meant, SemanticToken{Span: n.Pos(), Kind: Field, Declares: inType})
			continue
		}
		if s, ok := resolve(n); ok {
			builtin := s.Node == nil || s.Module != nil && isLibrary(s.Module)
			token := SemanticToken{Span: n.Pos(), Kind: kindOf(r, s), Declares: declares(n, s), Builtin: builtin}
			if v, isVar := s.Node.(*syntax.PatVar); isVar && tree.isParameter(v) {
				token.Kind = Parameter
			}
			isReference := builtin && s.Kind == check.TypeName && carried(s.Type) != nil // ChanRef or ActorRef
			token.Communicates = isReference || isType(s) && isProtocol(s.Type)
			if isNewSession(s) {
				token = SemanticToken{Span: n.Pos(), Kind: Communication, Communicates: true}
			}
			meant = append(meant, token)
		}
	}
	return meant
}

func (t *tree) isParameter(v *syntax.PatVar) bool {
	for n := range t.outward(t.innermost(v.End)) {
		switch n.(type) {
		case syntax.Pattern:
		case *syntax.Def, *syntax.Fun, *syntax.Rec:
			return true
		default:
			return false
		}
	}
	return false
}
