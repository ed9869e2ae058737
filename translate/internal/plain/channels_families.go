package plain

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/flow"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// An encoding is a way to build a channel from unbounded ones. The first that will do is the cheapest.
type encoding uint8

const (
	asItIs     encoding = iota // unbounded, never closed, and in no "choose { }"
	withSlots                  // the same with some room: a second channel holds a token for each free slot
	withThanks                 // the same with no room: the giver waits for the taker's answer
	withLock                   // any channel
)

// maxSlots bounds the tokens that making a channel gives.
const maxSlots = 16

// A family is the channels that may take each other's place, and what the program does with them.
type family struct {
	made      [withLock + 1]bool // the encodings that their capacities ask for, and their uses
	Declared  bool               // one is a buffer of the configuration
	Shared    bool               // one is in a choice with another channel, so they need the common lock
	Closed    bool               // one may be closed
	drawsLots bool               // one is in a choice with rival arms
	hasValues bool               // what they carry may be more than ()
	Shown     bool               // main's value may show one
	encoding  encoding

	chosen    map[syntax.Op]bool // what arms of choices do with them
	MayMeet   bool               // one may have no room
	impatient bool               // one is in a choice that has an else, or that could both give to it and take from it
}

// boxed reports whether the parts of a channel are kept in one more, so that it prints as a reference.
func (f *family) boxed() bool { return f.Shown && (f.encoding == withSlots || f.encoding == withLock) }

// BorrowsLots reports whether each channel has a lock of its own, whose lots start from the common lock's.
func (f *family) BorrowsLots() bool { return f.drawsLots && !f.Shared }

// UsesCommonLock reports whether making a channel needs the common lock.
func (f *family) UsesCommonLock() bool { return f.Shared || f.drawsLots }

// Families sorts the channels of a program.
type Families struct {
	*flow.Flow
	ByClass map[*flow.Class]*family
	Pairs   [][2]*family // the operands of the paper's choose
	timed   bool
}

// FindFamilies picks each family's encoding. With queued, the output's takers will be served in order of arrival.
func FindFamilies(program *pass.Program, queued bool) *Families {
	fs := &Families{Flow: flow.Analyse(program), ByClass: map[*flow.Class]*family{}, timed: IsTimed(program)}
	for i, decl := range program.Declarations() {
		facts := program.Facts(i)
		syntax.Inspect(decl, func(n syntax.Node) bool {
			fs.note(facts, n)
			return true
		})
	}
	shown := fs.Shown()
	for s, f := range fs.ByClass {
		f.Shown = shown[s]
		f.Shared = f.Shared || f.Declared && f.drawsLots // a buffer cannot ask for a lot
		f.encoding = f.cheapest()
		// Time can fix the order in which processes arrive, and a queue would then fix who goes first.
		if fs.timed && (queued || f.encoding == withThanks) {
			f.encoding = withLock
		}
	}
	for changed := true; changed; {
		cancel.Check(program.Context)
		changed = false
		for _, pair := range fs.Pairs {
			if a, b := pair[0], pair[1]; (a.encoding != asItIs || b.encoding != asItIs) && (!a.Shared || !b.Shared) {
				a.encoding = withLock
				b.encoding = withLock
				a.Shared = true
				b.Shared = true
				changed = true
			}
		}
	}
	return fs
}

func (f *family) cheapest() encoding {
	first := slices.Index(f.made[:], true)
	switch {
	case first < 0:
		return asItIs
	case slices.Contains(f.made[first+1:], true), f.Declared && first != int(asItIs):
		return withLock
	}
	return encoding(first)
}

// FamilyAt returns the family of the channel that an expression, a name or a written type stands for.
func (fs *Families) FamilyAt(n syntax.Node) *family { return fs.familyOf(fs.Of(n)) }

func (fs *Families) familyOf(s *flow.Class) *family {
	if fs.ByClass[s] == nil {
		fs.ByClass[s] = &family{chosen: map[syntax.Op]bool{}}
	}
	return fs.ByClass[s]
}

func (fs *Families) note(facts *check.Facts, n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Var:
		if IsClose(facts, n) {
			f := fs.familyOf(fs.Of(n).Part(flow.PartParam))
			f.Closed = true
			f.made[withLock] = true
		}
	case *syntax.Buffer:
		f := fs.FamilyAt(n.Name)
		f.noteCapacity(n.Capacity)
		f.Declared = true
		f.made[withLock] = f.made[withLock] || n.Closed
	case *syntax.Prim:
		switch n.Op {
		case syntax.NewCh:
			fs.FamilyAt(n).noteCapacity(nil)
		case syntax.NewChOf:
			fs.FamilyAt(n).noteCapacity(n.Args[0])
		case syntax.Give, syntax.Take:
			fs.carries(facts, n.Args[len(n.Args)-1])
		case syntax.Choose:
			fs.Pairs = append(fs.Pairs, [2]*family{fs.carries(facts, n.Args[0]), fs.carries(facts, n.Args[1])})
			fs.FamilyAt(n.Args[0]).chosen[syntax.Take] = true
			fs.FamilyAt(n.Args[1]).chosen[syntax.Take] = true
		}
	case *syntax.Choice:
		fs.noteChoice(facts, n)
	}
}

func (fs *Families) noteChoice(facts *check.Facts, n *syntax.Choice) {
	shared := hasTwoChannels(n)
	drawsLots := mayDrawLots(n)
	hasElse := n.Fallback() != nil && n.Fallback().Op == syntax.Else
	earlier := map[*family]syntax.Op{}
	for _, o := range n.Offers {
		channel := OfferedChannel(o)
		if channel == nil {
			continue
		}
		f := fs.FamilyAt(channel)
		f.made[withLock] = true
		f.Shared = f.Shared || shared
		f.drawsLots = f.drawsLots || drawsLots
		f.chosen[o.Op] = true
		if o.Op != syntax.Closed {
			fs.carries(facts, channel)
			op, seen := earlier[f]
			f.impatient = f.impatient || hasElse || seen && op != o.Op
			earlier[f] = o.Op
		}
	}
}

// carries notes that a value goes through a channel.
func (fs *Families) carries(facts *check.Facts, channel syntax.Expr) *family {
	f := fs.FamilyAt(channel)
	t := facts.TypeOf(channel)
	f.hasValues = f.hasValues || t.Kind != types.Chan || t.Args[0].Kind != types.Unit
	return f
}

// noteCapacity notes a channel that is made. The capacity is nil if it is unbounded.
func (f *family) noteCapacity(capacity syntax.Expr) {
	if capacity == nil {
		f.made[asItIs] = true
		return
	}
	room, known := syntax.Unparen(capacity).(*syntax.Int)
	switch {
	case !known:
		f.made[withLock] = true
		f.MayMeet = true
	case room.Value == 0:
		f.made[withThanks] = true
		f.MayMeet = true
	case room.Value < 0 || room.Value > maxSlots:
		f.made[withLock] = true
	default:
		f.made[withSlots] = true
	}
}

// hasTwoChannels reports whether a choice may involve more than one channel.
func hasTwoChannels(n *syntax.Choice) bool {
	variables := pass.Names{}
	others := 0
	for _, o := range n.Offers {
		if v, ok := OfferedChannel(o).(*syntax.Var); ok {
			variables[v.Name] = true
		} else if OfferedChannel(o) != nil {
			others++
		}
	}
	return len(variables)+others > 1
}

// mayDrawLots reports whether two arms of a choice on one channel may be ready at once. The lots must then
// outlive the channel, or a loop that makes a new one each time would always draw the first.
func mayDrawLots(n *syntax.Choice) bool {
	count := map[syntax.Op]int{}
	for _, o := range n.Offers {
		count[o.Op]++
	}
	return count[syntax.Give]+max(count[syntax.Take], count[syntax.Closed]) > 1
}

// IsTimed reports whether time can pass in a program.
func IsTimed(program *pass.Program) bool {
	return program.UsesBuiltin("sleep") || program.Uses(func(n syntax.Node) bool {
		o, ok := n.(*syntax.Offer)
		return ok && o.Op == syntax.After
	})
}

// HasGoChannels reports whether a program has capacities, close or "choose { }".
func HasGoChannels(program *pass.Program) bool {
	return program.UsesBuiltin("close") || program.Uses(func(n syntax.Node) bool {
		if b, ok := n.(*syntax.Buffer); ok {
			return b.Closed || b.Capacity != nil
		}
		return Is[*syntax.Choice](n) || IsPrim(syntax.NewChOf)(n)
	})
}

// IsClose reports whether n names the built-in function close.
func IsClose(facts *check.Facts, n syntax.Node) bool {
	if !Is[*syntax.Var](n) {
		return false
	}
	symbol, known := facts.Symbol(n)
	op, isBuiltin := resolved.BuiltinOf(symbol)
	return known && isBuiltin && op == syntax.Close
}
