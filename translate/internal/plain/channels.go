package plain

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/flow"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/prepare"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// plainChannels builds capacities, close and "choose { }" from the paper's unbounded channels.
type plainChannels struct {
	*pass.Pass
	channels       *Families
	lock           *pass.Shared // of the channels that can meet in a choice
	buffers        map[syntax.Node]*declaredChannel
	inBuffer       bool
	locksAreActors bool // locks will become actors
}

// Channels translates λch into λch without capacities, close or "choose { }". It returns a program that has none as it is.
func Channels(program *pass.Program) (*pass.Program, error) {
	if !HasGoChannels(program) {
		return program, nil
	}
	program, err := prepare.ForSharedParameter(program)
	if err != nil {
		return nil, err
	}
	return encodePlainly(program, false)
}

// ChannelsForActors is [Channels] for a target whose channels serve takers in order of arrival.
func ChannelsForActors(program *pass.Program) (*pass.Program, error) {
	if !HasGoChannels(program) && !IsTimed(program) {
		return program, nil
	}
	return encodePlainly(program, true)
}

func encodePlainly(program *pass.Program, queued bool) (*pass.Program, error) {
	program, err := prepare.Unhide("fail", "sleep")(program)
	if err != nil {
		return nil, err
	}
	t := &plainChannels{channels: FindFamilies(program, queued), locksAreActors: queued}
	t.Pass = pass.New(program, t.library())
	t.lock = t.NewShared("commonLock", "newLock", t.makesShared)
	return t.Run(syntax.Channels, t.node)
}

func (t *plainChannels) library() *pass.Library {
	flags := t.channels.HelperFlags()
	flags["locksAreActors"] = t.locksAreActors
	return pass.LoadLibrary(flags, "plain_cheap_channels.lch", "plain_channels.lch", "lots.lch")
}

func (t *plainChannels) makesShared(n syntax.Node) bool {
	return (IsPrim(syntax.NewCh)(n) || IsPrim(syntax.NewChOf)(n)) && t.channels.FamilyAt(n).UsesCommonLock()
}

func (t *plainChannels) node(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.TypeName:
		if n.Name.Name == "ChanRef" && len(n.Args) > 0 {
			return From(n, t.channelType(t.channels.FamilyAt(n), t.Type(n.Args[0])))
		}
	case *syntax.Def:
		return t.Supply(t.lock, syntax.Rewrite(n, t.node))
	case *syntax.Var:
		return t.reference(n, false)
	case *syntax.Apply:
		if fn, ok := n.Fn.(*syntax.Var); ok {
			return &syntax.Apply{Span: n.Span, Fn: t.reference(fn, true), Arg: t.Expr(n.Arg), Style: n.Style}
		}
	case *syntax.Seq:
		return t.Sequence(n, t.Expr(n.First), t.Expr(n.Rest))
	case *syntax.Prim:
		return t.primitive(n)
	case *syntax.Choice:
		return t.choice(n)
	case *syntax.Config:
		return t.configuration(n)
	case *syntax.New:
		return t.restriction(n)
	case *syntax.Buffer:
		return t.buffer(n)
	}
	return syntax.Rewrite(n, t.node)
}

// The helpers of each encoding.
var encodings = [...]struct{ typ, give, take string }{
	withSlots:  {"Bounded", "giveBounded", "takeBounded"},
	withThanks: {"Unbuffered", "giveUnbuffered", "takeUnbuffered"},
	withLock:   {"Channel", "giveTo", "takeFrom"},
}

func (t *plainChannels) channelType(f *family, carried syntax.Type) *syntax.TypeName {
	if f.encoding == asItIs {
		return Named("ChanRef", carried)
	}
	parts := Named(t.Helpers.Name(encodings[f.encoding].typ), carried)
	if f.boxed() {
		return Named("ChanRef", parts)
	}
	return parts
}

func (t *plainChannels) reference(v *syntax.Var, applied bool) syntax.Expr {
	if binder := t.Current.Binder(v); binder != nil {
		if c := t.buffers[binder]; c != nil && !c.boxed() {
			return From(v, t.declaredParts(c, v.Name))
		}
		return Clone(v)
	}
	switch {
	case t.Current.IsBuiltin(v, syntax.Close):
		if t.channels.familyOf(t.channels.Of(v).Part(flow.PartParam)).boxed() {
			return From(v, &syntax.Paren{X: Fun(Bind("c"), t.Helpers.Call("closeChannel", t.Helpers.Call("unboxed", Variable("c"))))})
		}
		return From(v, Variable(t.Helpers.Name("closeChannel")))
	case !t.lock.NeededBy[v.Name]:
		return Clone(v)
	case t.inBuffer && !applied:
		return t.constantWithLock(v)
	}
	return From(v, Call(Clone(v), Variable(t.lock.Name)))
}

func (t *plainChannels) primitive(n *syntax.Prim) syntax.Expr {
	switch n.Op {
	case syntax.NewCh, syntax.NewChOf:
		return From(n, t.newChannel(n))
	case syntax.Give:
		if f := t.channels.FamilyAt(n.Args[1]); f.encoding != asItIs {
			return From(n, t.Helpers.Call(f.helper(encodings[f.encoding].give, "signal"), Tuple(t.operand(n.Args[0]), t.parts(n.Args[1]))))
		}
	case syntax.Take:
		if f := t.channels.FamilyAt(n.Args[0]); f.encoding != asItIs {
			return From(n, t.Helpers.Call(f.helper(encodings[f.encoding].take, "await"), t.parts(n.Args[0])))
		}
	case syntax.Choose:
		if t.channels.FamilyAt(n.Args[0]).encoding != asItIs {
			return t.binaryChoice(n)
		}
	}
	return syntax.Rewrite(n, t.node)
}

// helper returns the second name if counting can take the place of moving values.
func (f *family) helper(moves, counts string) string {
	if f.encoding == withLock && !f.hasValues {
		return counts
	}
	return moves
}

func (t *plainChannels) operand(e syntax.Expr) syntax.Expr { return syntax.Unparen(t.Expr(e)) }

// parts translates a channel that is about to be used.
func (t *plainChannels) parts(channel syntax.Expr) syntax.Expr {
	if t.channels.FamilyAt(channel).boxed() {
		return t.Helpers.Call("unboxed", t.operand(channel))
	}
	return t.operand(channel)
}

func (t *plainChannels) newChannel(n *syntax.Prim) (made syntax.Expr) {
	f := t.channels.FamilyAt(n)
	switch f.encoding {
	case asItIs, withThanks:
		return Prim(syntax.NewCh)
	case withSlots:
		made = t.Helpers.Call("newBounded", t.operand(n.Args[0]))
	case withLock:
		lock := Variable(t.lock.Name)
		if f.BorrowsLots() {
			lock = t.Helpers.Call("newLockFrom", lock)
		} else if !f.Shared {
			lock = t.Helpers.Call("newLock", Unit())
		}
		if n.Op == syntax.NewCh {
			made = t.Helpers.Call("newUnbounded", lock)
		} else {
			made = t.Helpers.Call("newChannel", Tuple(t.operand(n.Args[0]), lock))
		}
	}
	if f.boxed() {
		return t.Helpers.Call("boxed", made)
	}
	return made
}
