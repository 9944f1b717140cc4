/* The enabled interrupts, and the findings for a bus that it has not set up. */
#include "stm32_internal.h"

#define GRACE (100 * VPS_MS) /* to try a refused transfer again */

enum { MOST_FAULTS = 16, SHORT_TRANSFER = 8, ANY_IRQ = 0x7000 };

static int enabled_irqs;

static uint16_t lines_of(IRQn_Type number)
{
    return number > UINT16_MAX ? (uint16_t)number : 0;
}

/* A name that `vpanel cc` has declared may be any interrupt. */
void HAL_NVIC_EnableIRQ(IRQn_Type number)
{
    if (number > 0 && number <= UINT16_MAX)
        enabled_irqs |= number >= ANY_IRQ ? ~0 : number;
    vps_enable_exti(lines_of(number), true);
}

void HAL_NVIC_DisableIRQ(IRQn_Type number)
{
    vps_enable_exti(lines_of(number), false);
}

bool vps_irq_is_enabled(int kind)
{
    return enabled_irqs & kind;
}

static void report(const vps_bus *bus, unsigned site, bool is_error, const char *id,
                   const char *fix, const char *what)
{
    static struct {
        const vps_bus *bus;
        const char *what;
        bool is_error;
    } said[MOST_FAULTS];
    char kind[40], message[300];
    size_t at = 0;
    while (at < MOST_FAULTS && said[at].bus &&
           (said[at].bus != bus || said[at].what != what || said[at].is_error < is_error))
        at++;
    if (at == MOST_FAULTS || said[at].bus)
        return;
    said[at].bus = bus;
    said[at].what = what;
    said[at].is_error = is_error;
    snprintf(kind, sizeof kind, "%s%s", is_error ? "" : "warning ", id);
    snprintf(message, sizeof message, "%s%.0d %s", bus->kind, bus->number, what);
    vps_finding_at(site, kind, fix, message);
}

void vps_bus_fault(const vps_bus *bus, const char *id, const char *fix, const char *what)
{
    report(bus, vps_call_site(), bus->may_be_display, id, fix, what);
}

bool vps_bus_works(const vps_bus *bus, bool is_initialised)
{
    static const char *const call_init =
        "call its init function, such as MX_SPI1_Init or MX_I2C1_Init, before the first transfer";
    bool is_strict = bus->has_own_msp && vps_switches_clocks();
    if (!is_initialised && !bus->has_own_msp && !vps_switches_clocks()) {
        report(bus, vps_call_site(), false, "peripheral-setup", call_init,
               "is used before it is initialised; that works here, and sends nothing on a board");
        return true;
    }
    if (!is_initialised)
        vps_bus_fault(
            bus, "peripheral-setup", call_init,
            "is used before it is initialised, so the HAL returns HAL_BUSY and sends nothing");
    else if (is_strict && bus->lacked_clock)
        vps_bus_fault(bus, "peripheral-setup", "call its __HAL_RCC_..._CLK_ENABLE in its MspInit",
                      "was initialised while its clock was off, so it has lost its settings and "
                      "sends nothing");
    else if (is_strict && vps_alternate_pins() < 2)
        vps_bus_fault(
            bus, "peripheral-setup",
            "enable the port's clock, and give its pins a GPIO_MODE_AF mode in its MspInit",
            "has no pins in their alternate function, so nothing reaches the wires");
    else
        return true;
    return false;
}

bool vps_transfer_can_end(const vps_bus *bus, int irq_kind)
{
    if (!bus->has_own_msp || !vps_switches_clocks() || vps_irq_is_enabled(irq_kind))
        return true;
    if (irq_kind == VPS_DMA_IRQ)
        vps_bus_fault(bus, "dma-setup", "enable the channel's interrupt with HAL_NVIC_EnableIRQ",
                      "uses DMA with no DMA interrupt enabled, so it stays busy after its first "
                      "transfer");
    else
        vps_bus_fault(
            bus, "peripheral-setup",
            "enable its interrupt (for I2C, the event interrupt) with HAL_NVIC_EnableIRQ",
            "has no interrupt enabled, so the transfer never ends and the bus stays busy");
    return false;
}

/* Commands are told apart by their bytes, and a picture by its place. */
static uint64_t signature_of(const vps_transfer *transfer)
{
    uint64_t hash = transfer->count << 16 | (unsigned)transfer->address << 8 | transfer->head[0];
    if (transfer->count > SHORT_TRANSFER)
        return hash << 32 ^ (uintptr_t)transfer->bytes;
    for (size_t i = 0; i < transfer->count; i++)
        hash = hash * 257 + transfer->bytes[i];
    return hash;
}

static void report_refusal(void *context)
{
    const vps_bus *bus = context;
    report(bus, bus->refused_site, bus->refusal_matters, "bus-busy",
           "wait until the state is READY, or for the callback, before the next transfer",
           "is still busy with a transfer, so the HAL refuses this one with HAL_BUSY and its bytes "
           "are lost");
}

void vps_bus_note(vps_bus *bus, const vps_transfer *transfer, bool is_accepted)
{
    uint64_t signature = signature_of(transfer);
    uint64_t *slot = &bus->accepted[signature * 0x9E3779B97F4A7C15 >> 56];
    if (is_accepted) {
        *slot = signature;
        if (signature == bus->refused)
            vps_cancel(&bus->reporter);
    } else if (!bus->reporter.queued) {
        bus->refused = signature;
        bus->refused_site = vps_call_site();
        bus->refusal_matters = bus->may_be_display && *slot != signature; /* not a repeat */
        bus->reporter = (vps_task){.run = report_refusal, .context = bus, .hardware = true};
        vps_schedule(&bus->reporter, vps_now() + GRACE);
    } else if (signature == bus->refused && transfer->count <= SHORT_TRANSFER) {
        vps_schedule(&bus->reporter, vps_now() + GRACE);
    }
}
