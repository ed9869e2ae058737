//go:build js && wasm

package cst

import (
	"slices"
	"sync"
	"syscall/js"
	"unsafe"
)

// Go cannot link C into WebAssembly, so the parser is a module of its own, built from wasm/exports.c.
// The host puts that module's exports in this global before it starts us.
var exports = js.Global().Get("metaphorParser")

var (
	// Names holds each symbol's name: a rule's name, or a fixed token's text.
	Names = symbolNames()
	// TokenCount says how many of the symbols, from the first, are tokens.
	TokenCount = exports.Call("tokenCount").Int()

	actions = expandTable()
)

// Lookup returns what the automaton does in a state when symbol comes next.
func Lookup(state State, symbol Symbol) Action { return actions[int(state)*len(Names)+int(symbol)] }

// parsing guards the module's one buffer, since a goroutine may give way to another between two calls.
var parsing sync.Mutex

// Parse appends the tree of text to buffer[:0]. It returns nil if the text has a syntax error.
func Parse(text string, buffer []Node) []Node {
	parsing.Lock()
	defer parsing.Unlock()
	js.CopyBytesToJS(memoryAt(exports.Call("reserve", len(text)), len(text)), []byte(text))
	count := exports.Call("parse", len(text)).Int()
	if count == 0 {
		return nil
	}
	nodes := slices.Grow(buffer[:0], count)[:count]
	read(nodes, exports.Call("buffer"))
	return nodes
}

// A Reparser parses the versions of one text. In a browser it keeps no tree, as a page's declarations are short.
type Reparser struct{}

// Parse returns what the function [Parse] would.
func (*Reparser) Parse(text string, buffer []Node) []Node { return Parse(text, buffer) }

func symbolNames() []string {
	names := make([]string, exports.Call("symbolCount").Int())
	for symbol := range names {
		name := make([]byte, exports.Call("symbolNameLength", symbol).Int())
		read(name, exports.Call("symbolName", symbol))
		names[symbol] = string(name)
	}
	return names
}

func expandTable() []Action {
	table := make([]Action, exports.Call("stateCount").Int()*len(Names))
	exports.Call("table")
	read(table, exports.Call("buffer"))
	return table
}

// read fills a slice from an address in the parser's memory. C and Go lay these types out alike.
func read[T byte | Node | Action](into []T, address js.Value) {
	size := len(into) * int(unsafe.Sizeof(into[0]))
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(into))), size)
	js.CopyBytesToGo(bytes, memoryAt(address, size))
}

// memoryAt returns a view of the parser's memory, which lasts until that memory grows.
func memoryAt(address js.Value, size int) js.Value {
	return js.Global().Get("Uint8Array").New(exports.Get("memory").Get("buffer"), address, size)
}
