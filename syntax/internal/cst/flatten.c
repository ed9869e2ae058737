// Reading a node through the Go binding costs more than parsing it, so one call copies them all.
#include "flatten.h"

// The binding compiles the runtime but does not export its header. These match its pinned version.
typedef struct {
  uint32_t context[4];
  const void *id, *tree;
} TSNode;

typedef struct {
  const void *tree, *id;
  uint32_t context[3];
} TSTreeCursor;

uint32_t ts_node_descendant_count(TSNode);
uint32_t ts_node_start_byte(TSNode);
uint32_t ts_node_end_byte(TSNode);
uint16_t ts_node_symbol(TSNode);
bool ts_node_is_extra(TSNode);
TSTreeCursor ts_tree_cursor_new(TSNode);
TSNode ts_tree_cursor_current_node(const TSTreeCursor *);
bool ts_tree_cursor_goto_first_child(TSTreeCursor *);
bool ts_tree_cursor_goto_next_sibling(TSTreeCursor *);
bool ts_tree_cursor_goto_parent(TSTreeCursor *);
void ts_tree_cursor_delete(TSTreeCursor *);

uint32_t metaphor_node_count(const void *root) { return ts_node_descendant_count(*(const TSNode *)root); }

// Comments are left out. While a node is open, its size field holds the index of its parent.
uint32_t metaphor_flatten(const void *root, FlatNode *out) {
  TSTreeCursor cursor = ts_tree_cursor_new(*(const TSNode *)root);
  uint32_t count = 0, open = 0;
  for (;;) {
    TSNode node = ts_tree_cursor_current_node(&cursor);
    if (!ts_node_is_extra(node)) {
      FlatNode *flat = &out[count++];
      *flat = (FlatNode){ts_node_start_byte(node), ts_node_end_byte(node), 1, ts_node_symbol(node)};
      if (ts_tree_cursor_goto_first_child(&cursor)) {
        flat->size = open;
        open = count - 1;
        continue;
      }
    }
    while (!ts_tree_cursor_goto_next_sibling(&cursor)) {
      if (!ts_tree_cursor_goto_parent(&cursor)) {
        ts_tree_cursor_delete(&cursor);
        return count;
      }
      uint32_t parent = out[open].size;
      out[open].size = count - open;
      open = parent;
    }
  }
}
