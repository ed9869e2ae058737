package tidy

import (
	"github.com/metaphor/metaphor/check/resolved"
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
	a := &takeAnalysis{
		flow:    flow.Analyse(program),
		named:   map[syntax.Node]*namedChannel{},
		once:    map[syntax.Node]bool{},
		unknown: map[*flow.Class]bool{},
	}
	for i, decl := range program.Declarations() {
		a.decl = program.Decl(i)
		a.visit(decl, nil)
	}
	for _, c := range a.named {
		if !c.inHelper && a.unknown[a.flow.Of(c.made)] {
			delete(a.once, c.made)
		}
	}
	return a.once
}

// A takeAnalysis is the state of [takenOnce].
type takeAnalysis struct {
	flow    *flow.Flow
	decl    *resolved.Decl
	named   map[syntax.Node]*namedChannel // by the binder of the name
	once    map[syntax.Node]bool          // by the newCh
	unknown map[*flow.Class]bool          // the channels with a take that could be of any of them
}

// A namedChannel is one that "let c = newCh" makes.
type namedChannel struct {
	made     syntax.Node
	function syntax.Node // the innermost around it, or nil
	inHelper bool
	taken    bool
}

func (a *takeAnalysis) visit(n, function syntax.Node) {
	inHelper := a.decl.Offset == pass.NoSource
	switch n := n.(type) {
	case *syntax.Fun, *syntax.Rec:
		function = n
	case *syntax.Let:
		made := syntax.Unparen(n.Value)
		if IsPrim(syntax.NewCh)(made) {
			a.named[syntax.Unparen(n.Pattern)] = &namedChannel{made: made, function: function, inHelper: inHelper}
		}
	case *syntax.Prim:
		switch {
		case n.Op == syntax.NewCh && inHelper:
			a.once[n] = true
		case n.Op == syntax.Choose:
			a.unknown[a.flow.Of(n.Args[0])] = true
			a.unknown[a.flow.Of(n.Args[1])] = true
		case n.Op == syntax.Take:
			a.take(n.Args[0], function)
		}
	}
	syntax.Children(n, func(child syntax.Node) { a.visit(child, function) })
}

func (a *takeAnalysis) take(channel syntax.Expr, function syntax.Node) {
	c := a.named[a.decl.Binder(syntax.Unparen(channel))]
	if c == nil {
		a.unknown[a.flow.Of(channel)] = true
		return
	}
	a.once[c.made] = !c.taken && c.function == function
	c.taken = true
}
