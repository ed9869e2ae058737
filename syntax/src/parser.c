#include "../internal/cst/parser.c"
