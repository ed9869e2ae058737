package cst

// #include <stdlib.h>
// #ifdef __GLIBC__
// #include <malloc.h>
// static void trim(void) { malloc_trim(0); }
// #else
// static void trim(void) {}
// #endif
import "C"

// returnFreedMemory gives the system what closed trees held. Glibc would keep it, once for each thread that has parsed.
func returnFreedMemory() { C.trim() }
