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
	n.calls = 0
	n.name = noToken
	if isName {
		n.name = token
	}
	if n.head != noToken {
		n.atoms++
		return
	}
	n.head = token
	n.atoms = 0
	n.headCalls = 0
}

// open takes account of the bracket at the i-th token, and returns the nesting inside it.
func (n *nesting) open(l scan.List, i int) nesting {
	bracket := l.Text(l.At(i))
	before := l.At(i - 1)
	inner := newNesting(bracket)
	isCall := bracket == "(" && before.End == l.At(i).Start && l.EndsAtom(before)
	if isCall {
		inner.callee = n.name
		inner.group = n.calls
		n.calls++
		if n.atoms == 0 {
			n.headCalls++
		}
		return inner
	}
	if bracket == "{" && l.Text(before) == "choose" { // it has arms, not operands
		n.head = noToken
	}
	n.atom(i, false)
	inner.operand = bracket == "("
	return inner
}

// read takes account of the i-th token, which is no bracket.
func (n *nesting) read(l scan.List, i int) {
	token := l.At(i)
	text := l.Text(token)
	operands := scan.OperandsOf(text)
	switch {
	case operands == 1:
		n.prefix = i
		n.head = noToken
	case operands > 1:
		n.head = i
		n.atoms = 0
	case text == "=" && n.bracket == "⟨" && n.head == i-1: // ⟨Label = value⟩ applies its label
	case l.EndsAtom(token):
		n.atom(i, scan.IsName(token) || text == "newCh")
	default:
		n.prefix = noToken
		n.head = noToken
		if text == "," {
			n.commas++
		}
	}
}

// nestings returns the brackets that are open before offset, outermost first.
func nestings(l scan.List, offset int) []nesting {
	open := []nesting{newNesting("")}
	end := l.Index(offset)
	for i := max(end-callTokens, 0); i < end; i++ {
		innermost := &open[len(open)-1]
		switch text := l.Text(l.At(i)); {
		case scan.OpensBracket(text):
			open = append(open, innermost.open(l, i))
		case scan.ClosesBracket(text):
			open = open[:max(len(open)-1, 1)]
		default:
			innermost.read(l, i)
		}
	}
	return open
}
