package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// A step is one link in the chain from a guard to what makes it impure.
type step struct {
	syntax.Span // from the file
	text        string
}

func (c *reporter) impureGuard(verdict *purity, match syntax.Expr) {
	var chain []step
	for ; ; verdict = verdict.through {
		chain = append(chain, stepAt(c.Item, verdict.at))
		if verdict.through == nil {
			break
		}
	}
	if verdict.def != nil && verdict.def.item >= 0 {
		chain = append(chain, c.chainFrom(int(verdict.def.item))...)
	}
	const most = 8
	if len(chain) > most {
		chain = append(chain[:most-2], step{text: "…"}, chain[len(chain)-1])
	}
	d := syntax.Diagnostic{Span: chain[0].Span, Code: codeImpureGuard}
	var names []string
	for i, s := range chain {
		names = append(names, "`"+s.text+"`")
		if i > 0 && s.text != "…" {
			d.Related = append(d.Related, syntax.Related{Span: s.Span, Message: names[i-1] + " uses " + names[i] + " here"})
		}
	}
	last := names[len(names)-1]
	instead := "take the message first and test it with `if`"
	why := "a guard may run many times, on messages that stay in the mailbox.\n" +
		"Do this before the `receive`, or in the clause's body"
	if _, isCase := match.(*syntax.Case); isCase {
		instead = "test it with `if` in the arm"
		why = "a guard only helps to pick an arm, and does nothing else.\n" +
			"Do this before the `case`, or test it with `if` in the arm"
	}
	switch {
	case verdict.unknown != nil:
		d.Message = fmt.Sprintf("a guard must be pure, but %s may hold a function that communicates", last)
		d.Label = "its type is " + c.spell(verdict.unknown.typ)[0]
		d.Help = "a guard can call a `def` or a `let`-bound function, whose body can be seen.\n" +
			"Pass data and call a `def` on it, or " + instead
		if len(chain) > 1 {
			d.Label = "this uses " + last
		}
	default:
		d.Message = "a guard must be pure, but this one uses " + strings.Join(names, ", which uses ")
		d.Label = "this may communicate"
		if op, ok := syntax.Spelt(syntax.Function, chain[len(chain)-1].text); ok && op.Does(syntax.Prints) {
			d.Label = "this may print"
		} else if ok && op.Does(syntax.Sleeps) {
			d.Label = "this may let time pass"
		}
		d.Help = why
	}
	c.add(d)
}

func stepAt(item syntax.Item, n syntax.Node) step {
	text := "receive"
	switch n := n.(type) {
	case *syntax.Var:
		text = n.Name
	case *syntax.Choice:
		text = "choose"
	case *syntax.Prim:
		text = n.Op.String()
	}
	start := item.Place(n).Start
	return step{syntax.Span{Start: start, End: start + len(text)}, text}
}

// chainFrom returns a shortest chain of uses from an impure def to a primitive or an impure function from outside the file.
func (c *reporter) chainFrom(start int) []step {
	graph := c.result.graph
	items := c.result.File.Items
	use := func(item int, n name) step { return step{items[item].Place(c.freeNames(item)[n][0]), n.text} }
	cameFrom := map[int]int{start: -1}
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		item := queue[0]
		var chain []step
		if graph.outlines[item].communicates {
			chain = []step{stepAt(items[item], c.first(items[item].Decl, communicates))}
		}
		for i, t := range graph.uses[item] {
			n := graph.outlines[item].uses[i]
			if _, seen := cameFrom[int(t.item)]; !seen && graph.depends(item, t) && !t.ambiguous {
				cameFrom[int(t.item)] = item
				queue = append(queue, int(t.item))
			} else if chain == nil && t.item < 0 && c.result.isImpureOutside(n) {
				chain = []step{use(item, n)}
			}
		}
		if chain != nil {
			for ; cameFrom[item] >= 0; item = cameFrom[item] {
				chain = append(chain, use(cameFrom[item], graph.outlines[item].name))
			}
			slices.Reverse(chain)
			return chain
		}
	}
	return nil
}
