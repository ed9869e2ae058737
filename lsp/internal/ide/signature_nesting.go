package ide

import (
	"github.com/metaphor/metaphor/lsp/internal/scan"
)

// A nesting is what has been typed since an open bracket. Reading tokens, rather than the tree,
// gives the same help however much of the call is still missing.
type nesting struct {
	bracket   string
	callee    int  // if the bracket opens a call, the token of its name
	group     int  // which of the brackets of f(…)(…) it is
	operand   bool // the bracket opens an operand after a space, as in f (…)
	commas    int
	prefix    int // the last primitive before the head that takes a whole application, as in spawn f x
	head      int // the token that starts the current application
	atoms     int // the head's operands so far
	headCalls int // the calls made on the head, which count as operands of a curried function
	name      int // the token of the last atom, if it is a name
	calls     int // the calls made on that name
}

const (
	noToken = -1
	// callTokens is how far back a call is looked for, so that a long definition is not read from its start.
	callTokens = 2000
)

func newNesting(bracket string) nesting {
	return nesting{bracket: bracket, callee: noToken, prefix: noToken, head: noToken, name: noToken}
}

// atom takes account of a token that starts an operand, or else an application.
func (n *nesting) atom(token int, isName bool) {
	n.name, n.calls = noToken, 0
	if isName {
		n.name = token
	}
	if n.head == noToken {
		n.head = token
		n.atoms = 0
		n.headCalls = 0
	} else {
		n.atoms++
	}
}

// nestings returns the brackets that are open before offset, outermost first.
func nestings(l scan.List, offset int) []nesting {
	open := []nesting{newNesting("")}
	end := l.Index(offset)
	for i := max(end-callTokens, 0); i < end; i++ {
		t := l.At(i)
		top := &open[len(open)-1]
		text := l.Text(t)
		operands := scan.OperandsOf(text)
		switch {
		case scan.OpensBracket(text):
			inner := newNesting(text)
			if before := l.At(i - 1); text == "(" && before.End == t.Start && l.EndsAtom(before) {
				inner.callee = top.name
				inner.group = top.calls
				top.calls++
				if top.atoms == 0 {
					top.headCalls++
				}
			} else {
				if text == "{" && l.Text(before) == "choose" { // it has arms, not operands
					top.head = noToken
				}
				top.atom(i, false)
				inner.operand = text == "("
			}
			open = append(open, inner)
		case scan.ClosesBracket(text):
			open = open[:max(len(open)-1, 1)]
		case operands == 1:
			top.prefix, top.head = i, noToken
		case operands > 1:
			top.head, top.atoms = i, 0
		case text == "=" && top.bracket == "⟨" && top.head == i-1: // ⟨Label = value⟩ applies its label
		case l.EndsAtom(t):
			top.atom(i, scan.IsName(t) || text == "newCh")
		default:
			top.prefix, top.head = noToken, noToken
			if text == "," {
				top.commas++
			}
		}
	}
	return open
}
