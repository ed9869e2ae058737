package compile

import (
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/syntax"
)

// spread returns the items of a tuple pattern, or else the pattern alone.
func spread(p syntax.Pattern) []syntax.Pattern {
	if tuple, ok := syntax.Bare(p).(*syntax.PatTuple); ok && len(tuple.Items) > 0 {
		return tuple.Items
	}
	return []syntax.Pattern{p}
}

// match binds the names of p to the parts of a register's value. It adds the jumps that are taken
// if the value does not fit to misses, which is nil where the value is known to fit.
func (c *compiler) match(p syntax.Pattern, subject int32, misses *[]int) {
	switch p := syntax.Bare(p).(type) {
	case *syntax.PatVar:
		c.bind(p.Name, subject)
		c.bound = append(c.bound, p.Name)
	case *syntax.PatOr:
		c.alternatives(p, subject, misses)
	case *syntax.PatLiteral:
		same := c.fresh()
		c.emit(p, code.OpEq, same, subject, c.operandIn(p.Value, same))
		c.expect(p, same, code.TagTrue, misses)
		c.top = same
	case *syntax.PatTuple:
		for i, item := range p.Items {
			if i == len(p.Items)-1 {
				c.match(item, subject, misses)
			} else {
				subject = c.split(item, subject, misses)
			}
		}
	case *syntax.PatList:
		for _, item := range p.Items {
			c.expect(p, subject, code.TagCons, misses)
			subject = c.split(item, subject, misses)
		}
		c.expect(p, subject, code.TagNil, misses)
	case *syntax.PatCons:
		c.expect(p, subject, code.TagCons, misses)
		c.match(p.Tail, c.split(p.Head, subject, misses), misses)
	case *syntax.PatInject:
		c.expect(p, subject, entryOf(injections, p.Op), misses)
		c.match(p.Arg, c.part(p, code.OpHead, subject), misses)
	case *syntax.PatCtor:
		v := c.variants[p.Name.Name]
		c.expect(p, subject, v.tag, misses)
		if p.Arg == nil {
			return
		}
		payload := c.fresh()
		if v.payload {
			c.emit(p, code.OpHead, payload, subject, 0)
		} else {
			c.emit(p, code.OpAtom, payload, code.TagUnit, 0)
		}
		c.match(p.Arg, payload, misses)
	case *syntax.PatWild:
	default:
		panic(noCode(p))
	}
}

// clause matches an arm's pattern and tries its guard. It returns the jumps that are taken if either fails.
func (c *compiler) clause(arm *syntax.Arm, subject int32) (misses []int) {
	c.match(arm.Pattern, subject, &misses)
	if arm.Guard != nil {
		misses = append(misses, c.unless(arm.Guard))
	}
	return misses
}

// alternatives matches the first that fits, and copies what it binds to registers that all of them share.
func (c *compiler) alternatives(p *syntax.PatOr, subject int32, misses *[]int) {
	var names []string
	var shared int32
	var matched []int
	for i, item := range p.Items {
		start, last := c.enter(), i == len(p.Items)-1
		var next []int
		c.bound = nil
		if last {
			c.match(item, subject, misses)
		} else {
			c.match(item, subject, &next)
		}
		if i == 0 {
			names, shared = c.bound, c.top
			for range names {
				c.fresh()
			}
			start.top = c.top
		}
		for j, name := range names {
			c.emit(item, code.OpCopy, shared+int32(j), c.locals.Lookup(name).Register, 0)
		}
		if !last {
			matched = append(matched, c.emit(item, code.OpJump, 0, 0, 0))
		}
		c.land(next...)
		c.leave(start)
	}
	c.land(matched...)
	for j, name := range names {
		c.bind(name, shared+int32(j))
	}
}

func (c *compiler) expect(at syntax.Node, subject, tag int32, misses *[]int) {
	if misses != nil {
		*misses = append(*misses, c.emit(at, code.OpUnless, subject, 0, tag))
	}
}

// split matches the first half of a cell, and returns the second.
func (c *compiler) split(head syntax.Pattern, subject int32, misses *[]int) int32 {
	c.match(head, c.part(head, code.OpHead, subject), misses)
	return c.part(head, code.OpTail, subject)
}

func (c *compiler) part(at syntax.Node, op code.Opcode, subject int32) int32 {
	register := c.fresh()
	c.emit(at, op, register, subject, 0)
	return register
}
