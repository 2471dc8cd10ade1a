/* The heap, the constructors, and what C++ needs. It is linked only if a program asks for any. */
#include "epp.h"
#include "epp_heap.h"

#define HELPER __attribute__((weak))

/* The linker sends the start-up code's call of `main` here if there are constructors. */
extern void (*const __init_array_start[])(void), (*const __init_array_end[])(void);
int __real_main(int count, char **arguments);

int __wrap_main(void) {
    for (void (*const *constructor)(void) = __init_array_start; constructor != __init_array_end; constructor++)
        (*constructor)();
    return __real_main(0, NULL);
}

/* It stands before each block. */
typedef struct header { size_t bytes; struct header *next_free; } header;

/* What is left between the heap and the stack, for the calls to come. */
enum { STACK_RESERVE = 256 };

extern char __heap_start[];
static char *heap_end = __heap_start;
static header *first_free;

HELPER void *malloc(size_t bytes) {
    for (header **link = &first_free; *link; link = &(*link)->next_free)
        if ((*link)->bytes >= bytes) {
            header *block = *link;
            *link = block->next_free;
            return block + 1;
        }
    intptr_t room = (char *)__builtin_frame_address(0) - heap_end - STACK_RESERVE;
    if (room < 0 || bytes > (size_t)room)
        return NULL;
    header *block = (header *)heap_end;
    block->bytes = (bytes + 7) & ~7u;
    heap_end += sizeof(header) + block->bytes;
    return block + 1;
}

HELPER void *calloc(size_t count, size_t bytes) {
    void *block = __builtin_mul_overflow(count, bytes, &bytes) ? NULL : malloc(bytes);
    return block ? memset(block, 0, bytes) : NULL;
}

HELPER void free(void *block) {
    if (!block)
        return;
    header *freed = (header *)block - 1;
    freed->next_free = first_free;
    first_free = freed;
}

/* `new` and `delete`, under the names that the compiler gives them. Without exceptions, a `new`
 * that finds no room can only stop the program. */
HELPER void *_Znwj(size_t bytes) {
    void *block = malloc(bytes);
    epp_assert(block);
    return block;
}
HELPER void *_Znaj(size_t bytes) { return _Znwj(bytes); }
HELPER void _ZdlPv(void *block) { free(block); }
HELPER void _ZdaPv(void *block) { free(block); }
HELPER void _ZdlPvj(void *block, size_t bytes) { (void)bytes; free(block); }
HELPER void _ZdaPvj(void *block, size_t bytes) { (void)bytes; free(block); }

HELPER void __cxa_pure_virtual(void) { epp_assert(false); }
HELPER void __cxa_throw_bad_array_new_length(void) { epp_assert(false); }

/* The core sleeps for good when `main` returns, so no destructor of a global object runs. */
HELPER void *__dso_handle;
HELPER int __cxa_atexit(void (*destructor)(void *), void *object, void *library) {
    (void)destructor, (void)object, (void)library;
    return 0;
}

HELPER int __ctzdi2(uint64_t value) {
    return (uint32_t)value ? __builtin_ctz(value) : 32 + __builtin_ctz(value >> 32);
}

HELPER int __cmpdi2(int64_t a, int64_t b) { return a < b ? 0 : a > b ? 2 : 1; }
HELPER int __ucmpdi2(uint64_t a, uint64_t b) { return a < b ? 0 : a > b ? 2 : 1; }
