/* Lines 0 to 15, which belong to the pins. */
#include "exti.h"

#include "bus.h"
#include "nvic.h"
#include "runner/link.h"

typedef struct {
    uint8_t mask, rising, falling, software, rise_pending, fall_pending;
} register_map;

static const register_map usual = {0x00, 0x08, 0x0C, 0x10, 0x14, 0x14};
static const register_map of_g0 = {0x80, 0x00, 0x04, 0x08, 0x0C, 0x10};

enum { EXTICR = 0x08, G0_EXTICR = 0x60, SETTING_UP_CYCLES = 1000 };

typedef struct {
    const register_map *map;
    const peripheral *selector; /* AFIO or SYSCFG, which say whose pin each line takes */
    bool levels[16];
    uint16_t announced; /* lines that vpanel has been told of */
} exti_state;

static peripheral *exti;

static int irq_of(int line)
{
    if (family->core == CORTEX_M0)
        return line < 2 ? 5 : line < 4 ? 6 : 7;
    return line < 5 ? 6 + line : line < 10 ? 23 : 40;
}

static void update_interrupts(void)
{
    exti_state *state = exti->state;
    const register_map *map = state->map;
    uint32_t lines =
        (REG(exti, map->rise_pending) | REG(exti, map->fall_pending)) & REG(exti, map->mask);
    for (int line = 0; line < 16; line++)
        nvic_drive(irq_of(line), &state->levels[line], lines >> line & 1);
}

static int port_of(int line)
{
    const exti_state *state = exti->state;
    return (int)(state->map == &of_g0 ? REG(exti, G0_EXTICR + line) >> line % 4 * 8
                                      : REG(state->selector, EXTICR + line) >> line % 4 * 4) &
           15;
}

/* Rings once the firmware has had time to write all the registers of a line. */
static void announce_lines(peripheral *self)
{
    exti_state *state = self->state;
    uint32_t rising = REG(self, state->map->rising), falling = REG(self, state->map->falling);
    uint16_t lines = (rising ^ falling) & REG(self, state->map->mask) & ~state->announced;
    for (int line = 0; line < 16; line++)
        if (lines >> line & 1 && port_of(line) < family->port_count)
            link_pin_interrupt(vp_label_of("P%c%d", 'A' + port_of(line), line).text,
                               rising >> line & 1);
    state->announced |= lines;
}

void exti_see_edges(int port, uint16_t risen, uint16_t fallen)
{
    const exti_state *state = exti->state;
    const register_map *map = state->map;
    risen &= REG(exti, map->rising);
    fallen &= REG(exti, map->falling);
    for (int line = 0; (risen | fallen) >> line; line++) {
        if (port_of(line) == port) {
            REG(exti, map->rise_pending) |= risen & 1U << line;
            REG(exti, map->fall_pending) |= fallen & 1U << line;
        }
    }
    if (risen | fallen)
        update_interrupts();
}

static void write_register(peripheral *self, uint32_t offset, uint32_t value)
{
    const register_map *map = ((exti_state *)self->state)->map;
    if (offset == map->rise_pending || offset == map->fall_pending)
        REG(self, offset) &= ~value;
    else if (offset == map->software)
        REG(self, map->rise_pending) |= value;
    else
        REG(self, offset) = value;
    if (offset == map->mask || offset == map->rising || offset == map->falling)
        alarm_set_in_cycles(&self->alarm, SETTING_UP_CYCLES);
    update_interrupts();
}

static void reset(peripheral *self)
{
    const peripheral *afio = bus_peripheral_named("AFIO");
    exti = self;
    *(exti_state *)self->state = (exti_state){&usual, afio ? afio : bus_peripheral_named("SYSCFG")};
}

static void reset_g0(peripheral *self)
{
    exti = self;
    ((exti_state *)self->state)->map = &of_g0;
}

const peripheral_model exti_model = {sizeof(exti_state), reset, NULL, write_register,
                                     announce_lines};
const peripheral_model exti_g0_model = {sizeof(exti_state), reset_g0, NULL, write_register,
                                        announce_lines};
