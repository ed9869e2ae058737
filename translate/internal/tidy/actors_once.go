package tidy

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/flow"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// takenOnce returns the newCh's whose channels are taken from at most once, as one for a reply is.
// Their actors can end, which matters where nothing collects an actor, as in Erlang.
//
// Those of plain-sessions are such. So is one that a "let" names, if that name is in one take, outside any
// function, and no take of a channel that could be the same goes by another kind of name.
func takenOnce(program *pass.Program) map[syntax.Node]bool {
	flow, once, unknown := flow.Analyse(program), map[syntax.Node]bool{}, map[*flow.Class]bool{}
	for i, decl := range program.Declarations() {
		binders := map[syntax.Node]syntax.Node{}
		check.Resolve(decl, func(name check.Name) { binders[name.Node] = name.Binder })
		type channel struct {
			made, function syntax.Node
			taken          bool
		}
		named := map[syntax.Node]*channel{}
		var visit func(n, function syntax.Node)
		visit = func(n, function syntax.Node) {
			switch n := n.(type) {
			case *syntax.Fun, *syntax.Rec:
				function = n
			case *syntax.Let:
				if made := syntax.Unparen(n.Value); IsPrim(syntax.NewCh)(made) {
					named[syntax.Unparen(n.Pattern)] = &channel{made: made, function: function}
				}
			case *syntax.Prim:
				if n.Op == syntax.NewCh && program.File.Items[i].Offset == pass.NoSource {
					once[n] = true
				} else if n.Op == syntax.Choose {
					unknown[flow.Of(n.Args[0])], unknown[flow.Of(n.Args[1])] = true, true
				} else if n.Op != syntax.Take {
					break
				} else if c := named[binders[syntax.Unparen(n.Args[0])]]; c != nil {
					once[c.made], c.taken = !c.taken && c.function == function, true
				} else {
					unknown[flow.Of(n.Args[0])] = true
				}
			}
			syntax.Children(n, func(child syntax.Node) { visit(child, function) })
		}
		visit(decl, nil)
	}
	for i, decl := range program.Declarations() {
		syntax.Inspect(decl, func(n syntax.Node) bool {
			if once[n] && program.File.Items[i].Offset != pass.NoSource && unknown[flow.Of(n)] {
				delete(once, n)
			}
			return true
		})
	}
	return once
}
