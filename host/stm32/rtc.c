/* The real-time clock, with a second that lasts a second whatever its prescalers say. The F1 has a
 * counter (RM0008), and the others a calendar in 24-hour form (RM0091). Alarms, the wake-up timer
 * and interrupts are missing. */
#include "models.h"

enum { F1_CRL = 0x04, F1_CNTH = 0x18, F1_CNTL = 0x1C, SECF = 1, F1_READY = 0x28 };
enum {
    TR = 0x00,
    DR = 0x04,
    ISR = 0x0C,
    INITS = 0x10,
    RSF = 0x20,
    INITF = 0x40,
    INIT = 0x80,
    WRITABLE = 7
};

enum { F1_CRH = 0x00, CR = 0x08, G_SERIES_CR = 0x18, INTERRUPT_ENABLES = 0x7000 };

static void start_second(peripheral *self)
{
    self->alarm.ignores_clock = true;
    alarm_set(&self->alarm, SECOND);
}

static void count_second(peripheral *self)
{
    REG(self, F1_CNTL) = (REG(self, F1_CNTL) + 1) & 0xFFFF;
    REG(self, F1_CNTH) = (REG(self, F1_CNTH) + !REG(self, F1_CNTL)) & 0xFFFF;
    REG(self, F1_CRL) |= SECF;
    start_second(self);
}

static uint32_t read_counter(peripheral *self, uint32_t offset)
{
    return REG(self, offset) | (offset == F1_CRL ? F1_READY : 0);
}

static void write_counter(peripheral *self, uint32_t offset, uint32_t value)
{
    REG(self, offset) = value;
    if (offset == F1_CRH && value)
        self->missing_part = " interrupts";
}

static unsigned bcd_at(uint32_t value, int shift, uint32_t mask)
{
    value = value >> shift & mask;
    return value / 16 * 10 + value % 16;
}

/* Counts a BCD field from `first` to `last`. True if it has wrapped. */
static bool step(uint32_t *value, int shift, uint32_t mask, unsigned first, unsigned last)
{
    bool wraps = bcd_at(*value, shift, mask) >= last;
    unsigned next = wraps ? first : bcd_at(*value, shift, mask) + 1;
    *value = (*value & ~(mask << shift)) | (next / 10 * 16 + next % 10) << shift;
    return wraps;
}

static void step_calendar(peripheral *self)
{
    uint32_t *time = &REG(self, TR), *date = &REG(self, DR);
    unsigned month = bcd_at(*date, 8, 0x1F), is_leap = bcd_at(*date, 16, 0xFF) % 4 == 0;
    unsigned days = month == 2 ? 28 + is_leap : 30 + (month + month / 8) % 2;
    start_second(self);
    if (REG(self, ISR) & INIT || !step(time, 0, 0x7F, 0, 59) || !step(time, 8, 0x7F, 0, 59) ||
        !step(time, 16, 0x3F, 0, 23))
        return;
    step(date, 13, 7, 1, 7);
    if (step(date, 0, 0x3F, 1, days) && step(date, 8, 0x1F, 1, 12))
        step(date, 16, 0xFF, 0, 99);
}

static uint32_t read_calendar(peripheral *self, uint32_t offset)
{
    return offset != ISR ? REG(self, offset)
                         : (REG(self, ISR) & INIT ? INIT | INITF : 0) | RSF | WRITABLE |
                               (REG(self, DR) >> 16 ? INITS : 0);
}

static void write_calendar(peripheral *self, uint32_t offset, uint32_t value)
{
    if ((offset == CR || offset == G_SERIES_CR) && value & INTERRUPT_ENABLES)
        self->missing_part = " interrupts";
    if (offset == ISR && REG(self, ISR) & INIT)
        start_second(self);
    REG(self, offset) = value;
}

static void reset_calendar(peripheral *self)
{
    REG(self, DR) = 0x2101;
    start_second(self);
}

const peripheral_model rtc_counter_model = {0, start_second, read_counter, write_counter,
                                            count_second};
const peripheral_model rtc_calendar_model = {0, reset_calendar, read_calendar, write_calendar,
                                             step_calendar};
