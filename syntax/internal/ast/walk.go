package ast

import (
	"fmt"
	"reflect"
	"slices"
)

// Inspect calls visit on n and, unless visit returns false, on everything below it in source order.
func Inspect(n Node, visit func(Node) bool) {
	// It does not recurse, since a chain of "let" or ";" is as deep as it is long.
	pending := append(make([]Node, 0, 32), n)
	for len(pending) > 0 {
		last := len(pending) - 1
		next := pending[last]
		pending = pending[:last]
		if visit(next) {
			Children(next, func(child Node) { pending = append(pending, child) })
			slices.Reverse(pending[last:])
		}
	}
}

// Children calls visit on each direct child of n, in source order.
func Children(n Node, visit func(Node)) { traversal{visit: visit}.children(n) }

// Rewrite returns a copy of n in which replace has been applied to each direct child, in source order.
// A replacement must be of its child's sort: an [Expr] for an Expr, an *[Arm] for an *Arm.
func Rewrite[N Node](n N, replace func(Node) Node) N {
	original := reflect.ValueOf(n).Elem()
	fresh := reflect.New(original.Type())
	fresh.Elem().Set(original)
	copied := fresh.Interface().(N)
	traversal{replace: replace}.children(copied)
	return copied
}

// A traversal either visits children or replaces them, so that one list of fields serves both.
type traversal struct {
	visit   func(Node)
	replace func(Node) Node
}

func child[N Node](t traversal, slot *N) {
	switch {
	case Node(*slot) == nil:
	case t.replace != nil:
		*slot = t.replace(*slot).(N)
	default:
		t.visit(*slot)
	}
}

func childList[N Node](t traversal, slots *[]N) {
	if t.replace != nil {
		*slots = slices.Clone(*slots)
	}
	for i := range *slots {
		child(t, &(*slots)[i])
	}
}

// namedList is childList for fields, each of which comes after its name if they have names.
func namedList[N Node](t traversal, names *[]*Ident, slots *[]N) {
	if t.replace != nil {
		*names = slices.Clone(*names)
		*slots = slices.Clone(*slots)
	}
	for i := range *slots {
		if *names != nil {
			child(t, &(*names)[i])
		}
		child(t, &(*slots)[i])
	}
}

func (t traversal) children(n Node) {
	switch n := n.(type) {
	case *Imports:
		childList(t, &n.List)
	case *Import:
		child(t, &n.Path)
		if n.As != nil {
			child(t, &n.As)
		}
		childList(t, &n.Names)
	case *Def:
		child(t, &n.Name)
		childList(t, &n.Params)
		child(t, &n.Result)
		child(t, &n.Receives)
		child(t, &n.Body)
	case *TypeDecl:
		child(t, &n.Name)
		childList(t, &n.Params)
		childList(t, &n.Variants)
		child(t, &n.Protocol)
	case *Variant:
		child(t, &n.Name)
		namedList(t, &n.Names, &n.Fields)
	case *Alias:
		child(t, &n.Name)
		childList(t, &n.Params)
		child(t, &n.Type)
	case *Config:
		child(t, &n.Body)
	case *Paren:
		child(t, &n.X)
	case *Tuple:
		childList(t, &n.Items)
	case *List:
		childList(t, &n.Items)
	case *Annotated:
		child(t, &n.X)
		child(t, &n.Type)
	case *Apply:
		child(t, &n.Fn)
		child(t, &n.Arg)
	case *Record:
		child(t, &n.Name)
		child(t, &n.Base)
		namedList(t, &n.Names, &n.Values)
	case *Access:
		child(t, &n.X)
		child(t, &n.Name)
	case *Prim:
		childList(t, &n.Args)
	case *Negate:
		child(t, &n.X)
	case *Binary:
		child(t, &n.X)
		child(t, &n.Y)
	case *Let:
		child(t, &n.Pattern)
		child(t, &n.Value)
		child(t, &n.Body)
	case *Seq:
		child(t, &n.First)
		child(t, &n.Rest)
	case *If:
		child(t, &n.Cond)
		child(t, &n.Then)
		child(t, &n.Else)
	case *Fun:
		childList(t, &n.Params)
		child(t, &n.Body)
	case *Rec:
		child(t, &n.Name)
		child(t, &n.Param)
		child(t, &n.Body)
	case *Case:
		child(t, &n.Subject)
		childList(t, &n.Arms)
	case *Select:
		childList(t, &n.Arms)
		if n.After != nil {
			child(t, &n.After)
		}
	case *Choice:
		childList(t, &n.Offers)
	case *Offer:
		childList(t, &n.Args)
		child(t, &n.Pattern)
		child(t, &n.Body)
	case *Arm:
		child(t, &n.Pattern)
		child(t, &n.Guard)
		child(t, &n.Body)
	case *PatLiteral:
		child(t, &n.Value)
	case *PatParen:
		child(t, &n.X)
	case *PatTuple:
		childList(t, &n.Items)
	case *PatList:
		childList(t, &n.Items)
	case *PatOr:
		childList(t, &n.Items)
	case *PatCons:
		child(t, &n.Head)
		child(t, &n.Tail)
	case *PatCtor:
		child(t, &n.Name)
		child(t, &n.Arg)
	case *PatFields:
		namedList(t, &n.Names, &n.Items)
	case *PatInject:
		child(t, &n.Arg)
	case *PatTyped:
		child(t, &n.X)
		child(t, &n.Type)
	case *TypeName:
		child(t, &n.Name)
		childList(t, &n.Args)
	case *TypeParen:
		child(t, &n.X)
	case *TypeBinary:
		child(t, &n.X)
		child(t, &n.Y)
	case *TypeArrow:
		child(t, &n.From)
		child(t, &n.Mailbox)
		child(t, &n.Result)
		child(t, &n.To)
	case *TypeMu:
		child(t, &n.Var)
		child(t, &n.Body)
	case *TypeStep:
		child(t, &n.Payload)
		child(t, &n.Next)
	case *TypeChoice:
		childList(t, &n.Branches)
	case *Branch:
		child(t, &n.Name)
		childList(t, &n.Fields)
		child(t, &n.Next)
	case *New:
		child(t, &n.Name)
		child(t, &n.Type)
		child(t, &n.Body)
	case *Par:
		child(t, &n.Left)
		child(t, &n.Right)
	case *Group:
		child(t, &n.X)
	case *Buffer:
		child(t, &n.Name)
		child(t, &n.Capacity)
		childList(t, &n.Values)
	case *Thread:
		child(t, &n.Body)
	case *Actor:
		child(t, &n.Name)
		child(t, &n.Body)
		childList(t, &n.Values)
	case nil, *Ident, *Bad, *Var, *Ctor, *Int, *String, *Bool, *Hole, *PatVar, *PatWild, *TypeVar, *TypeWild, *TypeEnd:
	default:
		panic(Unhandled(n))
	}
}

// Unhandled returns what to panic with, for a node that a switch has no case for.
func Unhandled(n Node) string { return fmt.Sprintf("syntax: no case for %T", n) }

// Is reports whether n has the type N.
func Is[N Node](n Node) bool {
	_, ok := n.(N)
	return ok
}
