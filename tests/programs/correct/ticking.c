/* Lets all weights decay, at every third tick of a handler of its own. */
#include <epp.h>

volatile uint32_t ticks;

__asm__(".section .text.start, \"ax\"\n"
        ".globl _start\n"
        "_start: b 1f\n"
        ".org 0x30\n b 2f\n"
        "1: li 1, 12272\n li 0, 0\n stw 0, ticks@l(0)\n b main\n"
        "2: stwu 1, -16(1)\n stw 30, 8(1)\n"
        "   lwz 30, ticks@l(0)\n addi 30, 30, 1\n stw 30, ticks@l(0)\n"
        "   lis 30, 0x0800\n mtspr 336, 30\n"
        "   mfsrr0 30\n addi 30, 30, 4\n mtsrr0 30\n"
        "   lwz 30, 8(1)\n"
        "   addi 1, 1, 16\n rfi\n"
        ".text");

static void decay(uint32_t address) {
    epp_run(EPP_LIST(EPP_READ), address);
    synm(0, 0, 0);
    epp_run(EPP_LIST(EPP_WRITE), address);
}

int main(void) {
    epp_table down = epp_step_table(-1);
    epp_use_table(0, down);
    epp_start_ticks(epp_cycles(1000));
    for (;;) {
        while (ticks < 3)
            __asm__ volatile("mtmsr %0\n .long 0x7c00007c\n mtmsr %1" : : "r"(0x8000), "r"(0));
        ticks = 0;
        epp_sweep(decay);
    }
}
