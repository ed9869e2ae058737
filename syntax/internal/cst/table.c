// Expands the generated parse table, which is compressed, into a plain one.
#include "table.h"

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
void metaphor_expand_table(const TSLanguage *language, Action *out) {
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
