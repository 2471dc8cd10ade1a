/* Vectors and start-up. A program that defines `_start` in the section .text.start replaces them. */
#define WAIT .long 0x7c00007c
#define SYNAPSE(t, a, b, xo) .long 4 << 26 | (t) << 21 | (a) << 16 | (b) << 11 | (xo) << 1

    .section .text.vectors, "ax"
    .weak _start
    .type _start, @function
_start:
    b reset
    /* Entry turns interrupts off, and only epp_sleep turns them on, so `blr` ends that call. */
    .org 0x14
    blr                             /* input pin */
    b stop                          /* alignment */
    b stop                          /* trap */
    .org 0x24
    blr                             /* doorbell */
    .org 0x2c
    blr                             /* fixed interval */
    blr                             /* decrementer */

reset:
    lis 1, (__memory_bytes - 16)@ha
    addi 1, 1, (__memory_bytes - 16)@l
    stw 0, 0(1)

    /* The vector registers have no reset. */
    .rept 2
    .irp word, 0, 1, 2, 3
    SYNAPSE(0, 0, \word, 651)
    .endr
    .irp vector, 1, 2, 3
    SYNAPSE(\vector, 0, 0, 655)
    .endr
    SYNAPSE(0, 0, 0, 657)
    .endr

    /* The host loads the image alone, so .bss holds what was there before. r3 and r4 stay 0, as argc and argv. */
    lis 5, __bss_start@ha
    addi 5, 5, __bss_start@l
    lis 6, __bss_end@ha
    addi 6, 6, __bss_end@l
    b 2f
1:  stw 0, 0(5)
    addi 5, 5, 4
2:  cmplw 5, 6
    blt 1b

    bl main
stop:
    li 0, 0
    mtspr 340, 0
    mtmsr 0
    WAIT
    b stop
    .size _start, . - _start

    .section .text.epp_sleep, "ax"
    .globl epp_sleep
    .type epp_sleep, @function
epp_sleep:
    li 0, 0
    ori 3, 0, 0x8000
    mtmsr 3
    WAIT
    mtmsr 0
    blr
    .size epp_sleep, . - epp_sleep

/* The epilogues that gcc calls at -Os; r11 points just above the saved registers. */
    .section .text.restgpr, "ax"
    .irp n, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30
    .weak _restgpr_\n\()_x
_restgpr_\n\()_x:
    lwz \n, -4 * (32 - \n)(11)
    .endr
    .weak _restgpr_31_x
_restgpr_31_x:
    lwz 0, 4(11)
    lwz 31, -4(11)
    mtlr 0
    mr 1, 11
    blr

/* Otherwise the linker names this file after a temporary one, and no two builds have one hash. */
    .file "epp_start.S"
