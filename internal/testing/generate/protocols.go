package generate

import (
	"fmt"
	"slices"
	"strings"
)

// A protocol is a message, a choice, a name or, with none of these, the end.
type protocol struct {
	gives    bool
	branches []branch // a message has one, with no label
	name     *named
	dual     bool // of the name
}

type branch struct {
	label   string
	payload payload
	rest    *protocol
}

// loops reports whether b leads straight back to its choice, so that it is right to give it any number of times.
func (b branch) loops() bool {
	return b.label != "" && b.rest.name != nil &&
		slices.ContainsFunc(b.rest.name.body.branches, func(other branch) bool { return other.label == b.label })
}

// A named protocol may recur through the others of its group, which all have a parameter or all have none.
type named struct {
	number  int
	body    *protocol
	generic bool
	curried bool // the defs that follow it are
}

// A payload is what one place in a protocol carries. Its values hold its mark, so a taker can tell a stray one.
type payload struct {
	kind payloadKind
	mark int
	end  *protocol // a name
}

type payloadKind int

const (
	nothing payloadKind = iota
	markedInt
	markedString
	markedPair
	parameter
	delegated
)

// A group is the protocols that are being written together.
type group struct {
	members []*named
	generic bool
	nesting int // how many delegations lead here
}

// sessions writes one program with protocols.
type sessions struct {
	*generator
	marks   int
	budget  int // of messages and choices, beyond those that a protocol needs
	forks   int // that the parties may still have, since each multiplies the schedules
	choices int // that actions may still stand in, for the same reason
	fails   bool
	labels  []branch // that another choice may declare again
	changes int      // that could have been made so far
	wanted  int      // the change to make, or -1
}

func (g *sessions) mark() int {
	g.marks++
	return g.marks
}

// newGroup declares some protocols, and returns the name of the first or of its dual.
func (g *sessions) newGroup(nesting int) *protocol {
	return &protocol{name: g.member(&group{generic: g.chance(35), nesting: nesting}), dual: g.chance(30)}
}

func (g *sessions) member(f *group) *named {
	n := &named{number: g.mark(), generic: f.generic, curried: g.chance(25)}
	f.members = append(f.members, n)
	n.body = g.exchange(f, false)
	g.declare("type %s = %s", n.spelt("a"), n.body.spelt(false, "a"))
	return n
}

// exchange makes a message or a choice. Only a later branch may recur, so the first ones always lead to the end.
func (g *sessions) exchange(f *group, mayRecur bool) *protocol {
	g.budget--
	p := &protocol{gives: g.chance(50)}
	if g.chance(60) {
		p.branches = []branch{{payload: g.payload(f), rest: g.rest(f, mayRecur)}}
		return p
	}
	for i := range pick(g.generator, 1, 2, 2, 2, 3) {
		b := g.label(f, p)
		b.rest = g.rest(f, mayRecur || i > 0)
		p.branches = append(p.branches, b)
	}
	return p
}

// label starts a branch of a choice. Now and then it has the label and the payload of one in another choice.
func (g *sessions) label(f *group, choice *protocol) branch {
	i := slices.IndexFunc(g.labels, func(b branch) bool {
		isTaken := slices.ContainsFunc(choice.branches, func(own branch) bool { return own.label == b.label })
		return !isTaken && (f.generic || b.payload.kind != parameter)
	})
	if i >= 0 && g.chance(40) {
		again := g.labels[i]
		g.labels = slices.Delete(g.labels, i, i+1)
		return again
	}
	b := branch{label: fmt.Sprint("L", g.mark())}
	if g.chance(60) {
		b.payload = g.payload(f)
	}
	g.labels = append(g.labels, b)
	return b
}

func (g *sessions) rest(f *group, mayRecur bool) *protocol {
	switch {
	case mayRecur && g.chance(50):
		return &protocol{name: pick(g.generator, f.members...), dual: g.chance(15)}
	case g.budget <= 0 || g.chance(15):
		return &protocol{}
	case g.chance(20):
		return &protocol{name: g.member(f), dual: g.chance(25)}
	}
	return g.exchange(f, mayRecur)
}

func (g *sessions) payload(f *group) payload {
	switch {
	case f.nesting < 2 && g.budget > 0 && g.chance(20):
		return payload{kind: delegated, end: g.newGroup(f.nesting + 1)}
	case f.generic && g.chance(50):
		return payload{kind: parameter}
	}
	return payload{kind: pick(g.generator, markedInt, markedInt, markedString, markedPair), mark: g.mark()}
}

// instance is the argument of every protocol with a parameter, outside its own group.
const instance = "Bool"

func (n *named) spelt(argument string) string {
	if n.generic {
		return fmt.Sprintf("P%d(%s)", n.number, argument)
	}
	return fmt.Sprint("P", n.number)
}

// spelt writes p or its dual, with an argument for its parameter.
func (p *protocol) spelt(dual bool, argument string) string {
	switch {
	case p.name != nil && p.dual != dual:
		return "Dual(" + p.name.spelt(argument) + ")"
	case p.name != nil:
		return p.name.spelt(argument)
	case p.branches == nil:
		return "end"
	}
	sign := "?"
	if p.gives != dual {
		sign = "!"
	}
	var branches []string
	for _, b := range p.branches {
		head := b.payload.spelt(argument)
		if b.label != "" && head != "" {
			head = "(" + head + ")"
		}
		branches = append(branches, b.label+head+". "+b.rest.spelt(dual, argument))
	}
	if p.branches[0].label == "" {
		return sign + branches[0]
	}
	return sign + "{ " + strings.Join(branches, " | ") + " }"
}

func (l payload) spelt(argument string) string {
	switch l.kind {
	case markedInt:
		return "Int"
	case markedString:
		return "String"
	case markedPair:
		return "(Int * List(Int))"
	case parameter:
		return argument
	case delegated:
		return l.end.spelt(false, instance)
	}
	return ""
}
