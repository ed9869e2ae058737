package erlang

import (
	"strconv"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

// channelHelpers has the function of the runtime for each primitive of λch that only takes its operands.
var channelHelpers = map[syntax.Op]string{
	syntax.NewCh:   "new_channel",
	syntax.NewChOf: "new_channel",
	syntax.Give:    "give",
	syntax.Take:    "take",
	syntax.Choose:  "take_either",
}

// channelInterface is what a module exports, so that its callers can use the channels that it takes and returns.
var channelInterface = []struct {
	name  string
	arity int
}{{"new_channel", 0}, {"new_channel", 1}, {"give", 2}, {"take", 1}, {"close", 1}, {"choose", 1}, {"choose", 2}}

// choice writes a case on the number of the arm that the runtime has taken.
func (w *writer) choice(b *block, e *syntax.Choice, at position) *code.Doc {
	var all []syntax.Expr
	for _, o := range e.Offers {
		all = append(all, o.Args...)
	}
	operands := docs(w.operands(b, all, false))
	var arms, fallback []*code.Doc
	f := clauseSet{writer: w, at: at}
	for _, o := range e.Offers {
		own := operands[:len(o.Args)]
		operands = operands[len(o.Args):]
		var head func() *code.Doc
		switch o.Op {
		case syntax.Else:
			fallback = []*code.Doc{code.Cat("default")}
			head = text("default")
		case syntax.After:
			fallback = []*code.Doc{w.time(o.Args[0], own[0])}
			head = text("timeout")
		default:
			arms = append(arms, tagged(o.Op.String(), own...))
			head = func() *code.Doc { return w.replyPattern(o, len(arms)) }
		}
		f.add(w.commentsAbove(o), head, func() *code.Doc { return w.body(o.Body, at) })
	}
	return caseOf(w.helper("choose", append([]*code.Doc{bracketed("[", arms, "]")}, fallback...)...), f.done()...)
}

// replyPattern matches what choose returns when it has taken this arm.
func (w *writer) replyPattern(o *syntax.Offer, number int) *code.Doc {
	arm := code.Cat(strconv.Itoa(number))
	switch {
	case o.Op == syntax.Give:
		return tagged("gave", arm)
	case o.Op == syntax.Closed:
		return tagged("closed", arm)
	case o.Pattern == nil:
		return tagged("took", arm, code.Cat("_"))
	}
	return tagged("took", arm, w.pattern(o.Pattern))
}
