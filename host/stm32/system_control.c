/* The core's own registers: SysTick, the NVIC, the system control block and the cycle counter.
 * After the ARMv7-M Architecture Reference Manual, B3.2 to B3.4 and C1.8. */
#include "bus.h"
#include "core.h"
#include "nvic.h"
#include "waits.h"

enum { SYSTICK_CTRL = 0x010, SYSTICK_LOAD = 0x014, SYSTICK_VAL = 0x018, SYSTICK_CALIB = 0x01C };
enum { ISER = 0x100, ICER = 0x180, ISPR = 0x200, ICPR = 0x280, IABR = 0x300, IPR = 0x400 };
enum { CPUID = 0xD00, ICSR = 0xD04, VTOR = 0xD08, AIRCR = 0xD0C, SCR = 0xD10, SHPR = 0xD18 };
enum { SHCSR = 0xD24, STIR = 0xF00 };
enum { ENABLE = 1, TICKINT = 2, CLKSOURCE = 4, COUNTFLAG = 1 << 16, COUNTER_BITS = 0xFFFFFF };
enum { DWT_CTRL = 0, DWT_CYCCNT = 4 };

typedef struct {
    int64_t cycles; /* when the counter's register was last brought up to date */
} counter;

static int64_t systick_divider(const peripheral *self)
{
    return REG(self, SYSTICK_CTRL) & CLKSOURCE ? 1 : 8;
}

/* The counter goes down to 0, which sets the flag, and takes LOAD with the next tick. */
static void update_systick(peripheral *self)
{
    counter *state = self->state;
    int64_t divider = systick_divider(self), ticks = (timeline_cycles() - state->cycles) / divider;
    int64_t period = (int64_t)REG(self, SYSTICK_LOAD) + 1, value = REG(self, SYSTICK_VAL);
    state->cycles += ticks * divider;
    if (!(REG(self, SYSTICK_CTRL) & ENABLE) || ticks <= 0 || (!value && period == 1))
        return;
    int64_t to_zero = value ? value : period;
    if (ticks >= to_zero) {
        REG(self, SYSTICK_CTRL) |= COUNTFLAG;
        if (REG(self, SYSTICK_CTRL) & TICKINT)
            nvic_put(nvic.pending, SYSTICK, true);
    }
    REG(self, SYSTICK_VAL) =
        (uint32_t)(ticks <= to_zero ? to_zero - ticks
                                    : period - 1 - (ticks - to_zero - 1) % period);
}

static void plan_systick(peripheral *self)
{
    const counter *state = self->state;
    uint32_t control = REG(self, SYSTICK_CTRL), value = REG(self, SYSTICK_VAL);
    int64_t ticks = value ? value : REG(self, SYSTICK_LOAD) + 1;
    if (control & ENABLE && (value || ticks > 1) && (control & (TICKINT | COUNTFLAG)) != COUNTFLAG)
        alarm_set_in_cycles(&self->alarm, (uint64_t)(state->cycles + ticks * systick_divider(self) -
                                                     timeline_cycles()));
    else
        alarm_cancel(&self->alarm);
}

static void ring(peripheral *self)
{
    update_systick(self);
    plan_systick(self);
}

static uint32_t read_systick(peripheral *self, uint32_t offset)
{
    if (offset == SYSTICK_VAL)
        waits_note_counter_read(REG(self, SYSTICK_LOAD) * systick_divider(self) * timeline.cycle);
    update_systick(self);
    uint32_t value = REG(self, offset);
    if (offset == SYSTICK_CTRL && value & COUNTFLAG) {
        REG(self, offset) &= ~COUNTFLAG;
        waits_note_effect();
        plan_systick(self);
    }
    return value;
}

static void write_systick(peripheral *self, uint32_t offset, uint32_t value)
{
    update_systick(self);
    if (offset == SYSTICK_CTRL) {
        REG(self, offset) = (REG(self, offset) & COUNTFLAG) | (value & 7);
    } else if (offset == SYSTICK_LOAD) {
        REG(self, offset) = value & COUNTER_BITS;
    } else {
        REG(self, offset) = 0;
        REG(self, SYSTICK_CTRL) &= ~COUNTFLAG;
    }
    plan_systick(self);
}

static uint64_t *set_behind(uint32_t address)
{
    return address < ISPR ? nvic.enabled : address < IABR ? nvic.pending : nvic.active;
}

static int first_exception_of(uint32_t address)
{
    return FIRST_IRQ + (int)(address % 0x80 * 8);
}

static uint32_t read_register(peripheral *self, uint32_t offset)
{
    static const uint32_t core_ids[] = {0x410CC200, 0x411FC231, 0x410FC241};
    uint32_t address = self->base % 0x1000 + offset, bits = 0;
    if (address >= SYSTICK_CTRL && address < SYSTICK_CALIB)
        return read_systick(self, offset);
    if (address >= ISER && address < IPR) {
        for (int i = 0, first = first_exception_of(address); i < 32 && first + i < EXCEPTION_COUNT;
             i++)
            bits |= (uint32_t)nvic_has(set_behind(address), first + i) << i;
        return bits;
    }
    switch (address) {
    case CPUID: return core_ids[family->core];
    case ICSR:
        return (uint32_t)(core.exception | nvic_most_urgent() << 12 |
                          nvic_has(nvic.pending, SYSTICK) << 26 |
                          nvic_has(nvic.pending, PENDSV) << 28 |
                          (__builtin_popcountll(nvic.active[0]) +
                               __builtin_popcountll(nvic.active[1]) <=
                           1) << 11);
    case VTOR: return nvic.vector_table;
    case AIRCR: return 0xFA050000 | nvic.group << 8;
    default: return REG(self, offset);
    }
}

static void write_set(uint32_t address, uint32_t bits)
{
    bool sets = !(address & 0x80);
    for (int exception = first_exception_of(address); bits && exception < EXCEPTION_COUNT;
         bits >>= 1, exception++)
        if (bits & 1) /* a line that is still high stays pending */
            nvic_put(set_behind(address), exception,
                     sets || (address >= ICPR && nvic.sources[exception] &&
                              !nvic_has(nvic.active, exception)));
}

static void write_priorities(peripheral *self, uint32_t offset, uint32_t value, uint32_t first)
{
    value &= family->core == CORTEX_M0 ? 0xC0C0C0C0 : 0xF0F0F0F0;
    REG(self, offset) = value;
    for (uint32_t i = 0; i < 4; i++)
        nvic.priority[first + i] = (uint8_t)(value >> 8 * i);
}

static void write_register(peripheral *self, uint32_t offset, uint32_t value)
{
    uint32_t address = self->base % 0x1000 + offset;
    timeline_call_attention();
    if (address >= SYSTICK_CTRL && address < SYSTICK_CALIB) {
        write_systick(self, offset, value);
    } else if (address >= ISER && address < IABR) {
        write_set(address, value);
    } else if (address - IPR < EXCEPTION_COUNT - FIRST_IRQ) {
        write_priorities(self, offset, value, FIRST_IRQ + address - IPR);
    } else if (address >= SHPR && address < SHCSR) {
        write_priorities(self, offset, value, 4 + address - SHPR);
    } else if (address == ICSR) {
        if (value >> 31)
            nvic_put(nvic.pending, NMI, true);
        if (value >> 27 & 3)
            nvic_put(nvic.pending, PENDSV, value >> 28 & 1);
        if (value >> 25 & 3)
            nvic_put(nvic.pending, SYSTICK, value >> 26 & 1);
    } else if (address == VTOR) {
        nvic.vector_table = value & ~0x7FU;
    } else if (address == AIRCR && value >> 16 == 0x05FA) {
        nvic.group = value >> 8 & 7;
        core.wants_reset = value & 4;
    } else if (address == STIR && value < EXCEPTION_COUNT - FIRST_IRQ) {
        nvic_put(nvic.pending, FIRST_IRQ + (int)value, true);
    } else {
        REG(self, offset) = value;
        nvic.sleeps_on_exit = address == SCR ? value & 2 : nvic.sleeps_on_exit;
    }
}

const peripheral_model system_control_model = {sizeof(counter), NULL, read_register, write_register,
                                               ring};

static void update_cycle_count(peripheral *self)
{
    counter *state = self->state;
    int64_t cycles = timeline_cycles();
    if (REG(self, DWT_CTRL) & ENABLE)
        REG(self, DWT_CYCCNT) += (uint32_t)(cycles - state->cycles);
    state->cycles = cycles;
}

static uint32_t read_dwt(peripheral *self, uint32_t offset)
{
    if (offset == DWT_CYCCNT)
        waits_note_counter_read(SECOND);
    update_cycle_count(self);
    return REG(self, offset);
}

static void write_dwt(peripheral *self, uint32_t offset, uint32_t value)
{
    update_cycle_count(self);
    REG(self, offset) = value;
}

const peripheral_model dwt_model = {sizeof(counter), NULL, read_dwt, write_dwt};
