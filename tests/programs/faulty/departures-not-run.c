#include <epp.h>
volatile int never;
uint32_t word;
int16_t halves[4];
__attribute__((noipa)) int before(int16_t *half) {
    int value;
    __asm__("lha %0, -2(%1)" : "=r"(value) : "b"(half)); /* error: negative-displacement */
    return value;
}
int main(void) {
    uint32_t value = 0;
    if (never == 1)
        value = __builtin_bswap32(word); /* error: ignored-instruction */
    if (never == 2)
        __asm__ volatile("mfspr %0, 268" : "=r"(value)); /* error: unknown-register */
    if (never == 3)
        __asm__ volatile("twlti %0, -5" : : "r"(never)); /* error: negative-trap-immediate */
    if (never == 4)
        __asm__ volatile(".long 0x10000000"); /* error: absent-unit */
    if (never == 5)
        __asm__ volatile("li %0, 40; slw %0, %0, %0" : "=r"(value)); /* error: shift-count */
    if (never == 6)
        *(volatile uint32_t *)0x5000 = 1; /* error: wild-access */
    return never == 7 ? before(halves + 2) : (int)value;
}
