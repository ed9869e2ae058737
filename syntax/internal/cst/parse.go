// Package cst is the boundary with tree-sitter: it holds the generated parser, and hands out
// its trees and tables as plain Go data.
package cst

// #include "flatten.h"
import "C"

import (
	"context"
	"sync"
	"unsafe"

	sitter "github.com/smacker/go-tree-sitter"
)

// A Node is one entry of a concrete tree laid out in preorder. It mirrors FlatNode.
type Node struct {
	Start, End uint32
	Size       uint32 // this node and all below it
	Symbol     Symbol
}

var parsers = sync.Pool{New: func() any {
	parser := sitter.NewParser()
	parser.SetLanguage(sitter.NewLanguage(unsafe.Pointer(language())))
	return parser
}}

// Parse appends the tree of text to buffer[:0]. It returns nil if the text has a syntax error.
func Parse(text string, buffer []Node) []Node {
	if len(text) > largestKeptText {
		defer returnFreedMemory()
	}
	tree := parse(text, nil)
	if tree == nil {
		return nil
	}
	defer tree.Close()
	return flatten(tree, buffer)
}

// recent is the tree of the text that is being edited. There is only one, because Go's
// collector cannot see how much memory a tree holds.
var recent struct {
	sync.Mutex
	text string
	tree *sitter.Tree
}

const largestKeptText = 1 << 20

// Reparse is like Parse, but reuses what text has in common with that of the last call.
func Reparse(text string, buffer []Node) []Node {
	if len(text) > largestKeptText || !recent.TryLock() {
		return Parse(text, buffer)
	}
	defer recent.Unlock()
	var tree *sitter.Tree
	if old := recent.tree; old != nil {
		if prefix, suffix := Common(recent.text, text); 2*(prefix+suffix) > len(text) {
			// The binding garbles rows and columns, and the grammar needs neither.
			old.Edit(sitter.EditInput{
				StartIndex:  uint32(prefix),
				OldEndIndex: uint32(len(recent.text) - suffix),
				NewEndIndex: uint32(len(text) - suffix),
			})
			tree = parse(text, old)
		}
		old.Close()
	}
	if tree == nil { // also if a reused "receive {…}" has become the subject of a case
		tree = parse(text, nil)
	}
	recent.text, recent.tree = text, tree
	if tree == nil {
		return nil
	}
	return flatten(tree, buffer)
}

// Common returns the lengths of the longest prefix and suffix that a and b share without overlap.
func Common(a, b string) (prefix, suffix int) {
	most := min(len(a), len(b))
	for _, step := range [...]int{4096, 64, 1} {
		for prefix+step <= most && a[prefix:prefix+step] == b[prefix:prefix+step] {
			prefix += step
		}
	}
	for _, step := range [...]int{4096, 64, 1} {
		for prefix+suffix+step <= most && a[len(a)-suffix-step:len(a)-suffix] == b[len(b)-suffix-step:len(b)-suffix] {
			suffix += step
		}
	}
	return prefix, suffix
}

func parse(text string, old *sitter.Tree) *sitter.Tree {
	parser := parsers.Get().(*sitter.Parser)
	defer parsers.Put(parser)
	// A context that can be cancelled may leave the parser's cancellation flag set for good.
	tree, err := parser.ParseCtx(context.Background(), old, unsafe.Slice(unsafe.StringData(text), len(text)))
	if err != nil {
		return nil
	}
	if tree.RootNode().HasError() {
		tree.Close()
		return nil
	}
	return tree
}

func flatten(tree *sitter.Tree, buffer []Node) []Node {
	// A sitter.Node begins with the runtime's TSNode; a test guards that.
	root := *(*rawNode)(unsafe.Pointer(tree.RootNode()))
	if count := int(C.metaphor_node_count(unsafe.Pointer(&root))); cap(buffer) < count {
		buffer = make([]Node, count)
	}
	count := C.metaphor_flatten(unsafe.Pointer(&root), (*C.FlatNode)(unsafe.Pointer(unsafe.SliceData(buffer))))
	return buffer[:count]
}

type rawNode struct {
	context  [4]uint32
	id, tree uintptr
}
