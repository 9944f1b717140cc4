/* A timer as a time base: its counter, update events and compare flags. It drives no pins, and
 * nothing arrives at its inputs. Centre-aligned mode counts like up-counting mode. */
#include "base/memory.h"
#include "bus.h"
#include "models.h"
#include "rcc.h"
#include "waits.h"

enum { CR1 = 0x00, SMCR = 0x08, DIER = 0x0C, SR = 0x10, EGR = 0x14, CCMR = 0x18, CNT = 0x24 };
enum { PSC = 0x28, ARR = 0x2C, RCR = 0x30, CCR = 0x34 };
enum { CEN = 1, UDIS = 2, URS = 4, OPM = 8, DIR = 16, CMS = 3 << 5, UIF = 1, CCIF = 0x1E };

typedef struct {
    int64_t cycles;              /* of the core, at the last tick that was counted */
    uint64_t position;           /* ticks since the counter wrapped, whichever way it counts */
    uint32_t prescaler, repeats; /* in use; PSC and RCR are taken at an update */
} timer_state;

static uint32_t largest(const peripheral *self)
{
    return self->model == &timer32_model ? UINT32_MAX : UINT16_MAX;
}

static bool counts(const peripheral *self)
{
    unsigned mode = REG(self, SMCR) & 7;
    bool has_outside_clock = (mode >= 1 && mode <= 3) || mode == 7 || REG(self, SMCR) & 1 << 14;
    return REG(self, CR1) & CEN && REG(self, ARR) && !has_outside_clock;
}

static int64_t cycles_per_tick(const peripheral *self)
{
    return (int64_t)VP_MAX(rcc_bus_divider(self) / 2, 1) *
           (((timer_state *)self->state)->prescaler + 1);
}

/* Turns a counter value into a position, and back. */
static uint64_t mirrored(const peripheral *self, uint64_t value)
{
    return (REG(self, CR1) & (DIR | CMS)) == DIR ? (REG(self, ARR) - value) & largest(self) : value;
}

static uint64_t ticks_to_wrap(const peripheral *self)
{
    uint64_t position = ((timer_state *)self->state)->position;
    return (position > REG(self, ARR) ? largest(self) : REG(self, ARR)) - position + 1;
}

static uint64_t ticks_to_match(const peripheral *self, int channel)
{
    uint64_t position = ((timer_state *)self->state)->position;
    uint64_t match = mirrored(self, REG(self, CCR + 4 * channel));
    bool captures = REG(self, CCMR + channel / 2 * 4) >> channel % 2 * 8 & 3;
    return captures || match > REG(self, ARR) ? UINT64_MAX
           : match > position                 ? match - position
                                              : ticks_to_wrap(self) + match;
}

static void update(peripheral *self)
{
    timer_state *state = self->state;
    int64_t now = timeline_cycles(), step = cycles_per_tick(self);
    if (!counts(self) || now < state->cycles) {
        state->cycles = now;
        return;
    }
    uint64_t ticks = (uint64_t)((now - state->cycles) / step), to_wrap = ticks_to_wrap(self);
    state->cycles += (int64_t)ticks * step;
    for (int channel = 0; channel < 4; channel++)
        REG(self, SR) |= ticks >= ticks_to_match(self, channel) ? 2U << channel : 0;
    if (ticks < to_wrap) {
        state->position += ticks;
        return;
    }
    state->position = REG(self, CR1) & OPM ? 0 : (ticks - to_wrap) % (REG(self, ARR) + 1ULL);
    if (REG(self, CR1) & UDIS || state->repeats-- > 0)
        return;
    state->prescaler = REG(self, PSC) & 0xFFFF;
    state->repeats = REG(self, RCR) & 0xFFFF;
    REG(self, SR) |= UIF;
    REG(self, CR1) &= REG(self, CR1) & OPM ? ~CEN : ~0;
}

/* A flag that is set already needs no alarm, so a PWM timer costs nothing. */
static void plan(peripheral *self)
{
    const timer_state *state = self->state;
    uint32_t flags = REG(self, SR);
    bool needs_update =
        !(flags & UIF) || REG(self, CR1) & OPM || state->prescaler != (REG(self, PSC) & 0xFFFF);
    uint64_t ticks = needs_update ? ticks_to_wrap(self) : UINT64_MAX;
    for (int channel = 0; channel < 4; channel++)
        if (!(flags & 2U << channel))
            ticks = VP_MIN(ticks, ticks_to_match(self, channel));
    if (counts(self) && ticks != UINT64_MAX)
        alarm_set_in_cycles(&self->alarm, ticks * (uint64_t)cycles_per_tick(self) -
                                              (uint64_t)(timeline_cycles() - state->cycles));
    else
        alarm_cancel(&self->alarm);
    bus_interrupt(self, 0, flags & REG(self, DIER) & UIF);
    bus_interrupt(self, 1, flags & REG(self, DIER) & CCIF);
}

static void ring(peripheral *self)
{
    update(self);
    plan(self);
}

static uint32_t read_register(peripheral *self, uint32_t offset)
{
    if (offset != CNT)
        return REG(self, offset);
    if (counts(self)) {
        picoseconds tick = cycles_per_tick(self) * timeline.cycle;
        waits_note_counter_read(tick * VP_MIN(REG(self, ARR) + 1LL, SECOND / tick + 1));
    }
    ring(self);
    return (uint32_t)mirrored(self, ((timer_state *)self->state)->position);
}

static void write_register(peripheral *self, uint32_t offset, uint32_t value)
{
    timer_state *state = self->state;
    update(self);
    if ((offset == DIER && value >> 8) || (offset == SMCR && value & 7) ||
        ((offset == CCMR || offset == CCMR + 4) && value & 0x303))
        self->missing_part = offset == DIER ? " DMA requests" : " inputs";
    if (offset == SR) {
        REG(self, SR) &= value;
    } else if (offset == EGR) {
        REG(self, SR) |= value & (REG(self, CR1) & (URS | UDIS) ? CCIF : CCIF | UIF);
        if (value & UIF)
            *state = (timer_state){timeline_cycles(), 0, REG(self, PSC) & 0xFFFF,
                                   REG(self, RCR) & 0xFFFF};
    } else if (offset == CNT) {
        state->position = mirrored(self, value & largest(self));
    } else {
        REG(self, offset) = offset == ARR || offset - CCR < 16 ? value & largest(self) : value;
    }
    plan(self);
}

static void reset(peripheral *self)
{
    REG(self, ARR) = largest(self);
}

const peripheral_model timer16_model = {sizeof(timer_state), reset, read_register, write_register,
                                        ring};
const peripheral_model timer32_model = {sizeof(timer_state), reset, read_register, write_register,
                                        ring};
