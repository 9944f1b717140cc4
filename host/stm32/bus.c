#include "bus.h"

#include "base/memory.h"
#include "core.h"
#include "nvic.h"
#include "runner/link.h"
#include "waits.h"

#include <stdlib.h>
#include <string.h>

enum { PERIPHERAL_LIMIT = 192, SLOT_COUNT = 256, PORT_LIMIT = 11 };

const chip_family *family;
const peripheral_model plain_model;

static const peripheral_model unmodelled;
static peripheral units[PERIPHERAL_LIMIT], *slots[SLOT_COUNT];
static size_t unit_count;

static peripheral **slot_of(uint32_t base)
{
    size_t index = base / PERIPHERAL_SIZE * 0x9E3779B1U >> 24;
    while (slots[index] && slots[index]->base != base)
        index = (index + 1) % SLOT_COUNT;
    return &slots[index];
}

/* False if no rule is about this register. */
static bool apply_rules(peripheral *unit, uint32_t address)
{
    uint32_t *value = &REG(unit, address - unit->base);
    bool has_rule = false;
    for (const status_rule *rule = family->rules; rule->address; rule++) {
        has_rule |= rule->address == address;
        if (rule->address == address &&
            (REG(unit, rule->cause % PERIPHERAL_SIZE) & rule->when) == rule->when)
            *value = (*value & ~rule->clear) | rule->set;
    }
    return has_rule;
}

static void ring(void *context)
{
    peripheral *unit = context;
    unit->model->ring(unit);
}

void bus_interrupt(peripheral *unit, int index, bool is_high)
{
    const uint8_t *irqs = unit->at->irqs;
    nvic_drive(irqs[index] ? irqs[index] : irqs[0], &unit->irq_levels[index], is_high);
}

void bus_reset_peripheral(peripheral *unit)
{
    alarm_cancel(&unit->alarm);
    for (size_t i = 0; i < VP_COUNT(unit->irq_levels); i++)
        bus_interrupt(unit, (int)i, false);
    memset(unit->registers, 0, sizeof unit->registers);
    memset(unit->state, 0, unit->model->state_size);
    unit->dma_requests[TO_SEND] = unit->dma_requests[TO_RECEIVE] = false;
    if (unit->model->reset)
        unit->model->reset(unit);
}

static peripheral *add(const placement *at, uint32_t base)
{
    if (unit_count == PERIPHERAL_LIMIT) /* only a wild pointer touches so many */
        return &units[unit_count - 1];
    peripheral *unit = *slot_of(base) = &units[unit_count++];
    const peripheral_model *model = at->model ? at->model : &unmodelled;
    *unit = (peripheral){at,           model,
                         base,         vp_alloc(model->state_size + 1),
                         {ring, unit}, .is_clocked = at->bus == ALWAYS_ON};
    return unit;
}

void bus_reset(const chip_family *chosen, const placement *more)
{
    static placement ports[PORT_LIMIT];
    static vp_label port_names[PORT_LIMIT];
    while (unit_count) {
        alarm_cancel(&units[--unit_count].alarm);
        free(units[unit_count].state);
    }
    memset(slots, 0, sizeof slots);
    family = chosen;
    for (int i = 0; i < family->port_count; i++) {
        port_names[i] = vp_label_of("GPIO%c", 'A' + i);
        ports[i] = family->first_port;
        ports[i].name = port_names[i].text;
        ports[i].base += (uint32_t)i * PERIPHERAL_SIZE;
        ports[i].enable_bit += i;
        add(&ports[i], ports[i].base);
    }
    for (const placement *at = family->peripherals; at->name; at++)
        add(at, at->base);
    for (const placement *at = more; at->name; at++)
        add(at, at->base);
    for (size_t i = 0; i < unit_count; i++)
        bus_reset_peripheral(&units[i]);
}

peripheral *bus_next(const peripheral *unit)
{
    size_t index = unit ? (size_t)(unit - units) + 1 : 0;
    return index < unit_count ? &units[index] : NULL;
}

peripheral *bus_peripheral_at(uint32_t address)
{
    static const placement unknown;
    uint32_t base = address & -(uint32_t)PERIPHERAL_SIZE;
    peripheral *unit = *slot_of(base);
    return unit ? unit : add(&unknown, base);
}

peripheral *bus_peripheral_named(const char *name)
{
    for (peripheral *unit = NULL; (unit = bus_next(unit));)
        if (unit->at->name && strcmp(unit->at->name, name) == 0)
            return unit;
    return NULL;
}

static uint32_t mask_of(uint32_t size)
{
    return size >= 4 ? UINT32_MAX : (1U << 8 * size) - 1;
}

uint32_t bus_read_register(peripheral *unit, uint32_t address, uint32_t size)
{
    uint32_t offset = address % PERIPHERAL_SIZE & ~3U;
    if (!unit->is_clocked)
        return 0;
    unit->access_size = size;
    uint32_t value = unit->model->read ? unit->model->read(unit, offset) : REG(unit, offset);
    return value >> address % 4 * 8 & mask_of(size);
}

void bus_write_register(peripheral *unit, uint32_t address, uint32_t size, uint32_t value)
{
    uint32_t offset = address % PERIPHERAL_SIZE & ~3U, shift = address % 4 * 8;
    value = (REG(unit, offset) & ~(mask_of(size) << shift)) | (value & mask_of(size)) << shift;
    unit->access_size = size;
    if (!unit->is_clocked) {
        unit->has_lost_writes = true;
        if (unit->model->write_unclocked)
            unit->model->write_unclocked(unit, offset, value);
    } else if (unit->model->write) {
        unit->model->write(unit, offset, value);
    } else {
        REG(unit, offset) = value;
    }
    unit->is_written |= unit->is_clocked;
}

uint32_t bus_read(uint32_t address, uint32_t size)
{
    peripheral *unit = bus_peripheral_at(address);
    if (unit->model == &unmodelled && !apply_rules(unit, unit->base + (address & 0x3FC)))
        waits_note_unmodelled_read(unit->at->name, address);
    else
        waits_note_read(unit);
    return bus_read_register(unit, address, size);
}

static bool is_in_own_handler(const peripheral *unit)
{
    for (size_t i = 0; core.exception > FIRST_IRQ && i < VP_COUNT(unit->at->irqs); i++)
        if (unit->at->irqs[i] == core.exception - FIRST_IRQ)
            return true;
    return false;
}

void bus_write(uint32_t address, uint32_t size, uint32_t value)
{
    peripheral *unit = bus_peripheral_at(address);
    /* A handler only sends what the code that has started the transfer gave it. */
    if (unit->model->sends && !is_in_own_handler(unit))
        unit->site = link_site();
    bool feeds_watchdog = address == 0x40003000;
    if (!unit->model->counts_effects && !feeds_watchdog)
        waits_note_effect();
    bus_write_register(unit, address, size, value);
}

void bus_report_no_clock(const peripheral *unit, const char *severity)
{
    link_finding(
        link_site(), vp_label_of("%speripheral-setup", severity).text,
        unit->is_clocked
            ? "%s was set up while its clock was off, so the settings were lost | set %sEN "
              "in RCC before the first write to it"
            : "%s is used while its clock is off, so it does nothing | set %sEN in RCC "
              "before the first write to it",
        unit->at->name, unit->at->name);
}
