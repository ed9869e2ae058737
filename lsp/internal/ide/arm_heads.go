package ide

import (
	"slices"

	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

// An armHead is what has been typed of an arm before its arrow. It is read from tokens,
// since the tree of an unfinished arm is a guess.
type armHead struct {
	form        string   // "choose", "receive" or "case"; empty outside the head of an arm
	words       []string // since the last bar, in ASCII, with a closing bracket for each pair
	alternative bool     // that bar is inside the head
	guarded     bool     // there is a "when"
	nested      bool     // the place is inside round or square brackets
	hasFallback bool     // an earlier arm starts with "after" or "else"
}

// armHeadAt returns the head that offset is in.
func armHeadAt(l scan.List, offset int) armHead {
	open := []armLevel{{}}
	end := l.Index(offset)
	for i := max(end-callTokens, 0); i < end; i++ {
		top := &open[len(open)-1]
		text := syntax.ASCII(l.Text(l.At(i)))
		switch {
		case scan.OpensBracket(text):
			inner := top.enter(text, l.Text(l.At(i-1)))
			open = append(open, inner)
		case scan.ClosesBracket(text):
			open = open[:max(len(open)-1, 1)]
		default:
			top.read(text)
		}
	}
	for depth, level := range slices.Backward(open) {
		if !level.braces {
			continue
		}
		if level.inBody {
			break
		}
		level.nested = depth < len(open)-1
		return level.armHead
	}
	return armHead{}
}

// An armLevel is what has been read since an open bracket.
type armLevel struct {
	armHead
	braces   bool
	inBody   bool // the current arm's arrow has passed
	subjects int  // the cases that still wait for their "{"
}

// enter returns the level inside a bracket, given the word before it.
func (level *armLevel) enter(bracket, before string) armLevel {
	level.words = append(level.words, scan.CloserOf(bracket))
	if bracket != "{" {
		return armLevel{}
	}
	inner := armLevel{braces: true}
	switch {
	case before != "choose" && level.subjects > 0:
		inner.form = "case"
		level.subjects--
	case before == "choose" || before == "receive":
		inner.form = before
	}
	return inner
}

// read takes account of a token that is no bracket.
func (level *armLevel) read(text string) {
	switch {
	case text == "|":
		level.alternative = !level.inBody && len(level.words) > 0
		level.words = nil
		level.inBody = false
		level.guarded = false
	case text == "->" && !level.inBody:
		level.inBody = true
		op, ok := level.keyword()
		if ok && isFallback(op) && len(level.words) > len(op.Primitive().Operands) {
			level.hasFallback = true
		}
	case text == "case":
		level.subjects++
	default:
		level.words = append(level.words, text)
		level.guarded = level.guarded || text == "when"
	}
}

// keyword returns the primitive that the head starts with, if it does not start with a pattern.
func (h armHead) keyword() (syntax.Op, bool) {
	if len(h.words) == 0 || h.form == "receive" && (h.alternative || h.guarded) {
		return 0, false
	}
	for _, op := range headsOf[h.form] {
		if h.words[0] == op.String() {
			return op, true
		}
	}
	return 0, false
}

// headsOf has the primitives that can start an arm of each form.
var headsOf = map[string][]syntax.Op{
	"choose":  {syntax.Take, syntax.Give, syntax.Closed, syntax.After, syntax.Else},
	"receive": {syntax.After},
}

func isFallback(op syntax.Op) bool { return op == syntax.After || op == syntax.Else }
