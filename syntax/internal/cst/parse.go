package cst

// #include "flatten.h"
import "C"

import (
	"context"
	"sync"
	"unsafe"

	sitter "github.com/smacker/go-tree-sitter"

	"github.com/metaphor/metaphor/syntax/internal/chars"
)

var parsers = sync.Pool{New: func() any {
	parser := sitter.NewParser()
	parser.SetLanguage(sitter.NewLanguage(unsafe.Pointer(language())))
	return parser
}}

// Parse appends the tree of text to buffer[:0]. It returns nil if the text has a syntax error.
func Parse(text string, buffer []Node) []Node {
	const largeText = 1 << 20
	if len(text) > largeText {
		defer returnFreedMemory()
	}
	tree := parse(text, nil)
	if tree == nil {
		return nil
	}
	defer tree.Close()
	return flatten(tree, buffer)
}

// A Reparser parses the versions of one text, and lets tree-sitter reuse the tree of the last.
// The zero value is ready.
type Reparser struct {
	text string
	tree *sitter.Tree // its finalizer closes the last one
}

// Parse returns what the function [Parse] would.
func (r *Reparser) Parse(text string, buffer []Node) []Node {
	tree := r.parseAsEdit(text)
	if tree == nil { // also if a reused "receive {…}" has become the subject of a case
		tree = parse(text, nil)
	}
	r.text = text
	r.tree = tree
	if tree == nil {
		return nil
	}
	return flatten(tree, buffer)
}

// parseAsEdit uses up the last tree. It returns nil unless most of text is as it was.
func (r *Reparser) parseAsEdit(text string) *sitter.Tree {
	if r.tree == nil {
		return nil
	}
	defer r.tree.Close()
	prefix, suffix := chars.Common(r.text, text)
	if prefix+suffix <= len(text)/2 {
		return nil
	}
	// The binding garbles rows and columns, and the grammar needs neither.
	r.tree.Edit(sitter.EditInput{
		StartIndex:  uint32(prefix),
		OldEndIndex: uint32(len(r.text) - suffix),
		NewEndIndex: uint32(len(text) - suffix),
	})
	return parse(text, r.tree)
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
	most := int(C.metaphor_node_count(unsafe.Pointer(&root)))
	if cap(buffer) < most {
		buffer = make([]Node, most)
	}
	count := C.metaphor_flatten(unsafe.Pointer(&root), (*C.FlatNode)(unsafe.Pointer(unsafe.SliceData(buffer))))
	return buffer[:count]
}

// A rawNode has the layout of tree-sitter's TSNode.
type rawNode struct {
	context  [4]uint32
	id, tree uintptr
}
