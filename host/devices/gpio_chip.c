/* /dev/gpiochipN, after Linux's drivers/gpio/gpiolib-cdev.c. Every N is the same chip. */
#include "drivers.h"

#include "panel.h"

#include <sys/sysmacros.h>

enum { CHANGE_LIMIT = 32 };

typedef struct {
    bool watched[LINE_COUNT];
    int version; /* of the interface that it watches with; 0 before the first watch */
} chip;

static void report_change(uint32_t offset, uint32_t change)
{
    struct gpio_v2_line_info_changed new = {line_info(offset), (uint64_t)clock_now(CLOCK_MONOTONIC),
                                            change};
    struct gpioline_info_changed old = {gpio_v1_info(&new.info), new.timestamp_ns, change};
    file *each;
    for (size_t i = 0; (each = file_at(i)); i++) {
        const chip *state = each->state;
        if (each->driver == &gpio_chip_driver && state->watched[offset])
            file_queue_event(each, state->version == 1 ? (void *)&old : &new, false);
    }
}

static long watch(file *self, uint32_t offset, int version)
{
    chip *state = self->state;
    if (!state->version) {
        state->version = version;
        lines_watch(report_change);
        queue_prepare(&self->events,
                      version == 1 ? sizeof(struct gpioline_info_changed)
                                   : sizeof(struct gpio_v2_line_info_changed),
                      CHANGE_LIMIT);
    }
    if (state->version != version)
        return -EPERM;
    if (state->watched[offset])
        return -EBUSY;
    state->watched[offset] = true;
    return 0;
}

static long unwatch(chip *state, caller *from)
{
    uint32_t offset;
    if (!FETCH(from, offset))
        return -EFAULT;
    if (offset >= LINE_COUNT)
        return -EINVAL;
    if (!state->watched[offset])
        return -EBUSY;
    state->watched[offset] = false;
    return 0;
}

static long describe_line(file *self, caller *from, int version, bool watches)
{
    struct gpioline_info old = {0};
    struct gpio_v2_line_info new = {0};
    if (version == 1 ? !FETCH(from, old) : !FETCH(from, new))
        return -EFAULT;
    uint32_t offset = version == 1 ? old.line_offset : new.offset;
    if (offset >= LINE_COUNT || !is_zero(new.padding, sizeof new.padding))
        return -EINVAL;
    long result = watches ? watch(self, offset, version) : 0;
    if (result < 0)
        return result;
    new = line_info(offset);
    old = gpio_v1_info(&new);
    if (version == 1)
        STORE(from, old);
    else
        STORE(from, new);
    return 0;
}

static long describe_chip(const file *self, caller *from)
{
    struct gpiochip_info info = {.label = "vpanel", .lines = LINE_COUNT};
    snprintf(info.name, sizeof info.name, "gpiochip%u", minor(self->device));
    STORE(from, info);
    return 0;
}

static long chip_ioctl(file *self, caller *from, unsigned request)
{
    switch (request) {
    case GPIO_GET_CHIPINFO_IOCTL: return describe_chip(self, from);
    case GPIO_GET_LINEINFO_IOCTL: return describe_line(self, from, 1, false);
    case GPIO_GET_LINEINFO_WATCH_IOCTL: return describe_line(self, from, 1, true);
    case GPIO_V2_GET_LINEINFO_IOCTL: return describe_line(self, from, 2, false);
    case GPIO_V2_GET_LINEINFO_WATCH_IOCTL: return describe_line(self, from, 2, true);
    case GPIO_GET_LINEINFO_UNWATCH_IOCTL: return unwatch(self->state, from);
    case GPIO_GET_LINEHANDLE_IOCTL: return gpio_v1_request_handle(from);
    case GPIO_GET_LINEEVENT_IOCTL: return gpio_v1_request_events(from);
    case GPIO_V2_GET_LINE_IOCTL: return gpio_v2_request(from);
    default: return -EINVAL;
    }
}

static long chip_read(file *self, caller *from, size_t count)
{
    return count < sizeof(struct gpioline_info_changed) ? -EINVAL
                                                        : file_read_events(self, from, count);
}

const driver gpio_chip_driver = {sizeof(chip), .read = chip_read, .ioctl = chip_ioctl};
