/* The I/O ports: what the firmware drives goes to vpanel, and what vpanel drives comes back. */
#include "peripherals.h"

#include "base/text.h"
#include "runner/link.h"

#include <avr_ioport.h>
#include <ctype.h>
#include <string.h>

/* Once the wiring is known, an unwired pin reports only this many changes. That is enough for a
 * --map suggestion, and keeps a PWM pin from slowing the run. */
enum { PORT_COUNT = 'L' - 'A' + 1, UNWIRED_CHANGE_LIMIT = 256 };

typedef struct {
    avr_ioport_t *model;
    avr_io_read_t read; /* libsimavr's own */
    uint8_t outputs, highs, wired, may_be_sda;
    unsigned changes[8];
} port;

static port ports[PORT_COUNT];
static bool has_wiring;

static void report(port *self, uint8_t outputs, uint8_t levels)
{
    uint8_t highs = outputs & levels;
    unsigned changed = (unsigned)(outputs ^ self->outputs) | (highs ^ self->highs);
    if (!has_wiring)
        self->may_be_sda |= outputs;
    self->outputs = outputs;
    self->highs = highs;
    for (int bit = 0; changed >> bit; bit++) {
        if (!(changed >> bit & 1))
            continue;
        if (has_wiring && !(self->wired >> bit & 1)) {
            if (self->changes[bit] == UNWIRED_CHANGE_LIMIT)
                continue;
            self->changes[bit]++;
        }
        char name[] = {'P', self->model->name, (char)('0' + bit), '\0'};
        link_pin((int)(self - ports) * 8 + bit, name,
                 !(outputs >> bit & 1) ? 'z'
                 : highs >> bit & 1    ? '1'
                                       : '0');
    }
}

static void port_written(avr_irq_t *irq, uint32_t value, void *context)
{
    port *self = context;
    report(self, self->model->io.avr->data[self->model->r_ddr], (uint8_t)value);
}

static void direction_written(avr_irq_t *irq, uint32_t value, void *context)
{
    port *self = context;
    report(self, (uint8_t)value, self->model->io.avr->data[self->model->r_port]);
}

/* A bit-banged master reads the acknowledge a few cycles after it has clocked for it. */
static uint8_t read_with_data_line(avr_t *avr, avr_io_addr_t address, void *model)
{
    port *self = &ports[((avr_ioport_t *)model)->name - 'A'];
    if (self->may_be_sda & ~self->outputs)
        link_sync_pins();
    return self->read(avr, address, model);
}

static port *port_of(const char *name, int *bit)
{
    if (strlen(name) != 3 || toupper((uint8_t)name[0]) != 'P')
        return NULL;
    int index = toupper((uint8_t)name[1]) - 'A';
    *bit = name[2] - '0';
    bool exists = index >= 0 && index < PORT_COUNT && *bit >= 0 && *bit < 8 && ports[index].model;
    return exists ? &ports[index] : NULL;
}

bool pins_drive(const char *name, char level)
{
    int bit;
    port *self = port_of(name, &bit);
    if (!self)
        return false;
    avr_ioport_t *model = self->model;
    bool high = level != '0';
    model->external.pull_mask |= 1 << bit;
    model->external.pull_value =
        (uint8_t)((model->external.pull_value & ~(1 << bit)) | high << bit);
    if (!(self->outputs >> bit & 1))
        avr_raise_irq(model->io.irq + bit, high);
    return true;
}

bool pins_wire(const char *name, const char *role)
{
    int bit;
    port *self = port_of(name, &bit);
    if (!self)
        return false;
    self->wired |= 1 << bit;
    if (!has_wiring && vp_word_index(role, "dc|sda") >= 0) {
        has_wiring = true;
        for (port *each = ports; each < ports + PORT_COUNT; each++)
            each->may_be_sda = 0;
    }
    if (vp_word_index(role, "scl|sda") >= 0)
        pins_drive(name, 'z'); /* the module's pull-ups */
    if (vp_same_word(role, "sda"))
        self->may_be_sda = (uint8_t)(1 << bit);
    return true;
}

bool pins_is_output(const char *name)
{
    int bit;
    const port *self = port_of(name, &bit);
    return self && self->outputs >> bit & 1;
}

/* A reset clears the registers without telling libsimavr's port model. */
static void reset(avr_io_t *hook)
{
    for (port *self = ports; self < ports + PORT_COUNT; self++) {
        if (!self->model)
            continue;
        report(self, 0, 0);
        uint8_t levels = self->model->external.pull_value;
        hook->avr->data[self->model->r_pin] = levels;
        for (int bit = 0; bit < 8; bit++)
            self->model->io.irq[bit].value = levels >> bit & 1;
    }
}

static void listen_to(port *self, int which, avr_irq_notify_t listener)
{
    avr_irq_t *irq = self->model->io.irq + which;
    irq->flags &= ~IRQ_FLAG_FILTERED;
    avr_irq_register_notify(irq, listener, self);
}

void pins_attach(avr_t *avr)
{
    static avr_io_t hook;
    for (avr_io_t *part = NULL; (part = mcu_part(avr, "port", part));) {
        avr_ioport_t *model = (avr_ioport_t *)part;
        port *self = &ports[model->name - 'A'];
        *self = (port){model, avr->io[AVR_DATA_TO_IO(model->r_pin)].r.c};
        avr->io[AVR_DATA_TO_IO(model->r_pin)].r.c = read_with_data_line;
        listen_to(self, IOPORT_IRQ_REG_PORT, port_written);
        listen_to(self, IOPORT_IRQ_DIRECTION_ALL, direction_written);
    }
    mcu_on_reset(avr, &hook, reset);
}
