/* STDP one synapse at a time. A neuron's rate gates potentiation, and only the capacitors that
 * have answered are emptied. */
#include <epp.h>

enum { NEURONS = 12, CAUSAL = 8, ACAUSAL = 4 };

static int32_t gains[NEURONS];
static uint32_t spikes[NEURONS];

static void count_spikes(uint32_t *counts) {
    for (uint32_t neuron = 0; neuron < NEURONS; neuron++) {
        counts[neuron] = EPP_RATE_COUNTER(EPP_TOP, neuron);
        EPP_RATE_COUNTER(EPP_TOP, neuron) = 0;
    }
}

static void update(uint32_t address) {
    uint32_t set = epp_set_of(address), result = 0, marks = 0;
    epp_read_and_evaluate(address);
    uint32_t weights = synmfvr(0, 0), answers = synmfvr(1, 0);
    for (uint32_t place = 0; place < 8; place++) {
        uint32_t shift = 28 - 4 * place, neuron = epp_column(set, place);
        int32_t level = weights >> shift & 15;
        if (neuron < NEURONS && (answers >> shift & (CAUSAL | ACAUSAL))) {
            level += answers >> shift & CAUSAL ? gains[neuron] : -1;
            level = level < 0 ? 0 : level > 15 ? 15 : level;
            marks |= 1u << place;
        }
        result |= (uint32_t)level << shift;
    }
    synmtvr(0, result, 0);
    EPP_SYNRST(EPP_TOP, 0) = marks;
    EPP_SYNRST(EPP_TOP, 1) = marks;
    epp_run(EPP_LIST(EPP_WRITE, EPP_RESET), address);
}

int main(void) {
    uint32_t first = epp_setup.array[EPP_TOP].first_row, rows = epp_setup.array[EPP_TOP].rows;
    synmtp(EPP_PATTERNS(EPP_AC | EPP_AA, EPP_CA | EPP_CC, 0, 0));
    epp_start_ticks(epp_cycles(1500));
    for (;;) {
        epp_wait_for_tick();
        uint32_t counts[NEURONS];
        count_spikes(counts);
        memcpy(spikes, counts, sizeof counts);
        for (uint32_t neuron = 0; neuron < NEURONS; neuron++)
            gains[neuron] = (int32_t)spikes[neuron] * EPP_ONE / 10 < EPP_ONE ? 2 : 1;
        for (uint32_t row = first; row < first + rows; row++)
            epp_visit_row(epp_address(EPP_TOP, row, 0), update);
    }
}
