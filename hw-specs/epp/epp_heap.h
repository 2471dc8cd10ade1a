/* A heap in the memory between the variables and the stack. `new` and `delete` use it too. */
#ifndef EPP_HEAP_H
#define EPP_HEAP_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* These return NULL if the block would reach the stack. */
void *malloc(size_t bytes);
void *calloc(size_t count, size_t bytes);
/* A freed block is used again whole; blocks are neither split nor joined. */
void free(void *block);

#ifdef __cplusplus
}
#endif

#endif
