package ide

import (
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// end shows what is left of an end's protocol, and if that is only a name, what the name stands for.
func (h hover) end(name string, left *types.Type) Markup {
	return h.unfolded(name+" : ", left, printerIn(h.r, h.index, left))
}

func (h hover) unfolded(lead string, t *types.Type, p *types.Printer) Markup {
	text := lead + p.String(t)
	due := dueIn(h.r, t)
	if !invalid(due) && p.String(due) != p.String(t) {
		text += "\n  = " + p.String(due)
	}
	return Markup{}.with(code, text).with(prose, sayDue(due, p))
}

// sayDue says what the holder of an end must do next.
func sayDue(due *types.Type, p *types.Printer) string {
	labels := func(separator string) string { return "`" + strings.Join(spellLabels(due, p), "`"+separator+"`") + "`" }
	switch due.Kind {
	case types.End:
		return "The protocol is over."
	case types.Give, types.Take:
		return "Next: " + actions[due.Kind].String() + " `" + p.String(due.Args[0]) + "`."
	case types.Pick:
		return "Next: give " + labels(" or ") + "."
	case types.Offer:
		return "Next: take a label, in a `case` with an arm for " + labels(" and for ") + "."
	}
	return ""
}

// label shows each branch that declares s.
func (h hover) label(s check.Symbol) Markup {
	home := declaringFile(h.r, s)
	var m Markup
	const most = 4
	for _, item := range home.File.Items[s.Item:] {
		decl, ok := item.Decl.(*syntax.TypeDecl)
		if !ok {
			continue
		}
		for _, branch := range decl.Labels() {
			if branch.Name.Name == s.Name && len(m) < 2*most {
				m = m.with(code, quoted(item.Text, branch.Span)).with(prose, "A label of `"+decl.Name.Name+"`.")
			}
		}
	}
	return append(m, documentation(h.r, s)...)
}

// action explains a give or a take on an end, whose protocol is left before it.
func (h hover) action(n *syntax.Prim, left *types.Type) Markup {
	conclusion := h.rules.Judge(n)
	shown := []*types.Type{conclusion.Type}
	for _, operand := range n.Args {
		shown = append(shown, h.facts.TypeOf(operand))
	}
	p := printerIn(h.r, h.index, shown...)
	name := nameOf(syntax.Unparen(channelOf(n)))
	m := h.unfolded(name+" : ", left, p)
	move := h.rules.For(conclusion).Move
	if move == nil || conclusion.Type == nil {
		return m
	}
	r := h.ruleOf(n)
	r.conclusion.ends = " | " + name + ": " + p.String(move.Before) + " ▷ " + name + ": " + p.String(move.After)
	return r.appendTo(m.with(prose, "Afterwards: `"+name+" : "+p.String(move.After)+"`"), p)
}
