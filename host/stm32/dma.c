/* Both kinds of controller: streams on the F4 (RM0090), and channels elsewhere (RM0008, RM0351).
 * A transfer takes no time; the peripheral sets the pace. */
#include "dma.h"

#include "bus.h"
#include "memory.h"
#include "runner/link.h"

#include <stdlib.h>

/* Where a controller has its registers and bits. */
typedef struct {
    const char *word;
    uint8_t first_number, first_channel, channel_size, clear_flags;
    uint8_t size_shift;                              /* of PSIZE; MSIZE follows */
    uint32_t done_enable, half_enable, error_enable; /* in the control register */
    uint32_t to_peripheral, circular, peripheral_steps, memory_steps, memory_to_memory;
    uint32_t done, half, error; /* flags */
} layout;

static const layout channels = {"channel", 1,       0x08,   20,     4,      8,
                                1 << 1,    1 << 2,  1 << 3, 1 << 4, 1 << 5, 1 << 6,
                                1 << 7,    1 << 14, 0x3,    0x5,    0x9};
static const layout streams = {"stream", 0,      0x10,   24,     8,      11,
                               1 << 4,   1 << 3, 1 << 2, 1 << 6, 1 << 8, 1 << 9,
                               1 << 10,  1 << 7, 0x20,   0x10,   0x08};

enum { CONTROL, COUNT, PERIPHERAL_ADDRESS, MEMORY_ADDRESS }; /* a channel's registers */
enum { ENABLE = 1, CHANNEL_COUNT = 8, CSELR = 0xA8, DMAMUX_BASE = 0x40020800 };

typedef struct channel {
    peripheral *controller, *target;
    const layout *kind;
    int index;
    uint32_t *registers, total;
    bool is_routed, is_listed;
    site_id site;
    struct channel *next; /* of those that have been enabled */
} channel;

typedef struct {
    channel each[CHANNEL_COUNT];
} dma_state;

static channel *listed;

static vp_label name_of(const channel *self)
{
    return vp_label_of("%s %s %d", self->controller->at->name, self->kind->word,
                       self->index + self->kind->first_number);
}

static uint32_t *flags_of(const channel *self, int *shift)
{
    static const int stream_shifts[] = {0, 6, 16, 22};
    *shift = self->kind == &streams ? stream_shifts[self->index % 4] : 4 * self->index;
    return &self->controller->registers[self->kind == &streams ? self->index / 4 : 0];
}

static void raise_flags(const channel *self, uint32_t raised)
{
    int shift;
    const layout *kind = self->kind;
    uint32_t *all = flags_of(self, &shift), control = self->registers[CONTROL];
    *all |= raised << shift;
    uint32_t enabled = (control & kind->done_enable ? kind->done : 0) |
                       (control & kind->half_enable ? kind->half : 0) |
                       (control & kind->error_enable ? kind->error : 0);
    bus_interrupt(self->controller, self->index, *all >> shift & enabled & ~1U);
}

static uint32_t size_of(const channel *self, bool of_memory)
{
    /* A stream takes memory in the peripheral's units, with or without its FIFO. */
    int shift = self->kind->size_shift + (of_memory && self->kind == &channels ? 2 : 0);
    unsigned code = self->registers[CONTROL] >> shift & 3;
    return code < 2 ? 1U << code : 4;
}

static bool move(uint32_t address, uint32_t size, uint32_t *value, bool writes)
{
    address &= -size;
    if (address >> 29 == 2) {
        peripheral *unit = bus_peripheral_at(address);
        if (writes)
            bus_write_register(unit, address, size, *value);
        else
            *value = bus_read_register(unit, address, size);
        return true;
    }
    if (address - CCM_BASE < CCM_LIMIT && !family->dma_reaches_ccm)
        return false;
    if (!writes)
        *value = memory_read(address, size);
    return writes ? memory_write(address, size, *value) : memory_at(address, size) != NULL;
}

static void transfer_one(channel *self)
{
    const layout *kind = self->kind;
    uint32_t *registers = self->registers, control = registers[CONTROL], value = 0;
    uint32_t done = self->total - registers[COUNT],
             sizes[] = {size_of(self, false), size_of(self, true)};
    uint32_t addresses[] = {
        registers[PERIPHERAL_ADDRESS] + (control & kind->peripheral_steps ? done * sizes[0] : 0),
        registers[MEMORY_ADDRESS] + (control & kind->memory_steps ? done * sizes[1] : 0)};
    bool from = control & kind->to_peripheral;
    self->target->site = self->site;
    if (!move(addresses[from], sizes[from], &value, false) ||
        !move(addresses[!from], sizes[!from], &value, true)) {
        if (self->target->model->sends)
            link_finding(self->site, "dma-setup",
                         "%s cannot reach its buffer at 0x%08X, so %s gets nothing | give it a "
                         "buffer in ordinary RAM, not in CCM",
                         name_of(self).text, registers[MEMORY_ADDRESS], self->target->at->name);
        registers[CONTROL] &= ~ENABLE;
        raise_flags(self, kind->error);
        return;
    }
    if (--registers[COUNT] == self->total / 2)
        raise_flags(self, kind->half);
    if (registers[COUNT])
        return;
    if (control & kind->circular && !(control & kind->memory_to_memory))
        registers[COUNT] = self->total;
    else if (kind == &streams)
        registers[CONTROL] &= ~ENABLE;
    raise_flags(self, kind->done);
}

static bool is_running(const channel *self)
{
    return self->registers[CONTROL] & ENABLE && self->registers[COUNT];
}

/* Whether the target's request to send reaches this channel. `advice` gets the first that would. */
static bool has_route(const channel *self, vp_label *advice)
{
    int controller = self->controller->at->name[3] - '0';
    int number = self->index + self->kind->first_number;
    unsigned selected = self->kind == &streams
                            ? self->registers[CONTROL] >> 25 & 7
                            : REG(self->controller, CSELR) >> 4 * self->index & 15;
    const peripheral *mux = bus_peripheral_at(DMAMUX_BASE);
    for (char *rest = (char *)self->target->at->dma_routes; *rest; rest += *rest == ' ') {
        int place = (int)strtol(rest, &rest, 10);
        long request = *rest == ':' ? strtol(rest + 1, &rest, 10) : -1;
        if (place == 10 * controller + number && (request < 0 || request == selected))
            return true;
        /* Where DMA2 starts in the DMAMUX differs from chip to chip. */
        for (int skipped = controller == 1 ? 0 : 5; !place && skipped <= 8 * (controller - 1);
             skipped++)
            if ((mux->registers[self->index + skipped] & 0x7F) == request)
                return true;
        if (!advice->text[0] && place)
            *advice = vp_label_of(
                "use DMA%d %s %d%s", place / 10, self->kind->word, place % 10,
                request < 0 ? "" : vp_label_of(" with request %ld selected", request).text);
        else if (!advice->text[0])
            *advice = vp_label_of("select request %ld in the DMAMUX", request);
    }
    return false;
}

/* Looks at a channel that an I2C or SPI is about to use for sending. False if it gets no request.
 */
static bool check_setup(const channel *self)
{
    uint32_t control = self->registers[CONTROL];
    const char *target = self->target->at->name;
    vp_label advice = {0};
    if (!has_route(self, &advice)) {
        link_finding(self->site, "dma-setup",
                     "%s does not get the requests of %s, so nothing is sent | %s",
                     name_of(self).text, target, advice.text);
        return false;
    }
    if (control & self->kind->peripheral_steps && self->total > 1)
        link_finding(self->site, "dma-setup",
                     "%s increments the peripheral address, so only the first byte reaches %s | "
                     "clear PINC",
                     name_of(self).text, target);
    /* A driver may mean to repeat a byte, to clear the screen. */
    uint32_t first = memory_read(self->registers[MEMORY_ADDRESS], 1);
    bool repeats = !(control & self->kind->memory_steps) && self->total > 1;
    if (repeats)
        link_finding(self->site, first == 0 || first == 0xFF ? "warning dma-setup" : "dma-setup",
                     "%s does not increment the memory address, so %s sends the first byte again "
                     "and again | set MINC",
                     name_of(self).text, target);
    else if (size_of(self, true) > size_of(self, false))
        link_finding(self->site, "warning dma-setup",
                     "%s reads %u bytes for each one that it gives to %s, so it skips the others | "
                     "set MSIZE to 8 bits, unless the buffer has wider elements",
                     name_of(self).text, size_of(self, true), target);
    return true;
}

static bool is_requested(channel *self)
{
    const peripheral *target = self->target;
    bool sends = self->registers[CONTROL] & self->kind->to_peripheral;
    if (!is_running(self) || self->registers[CONTROL] & self->kind->memory_to_memory)
        return is_running(self);
    vp_label unused = {0};
    if (!sends && target->dma_requests[TO_SEND] && target->at->dma_routes &&
        has_route(self, &unused))
        link_finding(
            self->site, "dma-setup",
            "%s should feed %s, but is set to read from it%s | set DIR to memory-to-peripheral",
            name_of(self).text, target->at->name,
            self->controller->has_lost_writes ? "; it was set up while its clock was off" : "");
    if (!target->dma_requests[sends ? TO_SEND : TO_RECEIVE])
        return false;
    if (!self->is_routed)
        self->is_routed = !sends || !target->at->dma_routes || check_setup(self);
    return self->is_routed;
}

static void serve(void)
{
    static bool is_serving;
    if (is_serving)
        return;
    is_serving = true;
    /* The limit holds a circular channel whose writes never satisfy its peripheral. */
    for (int moved = 1, turns = 0; moved && turns <= UINT16_MAX; turns++) {
        moved = 0;
        for (channel *self = listed; self; self = self->next)
            if (is_requested(self)) {
                transfer_one(self);
                moved++;
            }
    }
    is_serving = false;
}

void dma_request(peripheral *unit, bool wants_to_send, bool has_received)
{
    unit->dma_requests[TO_SEND] = wants_to_send;
    unit->dma_requests[TO_RECEIVE] = has_received;
    if (wants_to_send || has_received)
        serve();
}

static void start(channel *self)
{
    self->total = self->registers[COUNT];
    self->target = bus_peripheral_at(self->registers[PERIPHERAL_ADDRESS]);
    self->site = link_site();
    self->is_routed = false;
    if (!self->is_listed) {
        self->next = listed;
        listed = self;
        self->is_listed = true;
    }
    serve();
}

static void write_channel(channel *self, uint32_t which, uint32_t value)
{
    bool was_enabled = self->registers[CONTROL] & ENABLE;
    if (which == COUNT && was_enabled && self->target->model->sends)
        link_finding(link_site(), "dma-setup",
                     "%s ignores a new count while it is enabled, so %s does not get this transfer "
                     "| clear EN first, once the last transfer is complete",
                     name_of(self).text, self->target->at->name);
    if (was_enabled && (which == COUNT || which == PERIPHERAL_ADDRESS))
        return;
    self->registers[which] = which == COUNT ? value & 0xFFFF : value;
    if (which != CONTROL)
        return;
    raise_flags(self,
                was_enabled && !(value & ENABLE) && self->kind == &streams ? streams.done : 0);
    if (!was_enabled && value & ENABLE)
        start(self);
}

static void write_register(peripheral *self, uint32_t offset, uint32_t value)
{
    channel *each = ((dma_state *)self->state)->each;
    const layout *kind = each->kind;
    uint32_t within = offset - kind->first_channel;
    if (within < CHANNEL_COUNT * kind->channel_size) {
        write_channel(&each[within / kind->channel_size], within % kind->channel_size / 4, value);
    } else if (offset >= kind->first_channel) {
        REG(self, offset) = value;
    } else if (offset >= kind->clear_flags) {
        /* A channel's global bit clears all four. */
        REG(self, offset - kind->clear_flags) &=
            ~(kind == &channels ? value | (value & 0x11111111) * 15 : value);
        for (int i = 0; i < CHANNEL_COUNT; i++)
            raise_flags(&each[i], 0);
    }
}

static void write_unclocked(peripheral *self, uint32_t offset, uint32_t value)
{
    const layout *kind = ((dma_state *)self->state)->each->kind;
    if ((offset - kind->first_channel) % kind->channel_size == 4 * PERIPHERAL_ADDRESS &&
        value >> 29 == 2 && bus_peripheral_at(value)->model->sends)
        bus_report_no_clock(self, "");
}

static void reset_with(peripheral *self, const layout *kind)
{
    channel *each = ((dma_state *)self->state)->each;
    for (int i = 0; i < CHANNEL_COUNT; i++)
        each[i] = (channel){self, self, kind, i,
                            &REG(self, kind->first_channel + i * kind->channel_size)};
    /* The list is built anew, since this controller's entries are gone. */
    listed = NULL;
    for (peripheral *unit = NULL; (unit = bus_next(unit));)
        for (int i = 0; unit->model == self->model && i < CHANNEL_COUNT; i++) {
            channel *other = &((dma_state *)unit->state)->each[i];
            if (other->is_listed) {
                other->next = listed;
                listed = other;
            }
        }
}

static void reset_channels(peripheral *self)
{
    reset_with(self, &channels);
}

static void reset_streams(peripheral *self)
{
    reset_with(self, &streams);
}

const peripheral_model dma_channel_model = {sizeof(dma_state), reset_channels, NULL,
                                            write_register,    NULL,           write_unclocked};
const peripheral_model dma_stream_model = {sizeof(dma_state), reset_streams, NULL,
                                           write_register,    NULL,          write_unclocked};
