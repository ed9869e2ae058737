package translate

import "github.com/metaphor/metaphor/syntax"

// plainChannels builds capacities, close and "choose { }" from the paper's unbounded channels.
type plainChannels struct {
	*pass
	channels *families
	lock     *common // of the channels that can meet in a choice
	buffers  map[syntax.Node]*declaredChannel
	inBuffer bool
	keepers  bool // locks will become actors
}

func toPlainChannels(r *program) (*program, error) {
	if !hasGoChannels(r) {
		return r, nil
	}
	r, err := readyToShare(r)
	if err != nil {
		return nil, err
	}
	return encodePlainly(r, false)
}

// toQueuedChannels is toPlainChannels for a target whose channels serve takers in order of arrival.
func toQueuedChannels(r *program) (*program, error) {
	if !hasGoChannels(r) && !isTimed(r) {
		return r, nil
	}
	return encodePlainly(r, true)
}

func encodePlainly(r *program, queued bool) (*program, error) {
	r, err := unhide("fail", "sleep")(r)
	if err != nil {
		return nil, err
	}
	t := &plainChannels{channels: sortChannels(r, queued), keepers: queued}
	t.pass = newPass(r, plainKit{queued, t.channels.timed, t.channels.lingering()}.library())
	t.lock = t.newCommon("commonLock", "newLock", t.makesShared)
	return t.run(syntax.Channels, t.node)
}

func (t *plainChannels) makesShared(n syntax.Node) bool {
	return (isPrim(syntax.NewCh)(n) || isPrim(syntax.NewChOf)(n)) && t.channels.family(n).shared
}

func (t *plainChannels) node(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.TypeName:
		if n.Name.Name == "ChanRef" && len(n.Args) > 0 {
			return from(n, t.channelType(t.channels.family(n), t.typ(n.Args[0])))
		}
	case *syntax.Def:
		return t.supply(t.lock, syntax.Rewrite(n, t.node))
	case *syntax.Var:
		return t.reference(n, false)
	case *syntax.Apply:
		if fn, ok := n.Fn.(*syntax.Var); ok {
			return &syntax.Apply{Span: n.Span, Fn: t.reference(fn, true), Arg: t.expr(n.Arg), Style: n.Style}
		}
	case *syntax.Seq:
		return t.sequence(n, t.expr(n.First), t.expr(n.Rest))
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
		return named("ChanRef", carried)
	}
	parts := named(t.helpers.name(encodings[f.encoding].typ), carried)
	if f.boxed() {
		return named("ChanRef", parts)
	}
	return parts
}

func (t *plainChannels) reference(v *syntax.Var, applied bool) syntax.Expr {
	if binder := t.scoping().binder[v]; binder != nil {
		if c := t.buffers[binder]; c != nil && !c.boxed() {
			return from(v, t.declaredParts(c, v.Name))
		}
		return clone(v)
	}
	switch {
	case t.isBuiltin(v, syntax.Close):
		if t.channels.familyOf(t.channels.of(v).part(partParam)).boxed() {
			return from(v, &syntax.Paren{X: fun(bind("c"), t.helpers.call("closeChannel", t.helpers.call("unboxed", variable("c"))))})
		}
		return from(v, variable(t.helpers.name("closeChannel")))
	case !t.lock.neededBy[v.Name]:
		return clone(v)
	case t.inBuffer && !applied:
		return t.constantWithLock(v)
	}
	return from(v, call(clone(v), variable(t.lock.name)))
}

func (t *plainChannels) primitive(n *syntax.Prim) syntax.Expr {
	switch n.Op {
	case syntax.NewCh, syntax.NewChOf:
		return from(n, t.newChannel(n))
	case syntax.Give:
		if f := t.channels.family(n.Args[1]); f.encoding != asItIs {
			return from(n, t.helpers.call(f.helper(encodings[f.encoding].give, "signal"), tuple(t.operand(n.Args[0]), t.parts(n.Args[1]))))
		}
	case syntax.Take:
		if f := t.channels.family(n.Args[0]); f.encoding != asItIs {
			return from(n, t.helpers.call(f.helper(encodings[f.encoding].take, "await"), t.parts(n.Args[0])))
		}
	case syntax.Choose:
		if t.channels.family(n.Args[0]).encoding != asItIs {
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

func (t *plainChannels) operand(e syntax.Expr) syntax.Expr { return syntax.Unparen(t.expr(e)) }

// parts translates a channel that is about to be used.
func (t *plainChannels) parts(channel syntax.Expr) syntax.Expr {
	if t.channels.family(channel).boxed() {
		return t.helpers.call("unboxed", t.operand(channel))
	}
	return t.operand(channel)
}

func (t *plainChannels) newChannel(n *syntax.Prim) (made syntax.Expr) {
	f := t.channels.family(n)
	switch f.encoding {
	case asItIs, withThanks:
		return prim(syntax.NewCh)
	case withSlots:
		made = t.helpers.call("newBounded", t.operand(n.Args[0]))
	case withLock:
		lock := variable(t.lock.name)
		if !f.shared {
			lock = t.helpers.call("newLock", unit())
		}
		if n.Op == syntax.NewCh {
			made = t.helpers.call("newUnbounded", lock)
		} else {
			made = t.helpers.call("newChannel", tuple(t.operand(n.Args[0]), lock))
		}
	}
	if f.boxed() {
		return t.helpers.call("boxed", made)
	}
	return made
}
