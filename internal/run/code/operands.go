package code

import (
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// The tags of the built-in values. Those of a program's constructors follow.
const (
	TagFalse = iota
	TagTrue
	TagUnit
	TagNil
	TagCons
	TagPair
	TagInl
	TagInr
	TagRoll
	TagEnd
	TagNotice
	TagVariant
)

// A Role is what a process wants of a place.
type Role uint8

// The roles.
const (
	Taker Role = iota // also of an actor's result
	Giver
	Closer // it waits to see the channel closed and empty
)

var RoleOps = [...]syntax.Op{Taker: syntax.Take, Giver: syntax.Give, Closer: syntax.Closed}

// A Choice describes the arms of "choose { }". Its registers are counted from that of the first operand.
type Choice struct {
	Arms        []Arm     // but for the fallback
	Fallback    syntax.Op // After, Else, or 0
	FallbackArm int32
	Deadline    int32
}

// An Arm is one that gives, takes or waits for a close.
type Arm struct {
	Role    Role
	Side    schedule.Side
	Channel int32 // a giver's value is in the register before
}

// jumps returns how many instructions after an OpChoice lead to its arms.
func (c *Choice) jumps() int32 {
	if c.Fallback != 0 {
		return int32(len(c.Arms)) + 1
	}
	return int32(len(c.Arms))
}

// What a take in std/sync does to the holders of its channel. The compiler puts it in the instruction.
const (
	HoldsNothing = iota
	HoldsAlone   // it replaces the holders: the user's code runs before the value is given back, or it signals
	StartsReading
	StopsReading
)

var TagTexts = [TagVariant]string{
	TagFalse: "false", TagTrue: "true", TagUnit: "()", TagNil: "[]", TagInl: "inl", TagInr: "inr", TagRoll: "roll",
}

// TagText returns how a tag is written.
func (p *Program) TagText(tag int64) string {
	if tag >= TagVariant {
		return p.Variants[tag-TagVariant]
	}
	return TagTexts[tag]
}
