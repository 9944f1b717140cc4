/* An ADC whose inputs are all at half the supply. Firmware gets its flags, interrupts and DMA
 * requests, so that it goes on to draw. The first version is that of the F1 and F4 (RM0008).
 * Several ADCs may share one block of registers. A trigger from a timer is taken as a steady 1 kHz.
 */
#include "bus.h"
#include "dma.h"
#include "models.h"
#include "waits.h"

enum { UNIT_SIZE = 0x100, UNIT_COUNT = 3, STATUS = 0x00, CONTROL = 0x08 };
enum {
    OLD_CR1 = 0x04,
    OLD_SQR1 = 0x2C,
    OLD_DR = 0x4C,
    OLD_EOC = 2,
    OLD_STRT = 0x10,
    ADON = 1,
    OLD_CONT = 2
};
enum { OLD_EOCIE = 1 << 5, OLD_SCAN = 1 << 8, OLD_DMA = 1 << 8, OLD_CALIBRATIONS = 0x0C };
enum { F1_EXTTRIG = 1 << 20, F1_SOFTWARE_TRIGGER = 7 << 17, F1_SWSTART = 1 << 22 };
enum { F4_EXTEN = 3 << 28, F4_SWSTART = 1 << 30 };
enum { IER = 0x04, CFGR = 0x0C, CHSELR = 0x28, SQR1 = 0x30, DR = 0x40 };
enum { ADRDY = 1, EOC = 4, EOS = 8, EOCAL = 1 << 11, CCRDY = 1 << 13 };
enum {
    ADEN = 1,
    ADDIS = 2,
    ADSTART = 4,
    ADSTP = 0x10,
    DMAEN = 1,
    EXTEN = 3 << 10,
    CONT = 1 << 13,
    DISCEN = 1 << 16
};
#define ADCAL 0x80000000U

/* Slower than most real conversions, so that an ADC that runs for ever costs little. */
#define CONVERSION_TIME (20 * MICROSECOND)

typedef struct {
    struct converter {
        bool is_running;
        unsigned rank;
        picoseconds done_at;
    } each[UNIT_COUNT];
} adc_state;

static bool is_old(const peripheral *self)
{
    return self->model == &adc_v1_model;
}

static bool is_f1(const peripheral *self)
{
    return is_old(self) && family->core == CORTEX_M3;
}

static unsigned sequence_length(const peripheral *self, uint32_t at)
{
    if (is_old(self))
        return REG(self, at + OLD_CR1) & OLD_SCAN ? (REG(self, at + OLD_SQR1) >> 20 & 15) + 1 : 1;
    return family->core == CORTEX_M0 ? (unsigned)__builtin_popcount(REG(self, at + CHSELR))
                                     : (REG(self, at + SQR1) & 15) + 1;
}

static bool has_trigger(const peripheral *self, uint32_t at)
{
    uint32_t control = REG(self, at + CONTROL);
    return !is_old(self)  ? REG(self, at + CFGR) & EXTEN
           : !is_f1(self) ? control & F4_EXTEN
                          : control & F1_EXTTRIG && ~control & F1_SOFTWARE_TRIGGER;
}

static uint32_t done_flag(const peripheral *self)
{
    return is_old(self) ? OLD_EOC : EOC;
}

static bool uses_dma(const peripheral *self, uint32_t at)
{
    return is_old(self) ? REG(self, at + CONTROL) & OLD_DMA : REG(self, at + CFGR) & DMAEN;
}

/* While its result is not read, a converter that runs on would change nothing, and so it pauses. */
static void advance(peripheral *self)
{
    const struct converter *each = ((adc_state *)self->state)->each;
    bool interrupts = false, requests = false;
    picoseconds next = NEVER;
    for (uint32_t at = 0; at < UNIT_COUNT * UNIT_SIZE; at += UNIT_SIZE, each++) {
        uint32_t flags = REG(self, at + STATUS);
        interrupts |= is_old(self) ? flags & OLD_EOC && REG(self, at + OLD_CR1) & OLD_EOCIE
                                   : flags & REG(self, at + IER) & (EOC | EOS);
        requests |= flags & done_flag(self) && uses_dma(self, at);
        if (each->is_running && (each->rank || !(flags & done_flag(self))) && each->done_at < next)
            next = each->done_at;
    }
    if (next != NEVER)
        alarm_set(&self->alarm, next - timeline.now);
    bus_interrupt(self, 0, interrupts);
    dma_request(self, false, requests);
}

static void end_conversion(peripheral *self, struct converter *converter, uint32_t at)
{
    bool is_last = ++converter->rank >= sequence_length(self, at);
    bool repeats = is_old(self) ? REG(self, at + CONTROL) & OLD_CONT : REG(self, at + CFGR) & CONT;
    bool steps = !is_old(self) && REG(self, at + CFGR) & DISCEN;
    REG(self, at + STATUS) |= done_flag(self) | (is_old(self) ? OLD_STRT : is_last ? EOS : 0);
    converter->rank = is_last ? 0 : converter->rank;
    converter->is_running = (!is_last && !steps) || repeats || has_trigger(self, at);
    converter->done_at = timeline.now + (is_last && !repeats ? MILLISECOND : CONVERSION_TIME);
    if (!converter->is_running && !is_old(self))
        REG(self, at + CONTROL) &= ~ADSTART;
}

static void ring(peripheral *self)
{
    struct converter *each = ((adc_state *)self->state)->each;
    for (uint32_t at = 0; at < UNIT_COUNT * UNIT_SIZE; at += UNIT_SIZE, each++)
        if (each->is_running && each->done_at <= timeline.now)
            end_conversion(self, each, at);
    advance(self);
}

static uint32_t read_register(peripheral *self, uint32_t offset)
{
    uint32_t at = offset & -UNIT_SIZE;
    if (offset - at != (is_old(self) ? OLD_DR : DR) || at == UNIT_COUNT * UNIT_SIZE)
        return REG(self, offset);
    unsigned fewer_bits =
        2 * ((is_old(self) ? REG(self, at + OLD_CR1) >> 24 : REG(self, at + CFGR) >> 3) & 3);
    if (REG(self, at + STATUS) & done_flag(self))
        waits_note_effect();
    REG(self, at + STATUS) &= ~done_flag(self);
    advance(self);
    return 0x800 >> fewer_bits;
}

static void write_control(peripheral *self, uint32_t at, uint32_t value)
{
    struct converter *converter = &((adc_state *)self->state)->each[at / UNIT_SIZE];
    uint32_t *control = &REG(self, at + CONTROL), start = is_f1(self) ? F1_SWSTART : F4_SWSTART;
    bool starts = value & ADSTART, is_on = value & ADEN && !(value & (ADDIS | ADSTP));
    if (is_old(self)) {
        starts = value & start || (is_f1(self) && value == *control); /* ADON written again */
        *control = value & ~(start | OLD_CALIBRATIONS);
        starts |= has_trigger(self, at);
        is_on = value & ADON;
    } else {
        REG(self, at + STATUS) |= (value & ADEN ? ADRDY : 0) | (value & ADCAL ? EOCAL : 0);
        *control =
            value & ~(ADCAL | 0x38 | (value & ADDIS ? ADEN | ADDIS : 0) | (is_on ? 0 : ADSTART));
    }
    if (!is_on || (starts && !converter->is_running))
        *converter =
            (struct converter){is_on, is_on ? converter->rank : 0, timeline.now + CONVERSION_TIME};
}

static void write_register(peripheral *self, uint32_t offset, uint32_t value)
{
    uint32_t at = offset & -UNIT_SIZE;
    bool is_common = at == UNIT_COUNT * UNIT_SIZE;
    if (offset - at == STATUS)
        REG(self, offset) &= is_old(self) ? value : ~value;
    else if (offset - at == CONTROL && !is_common)
        write_control(self, at, value);
    else
        REG(self, offset) = value;
    if (offset == CHSELR && !is_old(self))
        REG(self, STATUS) |= CCRDY;
    advance(self);
}

const peripheral_model adc_v1_model = {sizeof(adc_state), NULL, read_register,
                                       write_register,    ring, .is_polled = true};
const peripheral_model adc_v2_model = {sizeof(adc_state), NULL, read_register,
                                       write_register,    ring, .is_polled = true};
