package parser

import (
	"slices"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/cst"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// A recovery is what is known of the repairs that one chunk has had so far.
type recovery struct {
	repairs int
	guessed bool // one of them was a guess
	silent  bool // a further error may be of our own making, so it is not reported
}

// recognize reports the syntax errors, and edits p.tokens until the grammar accepts them.
// It returns false if there is to be no tree.
func (p *Parser) recognize() bool {
	p.reset()
	p.before = append(p.before[:0], emptyStack)
	state := recovery{silent: slices.ContainsFunc(p.tokens, p.isOpenString)}
	for i := 0; i < len(p.tokens); {
		next := p.feedToken(p.before[i], p.tokens[i], i)
		switch {
		case next == rejected:
			fix := p.recoverAt(i, &state)
			if state.repairs > maxRepairs+1 {
				return false
			}
			p.apply(fix)
			p.before = p.before[:fix.at+1]
			i = fix.at
		case p.frames[next].nesting > MaxNesting:
			p.report(tooNested(p.tokens[i].Span))
			return false
		default:
			p.before = append(p.before, next)
			i++
		}
	}
	return true
}

// recoverAt reports the error at tokens[i], unless an earlier one may be its cause, and returns its repair.
func (p *Parser) recoverAt(i int, state *recovery) repair {
	problem, fix, understood := p.certainMistake(i)
	if !understood || state.repairs >= maxRepairs {
		fix = p.chooseRepair(i, state.repairs)
		understood = false
	}
	switch {
	case state.silent:
	case understood:
		if !p.isMended(problem.Span) {
			p.report(problem)
		}
	case !state.guessed || p.tokens[i].Symbol != cst.End:
		problem = p.explain(i, fix)
		p.report(problem)
		understood = fix.inserts(";") && problem.Fixes != nil
	}
	state.repairs++
	if !understood {
		state.guessed = true
		state.silent = state.silent || !fix.harmless()
	}
	return fix
}

// isOpenString reports whether t is a string that lacks its closing quote.
func (p *Parser) isOpenString(t scan.Terminal) bool {
	return t.Kind == scan.InvalidToken && t.Word() == "string" && !scan.IsClosedString(p.text(t))
}

// isMended reports whether the fix of an earlier error replaces a span.
func (p *Parser) isMended(place ast.Span) bool {
	return slices.ContainsFunc(p.chunk.Errors, func(d ast.Diagnostic) bool {
		return d.Fixes != nil && slices.ContainsFunc(d.Fixes[0].Edits, func(e ast.Edit) bool { return e.Span == place })
	})
}
