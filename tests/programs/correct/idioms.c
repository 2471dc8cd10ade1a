/* Correct C of which a compiler makes code that looks faulty. */
#include <epp.h>
#include <epp_heap.h>

struct link { struct link *next; uint32_t key; } last = {0, 5}, *head = &last;
volatile uint32_t five = 5;
volatile float rate = 2.5f;
static uint32_t constructed;

__attribute__((constructor)) static void construct(void) { constructed = five; }

/* The path on which the search fails becomes a load from 0 and a trap. */
static struct link *find(uint32_t key) {
    for (struct link *link = head; link; link = link->next)
        if (link->key == key)
            return link;
    return 0;
}

/* This becomes a shift that comes before the test of its count. */
static bool is_special(uint32_t column) {
    switch (column) {
    case 1: case 5: case 8: case 12: return true;
    default: return false;
    }
}

/* This becomes a jump table. */
__attribute__((noipa)) static uint32_t apply(uint32_t how, uint32_t x) {
    switch (how) {
    case 0: return x + 7;
    case 1: return x * five;
    case 2: return x ^ 9;
    case 3: return x - 4;
    case 4: return x << 2;
    case 5: return x / five;
    default: return x;
    }
}

__attribute__((noipa)) static uint32_t fill(uint32_t *words, uint32_t count) {
    for (uint32_t index = 0; index < count; index++)
        words[index] = apply(index, 10);
    return words[count - 1];
}

/* This becomes `lha` with a negative displacement. */
__attribute__((noipa)) static int32_t before(const int16_t *half) { return half[-1] * 3; }

/* A copy takes along a whole word of padding. */
struct padded { uint32_t small; uint64_t large; } kept;
__attribute__((noipa)) static void keep(const struct padded *from) { kept = *from; }

/* The bits of a word that nothing has written do not reach its lowest byte. */
__attribute__((noipa)) static uint8_t low_successor(const uint32_t *word) { return *word + 1; }

int main(int count, char **arguments) {
    epp_assert(!count && !arguments);
    static const int16_t halves[] = {-7, 1};
    __builtin_prefetch(halves);
    epp_assert(before(halves + 1) == -21);
    struct padded padded;
    padded.small = padded.large = five;
    keep(&padded);
    union { uint32_t word; uint8_t bytes[4]; } partial;
    partial.bytes[3] = five;
    epp_assert(kept.large == 5 && low_successor(&partial.word) == 6);
    epp_assert(constructed == 5 && find(five)->key == 5);
    for (uint32_t column = 0; column < 64; column++)
        if (is_special(column))
            EPP_RATE_COUNTER(EPP_TOP, column) = 0;
    uint32_t local[five + 1], *block = malloc(7 * sizeof *block);
    epp_assert(fill(local, five + 1) == 2 && fill(block, 7) == 10);
    free(block);
    epp_assert(calloc(2, 8) == block && block[3] == 0 && !malloc(1 << 24));
    epp_assert((int32_t)(rate * five + rate) == 15);
    return 0;
}
