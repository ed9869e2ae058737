package ide

import (
	"cmp"
	"context"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// Handlers returns the places that may handle the message of the send or give around offset:
// the patterns of arms, or the receive or take itself where no arm looks at what it gets.
// For a close, they are the "closed" arms.
// It goes by types and constructors, so it may list a handler that no run reaches.
func Handlers(ctx context.Context, w Workspace, r *check.Result, offset int) []Location {
	c := cursorAt(r.File, offset)
	for n := range c.around() {
		if m, ok := messageOf(fileNode{fileItem{r, c.index}, n}); ok {
			return handlersOf(ctx, w, r, m)
		}
	}
	return nil
}

// Senders returns each send, give or close whose message may reach the arm, receive or take around offset.
func Senders(ctx context.Context, w Workspace, r *check.Result, offset int) []Location {
	c := cursorAt(r.File, offset)
	if c.node() == nil {
		return nil
	}
	files := programsWith(w, r)
	all := inboxes(ctx, files)
	for n := range c.around() {
		targets := c.targets(n)
		var here []inbox
		for _, in := range all {
			if slices.ContainsFunc(targets, func(n syntax.Node) bool { return in.site.node == n || in.hasHandler(n) }) {
				here = append(here, in)
			}
		}
		if len(here) > 0 {
			return sendersTo(ctx, withUsersOf(w, files, here[0].typ), here, targets)
		}
	}
	return nil
}

// targets returns the places that get messages for which n, a node around the cursor, stands.
func (c cursor) targets(n syntax.Node) (nodes []syntax.Node) {
	switch n := n.(type) {
	case *syntax.Arm:
		for _, p := range syntax.Alternatives(n.Pattern) {
			if touches(p.Pos(), c.at) {
				return []syntax.Node{p}
			}
			nodes = append(nodes, p)
		}
	case *syntax.Choice:
		return childrenOf(n)
	default:
		if isReceive(n) {
			return []syntax.Node{n}
		}
	}
	return nodes
}

// Counterparts is [Handlers] or [Senders], whichever applies to the construct nearest to offset.
func Counterparts(ctx context.Context, w Workspace, r *check.Result, offset int) []Location {
	c := cursorAt(r.File, offset)
	for n := range c.around() {
		if m, ok := messageOf(fileNode{fileItem{r, c.index}, n}); ok {
			return handlersOf(ctx, w, r, m)
		}
		if len(c.targets(n)) > 0 {
			return Senders(ctx, w, r, offset)
		}
	}
	return nil
}

// A fileItem is an item of some file.
type fileItem struct {
	r    *check.Result
	item int
}

func (h fileItem) declared() syntax.Item { return h.r.File.Items[h.item] }

// A fileNode is a node in an item.
type fileNode struct {
	fileItem
	node syntax.Node
}

// eachNode calls visit on every node of some files.
func eachNode(ctx context.Context, files []*check.Result, visit func(fileNode)) {
	for _, r := range files {
		for i, item := range r.File.Items {
			eachNodeIn(ctx, item, func(n syntax.Node) { visit(fileNode{fileItem{r, i}, n}) })
		}
	}
}

// programsWith returns r, and then the other files of each program that r is part of.
func programsWith(w Workspace, r *check.Result) []*check.Result { return reached(usersOf(w, r, r)...) }

// withUsersOf adds the files that can name a message's type. They may be meant for one program before any file imports both.
func withUsersOf(w Workspace, files []*check.Result, t *types.Type) []*check.Result {
	if t != nil && isDeclared(t) {
		if s, ok := declarationOfType(files[0], t); ok && s.Module != nil && !isLibrary(s.Module) {
			return reached(slices.Concat(files, w.Users(s.Module))...)
		}
	}
	return files
}

type message struct {
	r      *check.Result // in whose words typ is
	value  syntax.Expr
	typ    *types.Type
	left   *types.Type // of the protocol, if it is given on an end
	closes bool        // it has no value, and ends a channel that carries typ
}

// messageOf returns what the node at p sends, if it does.
func messageOf(p fileNode) (message, bool) {
	r := p.r
	if value, recipient, ok := sending(p.node); ok {
		facts := r.Facts(p.item)
		m := message{r: r, value: value, typ: facts.TypeOf(value), left: protocolAt(facts, p.node)}
		if isUnknown(m.typ) {
			m.typ = carried(facts.TypeOf(recipient))
		}
		return m, true
	}
	if call, ok := p.node.(*syntax.Apply); ok && nameOf(call.Fn) == syntax.Close.String() {
		if s, known := resolver(r, p.item)(call.Fn); known && isBuiltin(s, syntax.Close) {
			return message{r: r, typ: carried(r.Facts(p.item).TypeOf(call.Arg)), closes: true}, true
		}
	}
	return message{}, false
}

// A shortlist keeps what polymorphic code matches, which is anything, only if nothing else does.
// So it does with the plain values, such as (), that the library passes around inside.
type shortlist struct {
	r                 *check.Result
	specific, generic []Location
}

func (l *shortlist) add(p fileNode, t *types.Type) {
	at := Location{elsewhere(l.r, p.r), p.declared().Place(headOf(p.node))}
	inLibrary := at.Module != nil && isLibrary(p.r)
	if isUnknown(t) || inLibrary && (t.Kind != types.Data || t.ID == types.Builtin) {
		l.generic = append(l.generic, at)
	} else {
		l.specific = append(l.specific, at)
	}
}

func (l *shortlist) sorted() []Location {
	found := l.specific
	if len(found) == 0 {
		found = l.generic
	}
	file := func(at Location) string {
		if at.Module == nil {
			return ""
		}
		return at.Module.Name
	}
	slices.SortFunc(found, func(a, b Location) int {
		return cmp.Or(cmp.Compare(file(a), file(b)), a.Start-b.Start, a.End-b.End)
	})
	return slices.Compact(found)
}

func handlersOf(ctx context.Context, w Workspace, r *check.Result, m message) []Location {
	found := shortlist{r: r}
	files := withUsersOf(w, programsWith(w, r), m.typ)
	for _, in := range each(ctx, inboxes(ctx, files)) {
		for _, handler := range in.handlers(m) {
			found.add(handler, in.typ)
		}
	}
	return found.sorted()
}

// sendersTo searches some files, of which the first is the one that was asked about.
func sendersTo(ctx context.Context, files []*check.Result, inboxes []inbox, targets []syntax.Node) []Location {
	found := shortlist{r: files[0]}
	reaches := func(m message, in inbox) bool {
		return slices.ContainsFunc(in.handlers(m), func(h fileNode) bool {
			return slices.Contains(targets, h.node) || slices.Contains(targets, in.site.node)
		})
	}
	eachNode(ctx, files, func(p fileNode) {
		m, sends := messageOf(p)
		if sends && slices.ContainsFunc(inboxes, func(in inbox) bool { return reaches(m, in) }) {
			found.add(p, m.typ)
		}
	})
	return found.sorted()
}
