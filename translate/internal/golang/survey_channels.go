package golang

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/flow"
)

// A channelUse is what the program does with a class of channels.
type channelUse struct {
	unbounded     bool // one has no capacity
	oversized     bool // one has more room than Go can set aside
	mayRendezvous bool // one may have no room
	given         bool // one may be given a value
	closed        bool // one may be closed
	watched       bool // by a "closed" arm that has no "take" beside it
}

// isQueue is false if Go's own channels will do. They cannot wait to be closed without taking a value.
func (f *channelUse) isQueue() bool { return f.unbounded || f.oversized || f.watched && f.given }

func (w *writer) channelUse(p *flow.Class) *channelUse {
	if w.channelUses[p] == nil {
		w.channelUses[p] = &channelUse{}
	}
	return w.channelUses[p]
}

func (w *writer) noteChannels(n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Var:
		if w.item.IsBuiltin(n, syntax.Close) {
			w.channelUse(w.arg(w.typeOf(n), 0).class).closed = true
		}
	case *syntax.Buffer:
		f := w.channelUse(w.Flow.Of(n.Name))
		f.unbounded = f.unbounded || n.Capacity == nil
		f.closed = f.closed || n.Closed
		f.given = f.given || len(n.Values) > 0
		if n.Capacity != nil {
			w.noteCapacity(w.Flow.Of(n.Name), w.constantInterval(n.Capacity))
		}
	case *syntax.Prim:
		switch n.Op {
		case syntax.NewCh:
			w.channelUse(w.Flow.Of(n)).unbounded = true
		case syntax.Give:
			w.channelUse(w.Flow.Of(n.Args[1])).given = true
		}
	case *syntax.Choice:
		partners := partners(n)
		for _, o := range n.Offers {
			if o.Op == syntax.Give {
				w.channelUse(w.Flow.Of(o.Args[1])).given = true
			} else if o.Op == syntax.Closed && partners[o] == nil {
				w.channelUse(w.Flow.Of(o.Args[0])).watched = true
			}
		}
	}
}

func (w *writer) noteCapacity(channels *flow.Class, capacity interval) {
	f := w.channelUse(channels)
	f.oversized = f.oversized || capacity.low > maxCapacity
	f.mayRendezvous = f.mayRendezvous || capacity.holds(0)
}

// partners pairs "take c" with "closed c", both ways round. In Go they are one case.
func partners(choice *syntax.Choice) map[*syntax.Offer]*syntax.Offer {
	pairs := map[*syntax.Offer]*syntax.Offer{}
	waiting := map[string]*syntax.Offer{}
	for _, o := range choice.Offers {
		if o.Op != syntax.Take && o.Op != syntax.Closed {
			continue
		}
		v, ok := syntax.Bare(o.Args[0]).(*syntax.Var)
		if !ok {
			continue
		}
		if other := waiting[v.Name]; other != nil && other.Op != o.Op {
			pairs[o] = other
			pairs[other] = o
			waiting[v.Name] = nil
		} else {
			waiting[v.Name] = o
		}
	}
	return pairs
}
