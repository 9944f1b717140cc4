#include "gpio.h"

#include "base/memory.h"
#include "bus.h"
#include "exti.h"
#include "runner/link.h"
#include "waits.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MODER = 0x00, OTYPER = 0x04, PUPDR = 0x0C, AFR = 0x20, F1_MAPR = 0x04, PORT_LIMIT = 11 };
enum { AFIO_BASE = 0x40010000 };
enum { OUTPUT = 1, ALTERNATE = 2, ANALOG = 3, PULL_DOWN = 2 };

typedef struct {
    uint8_t input, output, set_reset, reset;
} register_map;

static const register_map usual = {0x10, 0x14, 0x18, 0x28}, of_f1 = {0x08, 0x0C, 0x10, 0x14};

/* One bit a pin, as the mode registers say. */
typedef struct {
    const register_map *map;
    uint16_t outputs, alternates, open_drains, analogs, pull_downs;
    uint16_t blocked;  /* outputs that the debug port keeps */
    uint16_t f1_pulls; /* ODR says whether these pull up or down */
} port_state;

/* What lies outside the chip, and so outlasts a reset. */
static struct outside {
    uint16_t reported, reported_high; /* the pins that vpanel knows to be driven */
    uint16_t driven, driven_high;     /* by vpanel */
    uint16_t levels, may_be_sda, chip_select;
} ports[PORT_LIMIT];

static bool knows_wiring;
static unsigned modes_version = 1;

static int index_of(const peripheral *port)
{
    return (int)((port->base - family->first_port.base) / PERIPHERAL_SIZE);
}

static peripheral *port_at(int index)
{
    return bus_peripheral_at(family->first_port.base + (uint32_t)index * PERIPHERAL_SIZE);
}

static void report_pin(int port, int pin, char level)
{
    char name[] = {'P', (char)('A' + port), (char)(pin < 10 ? '0' + pin : '1'),
                   (char)(pin < 10 ? 0 : '0' + pin - 10), '\0'};
    link_pin(16 * port + pin, name, level);
}

/* The F1 keeps these for its debug port until SWJ_CFG frees them. */
static uint16_t debug_pins(const peripheral *self)
{
    if (((port_state *)self->state)->map != &of_f1 || index_of(self) > 1)
        return 0;
    unsigned setting = REG(bus_peripheral_at(AFIO_BASE), F1_MAPR) >> 24 & 7;
    return index_of(self) == 0 ? (setting >= 4   ? 0
                                  : setting >= 2 ? 0x6000
                                                 : 0xE000)
                               : (setting >= 2 ? 0
                                  : setting    ? 0x08
                                               : 0x18);
}

/* An input that nothing drives or pulls down reads as 1, as with a button's usual resistor. */
static void update_pins(const peripheral *self)
{
    const port_state *state = self->state;
    int port = index_of(self);
    struct outside *outside = &ports[port];
    uint16_t data = (uint16_t)REG(self, state->map->output);
    uint16_t driving = state->outputs & ~(state->open_drains & data), high = driving & data;
    driving |= state->alternates & outside->chip_select; /* the SPI's own NSS, which stays low */
    unsigned changed = (unsigned)(driving ^ outside->reported) | (high ^ outside->reported_high);
    if (link_is_connected()) {
        outside->reported = driving;
        outside->reported_high = high;
        outside->may_be_sda |= knows_wiring ? 0 : driving;
        for (unsigned left = changed; left; left &= left - 1) {
            int pin = __builtin_ctz(left);
            report_pin(port, pin, !(driving >> pin & 1) ? 'z' : high >> pin & 1 ? '1' : '0');
        }
    }
    uint16_t resting = (uint16_t) ~(state->pull_downs | (state->f1_pulls & ~data));
    uint16_t from_outside = outside->driven_high | (resting & ~outside->driven);
    uint16_t before = outside->levels;
    outside->levels = (high | (from_outside & ~driving)) & ~state->analogs;
    if (outside->levels != before)
        exti_see_edges(port, outside->levels & ~before, before & ~outside->levels);
}

static void decode_modes(const peripheral *self)
{
    port_state *state = self->state;
    *state = (port_state){state->map};
    for (int pin = 0; pin < 16; pin++) {
        unsigned mode = REG(self, MODER) >> 2 * pin & 3;
        if (state->map == &of_f1) {
            unsigned bits = self->registers[pin / 8] >> pin % 8 * 4 & 15;
            mode = bits & 3 ? (bits & 8 ? ALTERNATE : OUTPUT) : bits ? 0 : ANALOG;
            state->open_drains |= (bits >> 2 & 1) << pin;
            state->f1_pulls |= (bits == 8) << pin;
        } else {
            state->open_drains |= REG(self, OTYPER) & 1U << pin;
            state->pull_downs |= ((REG(self, PUPDR) >> 2 * pin & 3) == PULL_DOWN) << pin;
        }
        state->outputs |= (mode == OUTPUT) << pin;
        state->alternates |= (mode == ALTERNATE) << pin;
        state->analogs |= (mode == ANALOG) << pin;
    }
    state->blocked = state->outputs & debug_pins(self);
    state->outputs &= ~state->blocked;
    state->alternates &= ~debug_pins(self);
    modes_version++;
}

static uint32_t read_register(peripheral *self, uint32_t offset)
{
    const port_state *state = self->state;
    const struct outside *outside = &ports[index_of(self)];
    if (offset != state->map->input)
        return REG(self, offset);
    /* A bit-banged master reads the acknowledge a few cycles after it has clocked for it. */
    if (outside->may_be_sda & ~outside->reported)
        link_sync_pins();
    return outside->levels;
}

static void write_register(peripheral *self, uint32_t offset, uint32_t value)
{
    const register_map *map = ((port_state *)self->state)->map;
    uint32_t data = REG(self, map->output);
    if (offset == map->set_reset || offset == map->reset || offset == map->output) {
        value = offset == map->set_reset ? (data & ~(value >> 16)) | value
                : offset == map->reset   ? data & ~value
                                         : value;
        value &= 0xFFFF;
        offset = map->output;
    }
    if (REG(self, offset) == value)
        return;
    unsigned in_vain =
        offset == map->output ? (data ^ value) & ((port_state *)self->state)->blocked : 0;
    if (in_vain)
        link_finding(link_site(), "warning peripheral-setup",
                     "P%c%d belongs to the debug port, so it does not follow %s | free it with "
                     "SWJ_CFG in AFIO_MAPR",
                     'A' + index_of(self), __builtin_ctz(in_vain), self->at->name);
    REG(self, offset) = value;
    waits_note_effect();
    if (offset != map->output)
        decode_modes(self);
    update_pins(self);
}

/* Nothing tells whether the display is on this port, so this is only a warning. */
static void write_unclocked(peripheral *self, uint32_t offset, uint32_t value)
{
    const register_map *map = ((port_state *)self->state)->map;
    if (offset == map->set_reset || offset == map->reset || offset == map->output)
        bus_report_no_clock(self, "warning ");
}

static void reset_with(peripheral *self, const register_map *map)
{
    ((port_state *)self->state)->map = map;
    decode_modes(self);
}

static void reset(peripheral *self)
{
    REG(self, MODER) = family->pins_start_analog ? UINT32_MAX : 0;
    reset_with(self, &usual);
}

static void reset_f1(peripheral *self)
{
    self->registers[0] = self->registers[1] = 0x44444444;
    reset_with(self, &of_f1);
}

void gpio_update(void)
{
    for (int port = 0; port < family->port_count; port++)
        update_pins(port_at(port));
}

static void write_afio(peripheral *self, uint32_t offset, uint32_t value)
{
    REG(self, offset) = value;
    for (int port = 0; offset == F1_MAPR && port < 2; port++) {
        decode_modes(port_at(port));
        update_pins(port_at(port));
    }
}

const peripheral_model afio_model = {.write = write_afio};
const peripheral_model gpio_model = {sizeof(port_state),    reset, read_register,
                                     write_register,        NULL,  write_unclocked,
                                     .counts_effects = true};
const peripheral_model gpio_f1_model = {sizeof(port_state),    reset_f1, read_register,
                                        write_register,        NULL,     write_unclocked,
                                        .counts_effects = true};

static bool parse_pin(const char *name, int *port, int *pin)
{
    long long number = 0;
    if (toupper((uint8_t)name[0]) != 'P' || !name[1] || !isdigit((uint8_t)name[2]) ||
        !vp_parse_integer(name + 2, 0, 15, &number))
        return false;
    *port = toupper((uint8_t)name[1]) - 'A';
    *pin = (int)number;
    return *port >= 0 && *port < family->port_count;
}

bool gpio_drive(const char *name, char level)
{
    int port, pin;
    if (!parse_pin(name, &port, &pin))
        return false;
    struct outside *outside = &ports[port];
    outside->driven = (outside->driven & ~(1U << pin)) | (level != 'z') << pin;
    outside->driven_high = (outside->driven_high & ~(1U << pin)) | (level == '1') << pin;
    update_pins(port_at(port));
    return true;
}

bool gpio_wire(const char *name, const char *role)
{
    int port, pin;
    if (!parse_pin(name, &port, &pin))
        return false;
    if (!knows_wiring && vp_word_index(role, "dc|sda") >= 0) {
        knows_wiring = true;
        for (size_t i = 0; i < PORT_LIMIT; i++)
            ports[i].may_be_sda = 0;
    }
    if (vp_same_word(role, "cs"))
        ports[port].chip_select = (uint16_t)(1 << pin);
    if (vp_same_word(role, "sda"))
        ports[port].may_be_sda = (uint16_t)(1 << pin);
    return true;
}

/* Looks through a list of pins as in a placement. If none is connected, `advice` lists them. */
static bool has_pin(const peripheral *unit, const char *choices, vp_error *advice)
{
    int listed = 0;
    for (char *rest = (char *)choices; *rest; rest += *rest == ' ') {
        const peripheral *port = port_at(*rest - 'A');
        const port_state *state = port->state;
        unsigned pin = (unsigned)strtoul(rest + 1, &rest, 10),
                 wanted = strtoul(rest + 1, &rest, 10);
        bool is_f1 = state->map == &of_f1;
        unsigned function =
            !is_f1 ? REG(port, AFR + pin / 2) >> pin % 8 * 4 & 15
                   : !!(REG(bus_peripheral_at(AFIO_BASE), F1_MAPR) & unit->at->remap_bit);
        if (state->alternates >> pin & 1 && function == wanted)
            return true;
        if (port->has_lost_writes && !port->is_written)
            vp_set_error(&advice[1], "; %s was set up while its clock was off", port->at->name);
        if (function == wanted && debug_pins(port) >> pin & 1)
            vp_set_error(&advice[1], "; P%c%u belongs to the debug port until SWJ_CFG frees it",
                         'A' + index_of(port), pin);
        if (listed++ < 4)
            vp_append(advice->message, sizeof advice->message, "%sP%c%u%s",
                      listed > 1 ? " or " : "", 'A' + index_of(port), pin,
                      !is_f1   ? vp_label_of(" (AF%u)", wanted).text
                      : wanted ? " (remapped)"
                               : "");
    }
    return false;
}

bool gpio_connects(peripheral *unit, const char *const signals[2])
{
    if (unit->connected_version == modes_version)
        return true;
    for (int i = 0; i < 2; i++) {
        vp_error advice[2] = {0};
        if (has_pin(unit, unit->at->pins[i], advice))
            continue;
        /* An SPI with a clock and no MOSI may be meant to read a sensor. */
        link_finding(unit->site,
                     i && *signals[i] == 'M' ? "warning peripheral-setup" : "peripheral-setup",
                     "%s sends, but no pin is in its alternate function for %s, so nothing leaves "
                     "the chip%s | put %s into alternate function mode",
                     unit->at->name, signals[i], advice[1].message, advice[0].message);
        return false;
    }
    unit->connected_version = modes_version;
    return true;
}
