package cst

/*
#include "tree_sitter/parser.h"

const TSLanguage *tree_sitter_metaphor(void);

typedef struct {
  uint8_t kind, count;
  uint16_t target;
} Action;

static Action decode(const TSLanguage *language, TSSymbol symbol, uint16_t value) {
  if (value == 0) return (Action){0};
  if (symbol >= language->token_count) return (Action){1, 0, value};
  // A second action is only ever a shift that helps to balance a repeat.
  const TSParseActionEntry *entry = &language->parse_actions[value];
  TSParseAction action = entry[1].action;
  switch (action.type) {
  case TSParseActionTypeShift: return (Action){action.shift.extra ? 0 : 1, 0, action.shift.state};
  case TSParseActionTypeReduce: return (Action){2, action.reduce.child_count, action.reduce.symbol};
  case TSParseActionTypeAccept: return (Action){3};
  }
  return (Action){0};
}

// Rows after the first few are stored as groups of symbols that share a value.
static void expand(const TSLanguage *language, Action *out) {
  uint32_t width = language->symbol_count;
  for (uint32_t state = 0; state < language->state_count; state++, out += width) {
    if (state < language->large_state_count) {
      for (TSSymbol s = 0; s < width; s++) out[s] = decode(language, s, language->parse_table[state * width + s]);
      continue;
    }
    const uint16_t *row = &language->small_parse_table[language->small_parse_table_map[state - language->large_state_count]];
    for (uint16_t groups = *row++; groups > 0; groups--) {
      uint16_t value = *row++;
      for (uint16_t n = *row++; n > 0; n--, row++) out[*row] = decode(language, *row, value);
    }
  }
}
*/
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
	C.expand(language(), (*C.Action)(unsafe.Pointer(&table[0])))
	return table
}
