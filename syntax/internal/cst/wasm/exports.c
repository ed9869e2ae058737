// What browser.go calls. `make playground` compiles this with the parser and tree-sitter's runtime.
#include <stdlib.h>

#include "../flatten.h"
#include "../table.h"

// The runtime's header comes last, since it would hide a type that the newer one above needs.
#include "api.h"

#define EXPORT(name) __attribute__((export_name(name)))

// WASI has no dup. Tree-sitter wants it only to draw graphs, which we never ask for.
int dup(int descriptor) { return -1; }

EXPORT("symbolCount") uint32_t symbol_count(void) { return tree_sitter_metaphor()->symbol_count; }
EXPORT("tokenCount") uint32_t token_count(void) { return tree_sitter_metaphor()->token_count; }
EXPORT("stateCount") uint32_t state_count(void) { return tree_sitter_metaphor()->state_count; }
EXPORT("symbolName") const char *symbol_name(uint32_t symbol) { return tree_sitter_metaphor()->symbol_names[symbol]; }
EXPORT("symbolNameLength") uint32_t symbol_name_length(uint32_t symbol) { return __builtin_strlen(symbol_name(symbol)); }

// One buffer carries every text in and every answer out.
static void *buffer;

EXPORT("buffer") void *current_buffer(void) { return buffer; }

// Replaces the buffer with one of this size.
EXPORT("reserve") void *reserve(uint32_t size) {
  free(buffer);
  buffer = malloc(size + 1); // a size of zero might give NULL
  if (!buffer) abort();
  return buffer;
}

// Leaves the parse table in the buffer.
EXPORT("table") void table(void) {
  uint32_t size = state_count() * symbol_count() * sizeof(Action);
  __builtin_memset(reserve(size), 0, size);
  metaphor_expand_table(tree_sitter_metaphor(), buffer);
}

// Replaces the text in the buffer with its nodes, and returns their number. A syntax error gives none.
EXPORT("parse") uint32_t parse(uint32_t length) {
  static TSParser *parser;
  if (!parser) {
    parser = ts_parser_new();
    ts_parser_set_language(parser, tree_sitter_metaphor());
  }
  TSTree *tree = ts_parser_parse_string(parser, NULL, buffer, length);
  TSNode root = ts_tree_root_node(tree);
  uint32_t count = 0;
  if (!ts_node_has_error(root)) {
    count = metaphor_flatten(&root, reserve(metaphor_node_count(&root) * sizeof(FlatNode)));
  }
  ts_tree_delete(tree);
  return count;
}
