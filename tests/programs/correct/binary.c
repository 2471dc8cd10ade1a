/* Synapses with two states, of which each tick visits one row by chance. */
#include <epp.h>

static void update(uint32_t address) {
    epp_read_and_evaluate(address);
    epp_draw(EPP_ONE / 2);
    syncmpi(1, 8, 8);
    syns(0, 0, 3);
    EPP_SYNRST(EPP_TOP, 0) = 0xff;
    epp_run(EPP_LIST(EPP_WRITE, EPP_RESET), address);
}

int main(void) {
    synmtp(EPP_PATTERNS(EPP_AC | EPP_AA, 0, 0, 0));
    epp_start_ticks(epp_cycles(4000));
    for (;;) {
        epp_wait_for_tick();
        uint32_t row = epp_setup.array[EPP_TOP].first_row + epp_random() % 4;
        epp_visit_row(epp_address(EPP_TOP, row, 0), update);
    }
}
