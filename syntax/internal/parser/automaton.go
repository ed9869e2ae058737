package parser

import (
	"slices"

	"github.com/metaphor/metaphor/syntax/internal/cst"
	"github.com/metaphor/metaphor/syntax/internal/scan"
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

// A frame is an entry of the LR parser's stack.
type frame struct {
	below   stack
	token   int32 // the index of the token that was shifted, or -1 for a rule or an inserted token
	state   cst.State
	symbol  cst.Symbol
	nesting uint16
	merges  bool // this frame opened a level that a "(" next to it shares, as in "inl (…)"
}

// reset leaves only the empty stack.
func (a *automaton) reset() {
	a.frames = append(a.frames[:0], frame{token: -1, state: cst.Start})
}

// feedToken returns the stack after t, the token at index.
func (a *automaton) feedToken(s stack, t scan.Terminal, index int) stack {
	if t.Preferred != cst.End {
		if next := a.feed(s, t.Preferred, index); next != rejected {
			return next
		}
	}
	return a.feed(s, t.Symbol, index)
}

// feed makes the reductions that symbol calls for, and returns the stack after shifting it.
func (a *automaton) feed(s stack, symbol cst.Symbol, index int) stack {
	top := a.frames[s]
	stored := true // top is the frame s. Of a run of reductions, only the last needs to be stored
	for {
		action := cst.Lookup(top.state, symbol)
		switch action.Kind {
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
			top = frame{below: below, token: -1, state: state, symbol: rule, nesting: a.frames[below].nesting}
			stored = false
		case cst.Shift:
			if !stored {
				s = a.push(top)
			}
			next := frame{below: s, token: int32(index), state: cst.State(action.Target), symbol: symbol}
			next.countNesting(top)
			return a.push(next)
		case cst.Accept:
			return s
		default:
			return rejected
		}
	}
}

// countNesting gives the frame of a token its level of nesting, from that of the frame below it.
func (f *frame) countNesting(below frame) {
	word := scan.Words[f.symbol]
	wordBelow := scan.Words[below.symbol]
	sharesLevel := below.merges && (word == "(") != (wordBelow == "(")
	f.nesting = below.nesting
	switch {
	case nests[f.symbol] && !sharesLevel:
		f.nesting++
		f.merges = true
	case word == "->" && inType(f.state), word == "{" && opensChoice(wordBelow), f.opensWhen():
		f.nesting++
	}
}

// opensWhen tells the "when" of "when C then M" from that of a guard, which no "let" may follow.
func (f *frame) opensWhen() bool {
	return scan.Words[f.symbol] == "when" && cst.Lookup(f.state, scan.Symbols["let"]).Kind == cst.Shift
}

func (a *automaton) push(f frame) stack {
	a.frames = append(a.frames, f)
	return stack(len(a.frames) - 1)
}

// accepts reports whether a token with this spelling or class could come next.
func (a *automaton) accepts(s stack, word string) bool {
	return a.feed(s, scan.Symbols[word], -1) != rejected
}

// Where the parser is can be told from one token that stands for its kind.

func (a *automaton) acceptsOperand(s stack) bool { return a.accepts(s, "case") }

func (a *automaton) acceptsOperator(s stack) bool { return a.accepts(s, "%") }

// acceptsEnd reports whether the declaration could end here.
func (a *automaton) acceptsEnd(s stack) bool { return a.accepts(s, "end") }

// wantsOperand reports whether an expression must start here.
func (a *automaton) wantsOperand(s stack) bool { return a.acceptsOperand(s) && !a.acceptsOperator(s) }

func opensChoice(word string) bool { return word == "choose" || word == "!" || word == "hole" }

func inType(state cst.State) bool { return cst.Lookup(state, scan.Symbols["mu"]).Kind == cst.Shift }

// nests marks the tokens that open a level of nesting for as long as they are on the stack.
var nests = func() []bool {
	marks := make([]bool, len(scan.Words))
	for i, word := range scan.Words[:cst.TokenCount] {
		marks[i] = scan.NestingWords[word]
	}
	return marks
}()

// closers maps each token that must be matched to the one that matches it.
var closers = map[string]string{
	"(": ")", "[": "]", "{": "}", "-{": "}", "⟨": "⟩", "let": "in", "new": "in", "if": "then", "then": "else",
	"when": "then",
}

// innermostOpener returns the frame of the last token that still waits for its match.
func (a *automaton) innermostOpener(s stack) (frame, bool) {
	matched := "" // a closer that was passed, and whose opener is yet to come
	for ; s != emptyStack; s = a.frames[s].below {
		f := a.frames[s]
		word := scan.Words[f.symbol]
		closer, opens := closers[word]
		switch {
		case word == "new" && matched == ")": // "(νa)" has no "in"
		case word == "when" && !f.opensWhen():
		case word == "then" && a.frames[a.frames[f.below].below].opensWhen(): // it waits for no "else"
			matched = word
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
		if slices.Contains(wanted, scan.Words[f.symbol]) {
			return f, true
		}
		if open && f == opener {
			break
		}
	}
	return frame{}, false
}
