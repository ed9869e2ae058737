package golang

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// maxCapacity is the largest buffer that Go is asked to set aside. The helpers have the same constant.
const maxCapacity = 1 << 27

func (w *writer) newChannel(s flowType, capacity ...value) value {
	if len(capacity) == 0 {
		return pureCall(s, fill("§[§]", helper("newQueue"), w.carried(s)))
	}
	room := capacity[0]
	isSafe := room.constant != nil && room.constant.number >= 0 && room.constant.number <= maxCapacity
	switch {
	case w.channelUse(s.class).isQueue():
		queue := pureCall(s, fill("§[§]", helper("newBoundedQueue"), w.carried(s)), room)
		if !isSafe {
			return queue.withEffect()
		}
		return queue
	case !isSafe:
		room = effectfulCall(intType, helper("checkRoom"), room)
	case room.constant.number == 0:
		return compound(s, fill("make(§)", s))
	}
	return compound(s, fill("make(§, §)", s, room.text), room)
}

func (w *writer) take(c value) value {
	f := w.channelUse(c.typ.class)
	s := w.arg(c.typ, 0)
	switch {
	case f.isQueue():
		return methodCall(s, c, "Take")
	case f.closed:
		return effectfulCall(s, helper("take"), c)
	default:
		return prefix(s, "<-", c).withEffect()
	}
}

func (w *writer) give(b *block, source syntax.Node, v, c value) {
	if v.effect != pure && c.effect != pure { // Go would take the channel first
		v = w.stabilise(b, v)
	}
	if w.channelUse(c.typ.class).isQueue() {
		b.add("§", w.from(source, methodCall(unitType, c, "Give", v).text))
	} else {
		b.add("§", w.from(source, fill("§ <- §", c.text, v.text)))
	}
}

func (w *writer) closing(c value) value {
	if w.channelUse(c.typ.class).isQueue() {
		return methodCall(unitType, c, "Close")
	}
	return effectfulCall(unitType, "close", c)
}

// fork starts a goroutine. If it can panic, that must stop no other.
func (w *writer) fork(b *block, source syntax.Node, e syntax.Expr) {
	canFault := w.leadsToFault(e)
	if !canFault && w.canStartDirectly(e) {
		b.add("§", w.from(source, fill("go §", w.call(b, e).text)))
		return
	}
	undo := w.capture(b, e)
	body := w.within(&function{returning: returning{void: true}}, func(b *block, d destination) { w.translateInto(b, e, d) })
	undo()
	if canFault {
		b.add("§", w.from(source, fill("go §(func() §)", helper("isolate"), body.braced())))
	} else {
		b.add("§", w.from(source, fill("go func() §()", body.braced())))
	}
}

// canStartDirectly reports whether e is a call whose arguments may as well be evaluated by the parent.
func (w *writer) canStartDirectly(e syntax.Expr) bool {
	head, applications := spine(e)
	d := w.definitionOf(head)
	if d == nil || d.native != nil || d.trampolined() || len(d.params) == 0 || len(d.params) != len(applications) {
		return false
	}
	return !slices.ContainsFunc(applications, func(a *syntax.Apply) bool { return !isInert(a.Arg) })
}

// isInert reports whether evaluating e calls nothing and does not communicate.
func isInert(e syntax.Expr) (inert bool) {
	inert = true
	syntax.Inspect(e, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Fun:
			return false
		case *syntax.Apply:
			inert = inert && tree.Is[*syntax.Ctor](syntax.Bare(n.Fn))
		case *syntax.Prim:
			inert = inert && !n.Op.Communicates()
		case *syntax.Choice:
			inert = false
		}
		return inert
	})
	return inert
}

// configuration makes all channels, fills them, and then starts the threads.
func (w *writer) configuration(b *block, n *syntax.Config, d destination) {
	var buffers []*syntax.Buffer
	var threads []*syntax.Thread
	syntax.Inspect(n, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Buffer:
			buffers = append(buffers, n)
		case *syntax.Thread:
			threads = append(threads, n)
		}
		return !tree.Is[syntax.Expr](n)
	})
	for _, buffer := range buffers {
		var capacity []value
		if buffer.Capacity != nil {
			capacity = append(capacity, literal(buffer.Capacity))
		}
		binder := w.item.Binder(buffer.Name)
		made := w.newChannel(w.typeOf(binder), capacity...)
		made.text = w.from(buffer, made.text)
		w.values[binder] = w.define(b, w.declare(spell(buffer.Name.Name), true), made)
	}
	for _, buffer := range buffers {
		c := w.values[w.item.Binder(buffer.Name)]
		for _, e := range buffer.Values {
			w.give(b, e, w.value(b, e), c)
		}
		if buffer.Closed {
			w.discard(b, w.closing(c))
		}
	}
	for _, thread := range threads {
		if !thread.Main {
			w.commentsAbove(b, thread)
			w.fork(b, thread, thread.Body)
		}
	}
	if i := slices.IndexFunc(threads, func(t *syntax.Thread) bool { return t.Main }); i >= 0 {
		w.translateInto(b, threads[i].Body, d)
	}
}
