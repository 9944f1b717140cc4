#include "waits.h"

#include "base/memory.h"
#include "callers.h"
#include "core.h"
#include "memory.h"
#include "runner/system.h"

/* In cycles: the pauses between looks for an idle loop, and the longest turn of a loop. */
enum { SHORTEST_PAUSE = 500, LONGEST_PAUSE = 32000, LONGEST_IDLE_TURN = 4000, LONGEST_POLL = 400 };
enum { MOST_VISITS = 24, POLLS_BEFORE_SKIP = 2, READS_OF_A_WAIT = 200 };
enum { INTEGER_REGISTERS = 16, FPU_REGISTERS = 32, USES_FPU = 4 };

/* A delay that reads a counter is skipped in steps of this part of its length so far. */
enum { COUNTER_STEP_DIVISOR = 16 };
#define LONGEST_COUNTER_STEP (100 * MICROSECOND)

#define LONG_WAIT (3 * SECOND) /* longer than the timeouts of ST's drivers */

struct waits waits;

typedef struct {
    uint64_t ram;
    unsigned effects, reads, alarms;
    uint32_t arguments; /* a digest of R0 to R3, which mostly spares reading all registers */
    bool has_registers;
    uint32_t registers[INTEGER_REGISTERS + FPU_REGISTERS];
} snapshot;

static struct {
    unsigned effects, reads, counter_reads, visits;
    int64_t pause;
    snapshot last;
    bool reads_registers;
    struct poll {
        uint32_t block;
        unsigned epoch, count;
        picoseconds time;
    } polls[16];
    struct {
        uint32_t block;
        unsigned effects;
        picoseconds first, last;
    } counter;
    struct unmodelled_wait {
        const char *name;
        uint32_t address;
        int exception;
        unsigned count, read_number;
        picoseconds first, last;
        call_chain chain;
    } current, latest; /* the reads going on now, and the last ones that were a wait */
} state;

void waits_reset(void)
{
    memset(&state, 0, sizeof state);
    state.pause = SHORTEST_PAUSE;
    waits = (struct waits){.watched_block = 1};
}

static void read_registers(uint32_t registers[INTEGER_REGISTERS + FPU_REGISTERS])
{
    for (unsigned i = 0; i < INTEGER_REGISTERS - 1; i++)
        registers[i] = core_get_numbered(i);
    registers[INTEGER_REGISTERS - 1] = core_get(UC_ARM_REG_XPSR);
    bool uses_fpu = core_get(UC_ARM_REG_CONTROL) & USES_FPU;
    for (int i = 0; i < FPU_REGISTERS; i++)
        registers[INTEGER_REGISTERS + i] = uses_fpu ? core_get(UC_ARM_REG_S0 + i) : 0;
}

static uint32_t digest_arguments(void)
{
    uint32_t digest = 0;
    for (int i = 0; i < 4; i++)
        digest = digest * 0x9E3779B1U + core_get(UC_ARM_REG_R0 + i);
    return digest;
}

static void take_snapshot(void)
{
    state.last.ram = memory.digest;
    state.last.effects = state.effects + state.counter_reads;
    state.last.reads = state.reads;
    state.last.alarms = timeline.rung;
    state.last.arguments = digest_arguments();
    state.last.has_registers = false;
}

/* The first match only completes the snapshot, so the second one counts. */
static bool is_unchanged(void)
{
    snapshot *last = &state.last;
    uint32_t registers[VP_COUNT(last->registers)];
    state.reads_registers = state.reads != last->reads;
    if (last->ram != memory.digest || last->effects != state.effects + state.counter_reads ||
        (state.reads_registers && last->alarms != timeline.rung) ||
        last->arguments != digest_arguments())
        return false;
    read_registers(last->has_registers ? registers : last->registers);
    bool had_registers = last->has_registers;
    last->has_registers = true;
    return had_registers && memcmp(registers, last->registers, sizeof registers) == 0;
}

static void note_wait(void)
{
    if (!state.current.chain.depth)
        state.current.chain = callers_chain(core.block);
    state.latest = state.current;
}

/* A loop is idle if it comes back to a block with the same registers and RAM. The block may be
 * passed several times in a turn, so snapshots are compared over growing spans. */
bool waits_look(void)
{
    bool is_watching = waits.watched_block != 1;
    if (is_watching && (core.block != waits.watched_block || state.visits == MOST_VISITS)) {
        waits.watched_block = 1;
        waits.next_look = timeline.now + state.pause * timeline.cycle;
        state.pause = VP_MIN(2 * state.pause, LONGEST_PAUSE);
        return false;
    }
    waits.watched_block = core.block;
    waits.next_look = timeline.now + LONGEST_IDLE_TURN * timeline.cycle;
    if (is_watching && state.visits && is_unchanged()) {
        if (state.current.count && state.current.read_number > state.last.reads) {
            state.current.count = VP_MAX(state.current.count, READS_OF_A_WAIT);
            state.current.last = timeline_next();
            note_wait();
        }
        state.pause = SHORTEST_PAUSE;
        state.visits = 0;
        waits.next_look = NEVER; /* until the caller has skipped */
        return true;
    }
    state.visits = is_watching ? state.visits + 1 : 1;
    if (state.visits == 1 || state.visits == 4 || state.visits == MOST_VISITS / 2)
        take_snapshot();
    return false;
}

void waits_resume(void)
{
    waits.next_look = timeline.now + LONGEST_IDLE_TURN * timeline.cycle;
}

bool waits_on_registers(void)
{
    return state.reads_registers;
}

void waits_note_effect(void)
{
    state.effects++;
    if (core.exception == state.current.exception)
        state.current.count = 0;
}

/* Such a loop is not idle if it counts down a timeout. */
void waits_note_read(const peripheral *unit)
{
    state.reads++;
    if (!unit->alarm.is_set || !unit->model->is_polled)
        return;
    struct poll *poll = &state.polls[core.block / 2 % VP_COUNT(state.polls)];
    unsigned epoch = state.effects + timeline.rung;
    bool is_repeat = poll->block == core.block && poll->epoch == epoch &&
                     timeline.now - poll->time < LONGEST_POLL * timeline.cycle;
    *poll = (struct poll){core.block, epoch, is_repeat ? poll->count + 1 : 0, timeline.now};
    if (poll->count >= POLLS_BEFORE_SKIP && timeline.attention) {
        timeline_skip(unit->alarm.due);
        state.visits = MOST_VISITS; /* such a loop needs no watching */
    }
}

void waits_note_counter_read(picoseconds period)
{
    state.counter_reads++;
    if (state.counter.block != core.block || state.counter.effects != state.effects ||
        timeline.now - state.counter.last > LONGEST_POLL * timeline.cycle) {
        state.counter.block = core.block;
        state.counter.effects = state.effects;
        state.counter.first = timeline.now;
    }
    picoseconds step = (timeline.now - state.counter.first) / COUNTER_STEP_DIVISOR;
    if (timeline.attention)
        timeline_skip(timeline.now + VP_MIN(VP_MIN(step, LONGEST_COUNTER_STEP), period / 64));
    state.counter.last = timeline.now;
}

void waits_note_unmodelled_read(const char *name, uint32_t address)
{
    struct unmodelled_wait *wait = &state.current;
    state.reads++;
    if (wait->count >= READS_OF_A_WAIT && core.exception != wait->exception)
        return;
    if (!wait->count++)
        *wait = (struct unmodelled_wait){
            .exception = core.exception, .count = 1, .first = timeline.now};
    wait->name = name;
    wait->address = address;
    wait->read_number = state.reads;
    wait->last = timeline.now;
    if (wait->count >= READS_OF_A_WAIT)
        note_wait();
}

void waits_check_for_gap(bool is_end_of_run, bool has_given_up)
{
    const struct unmodelled_wait *wait = &state.latest;
    picoseconds length = wait->last - wait->first, since = timeline.now - wait->last;
    bool goes_on = state.current.count && since < 20 * MILLISECOND;
    if (!wait->count || length < MILLISECOND ||
        !((goes_on && (is_end_of_run || length > LONG_WAIT)) ||
          (has_given_up && since < 100 * MILLISECOND)))
        return;
    vp_label name = wait->name ? vp_label_of("%s register at offset 0x%X", wait->name,
                                             wait->address % PERIPHERAL_SIZE)
                               : vp_label_of("register");
    core_end(RUN_GAP,
             "%s waits on the %s (0x%08X), which vpanel does not simulate; this is vpanel's gap, "
             "not a fault of the firmware",
             callers_describe(&wait->chain).message, name.text, wait->address);
}
