package ide

import (
	"context"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// An inbox is a place that gets messages, with the matches that then look at them.
type inbox struct {
	site    fileNode
	typ     *types.Type
	left    *types.Type // of the protocol, if it takes from an end
	matches [][]handler // the arms of each case or selective receive
}

type handler struct {
	fileNode                // the arm's whole pattern, or one of its alternatives
	part     syntax.Pattern // what the message itself must match; nil if anything does
	certain  bool           // nothing else, such as a guard, can make the arm fail
}

// handlers returns the places in this inbox that m may reach.
func (in inbox) handlers(m message) (found []fileNode) {
	op, _, _ := operation(in.site.node)
	if m.closes != (op == syntax.Closed) || !areDual(m.r, m.left, in.site.r, in.left) {
		return nil
	}
	if m.left == nil && !compatibleAcross(m.r, m.typ, in.site.r, in.typ) {
		return nil
	}
	if len(in.matches) == 0 {
		return []fileNode{in.site}
	}
	for _, arms := range in.matches {
		for _, arm := range arms {
			v := matches(m.value, arm.part)
			if v != never {
				found = append(found, arm.fileNode)
			}
			if v == always && arm.certain {
				break
			}
		}
	}
	return found
}

func (in inbox) hasHandler(pattern syntax.Node) bool {
	return slices.ContainsFunc(in.matches, func(arms []handler) bool {
		return slices.ContainsFunc(arms, func(h handler) bool { return h.node == pattern })
	})
}

// inboxes returns every place in some files that gets messages.
func inboxes(ctx context.Context, files []*check.Result) (all []inbox) {
	t := tracer{ctx: ctx, files: files, indexes: map[fileItem]*treeIndex{}}
	eachNode(ctx, files, func(p fileNode) {
		if !isReceive(p.node) {
			return
		}
		facts := p.r.Facts(p.item)
		open := func(typ *types.Type, wrappers ...wrapper) {
			t.inbox = inbox{site: p, typ: typ, left: protocolAt(facts, p.node)}
			t.seen = map[syntax.Node]bool{}
			switch n := p.node.(type) {
			case *syntax.Select:
				t.arms(p.fileItem, n.Arms, nil)
			case *syntax.Offer:
				t.bind(p.fileItem, n.Pattern, nil)
			default:
				t.follow(p, wrappers)
			}
			all = append(all, t.inbox)
		}
		switch n := p.node.(type) {
		case *syntax.Choice: // each of its arms is an inbox
		case *syntax.Offer:
			open(carried(facts.TypeOf(n.Args[0])))
		case *syntax.Select:
			mailbox, _ := facts.Actor(n)
			open(mailbox)
		case *syntax.Prim:
			if n.Op != syntax.Choose {
				open(facts.TypeOf(n))
				return
			}
			open(carried(facts.TypeOf(n.Args[0])), wrapper{inject: syntax.Inl})
			open(carried(facts.TypeOf(n.Args[1])), wrapper{inject: syntax.Inr})
		default:
			panic(fmt.Sprintf("no inbox for a %T", n))
		}
	})
	return all
}

// A wrapper is a tuple or an injection that a message has been put in.
type wrapper struct {
	index, size int
	inject      syntax.Op // if size is 0
}

// A tracer follows a message from where it is received, through names, tuples and calls, to each case on it.
type tracer struct {
	ctx     context.Context
	files   []*check.Result
	indexes map[fileItem]*treeIndex
	inbox   inbox
	seen    map[syntax.Node]bool // binders
}

type treeIndex struct {
	parent map[syntax.Node]syntax.Node
	uses   map[syntax.Node][]syntax.Node // of each local name
	names  map[syntax.Node]check.Name
}

func (t *tracer) index(item fileItem) *treeIndex {
	if x, ok := t.indexes[item]; ok {
		return x
	}
	names := treeOf(item.declared().Chunk).names()
	x := &treeIndex{parent: map[syntax.Node]syntax.Node{}, uses: map[syntax.Node][]syntax.Node{}, names: names}
	eachNodeIn(t.ctx, item.declared(), func(n syntax.Node) {
		syntax.Children(n, func(child syntax.Node) { x.parent[child] = n })
		if _, isVar := n.(*syntax.Var); isVar && names[n].Binder != nil {
			x.uses[names[n].Binder] = append(x.uses[names[n].Binder], n)
		}
	})
	t.indexes[item] = x
	return x
}

// follow goes on from an expression whose value is the message inside wrappers, outermost last.
func (t *tracer) follow(from fileNode, wrappers []wrapper) {
	parent := t.index(from.fileItem).parent[from.node]
	up := fileNode{from.fileItem, parent}
	switch parent := parent.(type) {
	case *syntax.Paren, *syntax.Annotated:
		t.follow(up, wrappers)
	case *syntax.Prim:
		if parent.Op == syntax.Return || parent.Op == syntax.Unroll {
			t.follow(up, wrappers)
		}
	case *syntax.Tuple:
		index := slices.Index(parent.Items, from.node.(syntax.Expr))
		t.follow(up, append(slices.Clip(wrappers), wrapper{index: index, size: len(parent.Items)}))
	case *syntax.Case:
		t.arms(from.fileItem, parent.Arms, wrappers)
	case *syntax.Let:
		if parent.Value == from.node {
			t.bind(from.fileItem, parent.Pattern, wrappers)
		}
	case *syntax.Apply:
		callee, ok := resolver(from.r, from.item)(parent.Fn)
		if !ok || parent.Arg != from.node || callee.Kind != check.Definition {
			return
		}
		r := from.r
		if callee.Module != nil { // in the version whose other nodes are searched
			r = t.files[slices.IndexFunc(t.files, func(file *check.Result) bool { return file.Name == callee.Module.Name })]
			callee, ok = r.Value(callee.Name)
			if !ok || callee.Module != nil {
				return
			}
		}
		if def, ok := declarationOf(r, callee).(*syntax.Def); ok && len(def.Params) > 0 {
			t.bind(fileItem{r, callee.Item}, def.Params[0], wrappers)
		}
	}
}

func (t *tracer) arms(item fileItem, arms []*syntax.Arm, wrappers []wrapper) {
	var handlers []handler
	for _, arm := range arms {
		for _, pattern := range syntax.Alternatives(arm.Pattern) {
			part, rest, v := unwrap(pattern, wrappers)
			if v == never || pattern.Pos().Start == pattern.Pos().End { // the parser made it up
				continue
			}
			t.bind(item, part, rest)
			if len(rest) > 0 {
				part = nil
			}
			handlers = append(handlers, handler{fileNode{item, pattern}, part, v == always && arm.Guard == nil})
		}
	}
	t.inbox.matches = append(t.inbox.matches, handlers)
}

// bind follows the uses of the name, if any, that a pattern gives to the message.
func (t *tracer) bind(item fileItem, pattern syntax.Pattern, wrappers []wrapper) {
	part, rest, _ := unwrap(pattern, wrappers)
	if name, ok := part.(*syntax.PatVar); ok && !t.seen[name] {
		t.seen[name] = true
		index := t.index(item)
		for _, use := range index.uses[index.names[name].Binder] {
			t.follow(fileNode{item, use}, rest)
		}
	}
}

// unwrap finds the part of a pattern that meets the message. It also returns the wrappers that
// the pattern does not open, and whether the rest of the pattern matches.
func unwrap(pattern syntax.Pattern, wrappers []wrapper) (syntax.Pattern, []wrapper, verdict) {
	pattern = syntax.Bare(pattern)
	if len(wrappers) == 0 {
		return pattern, nil, always
	}
	outer := wrappers[len(wrappers)-1]
	inner := wrappers[:len(wrappers)-1]
	switch p := pattern.(type) {
	case *syntax.PatInject:
		part, rest, v := unwrap(p.Arg, inner)
		return part, rest, min(v, verdictOf(outer.size == 0 && outer.inject == p.Op))
	case *syntax.PatTuple:
		if len(p.Items) == outer.size && outer.size > 0 {
			part, rest, v := unwrap(p.Items[outer.index], inner)
			for i, other := range p.Items {
				if i != outer.index {
					v = min(v, matches(nil, other))
				}
			}
			return part, rest, v
		}
	}
	return pattern, wrappers, matches(nil, pattern)
}
