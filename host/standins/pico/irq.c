/* Interrupt lines and masks, and the waits that an interrupt ends. */
#include "pico_internal.h"

enum { SHARERS = 4 }; /* the SDK's default */

typedef struct {
    vps_task task;
    bool enabled, pending;
    void (*serve)(uint number);
    irq_handler_t handlers[SHARERS + 1];
} line;

static line lines[NUM_IRQS];

static void take(void *context)
{
    line *self = context;
    if (!self->enabled)
        return;
    self->pending = false;
    self->serve((uint)(self - lines));
}

void vps_irq_raise(uint number, void (*serve)(uint number))
{
    line *self = &lines[number];
    self->serve = serve;
    self->pending = true;
    self->task.run = take;
    self->task.context = self;
    if (self->enabled)
        vps_raise(&self->task);
}

void vps_irq_call_handlers(uint number)
{
    for (const irq_handler_t *handler = lines[number].handlers; *handler; handler++)
        (*handler)();
}

void irq_set_enabled(uint number, bool enabled)
{
    line *self = &lines[number % NUM_IRQS];
    self->enabled = enabled;
    if (enabled && self->pending)
        vps_raise(&self->task);
}

/* The handler's place, or the first free one. */
static irq_handler_t *place_of(uint number, irq_handler_t handler)
{
    irq_handler_t *place = lines[number % NUM_IRQS].handlers;
    while (*place && *place != handler)
        place++;
    return place;
}

void irq_add_shared_handler(uint number, irq_handler_t handler, uint8_t order)
{
    irq_handler_t *place = place_of(number, handler);
    hard_assert(place < lines[number % NUM_IRQS].handlers + SHARERS);
    *place = handler;
}

void irq_remove_handler(uint number, irq_handler_t handler)
{
    for (irq_handler_t *place = place_of(number, handler); *place; place++)
        place[0] = place[1];
}

uint32_t save_and_disable_interrupts(void)
{
    return vps_mask_interrupts(true);
}

void restore_interrupts(uint32_t saved)
{
    vps_mask_interrupts(saved != 0);
}

void __wfi(void)
{
    vps_sleep(VPS_FOREVER);
}
