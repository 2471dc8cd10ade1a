/* What the compiler's sanitiser calls in the instrumented build of `vwafer check`. The check sees
 * each call, and learns its cause from the name. The program then goes on. */
    .text
    .macro report name
    .globl \name
    .type \name, @function
\name:
    blr
    .size \name, . - \name
    .endm

    .irp cause, out_of_bounds, vla_bound_not_positive, shift_out_of_bounds
    report __ubsan_handle_\cause
    .endr
    .irp operation, add, sub, mul, negate, divrem
    report __ubsan_handle_\operation\()_overflow
    .endr
    report __asan_handle_no_return
    report __asan_before_dynamic_init
    report __asan_after_dynamic_init
