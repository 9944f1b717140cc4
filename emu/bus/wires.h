/* The state that the I2C, SPI and parallel decoders share, and how they send their events.
 *
 * Levels arrive 64 at a time, in one machine word per wire, so a shift finds the edges and idle
 * stretches cost almost nothing. A position in a word is a sample, or a row of a list of changes.
 */
#ifndef VP_WIRES_H
#define VP_WIRES_H

#include "bus/event.h"
#include "bus/wire_trace.h"

/* A block is small enough to stay in the L1 cache while its planes are gathered. */
enum { VP_RUN_BYTES = 4096, VP_BLOCK_WORDS = 128 };

typedef struct {
    uint64_t level[VP_ROLE_COUNT];  /* the earliest position is bit 0 */
    uint64_t before[VP_ROLE_COUNT]; /* one position earlier; vp_decode_word fills it in */
    uint64_t quiet;                 /* changes that are not edges: the wire was undefined */
    const int64_t *ticks;           /* of each position; NULL for evenly spaced samples */
    int64_t first_tick;
    int count;
} vp_level_word;

static inline int64_t vp_tick_at(const vp_level_word *word, int at)
{
    return word->ticks ? word->ticks[at] : word->first_tick + at;
}

static inline uint64_t vp_rises(const vp_level_word *word, vp_role role)
{
    return word->level[role] & ~word->before[role] & ~word->quiet;
}

static inline uint64_t vp_falls(const vp_level_word *word, vp_role role)
{
    return ~word->level[role] & word->before[role] & ~word->quiet;
}

/* A plane is the consecutive words of one role, with a spare word at each end. */
typedef struct {
    uint64_t planes[VP_ROLE_COUNT][VP_BLOCK_WORDS + 2];
    uint64_t quiet[VP_BLOCK_WORDS]; /* valid only if `ticks` is set */
    const int64_t *ticks;
    int64_t first_tick;
    int count; /* of positions; at least 1 */
} vp_block;

static inline uint64_t *vp_plane_to_fill(vp_block *block, int role)
{
    return block->planes[role] + 1;
}

static inline const uint64_t *vp_plane(const vp_block *block, int role)
{
    return block->planes[role] + 1;
}

static inline uint64_t vp_plane_before(const uint64_t *plane, int at)
{
    return plane[at] << 1 | plane[at - 1] >> 63;
}

typedef struct {
    bool has[VP_ROLE_COUNT];
    vp_spi_format spi;
    double tick_ns;
    int64_t zero_tick; /* the tick of time 0 */
    bool ticks_are_samples;
    int64_t resolution;   /* the ticks of one sample */
    int64_t clock_ticks;  /* the usual period of the SPI clock, or 0 */
    int64_t glitch_ticks; /* the longest pulse that is a glitch; 0 turns the check off */
} vp_wiring;

/* The bytes of a transfer that have not been sent to the sink yet. */
typedef struct {
    vp_event event;
    bool open, has_pending;
    int64_t first_tick, last_tick;
    int64_t byte_ticks; /* the sum, over its bytes, of the time from first bit to last */
    uint8_t bytes[VP_RUN_BYTES];
} vp_run;

/* A word whose bits are still arriving. */
typedef struct {
    unsigned value;
    int bits;
    int64_t first_tick, last_tick;
} vp_shifter;

typedef struct {
    vp_wiring wiring;
    vp_sink sink;
    vp_error *error;
    vp_wire_trace *trace; /* may be NULL */
    bool stopped;         /* the sink returned false */
    vp_time latest;

    uint8_t roles[VP_ROLE_COUNT]; /* the ones in use */
    int role_count;
    bool started, last[VP_ROLE_COUNT], pins[VP_PIN_COUNT];
    uint64_t whole_words, broken_words, clean_ends, unselected_clocks, glitches;
    int64_t first_broken, first_glitch, last_edge[VP_ROLE_MOSI]; /* ticks */

    struct {
        enum {
            VP_I2C_UNKNOWN,
            VP_I2C_IDLE,
            VP_I2C_MAYBE_START,
            VP_I2C_ADDRESS,
            VP_I2C_BYTES
        } state;
        bool seen_stop;
        int64_t start_tick, high_since;
        uint64_t stray_clocks, odd_ends;
        vp_shifter shifter;
        vp_run run;
    } i2c;
    vp_shifter spi;
    vp_run run; /* SPI or parallel */
} vp_wires;

void vp_wires_start(vp_wires *wires, const vp_wiring *wiring, vp_sink sink, vp_error *error);

/* Keeps the whole bytes of an unfinished transfer, and lets time run to the capture's end. */
void vp_wires_finish(vp_wires *wires, int64_t end_tick);

vp_time vp_wires_time(const vp_wires *wires, int64_t tick);

/* Reports that a low sample rate is the cause of the broken words. */
void vp_wires_undersampled(vp_wires *wires, int64_t end_tick);

/* Gives the event its times and origin, and sends it to the sink. */
void vp_wires_emit(vp_wires *wires, vp_event *event, int64_t first_tick, int64_t last_tick);
void vp_wires_flaw(vp_wires *wires, vp_event flaw, int64_t tick);

/* Starts a new run, unless the open run is of this kind. */
void vp_run_begin(vp_wires *wires, vp_run *run, vp_event_kind kind, int64_t tick);
void vp_run_end(vp_wires *wires, vp_run *run);

/* Sends the pending bytes, and leaves the transfer open. */
void vp_run_flush(vp_wires *wires, vp_run *run);

/* Flushes the run if it is full, or if a byte at `first_tick` follows a long pause. */
void vp_run_make_room(vp_wires *wires, vp_run *run, int64_t first_tick);

void vp_wires_trace_byte(vp_wires *wires, uint8_t byte, bool is_i2c_address, int64_t first_tick,
                         int64_t last_tick);

static inline void vp_run_add(vp_wires *wires, vp_run *run, uint8_t byte, int64_t first_tick,
                              int64_t last_tick)
{
    if ((first_tick - run->last_tick) / 4 > last_tick - first_tick ||
        run->event.count == VP_RUN_BYTES)
        vp_run_make_room(wires, run, first_tick);
    if (!run->has_pending)
        run->first_tick = first_tick;
    run->has_pending = true;
    run->byte_ticks += last_tick - first_tick;
    run->last_tick = last_tick;
    wires->whole_words++;
    if (wires->trace)
        vp_wires_trace_byte(wires, byte, false, first_tick, last_tick);
    run->bytes[run->event.count++] = byte;
}

/* Reports the bits of an unfinished word, if there are more than `harmless`, and drops them. */
void vp_shifter_drop(vp_wires *wires, vp_shifter *shifter, int harmless);

#endif
