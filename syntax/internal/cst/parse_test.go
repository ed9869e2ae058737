//go:build cgo

package cst

import (
	"reflect"
	"slices"
	"testing"
	"unsafe"

	sitter "github.com/smacker/go-tree-sitter"
)

func TestBindingLayout(t *testing.T) {
	first := reflect.TypeFor[sitter.Node]().Field(0)
	if first.Name != "c" || first.Type.Size() != unsafe.Sizeof(rawNode{}) {
		t.Fatalf("sitter.Node now begins with %s %s; update flatten", first.Name, first.Type)
	}
}

func TestFlattenLeavesOutComments(t *testing.T) {
	var got []string
	nodes := Parse("// a\ndef f = // b\n 1 // c", nil)
	for _, n := range nodes {
		got = append(got, Names[n.Symbol])
	}
	if want := []string{"source_file", "definition", "def", "lower", "=", "integer"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if nodes[0].Size != 6 || nodes[1].Size != 5 {
		t.Errorf("sizes are wrong: %v", nodes)
	}
}

func TestReparseEqualsParse(t *testing.T) {
	var reparser Reparser
	const pad = "def main = print(\"enough text for the old tree to be worth reusing\"); "
	for _, text := range []string{
		"f(x)", "f (x)", "f(x)", "receive { A -> 1 }", "case receive { A -> 1 }", "receive { A -> 1 }", "(", "1",
	} {
		if got, want := reparser.Parse(pad+text, nil), Parse(pad+text, nil); !slices.Equal(got, want) {
			t.Errorf("%s:\n got %v\nwant %v", text, got, want)
		}
	}
}
