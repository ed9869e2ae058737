package golang

import (
	"github.com/metaphor/metaphor/check/types"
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
	made          bool // one is made by the program
	taken         bool // one may be taken from
	generic       bool // somewhere what one carries has a type variable
	carriesData   bool // somewhere that matters
	ofContext     bool // one is a context's
	ofTimer       bool // one is a timer's
	exposed       bool // one may come from a package's caller, or go to it
	besideQueue   bool // that caller could use it as it does some Queue
}

// isSignal reports whether the channels can be of struct{}, though the source leaves open what they carry.
func (f *channelUse) isSignal() bool {
	return f.generic && !f.carriesData && (f.watched || f.closed || f.taken)
}

// mayBeSignal reports whether a type of channel says nothing of what it carries, or that it is ().
func (w *writer) mayBeSignal(channel *types.Type) bool {
	return channel.Args[0].Kind == types.Unit || channel.Args[0].Kind == types.Var
}

// carried returns the type of what a channel carries in Go.
func (w *writer) carried(channel flowType) flowType {
	if w.channelUse(channel.class).isSignal() {
		return unitType
	}
	return w.arg(channel, 0)
}

// noteCarried is for the type of an expression or a pattern.
func (w *writer) noteCarried(s flowType) {
	if s.Type != nil && s.Kind == types.Chan {
		use := w.channelUse(s.class)
		use.generic = use.generic || s.Args[0].Kind == types.Var
		use.carriesData = use.carriesData || !w.mayBeSignal(s.Type)
	}
}

// noteValue is for a channel whose values the program gives or looks at.
func (w *writer) noteValue(channel syntax.Expr) {
	s := w.typeOf(channel)
	use := w.channelUse(s.class)
	use.carriesData = use.carriesData || s.Args[0].Kind != types.Unit
}

// noteLibraryChannel is for a native of type s.
func (w *writer) noteLibraryChannel(d *definition, s flowType) {
	made := w.resultAfter(s, len(d.params))
	if made.Kind != types.Chan || w.resultAfter(d.typ, len(d.params)).Kind != types.Chan {
		return
	}
	use := w.channelUse(made.class)
	if w.originOf(d.item).module == "std/context" {
		use.ofContext = true
	} else {
		use.ofTimer = true
	}
}

// isQueue is false if Go's own channels will do. They cannot wait to be closed without taking a value.
func (f *channelUse) isQueue() bool {
	return f.unbounded || f.oversized || f.besideQueue || f.watched && f.given
}

// isReceiveOnly reports whether the channels must be able to come from a context.
func (f *channelUse) isReceiveOnly() bool {
	isCallersStop := f.exposed && f.watched && !f.made && !f.closed && !f.ofTimer
	return f.ofContext || isCallersStop && !f.isQueue() && !f.given
}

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
		} else if w.nativeOf(n) != nil {
			w.noteLibraryChannel(w.definitionOf(n), w.typeOf(n))
		}
	case *syntax.Buffer:
		f := w.channelUse(w.Flow.Of(n.Name))
		f.unbounded = f.unbounded || n.Capacity == nil
		f.closed = f.closed || n.Closed
		f.given = f.given || len(n.Values) > 0
		f.made = true
		f.carriesData = f.carriesData || len(n.Values) > 0
		if n.Capacity != nil {
			w.noteCapacity(w.Flow.Of(n.Name), w.constantInterval(n.Capacity))
		}
	case *syntax.Prim:
		switch n.Op {
		case syntax.NewCh:
			w.channelUse(w.Flow.Of(n)).unbounded = true
			w.channelUse(w.Flow.Of(n)).made = true
		case syntax.NewChOf:
			w.channelUse(w.Flow.Of(n)).made = true
		case syntax.Give:
			w.channelUse(w.Flow.Of(n.Args[1])).given = true
			w.noteValue(n.Args[1])
		case syntax.Take, syntax.Choose:
			for _, channel := range n.Args {
				w.channelUse(w.Flow.Of(channel)).taken = true
				w.noteValue(channel)
			}
		}
	case *syntax.Choice:
		partners := partners(n)
		for _, o := range n.Offers {
			if o.Op == syntax.Give {
				w.channelUse(w.Flow.Of(o.Args[1])).given = true
				w.noteValue(o.Args[1])
			} else if o.Op == syntax.Take {
				w.channelUse(w.Flow.Of(o.Args[0])).taken = true
				if o.Pattern != nil && w.bindsAny(o.Pattern) {
					w.noteValue(o.Args[0])
				}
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
