package check

import (
	"fmt"
	"math"
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A checker checks one recursive group at a time.
type checker struct {
	solver
	result    *Result
	calculus  syntax.Calculus
	recording bool // for Facts

	// About the group:
	members      []*member
	locals       arena[local]
	allNotes     arena[note]
	numbered     []*term
	groundCopies map[*types.Type]*term
	deferred     deferred
	sessions     sessions
	holders

	// About the place being checked:
	*member
	scope  *local // the innermost
	byName Scope[*local]
	actor  *actor // nil in λch

	report *reporter // words what the rules find
}

// A member is one declaration of the group.
type member struct {
	syntax.Item
	item        int
	signature   *signature
	diagnostics []syntax.Diagnostic
	errors      int
	unfolded    map[unfolding]bool // by the whole group, if this is its first member
	memory      memory             // the reporter's
	notes       []*note            // in the order of meeting their nodes
	noteOf      map[syntax.Node]int32

	dependence
	definition
	typeDeclaration
}

// An actor is the C and R of the paper's judgement Γ | C, R ⊢ M : A.
type actor struct{ mailbox, result *term }

func newChecker(r *Result) *checker {
	c := &checker{result: r, calculus: r.File.Calculus}
	c.declaration = c.protocolBody
	c.report = &reporter{checker: c}
	c.report.beginGroup()
	return c
}

// check leaves the signatures and diagnostics of a group in c.members.
func (c *checker) check(group []int) {
	c.begin(group)
	if decl, ok := c.Decl.(*syntax.Imports); ok {
		c.listedNames(decl)
		return
	}
	if c.Decl == nil || c.outline().broken && !c.recording {
		c.signature = brokenSignature(c.outline())
		return
	}
	defer func() {
		switch problem := recover(); problem.(type) {
		case nil:
		case overBudget:
			c.giveUp()
		default:
			panic(problem)
		}
	}()
	if c.outline().name.isType {
		c.typeDeclarations()
	} else {
		c.definitions()
		c.report.keepLateImports()
	}
}

func (c *checker) begin(group []int) {
	c.leave(nil)
	c.terms.reset()
	c.parts.reset()
	c.locals.reset()
	c.deferred = deferred{}
	c.sessions.reset()
	c.bodies = nil
	c.report.beginGroup()
	c.holders = holders{}
	c.members = c.members[:0]
	c.numbered = c.numbered[:0]
	c.groundCopies = nil
	c.actor = nil
	bytes := 0
	for _, item := range group {
		m := &member{Item: c.result.File.Items[item], item: item}
		c.members = append(c.members, m)
		bytes += len(m.Text)
	}
	c.member = c.members[0]
	c.budget = min(8<<20+64*bytes, 128<<20)
	if c.recording && (c.outline().broken || !c.result.entries[c.item].signature.broken) {
		c.budget *= 4 // notes cost more, and must not fail where the check did not
	}
}

// giveUp replaces the group's findings by one error, in the member that was being checked.
func (c *checker) giveUp() {
	c.budget = math.MaxInt
	for _, m := range c.members {
		m.signature = brokenSignature(c.result.graph.outlines[m.item])
		m.readsAllSignatures = true
		m.diagnostics = nil
		m.notes = nil
		m.noteOf = nil
	}
	c.report.tooLarge()
}

func (c *checker) outline() *outline { return c.result.graph.outlines[c.item] }

// memberAt returns the member of this group that is the given item, or nil.
func (c *checker) memberAt(item int32) *member {
	if position, found := c.search(item); found {
		return c.members[position]
	}
	return nil
}

func (c *checker) search(item int32) (position int, found bool) {
	return slices.BinarySearchFunc(c.members, int(item), func(m *member, item int) int { return m.item - item })
}

func (m *member) source(n syntax.Node) string { return slice(m.Text, n.Pos().Start, n.Pos().End) }

// between returns the text that separates two nodes.
func (m *member) between(a, b syntax.Node) string { return slice(m.Text, a.Pos().End, b.Pos().Start) }

// slice is text[start:end], or "" for a span that does not fit, as in a tree made by a translation.
func slice(text string, start, end int) string {
	if start < 0 || end < start || end > len(text) {
		return ""
	}
	return text[start:end]
}

// slice returns the text between two offsets of the file, which are in one item.
func (r *Result) slice(start, end int) string {
	item := r.File.Items[max(r.File.ItemAt(start), 0)]
	return slice(item.Text, start-item.Offset, end-item.Offset)
}

func (m *member) at(n syntax.Node) origin { return origin{n, m} }

// unhandled is the panic of a switch that meets a form for which it has no case.
func unhandled(form any) string { return fmt.Sprintf("check: no case for %T %[1]v", form) }
