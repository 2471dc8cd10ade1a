/* After each reward, moves 12-bit weights in memory by the reward times a trace of the causal
 * answers. The array gets their top four bits. */
#include <epp.h>

enum { ROWS = 4, SETS = 2, LEVEL = 256, MOST = 16 * LEVEL - 1 };

static uint16_t fine[ROWS][SETS][8];
static uint8_t traces[ROWS][SETS][8];
static uint32_t row, trials;
static int32_t reward;

static void update(uint32_t address) {
    uint32_t set = epp_set_of(address), words[4];
    if (set >= SETS)
        return;
    epp_read_and_evaluate(address);
    epp_get(words, 0);
    uint32_t answers = synmfvr(1, 0);
    for (uint32_t place = 0; place < 8; place++) {
        uint32_t shift = 28 - 4 * place;
        int32_t weight = trials ? fine[row][set][place] : (words[0] >> shift & 15) * LEVEL;
        uint32_t trace = traces[row][set][place] / 2 + (answers >> shift & 8 ? 100 : 0);
        weight += reward * (int32_t)trace / (EPP_ONE / 4);
        weight = weight < 0 ? 0 : weight > MOST ? MOST : weight;
        traces[row][set][place] = trace;
        fine[row][set][place] = weight;
        words[0] = (words[0] & ~(15u << shift)) | (uint32_t)(weight / LEVEL) << shift;
    }
    epp_put(0, words);
    epp_run(EPP_LIST(EPP_WRITE, EPP_RESET), address);
}

int main(void) {
    synmtp(EPP_PATTERNS(EPP_AC | EPP_AA, 0, 0, 0));
    for (;; trials++) {
        reward = epp_receive();
        for (row = 0; row < ROWS; row++)
            epp_visit_row(epp_address(EPP_TOP, epp_setup.array[EPP_TOP].first_row + row, 0), update);
    }
}
