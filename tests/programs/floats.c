/* Applies each routine for the type REAL to the pairs of `operands.h`, which the test writes. */
#include <epp.h>

static const volatile union { BITS bits; REAL real; } operands[] = {
#include "operands.h"
};
enum { PAIRS = sizeof operands / sizeof *operands / 2 };

/* A sum over the bits of all results, for each routine. */
uint32_t sums[8];

static void add(uint32_t routine, uint64_t bits) {
    sums[routine] = sums[routine] * 31 + (uint32_t)bits + (uint32_t)(bits >> 32);
}

__attribute__((noinline)) static void add_real(uint32_t routine, REAL real) {
    union { REAL real; BITS bits; } both = {real};
    add(routine, real == real ? both.bits : 1);
}

int main(void) {
    for (uint32_t pair = 0; pair < PAIRS; pair++) {
        REAL a = operands[2 * pair].real, b = operands[2 * pair + 1].real;
        add_real(0, a + b);
        add_real(1, a - b);
        add_real(2, a * b);
        add_real(3, a / b);
        add(4, (a < b) | (a <= b) << 1 | (a == b) << 2 | (a >= b) << 3 | (a > b) << 4);
        add(5, a > -1e18f && a < 1e18f ? (int64_t)a : 0);
        add_real(6, (int64_t)operands[2 * pair].bits);
        add_real(7, (OTHER)a);
    }
    return 0;
}
