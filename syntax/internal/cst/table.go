package cst

// #include "table.h"
import "C"

import "unsafe"

var (
	// Names holds each symbol's name: a rule's name, or a fixed token's text.
	Names = symbolNames()
	// TokenCount says how many of the symbols, from the first, are tokens.
	TokenCount = int(language().token_count)

	actions = expandTable()
)

// Lookup returns what the automaton does in a state when symbol comes next.
func Lookup(state State, symbol Symbol) Action { return actions[int(state)*len(Names)+int(symbol)] }

func language() *C.TSLanguage { return C.tree_sitter_metaphor() }

func symbolNames() []string {
	var names []string
	for _, name := range unsafe.Slice(language().symbol_names, language().symbol_count) {
		names = append(names, C.GoString(name))
	}
	return names
}

func expandTable() []Action {
	table := make([]Action, language().state_count*language().symbol_count)
	C.metaphor_expand_table(language(), (*C.Action)(unsafe.Pointer(&table[0])))
	return table
}
