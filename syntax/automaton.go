package syntax

import (
	"slices"

	"github.com/metaphor/metaphor/syntax/internal/cst"
)

// An automaton walks tree-sitter's own parse tables without building a tree. It tells exactly
// where a text goes wrong and what could have come there, which tree-sitter's recovery does not.
// Stacks share their frames and never change, so trying a repair costs no copy.
type automaton struct{ frames []frame }

// A stack is the index of its top frame.
type stack int32

const (
	emptyStack stack = 0
	rejected   stack = -1
)

type frame struct {
	below   stack
	token   int32 // the index of the token that was shifted, or -1 for a rule or an inserted token
	state   cst.State
	symbol  cst.Symbol
	nesting uint16
	merges  bool // this frame opened a level that a "(" next to it shares, as in "inl (…)"
}

func (a *automaton) reset() {
	a.frames = append(a.frames[:0], frame{token: -1, state: cst.Start})
}

// feedToken returns the stack after t, the token at index.
func (a *automaton) feedToken(s stack, t token, index int) stack {
	if t.preferred != cst.End {
		if next := a.feed(s, t.preferred, index); next != rejected {
			return next
		}
	}
	return a.feed(s, t.symbol, index)
}

func (a *automaton) feed(s stack, symbol cst.Symbol, index int) stack {
	top, reduced := a.frames[s], false
	for {
		switch action := cst.Lookup(top.state, symbol); action.Kind {
		case cst.Reduce:
			below := s
			if action.Count > 0 {
				below = top.below
				for range action.Count - 1 {
					below = a.frames[below].below
				}
			}
			rule := cst.Symbol(action.Target)
			state := cst.State(cst.Lookup(a.frames[below].state, rule).Target)
			top, reduced = frame{below: below, token: -1, state: state, symbol: rule, nesting: a.frames[below].nesting}, true
		case cst.Shift:
			if reduced {
				s = a.push(top)
			}
			next := frame{below: s, token: int32(index), state: cst.State(action.Target), symbol: symbol, nesting: top.nesting}
			if nests[symbol] && (!top.merges || (words[symbol] == "(") == (words[top.symbol] == "(")) {
				next.nesting++
				next.merges = true
			} else if words[symbol] == "->" && inType(next.state) || words[symbol] == "{" && opensChoice(words[top.symbol]) {
				next.nesting++
			}
			return a.push(next)
		case cst.Accept:
			return s
		default:
			return rejected
		}
	}
}

func (a *automaton) push(f frame) stack {
	a.frames = append(a.frames, f)
	return stack(len(a.frames) - 1)
}

// accepts reports whether a token with this spelling or class could come next.
func (a *automaton) accepts(s stack, word string) bool {
	return a.feed(s, symbols[word], -1) != rejected
}

func opensChoice(word string) bool { return word == "choose" || word == "!" || word == "hole" }

func inType(state cst.State) bool { return cst.Lookup(state, symbols["mu"]).Kind == cst.Shift }

// nests marks the tokens that open a level of nesting for as long as they are on the stack.
var nests = func() []bool {
	marks := make([]bool, len(words))
	for i, word := range words[:cst.TokenCount] {
		marks[i] = nestingWords[word]
	}
	return marks
}()

// closers maps each token that must be matched to the one that matches it.
var closers = map[string]string{
	"(": ")", "[": "]", "{": "}", "-{": "}", "⟨": "⟩", "let": "in", "new": "in", "if": "then", "then": "else",
}

// innermostOpener returns the frame of the last token that still waits for its match.
func (a *automaton) innermostOpener(s stack) (frame, bool) {
	matched := ""
	for ; s != emptyStack; s = a.frames[s].below {
		f := a.frames[s]
		word := words[f.symbol]
		switch closer, opens := closers[word]; {
		case word == "new" && matched == ")": // "(νa)" has no "in"
		case opens && closer == matched:
			matched = ""
			if word == "then" {
				matched = word
			}
		case opens:
			return f, true
		case isCloser(word):
			matched = word
		}
	}
	return frame{}, false
}

func isCloser(word string) bool {
	return word == ")" || word == "]" || word == "}" || word == "⟩" || word == "in" || word == "then" || word == "else"
}

// nearest returns the last of the given tokens that is on the stack above any open bracket.
func (a *automaton) nearest(s stack, wanted ...string) (frame, bool) {
	opener, open := a.innermostOpener(s)
	for ; s != emptyStack; s = a.frames[s].below {
		f := a.frames[s]
		if slices.Contains(wanted, words[f.symbol]) {
			return f, true
		}
		if open && f == opener {
			break
		}
	}
	return frame{}, false
}
