/* The plasticity processor, for C programs. `vwafer epp build` has this header built in.
 *
 * A program is `int main(void)`. It starts with the experiment, and the core sleeps for good when
 * it returns. There is no C library, and floating point is done in software. */
#ifndef EPP_H
#define EPP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The experiment ------------------------------------------------------------------------ */

/* Marks 32-bit variables that an experiment may set under `chip.processor.parameters`:
 *     EPP_PARAMETER int32_t gain = 20; */
#define EPP_PARAMETER __attribute__((section(".data.parameters"), used)) volatile

enum { EPP_TOP, EPP_BOTTOM, EPP_ARRAYS };
enum { EPP_SETS = 8, EPP_SET_SIZE = 32 };

/* The host fills this in. Without an experiment it describes two rows of the top array. */
extern struct epp_setup {
    /* Processor cycles in a biological second. */
    uint32_t cycles_per_s;
    /* Follows from the experiment's `seed`; never 0. */
    uint32_t seed;
    /* Of the plastic synapses: 4, or 8 for `combine: EightBit`. 0 without an experiment. */
    uint32_t weight_bits;
    /* Whether one line resets both capacitors of a synapse. */
    uint32_t common_reset;
    /* What `plasticity.reset` empties for the first bit alone, the second alone, and both:
     * bit 0 the causal capacitor, bit 1 the acausal one. */
    uint32_t resets[3];
    struct {
        /* The row addresses of the plastic rows. */
        uint32_t first_row, rows;
        /* For each column set: bit 31 - place is set if that column ends in a neuron. */
        uint32_t columns[EPP_SETS];
    } array[EPP_ARRAYS];
} epp_setup;

/* The processor cycles in a biological time. */
uint32_t epp_cycles(uint32_t ms);

/* ---- SYNAPSE instructions -------------------------------------------------------------------
 * There are four vectors of 32 nibbles, numbered 0 to 3, with word 0 and nibble 0 on top, and two
 * tables of 16 nibbles. Numbers of vectors, tables and words must be constants. */

#define EPP_X_FORM_(xo) ".long 4 << 26 | %0 << 21 | %1 << 16 | %2 << 11 | " #xo " << 1"
#define EPP_DO_(xo, t, a, b) __asm__ volatile(EPP_X_FORM_(xo) : : t, a, b)
#define EPP_GET_(xo, a, b) \
    ({ uint32_t got_; __asm__ volatile(EPP_X_FORM_(xo) : "=r"(got_) : "n"(a), "n"(b)); got_; })

/* Each nibble x of vector `from` becomes entry x of the table. */
#define synm(to, from, table) EPP_DO_(648, "n"(to), "n"(from), "n"(table))
/* Selects the nibbles of a vector for which (nibble & mask) == value. */
#define syncmpi(vector, mask, value) \
    __asm__ volatile(".long 6 << 26 | %0 << 16 | %1 << 4 | %2" : : "n"(vector), "n"(mask), "n"(value))
/* Takes the selected nibbles from one vector and the rest from the other. */
#define syns(to, others, selected) EPP_DO_(649, "n"(to), "n"(others), "n"(selected))
/* Fills a table from two words: entries 0 to 7 and 8 to 15, the first on top. */
#define synmtl(table, first, second) EPP_DO_(650, "n"(table), "r"(first), "r"(second))
/* Write and read one of a vector's four words. */
#define synmtvr(to, value, word) EPP_DO_(651, "n"(to), "r"(value), "n"(word))
#define synmfvr(from, word) EPP_GET_(652, from, word)
/* Write and read the evaluation patterns; see EPP_PATTERNS. They are written from the upper half
 * of a word, but read into the lower. */
#define synmtp(patterns) EPP_DO_(653, "n"(0), "r"(patterns), "n"(0))
#define synmfp() EPP_GET_(654, 0, 0)
#define synmvvr(to, from) EPP_DO_(655, "n"(to), "n"(from), "n"(0))
/* Starts a list of operations at the array address base + offset. The array works on a second
 * bank of vectors. Put a synswp() between any two, or one may be lost. */
#define synops(list, base, offset) \
    __asm__ volatile(EPP_X_FORM_(656) : : "r"(list), "r"(base), "r"(offset) : "memory")
/* Waits for the array, then exchanges the two banks. */
#define synswp() __asm__ volatile(EPP_X_FORM_(657) : : "n"(0), "n"(0), "n"(0) : "memory")

/* Whole vectors, to and from `uint32_t words[4]`. */
#define epp_put(to, words) \
    do { \
        synmtvr(to, (words)[0], 0); synmtvr(to, (words)[1], 1); \
        synmtvr(to, (words)[2], 2); synmtvr(to, (words)[3], 3); \
    } while (0)
#define epp_get(words, from) \
    do { \
        (words)[0] = synmfvr(from, 0); (words)[1] = synmfvr(from, 1); \
        (words)[2] = synmfvr(from, 2); (words)[3] = synmfvr(from, 3); \
    } while (0)
#define epp_clear(to) \
    do { synmtvr(to, 0, 0); synmtvr(to, 0, 1); synmtvr(to, 0, 2); synmtvr(to, 0, 3); } while (0)

/* Entry x is nibble x from the top. */
typedef struct { uint32_t first, second; } epp_table;
#define epp_use_table(number, table) synmtl(number, (table).first, (table).second)

/* Moves each weight by `step`, within 0 and 15. */
epp_table epp_step_table(int32_t step);

/* ---- The synapse arrays ---------------------------------------------------------------------
 * An array address names a column set: 32 synapses of one row. */

enum {
    EPP_OPEN = 1,          /* a row, for its weights; the one before must be closed */
    EPP_OPEN_DECODERS = 2, /* a row, for its address decoders */
    EPP_READ = 3,          /* from the open row into vector 0 */
    EPP_WRITE = 4,         /* from vector 0 into the open row */
    EPP_CLOSE = 5,
    EPP_LOAD = 6,          /* the capacitors of the open row into the evaluation unit */
    EPP_EVALUATE = 7,      /* ORs pattern i's answer into bit 3 - i of each nibble of vector 1 */
    EPP_RESET = 9          /* the capacitors that EPP_SYNRST marks: at first, all of the set */
};

/* Up to eight operations. */
#define EPP_LIST(...) EPP_LIST_(__VA_ARGS__, 0, 0, 0, 0, 0, 0, 0, 0)
#define EPP_LIST_(a, b, c, d, e, f, g, h, ...) \
    ((uint32_t)(a) << 28 | (b) << 24 | (c) << 20 | (d) << 16 | (e) << 12 | (f) << 8 | (g) << 4 | (h))

/* With c and a the causal and the acausal capacitor, a pattern answers 1 if
 *     (threshold_low + AC c + CA a) / (1 + AC + CA) > (threshold + CC c + AA a) / (1 + CC + AA).
 * The thresholds are those of the experiment's `plasticity`. */
enum { EPP_CC = 1, EPP_CA = 2, EPP_AC = 4, EPP_AA = 8 };
#define EPP_PATTERNS(first, second, third, fourth) EPP_LIST(first, second, third, fourth)

/* Row addresses count outward from the chip's centre. */
static inline uint32_t epp_address(uint32_t array, uint32_t row_address, uint32_t set) {
    return array << 16 | row_address << 3 | set;
}
static inline uint32_t epp_array_of(uint32_t address) { return address >> 16 & 1; }
static inline uint32_t epp_set_of(uint32_t address) { return address & 7; }

/* The address of column set 0 in a row as experiments number them, 0 to 447. */
static inline uint32_t epp_row(uint32_t row) {
    return row < 224 ? epp_address(EPP_TOP, 223 - row, 0) : epp_address(EPP_BOTTOM, row - 224, 0);
}

/* The column at a place of a set: columns 0 to 7 are in set 0, 8 to 15 in set 1, and 64 to 71
 * in set 0 again. */
static inline uint32_t epp_column(uint32_t set, uint32_t place) {
    return 64 * (place / 8) + 8 * set + place % 8;
}

/* Runs a list on the vectors that the program sees, and waits for it. */
static inline void epp_run(uint32_t list, uint32_t address) {
    synswp();
    synops(list, address, 0);
    synswp();
}

/* From the open row: the weights into vector 0, and the patterns' answers into vector 1. */
static inline void epp_read_and_evaluate(uint32_t address) {
    epp_clear(1);
    epp_run(EPP_LIST(EPP_READ, EPP_LOAD, EPP_EVALUATE), address);
}

/* Opens a row, calls `visit` with each of its column sets that has a neuron, and closes it. */
void epp_visit_row(uint32_t row, void (*visit)(uint32_t address));
/* Does that for every plastic row. */
void epp_sweep(void (*visit)(uint32_t address));

/* ---- Registers beyond the memory. They take whole words. ------------------------------------ */

#define EPP_REGISTER_(address) (*(volatile uint32_t *)(address))
/* The control bus, with the offsets of docs/registers.md. */
#define EPP_CONTROLLER(array, offset) EPP_REGISTER_(0xe40000 + 4 * (0x8000 * (array) + (offset)))
#define EPP_MERGERS(offset) EPP_REGISTER_(0xe00000 + 4 * (0x4000 + (offset)))
/* Bit `place` marks a synapse for EPP_RESET. Side 0 is causal, and the only one with a common reset. */
#define EPP_SYNRST(array, side) EPP_CONTROLLER(array, 0x4500 + (side))
/* The spikes of the neuron that a column feeds, since the counter was last written. */
#define EPP_RATE_COUNTER(array, column) EPP_REGISTER_(0xe80000 + 4 * (256 * (array) + (column)))
/* How many words from the host wait, 16 at most; and the oldest, which reading takes out. */
#define EPP_MAIL_COUNT EPP_REGISTER_(0xea0000)
#define EPP_MAIL EPP_REGISTER_(0xea0004)

/* An event with an address of 0 to 63, through one of the 8 output mergers. A merger takes one in
 * two PLL cycles; more are dropped, and counted. */
static inline void epp_send_event(uint32_t output, uint32_t address) {
    EPP_REGISTER_(0xe90000) = output << 8 | address;
}

/* A word to the host, which records it as `processor.messages`. */
static inline void epp_send(int32_t word) { EPP_REGISTER_(0xea0008) = (uint32_t)word; }

/* ---- Time and sleep -------------------------------------------------------------------------
 * An interrupt that meets running code can lose a result, so interrupts are on only inside
 * epp_sleep, and there are no handlers. */

static inline uint32_t epp_time_base(void) {
    uint32_t cycles;
    __asm__ volatile("mfspr %0, 284" : "=r"(cycles));
    return cycles;
}

/* Ticks every `cycles` from now on; 0 stops it. */
void epp_start_ticks(uint32_t cycles);
/* Whether a tick has come since the last call. Several count as one. */
bool epp_take_tick(void);
/* Sleeps until a tick has come, and takes it. */
void epp_wait_for_tick(void);
/* Sleeps until a word from the host waits, and takes it. */
int32_t epp_receive(void);
/* Sleeps until a word waits or a tick has come, and takes neither. */
void epp_sleep(void);

/* ---- Arithmetic ----------------------------------------------------------------------------- */

/* Rewards and chances are fixed-point numbers in which this is 1. */
#define EPP_ONE 65536

/* Xorshift, seeded from the experiment. */
uint32_t epp_random(void);

/* Sets each nibble of vector 3 to 15 with this chance, and to 0 otherwise. Uses table 0. */
void epp_draw(uint32_t chance);

/* Stops the program if the condition is false. `vwafer run` and `vwafer check` say where.
 * gcc would merge its own traps, and compare in them with bounds that this core misreads. */
#define epp_assert(condition) \
    do { \
        if (!(condition)) { __asm__ volatile("trap; b ." : : "n"(__LINE__)); __builtin_unreachable(); } \
    } while (0)

void *memset(void *to, int value, size_t bytes);
void *memcpy(void *to, const void *from, size_t bytes);
void *memmove(void *to, const void *from, size_t bytes);
int memcmp(const void *first, const void *second, size_t bytes);

/* ---- Waivers --------------------------------------------------------------------------------
 * They tell `vwafer check` that a finding is meant, and take no memory:
 *     EPP_WAIVE("weight-wrap", "the levels form a ring");
 * The first covers its own line and the next, and the second the whole program. */

#define EPP_WAIVE(rule, reason) EPP_WAIVE_("line", rule, reason, __LINE__, __COUNTER__)
#define EPP_WAIVE_EVERYWHERE(rule, reason) EPP_WAIVE_("everywhere", rule, reason, __LINE__, __COUNTER__)

#define EPP_WAIVE_(scope, rule, reason, line, number) EPP_WAIVER_(scope, rule, reason, line, number)
#define EPP_WAIVER_(scope, rule, reason, line, number) \
    EPP_REQUIRE_(sizeof(rule) > 1 && sizeof(reason) > 1, "a waiver needs a rule and a reason"); \
    static const char epp_waiver_##number[] __attribute__((section(".epp_waivers"), used)) = \
        scope "\0" rule "\0" __FILE__ "\0" #line "\0" reason

#ifdef __cplusplus
#define EPP_REQUIRE_ static_assert
}
#else
#define EPP_REQUIRE_ _Static_assert
#endif

#endif
