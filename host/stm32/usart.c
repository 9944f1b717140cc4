/* Both versions have the same flags, in registers at different places (RM0008, RM0091). */
#include "usart.h"

#include "base/memory.h"
#include "bus.h"
#include "dma.h"
#include "models.h"
#include "rcc.h"
#include "runner/link.h"
#include "runner/serial.h"
#include "waits.h"

typedef struct {
    uint8_t control, dma_control, rate, status, received, to_send;
    uint32_t enable;
} register_map;

static const register_map first_version = {0x0C, 0x14, 0x08, 0x00, 0x04, 0x04, 1 << 13};
static const register_map second_version = {0x00, 0x08, 0x0C, 0x1C, 0x24, 0x28, 1};

enum { RQR = 0x18, ICR = 0x20, RXFRQ = 1 << 3, CLKEN = 1 << 11 /* in CR2 */ };
enum { RE = 1 << 2, TE = 1 << 3, OVER8 = 1 << 15, DMAR = 1 << 6, DMAT = 1 << 7 };
enum { IDLE = 1 << 4, RXNE = 1 << 5, TC = 1 << 6, TXE = 1 << 7, TEACK = 1 << 21, REACK = 1 << 22 };

typedef struct {
    const register_map *map;
    uint32_t flags;
    uint8_t waiting, received;
    bool is_sending, has_received;
    picoseconds sent_at, arrives_at; /* the second is 0 while the line is idle */
} usart_state;

static picoseconds byte_time(const peripheral *self)
{
    const register_map *map = ((usart_state *)self->state)->map;
    uint32_t cycles = REG(self, map->rate) >> (self->model == &lpuart_model      ? 8
                                               : REG(self, map->control) & OVER8 ? 1
                                                                                 : 0);
    return 10 * timeline.cycle * rcc_bus_divider(self) * VP_MAX(cycles & 0xFFFF, 8);
}

static bool is_on(const peripheral *self, uint32_t part)
{
    const register_map *map = ((usart_state *)self->state)->map;
    return (REG(self, map->control) & (map->enable | part)) == (map->enable | part);
}

static void advance(peripheral *self)
{
    usart_state *state = self->state;
    if (!state->is_sending && !(state->flags & TXE) && is_on(self, TE)) {
        if (link_is_connected())
            serial_print(state->waiting);
        state->flags |= TXE;
        state->is_sending = true;
        state->sent_at = timeline.now + byte_time(self);
    }
    picoseconds next = VP_MIN(state->is_sending ? state->sent_at : NEVER,
                              state->arrives_at ? state->arrives_at : NEVER);
    if (next != NEVER)
        alarm_set(&self->alarm, next - timeline.now);
    uint32_t dma = REG(self, state->map->dma_control);
    /* Each flag has its enable bit at the same place in CR1. */
    bus_interrupt(self, 0,
                  state->flags & REG(self, state->map->control) & (IDLE | RXNE | TC | TXE));
    dma_request(self, dma & DMAT && state->flags & TXE, dma & DMAR && state->flags & RXNE);
}

/* Input waits for the firmware to take the last byte, so none is lost. */
static void receive(peripheral *self)
{
    usart_state *state = self->state;
    state->arrives_at = 0;
    if (serial_has_input() && !(state->flags & RXNE) && is_on(self, RE)) {
        state->received = serial_take_input();
        state->flags |= RXNE;
        state->arrives_at = timeline.now + byte_time(self);
        state->has_received = true;
    } else if (!serial_has_input() && state->has_received) {
        state->flags |= IDLE;
        state->has_received = false;
    }
}

static void ring(peripheral *self)
{
    usart_state *state = self->state;
    if (state->is_sending && timeline.now >= state->sent_at) {
        state->is_sending = false;
        state->flags |= state->flags & TXE ? TC : 0;
    }
    if (state->arrives_at && timeline.now >= state->arrives_at)
        receive(self);
    advance(self);
}

void usart_feed(void)
{
    for (peripheral *unit = NULL; serial_has_input() && (unit = bus_next(unit));) {
        usart_state *state = unit->state;
        if (unit->model->ring != ring || !is_on(unit, RE))
            continue;
        if (!state->arrives_at) {
            state->arrives_at = timeline.now + byte_time(unit);
            alarm_set(&unit->alarm, 0);
        }
        return;
    }
}

static uint32_t read_register(peripheral *self, uint32_t offset)
{
    usart_state *state = self->state;
    if (offset == state->map->status)
        return state->flags | (state->map == &first_version
                                   ? 0
                                   : (is_on(self, TE) ? TEACK : 0) | (is_on(self, RE) ? REACK : 0));
    if (offset != state->map->received)
        return REG(self, offset);
    if (state->flags & (RXNE | IDLE))
        waits_note_effect();
    state->flags &= ~(state->map == &first_version ? RXNE | IDLE : RXNE);
    advance(self);
    usart_feed();
    return state->received;
}

static void write_register(peripheral *self, uint32_t offset, uint32_t value)
{
    usart_state *state = self->state;
    bool is_first = state->map == &first_version;
    if (offset == (is_first ? 0x10 : 0x04) && value & CLKEN)
        self->missing_part = " in SPI mode";
    if (offset == state->map->to_send) {
        state->waiting = (uint8_t)value;
        state->flags &= ~(TXE | TC);
    } else if (offset == state->map->status) {
        state->flags &= is_first ? value | ~(RXNE | TC) : ~0U;
    } else if (offset == ICR && !is_first) {
        state->flags &= ~(value & (IDLE | TC));
    } else if (offset == RQR && !is_first) {
        state->flags &= value & RXFRQ ? ~RXNE : ~0;
    } else {
        REG(self, offset) = value;
    }
    advance(self);
    usart_feed();
}

static void reset(peripheral *self)
{
    *(usart_state *)self->state =
        (usart_state){self->model == &usart_v1_model ? &first_version : &second_version, TXE | TC};
}

const peripheral_model usart_v1_model = {sizeof(usart_state), reset, read_register,
                                         write_register,      ring,  .is_polled = true};
const peripheral_model usart_v2_model = {sizeof(usart_state), reset, read_register,
                                         write_register,      ring,  .is_polled = true};
const peripheral_model lpuart_model = {sizeof(usart_state), reset, read_register,
                                       write_register,      ring,  .is_polled = true};
