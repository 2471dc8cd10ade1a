/* Additive STDP on whole vectors, in which depression happens with a chance of one half. */
#include <epp.h>

static epp_table up, down;

static void update(uint32_t address) {
    epp_read_and_evaluate(address);
    epp_draw(EPP_ONE / 2);
    epp_use_table(0, up);
    epp_use_table(1, down);
    synm(2, 0, 1);
    syncmpi(3, 15, 0);
    syns(2, 2, 0);
    synm(3, 0, 0);
    syncmpi(1, 4, 4);
    syns(0, 0, 2);
    syncmpi(1, 8, 8);
    syns(0, 0, 3);
    epp_run(EPP_LIST(EPP_WRITE, EPP_RESET), address);
}

int main(void) {
    up = epp_step_table(1);
    down = epp_step_table(-1);
    synmtp(EPP_PATTERNS(EPP_AC | EPP_AA, EPP_CA | EPP_CC, 0, 0));
    epp_start_ticks(epp_cycles(1500));
    for (;;) {
        epp_wait_for_tick();
        epp_sweep(update);
    }
}
