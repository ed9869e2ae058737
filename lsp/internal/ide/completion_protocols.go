package ide

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// wantGiven wants what may be given next on an end, and offers its labels.
func (c *completer) wantGiven(left *types.Type) {
	switch due := dueIn(c.r, left); due.Kind {
	case types.Give:
		c.want(due.Args[0])
	case types.Pick:
		c.branches(due, nil)
	}
}

// branches offers the labels of a choice, those that are handled last.
func (c *completer) branches(choice *types.Type, handled map[string]bool) {
	for _, label := range choice.Args {
		s, known := c.r.Value(label.Name)
		s.Name = label.Name
		if c.prefix != "" {
			s, known = c.r.Value(c.prefix + "." + bare(label.Name))
		}
		offered := slices.ContainsFunc(c.labelsDue, func(t *types.Type) bool { return t.Name == label.Name })
		if !known || !s.IsLabel() || offered {
			continue
		}
		c.labelsDue = append(c.labelsDue, label)
		if handled[bare(s.Name)] {
			c.symbol(s, unlikely)
		} else {
			c.symbol(s, fitting)
		}
	}
}

// fitOfEnd prefers, as the channel of a give or a take, an end for which that is due.
func (c *completer) fitOfEnd(left *types.Type) int {
	due := dueIn(c.r, left)
	switch prim, _ := c.outer(1).(*syntax.Prim); {
	case prim == nil || channelOf(prim) != c.node():
		return min(c.fitOf(left), c.fitOf(due))
	case allows(due, prim.Op):
		return fitting
	}
	return unlikely
}

// continuesProtocol reports whether the word follows the dot of a step or a branch.
func (c *completer) continuesProtocol() bool {
	switch outer := c.outer(1).(type) {
	case *syntax.TypeStep:
		return outer.Next == c.node()
	case *syntax.Branch:
		return outer.Next == c.node()
	}
	return false
}

// protocols offers what can follow that dot.
func (c *completer) protocols() {
	c.keywords(fitting, "end")
	c.globals(func(s check.Symbol) {
		decl, _ := declarationOf(c.r, s).(*syntax.TypeDecl) // one with a syntax error has no type
		if isType(s) && (isProtocol(s.Type) || decl != nil && decl.Protocol != nil || s.Name == "Dual" && s.Node == nil) {
			c.symbol(s, fitting)
		}
	})
	c.prefixes()
}

// inBranchHead offers the labels where an annotation spells out a choice, and reports whether it is one.
// It reads tokens, since the placeholder does not parse as a label.
func (c *completer) inBranchHead() bool {
	if !c.follows("{") && !c.follows("|") {
		return false
	}
	opener := c.tokens.OpenerAround(c.tokens.Index(c.at))
	before := func(n int) string { return c.tokens.Text(c.tokens.At(opener - n)) }
	opensChoice := before(0) == "{" && (before(1) == "!" || before(1) == "?" && before(2) != "case")
	if !opensChoice {
		return false
	}
	if _, declares := c.Decl.(*syntax.TypeDecl); !declares {
		c.globals(func(s check.Symbol) {
			if s.IsLabel() {
				c.symbol(s, possible)
			}
		})
	}
	return true
}
