package syntax

import (
	"fmt"
	goast "go/ast"
	goparser "go/parser"
	gotoken "go/token"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// everyNode has each type of node, and fills each of its fields somewhere.
const everyNode = `
import a/b as c (d, E)
def f(x: Int, _)([0, y :: ys], (⟨A = z⟩), inl w): 1 × (a) receives μX. List(_) -{X, b}→ X ≜
  let v ⇐ (λu. (-u : Int)) [true, "s", ?] in
  give (1, ⟨A = 2⟩) v;
  if x ⧺ y then rec g u. receive { B when u ↦ 1 | after 1 ↦ 2 } else
  case choose { take x as y -> y } { A | B -> 0 }
type T(a) ≜ ⟨A: a⟩
type P = ?Int. ?{ L(Int). !Int. !{ M. end } }
type R = R(x: Int)
def g(R(x = y, ..)) = when y.x then R(..y, x = 1)
alias U(a) ≜ a
config (νa: Int)(closed buffer a(1) [1] ∥ main { 2 } ∥ main a { 3 } [4])
`

// sampleNodes returns the nodes of everyNode by the name of their type. It does not rely on Children.
func sampleNodes(t *testing.T) map[string][]Node { return nodesByType(t, Parse(everyNode, Actors)) }

func nodesByType(t *testing.T, file *File) map[string][]Node {
	if errors := file.Errors(); errors != nil {
		t.Fatal(errors)
	}
	byType := map[string][]Node{}
	pending := []Node{&Bad{}}
	for _, item := range file.Items {
		pending = append(pending, item.Decl)
	}
	for ; len(pending) > 0; pending = pending[1:] {
		name := reflect.TypeOf(pending[0]).Elem().Name()
		byType[name] = append(byType[name], pending[0])
		pending = append(pending, nodesInFields(pending[0])...)
	}
	return byType
}

// slots returns the places in a field that hold a node.
func slots(field reflect.Value) (all []reflect.Value) {
	switch field.Kind() {
	case reflect.Slice:
		for i := range field.Len() {
			all = append(all, slots(field.Index(i))...)
		}
	case reflect.Pointer, reflect.Interface:
		if !field.IsNil() {
			all = append(all, field)
		}
	}
	return all
}

func nodesInFields(n Node) (nodes []Node) {
	v := reflect.ValueOf(n).Elem()
	for i := range v.NumField() {
		for _, slot := range slots(v.Field(i)) {
			nodes = append(nodes, slot.Interface().(Node))
		}
	}
	slices.SortStableFunc(nodes, func(a, b Node) int { return a.Pos().Start - b.Pos().Start })
	return nodes
}

func TestTheSampleHasEveryNodeType(t *testing.T) {
	samples := sampleNodes(t)
	for _, name := range []string{"internal/ast/nodes.go", "internal/ast/protocols.go", "internal/ast/imports.go", "internal/ast/fields.go"} {
		hasEveryNodeOf(t, name, samples)
	}
}

func hasEveryNodeOf(t *testing.T, name string, samples map[string][]Node) {
	t.Helper()
	file, err := goparser.ParseFile(gotoken.NewFileSet(), name, nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	goast.Inspect(file, func(n goast.Node) bool {
		if spec, ok := n.(*goast.TypeSpec); ok {
			if _, isNode := spec.Type.(*goast.StructType); isNode && samples[spec.Name.Name] == nil {
				t.Errorf("add a %s to everyNode", spec.Name.Name)
			}
		}
		return true
	})
}

func deepCopy(n Node) Node { return Rewrite(n, deepCopy) }

func TestChildrenAndRewriteReachEveryField(t *testing.T) {
	for name, nodes := range sampleNodes(t) {
		for _, n := range nodes {
			want := nodesInFields(n)
			var got []Node
			if Children(n, func(child Node) { got = append(got, child) }); !slices.Equal(got, want) {
				t.Errorf("Children of a %s: got %v, want %v", name, got, want)
			}
			copied := deepCopy(n)
			shared := slices.ContainsFunc(nodesInFields(copied), func(child Node) bool { return slices.Contains(want, child) })
			if shared || !reflect.DeepEqual(copied, n) || !slices.Equal(nodesInFields(n), want) {
				t.Errorf("Rewrite of a %s must replace each child, and only in the copy", name)
			}
		}
	}
}

// showsField reports whether the printer maps each node in a field of n or, if the field
// holds something else, prints otherwise when it is cleared.
func showsField(n Node, field int, mapped map[Node]bool) bool {
	value := func(n Node) reflect.Value { return reflect.ValueOf(n).Elem().Field(field) }
	if children := slots(value(n)); children != nil {
		return !slices.ContainsFunc(children, func(child reflect.Value) bool { return !mapped[child.Interface().(Node)] })
	}
	cleared := deepCopy(n)
	value(cleared).SetZero()
	return PrintNode(cleared, 0) != PrintNode(n, 0)
}

func TestThePrinterShowsEveryField(t *testing.T) {
	file := Parse(everyNode, Actors)
	_, mappings := Print(file, 0)
	mapped := map[Node]bool{}
	for _, item := range file.Items {
		Inspect(item.Decl, func(n Node) bool {
			mapped[n] = slices.ContainsFunc(mappings, func(m Mapping) bool { return m.Source == item.Place(n) })
			return true
		})
	}
	for name, nodes := range nodesByType(t, file) {
		PrintNode(nodes[0], 0) // it panics if it has no case
		typ := reflect.TypeOf(nodes[0]).Elem()
		for i := range typ.NumField() {
			field := typ.Field(i)
			if field.Type == reflect.TypeFor[Span]() || strings.HasSuffix(name, "Binary") && field.Name == "Op" {
				continue // a Spelling stands for its Op
			}
			if !slices.ContainsFunc(nodes, func(n Node) bool { return showsField(n, i, mapped) }) {
				t.Errorf("the printer leaves out %s.%s, or everyNode does", name, field.Name)
			}
		}
	}
}

func TestAnUnknownNodeIsRefused(t *testing.T) {
	type novel struct{ Hole }
	for _, pass := range []func(Node){func(n Node) { deepCopy(n) }, func(n Node) { PrintNode(n, 0) }} {
		func() {
			defer func() {
				if said := fmt.Sprint(recover()); !strings.Contains(said, "novel") {
					t.Errorf("got %s, want a panic that names the node", said)
				}
			}()
			pass(&novel{})
		}()
	}
}
