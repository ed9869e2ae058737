package check

import (
	"cmp"
	"math"
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A note is a fact in the making. Its terms are frozen when inference is over.
type note struct {
	fact
	term, wanted *term
	actor        *actor
	names, in    *local
	instance     []assignment
	moved        *move
}

type assignment struct {
	id   int
	term *term
}

func (c *checker) note(n syntax.Node) *note {
	if i, ok := c.noteOf[n]; ok {
		return c.notes[i]
	}
	if c.noteOf == nil {
		const bytesPerNode = 6
		c.noteOf = make(map[syntax.Node]int32, len(c.Text)/bytesPerNode)
	}
	noted := &c.allNotes.take(1)[0]
	c.noteOf[n] = int32(len(c.notes))
	c.notes = append(c.notes, noted)
	return noted
}

// noteExpr records the surroundings of an expression, and returns its note if facts are wanted.
func (c *checker) noteExpr(e syntax.Expr, wanted *term) *note {
	if !c.recording {
		return nil
	}
	noted := c.note(e)
	noted.wanted = wanted
	noted.actor = c.actor
	noted.in = c.scope
	return noted
}

// has records the type of the note's node, and returns it.
func (n *note) has(t *term) *term {
	if n != nil {
		n.term = t
	}
	return t
}

func (c *checker) noteType(n syntax.Node, t *term) {
	if c.recording {
		c.note(n).term = t
	}
}

func (c *checker) noteWanted(n syntax.Node, t *term) {
	if c.recording {
		c.note(n).wanted = t
	}
}

func (c *checker) noteLocal(n syntax.Node, l *local) {
	if c.recording {
		noted := c.note(n)
		noted.names = l
		noted.term = l.typ
	}
}

func (c *checker) noteGlobal(n syntax.Node, g global) {
	if c.recording && !g.isUnresolved() {
		c.noteSymbol(n, c.result.symbol(g))
	}
}

func (c *checker) noteSymbol(n syntax.Node, s Symbol) {
	if c.recording {
		c.note(n).symbol = &s
	}
}

// facts freezes the notes of each member.
func (c *checker) facts() []*Facts {
	c.budget = math.MaxInt
	all := make([]*Facts, len(c.members))
	for i, m := range c.members {
		c.member = m
		for _, s := range c.result.Declared(m.item) {
			c.noteSymbol(s.Node, s)
			if c.note(s.Node).term == nil {
				c.note(s.Node).typ = s.Type
			}
		}
		all[i] = &Facts{m.noteOf, make([]fact, len(m.notes))}
		f := c.freezer(m, hidePoisoned)
		for j, noted := range m.notes {
			all[i].facts[j] = f.fact(noted)
		}
	}
	return all
}

func (f freezer) fact(n *note) fact {
	made := n.fact
	made.typ = cmp.Or(made.typ, f.freeze(n.term))
	made.expected = f.freeze(n.wanted)
	made.scope = f.link(n.in)
	made.moves = f.move(n.moved)
	if n.actor != nil {
		made.mailbox = f.freeze(n.actor.mailbox)
		made.result = f.freeze(n.actor.result)
	}
	if n.names != nil {
		made.symbol = &f.link(n.names).Symbol
	}
	if made.symbol != nil && made.symbol.Type == nil {
		made.symbol.Type = made.typ
	}
	if n.instance != nil {
		slices.SortFunc(n.instance, func(a, b assignment) int { return a.id - b.id })
		made.instance = make(types.Substitution, len(n.instance))
		for _, a := range n.instance {
			made.instance[a.id] = f.freeze(a.term)
		}
	}
	return made
}

func (f freezer) link(l *local) *scopeLink {
	if l == nil {
		return nil
	}
	if l.link == nil {
		symbol := Symbol{Kind: Local, Name: l.name, Item: l.owner.item, Node: l.node, Type: f.freeze(l.typ)}
		l.link = &scopeLink{symbol, f.link(l.outer)}
	}
	return l.link
}
