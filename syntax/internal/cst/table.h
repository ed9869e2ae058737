#include "tree_sitter/parser.h"

const TSLanguage *tree_sitter_metaphor(void);

// One entry of the parse table. It mirrors Action in cst.go.
typedef struct {
  uint8_t kind, count;
  uint16_t target;
} Action;

// Writes a row for each state, with an entry for each symbol.
void metaphor_expand_table(const TSLanguage *language, Action *out);
