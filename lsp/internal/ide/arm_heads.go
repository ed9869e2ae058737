package ide

import "github.com/metaphor/metaphor/syntax"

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
func armHeadAt(l tokenList, offset int) armHead {
	type level struct {
		armHead
		braces, inBody bool
		subjects       int // the cases that still wait for their "{"
	}
	open := []level{{}}
	end := l.index(offset)
	for i := max(end-callTokens, 0); i < end; i++ {
		top := &open[len(open)-1]
		text := syntax.ASCII(l.text(l.at(i)))
		before := l.text(l.at(i - 1))
		switch {
		case opensBracket(text):
			inner := level{braces: text == "{"}
			if inner.braces && before != "choose" && top.subjects > 0 {
				inner.form = "case"
				top.subjects = top.subjects - 1
			} else if inner.braces && (before == "choose" || before == "receive") {
				inner.form = before
			}
			top.words = append(top.words, closerOf[text])
			open = append(open, inner)
		case closesBracket(text):
			open = open[:max(len(open)-1, 1)]
		case text == "|":
			top.alternative = !top.inBody && len(top.words) > 0
			top.words = nil
			top.inBody = false
			top.guarded = false
		case text == "->" && !top.inBody:
			op, ok := top.keyword()
			top.inBody = true
			top.hasFallback = top.hasFallback || ok && isFallback(op) && len(top.words) > len(op.Primitive().Operands)
		case text == "case":
			top.subjects++
		default:
			top.words = append(top.words, text)
			top.guarded = top.guarded || text == "when"
		}
	}
	for depth := len(open) - 1; depth >= 0; depth-- {
		if inner := open[depth]; inner.braces && inner.inBody {
			break
		} else if inner.braces {
			inner.nested = depth < len(open)-1
			return inner.armHead
		}
	}
	return armHead{}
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
