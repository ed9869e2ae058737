#include <stdbool.h>
#include <stdint.h>

// One node of a tree laid out in preorder. size counts the node and all below it.
typedef struct {
  uint32_t start, end, size;
  uint16_t symbol;
} FlatNode;

uint32_t metaphor_node_count(const void *root);
uint32_t metaphor_flatten(const void *root, FlatNode *out);
