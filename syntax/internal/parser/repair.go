package parser

import (
	"slices"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/cst"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// A repair replaces some tokens so that parsing can go on. The one that gets furthest is also
// the best guess at what the mistake was.
type repair struct {
	at      int             // the index of the first token that it affects
	drop    int             // how many it removes
	insert  []string        // the spellings or classes of those that it adds
	tokens  []scan.Terminal // in place of insert, if some of the dropped ones come back
	certain bool            // parsing goes on well after it
}

// harmless reports whether an error after r is sure to be a mistake of its own.
func (r repair) harmless() bool {
	return r.certain && (r.inserts("|") || r.drop == 0 && (r.inserts("lower") || r.inserts(";") || r.inserts(",")))
}

// inserts reports whether r adds that one word, whatever it drops.
func (r repair) inserts(word string) bool { return len(r.insert) == 1 && r.insert[0] == word }

// onlyAdds reports whether r drops nothing, and adds words that start with first.
func (r repair) onlyAdds(first string) bool {
	return r.drop == 0 && len(r.insert) > 0 && r.insert[0] == first
}

const (
	maxRepairs = 20  // in one declaration; after that its rest is dropped
	lookAhead  = 100 // how many tokens past the error a repair is tried on
	lookBack   = 400 // how many tokens before the error its cause is looked for
)

// chooseRepair returns a repair for the error at tokens[i].
func (p *Parser) chooseRepair(i, earlier int) repair {
	last := len(p.tokens) - 1
	if earlier >= maxRepairs {
		return repair{at: i, drop: last - i, insert: p.completion(p.before[i], last)}
	}
	var best repair
	furthest := i + min(2, last-i)
	for _, candidate := range p.candidates(i) {
		if reach := p.reach(candidate, i+lookAhead); reach > furthest {
			best = candidate
			furthest = reach
		}
	}
	if best.drop > 0 || best.insert != nil {
		best.certain = furthest > min(last, i+8)
		return best
	}
	step := repair{at: i, insert: []string{";"}}
	// The new line may have a mistake of its own, but with "=" it is rather a declaration.
	if p.continuesBody(i) && p.reach(step, i+1) > i && p.tokens[min(i+1, last)].Word() != "=" {
		return step
	}
	if insert := p.completion(p.before[i], i); insert != nil {
		return repair{at: i, insert: insert}
	}
	return repair{at: i, drop: min(1, last-i)}
}

// candidates lists repairs, nearly all of one token, the likeliest first.
func (p *Parser) candidates(i int) []repair {
	var all []repair
	add := func(at, drop int, words ...string) {
		for _, word := range words {
			// After a pattern nearly anything would parse as an alternative, which is seldom what was meant.
			if word != "|" || !p.endsArmPattern(p.before[at]) || drop == 1 && p.tokens[at].Kind == scan.SymbolToken {
				all = append(all, repair{at: at, drop: drop, insert: []string{word}})
			}
		}
	}
	t := p.tokens[i]
	all = append(all, p.closersByIndentation(i)...)
	if t.Word() == "->" || t.Word() == "when" { // an arm that has run into the one before
		for at := i - 1; at > max(i-40, 0); at-- {
			word := p.tokens[at].Word()
			text := p.text(p.tokens[at])
			if word == ";" || word == "," || word == "||" {
				add(at, 1, "|")
			} else if p.startsLine(at) || text == "after" || text == "closed" {
				add(at, 0, "|")
			}
		}
	}
	if previous := p.tokens[i-1].Word(); previous == ";" || previous == "," {
		all = append(all, repair{at: i - 1, drop: 1})
	}
	if p.startsLine(i) {
		add(i, 0, p.separatorsAt(i)...)
	}
	if t.Kind == scan.KeywordToken && !isCloser(t.Word()) {
		add(i, 1, "lower")
	}
	if s := p.feed(p.before[i], scan.Symbols[","], -1); s != rejected && p.accepts(s, "mu") {
		add(i, 0, ",") // between two types, it is likelier than "->"
	}
	if opener, ok := p.innermostOpener(p.before[i]); ok && isCloser(t.Word()) {
		add(i, 0, closers[scan.Words[opener.symbol]])
	}
	add(i, 0, "lower", "upper", "module_path", ")", "]", "}", "⟩", "in", "then", "else", "->", "=", "{", "|", ".", ",", ";", "(")
	if t.Symbol != cst.End {
		add(i, 1, "lower", "upper", "->", "=", "==", ")", "]", "}", "|", ",", ";", "in", "then", "else", "{", "::", ":")
		all = append(all, repair{at: i, drop: 1})
	}
	return append(all, p.armRepairs(i)...)
}

// closersByIndentation proposes to close an opener where the layout says that it ends. Without its
// "in" or ")", the lines that follow usually parse as arguments, and the error shows up far away.
func (p *Parser) closersByIndentation(i int) (found []repair) {
	for at := max(i-lookBack, 1); at <= i && len(found) < 60; at++ {
		if !p.startsLine(at) {
			continue
		}
		opener, ok := p.innermostOpener(p.before[at])
		if !ok || opener.token < 0 {
			continue
		}
		closer := closers[scan.Words[opener.symbol]]
		word := p.tokens[at].Word()
		outdent := p.indentation(int(opener.token)) - p.indentation(at)
		if outdent > 0 || outdent == 0 && word != "|" && word != closer {
			afterStep := p.tokens[at-1].Word() == ";"
			switch {
			case afterStep && closer == "else":
				found = append(found, repair{at: at - 1, insert: []string{closer, "lower"}})
			case afterStep && closer == "in":
				found = append(found, repair{at: at - 1, drop: 1, insert: []string{closer}})
			}
			for k := at; k > max(int(opener.token), at-20); k-- {
				if p.tokens[k].Preferred != scan.CallParen || closer != "in" && closer != "else" { // or it would undo a call
					found = append(found, repair{at: k, insert: []string{closer}})
				}
			}
		}
	}
	return found
}

// reach returns the index of the first token that is rejected after r, or limit.
func (p *Parser) reach(r repair, limit int) int {
	used := len(p.frames)
	defer func() { p.frames = p.frames[:used] }() // the frames of a trial are not needed again
	s := p.before[r.at]
	for _, word := range r.insert {
		s = p.feed(s, scan.Symbols[word], -1)
		if s == rejected {
			return 0
		}
	}
	for _, t := range r.tokens {
		s = p.feedToken(s, t, -1)
		if s == rejected {
			return 0
		}
	}
	i := r.at + r.drop
	for ; i < min(limit, len(p.tokens)); i++ {
		s = p.feedToken(s, p.tokens[i], i)
		if s == rejected {
			break
		}
	}
	return i
}

// finishers are in an order in which taking the first that fits always finishes a declaration.
var finishers = []string{
	")", "]", "}", "⟩", "in", "then", "else", "=", "{", "->", ".", "lower", "upper", ":", "[", "thread", "buffer", "integer",
	"module_path",
}

// completion finishes the constructs open on s, innermost first, until tokens[i] fits.
// It returns nil if that token never does.
func (p *Parser) completion(s stack, i int) (insert []string) {
	for p.feedToken(s, p.tokens[i], i) == rejected {
		next := slices.IndexFunc(finishers, func(word string) bool { return p.accepts(s, word) })
		if next < 0 || p.acceptsEnd(s) || len(insert) > 8*MaxNesting {
			return nil
		}
		s = p.feed(s, scan.Symbols[finishers[next]], -1)
		insert = append(insert, finishers[next])
	}
	return insert
}

// apply edits the tokens. An inserted token is empty; a replacement keeps the place of the old one.
func (p *Parser) apply(r repair) {
	place := ast.Span{Start: p.tokens[r.at-1].End, End: p.tokens[r.at-1].End}
	if r.drop == 1 && len(r.insert) == 1 && p.tokens[r.at].Kind != scan.SymbolToken {
		place = p.tokens[r.at].Span
	}
	inserted := make([]scan.Terminal, len(r.insert))
	for i, word := range r.insert {
		inserted[i] = scan.Terminal{Token: scan.Token{Span: place, Kind: scan.SymbolToken}, Symbol: scan.Symbols[word]}
	}
	p.tokens = slices.Replace(p.tokens, r.at, r.at+r.drop, append(inserted, r.tokens...)...)
}

// writtenBefore returns the last token before tokens[i] that the source has.
func (p *Parser) writtenBefore(i int) scan.Terminal {
	at := i - 1
	for at > 0 && p.tokens[at].Start == p.tokens[at].End {
		at--
	}
	return p.tokens[at]
}

// blank returns a token that the source lacks.
func blank(word string, at int) scan.Terminal {
	return scan.Terminal{Token: scan.Token{Span: ast.Span{Start: at, End: at}, Kind: scan.SymbolToken}, Symbol: scan.Symbols[word]}
}
