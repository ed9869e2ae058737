package plain

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// An end is a variable that follows a protocol.
type end struct {
	name string // in the output
	uses []int  // its places in endUses.inOrder
}

// endUses says where a declaration uses each of its ends.
type endUses struct {
	byName  map[syntax.Node]*end   // by each use and each declaration of its name
	inOrder []*end                 // one for each use
	ranges  map[syntax.Node][2]int // of inOrder, for each node that has any
}

func (t *plainSessions) findEnds(decl syntax.Node) *endUses {
	u := &endUses{byName: map[syntax.Node]*end{}, ranges: map[syntax.Node][2]int{}}
	latest := map[string]syntax.Node{} // the last binder of each name
	var declared []check.Name
	resolveInOrderOfScope(decl, func(name check.Name) {
		if name.Declares && !name.IsType {
			latest[name.Text] = name.Binder
			declared = append(declared, name)
		}
		if name.Binder == nil || !Is[*syntax.Var](name.Node) || !t.Facts().TypeOf(name.Node).IsProtocol() {
			return
		}
		x := u.byName[name.Binder]
		if x == nil {
			x = &end{name: name.Text}
			u.byName[name.Binder] = x
		}
		// Where another variable hides it, it could not be handed to the code that follows.
		u.byName[name.Node] = x
		if latest[name.Text] != name.Binder && x.name == name.Text {
			x.name = t.Global.Claim(name.Text)
			t.Local[x.name] = true
		}
	})
	for _, name := range declared {
		if x := u.byName[name.Binder]; x != nil {
			u.byName[name.Node] = x
		}
	}
	var visit func(syntax.Node)
	visit = func(n syntax.Node) {
		first := len(u.inOrder)
		if x := u.byName[n]; x != nil && Is[*syntax.Var](n) {
			x.uses = append(x.uses, first)
			u.inOrder = append(u.inOrder, x)
		}
		syntax.Children(n, visit)
		if len(u.inOrder) > first {
			u.ranges[n] = [2]int{first, len(u.inOrder)}
		}
	}
	if len(u.byName) > 0 {
		visit(decl)
	}
	return u
}

// resolveInOrderOfScope is check.Resolve, but the pattern of a "let" comes after its value, in which it hides nothing.
func resolveInOrderOfScope(decl syntax.Node, visit func(check.Name)) {
	names := map[syntax.Node]check.Name{}
	check.Resolve(decl, func(name check.Name) { names[name.Node] = name })
	var walk func(syntax.Node)
	walk = func(n syntax.Node) {
		if name, ok := names[n]; ok {
			visit(name)
		}
		if let, ok := n.(*syntax.Let); ok {
			walk(let.Value)
			walk(let.Pattern)
			walk(let.Body)
		} else {
			syntax.Children(n, walk)
		}
	}
	walk(decl)
}

// endOf returns the end that e names, or nil.
func (t *plainSessions) endOf(e syntax.Expr) *end { return t.ends.byName[syntax.Unparen(e)] }

// within returns the uses of ends in n, or nil.
func (u *endUses) within(n syntax.Node) []*end {
	if bounds, ok := u.ranges[n]; ok {
		return u.inOrder[bounds[0]:bounds[1]]
	}
	return nil
}

func (x *end) isUsedBetween(first, last int) bool {
	i, _ := slices.BinarySearch(x.uses, first)
	return i < len(x.uses) && x.uses[i] < last
}

// needed returns a test for the ends that are needed anyway, or are used in some nodes.
func (u *endUses) needed(anyway func(*end) bool, by ...syntax.Node) func(*end) bool {
	return func(x *end) bool {
		return slices.ContainsFunc(by, func(n syntax.Node) bool { return x.isUsedBetween(u.ranges[n][0], u.ranges[n][1]) }) || anyway(x)
	}
}

// neededAfter is needed, for all that follows a part in its whole.
func (u *endUses) neededAfter(anyway func(*end) bool, part, whole syntax.Node) func(*end) bool {
	return func(x *end) bool { return x.isUsedBetween(u.ranges[part][1], u.ranges[whole][1]) || anyway(x) }
}

func (t *plainSessions) isFailure(e syntax.Expr) bool {
	applied, ok := syntax.Unparen(e).(*syntax.Apply)
	return ok && t.Current.IsBuiltin(applied.Fn, syntax.Fail)
}

// alwaysFails reports whether every path through e calls "fail".
func (t *plainSessions) alwaysFails(e syntax.Expr) (fails bool) {
	switch n := e.(type) {
	case *syntax.Fun, *syntax.Rec:
		return false
	case *syntax.If:
		return t.alwaysFails(n.Cond) || t.alwaysFails(n.Then) && t.alwaysFails(n.Else)
	case *syntax.Case:
		return t.alwaysFails(n.Subject) || !slices.ContainsFunc(n.Arms, func(a *syntax.Arm) bool { return !t.alwaysFails(a.Body) })
	case *syntax.Choice:
		headFails := func(o *syntax.Offer) bool { return slices.ContainsFunc(o.Args, t.alwaysFails) }
		mayReturn := func(o *syntax.Offer) bool { return !t.alwaysFails(o.Body) }
		return slices.ContainsFunc(n.Offers, headFails) || !slices.ContainsFunc(n.Offers, mayReturn)
	case *syntax.Binary:
		if IsShortCircuit(n) {
			return t.alwaysFails(n.X)
		}
	}
	syntax.Children(e, func(child syntax.Node) {
		operand, ok := child.(syntax.Expr)
		fails = fails || ok && !IsPrim(syntax.Fork)(e) && t.alwaysFails(operand)
	})
	return fails || t.isFailure(e)
}
