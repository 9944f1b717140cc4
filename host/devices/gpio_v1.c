/* Line handles and event files: version 1 of the GPIO interface, which libgpiod 1 uses. */
#include "drivers.h"

#include "base/memory.h"

#include <string.h>

enum { EVENT_LIMIT = 16 };

static const struct {
    uint64_t flag;
    uint32_t in_request, in_info;
} flag_names[] = {
    {GPIO_V2_LINE_FLAG_USED, 0, GPIOLINE_FLAG_KERNEL},
    {GPIO_V2_LINE_FLAG_INPUT, GPIOHANDLE_REQUEST_INPUT, 0},
    {GPIO_V2_LINE_FLAG_OUTPUT, GPIOHANDLE_REQUEST_OUTPUT, GPIOLINE_FLAG_IS_OUT},
    {GPIO_V2_LINE_FLAG_ACTIVE_LOW, GPIOHANDLE_REQUEST_ACTIVE_LOW, GPIOLINE_FLAG_ACTIVE_LOW},
    {GPIO_V2_LINE_FLAG_OPEN_DRAIN, GPIOHANDLE_REQUEST_OPEN_DRAIN, GPIOLINE_FLAG_OPEN_DRAIN},
    {GPIO_V2_LINE_FLAG_OPEN_SOURCE, GPIOHANDLE_REQUEST_OPEN_SOURCE, GPIOLINE_FLAG_OPEN_SOURCE},
    {GPIO_V2_LINE_FLAG_BIAS_PULL_UP, GPIOHANDLE_REQUEST_BIAS_PULL_UP, GPIOLINE_FLAG_BIAS_PULL_UP},
    {GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN, GPIOHANDLE_REQUEST_BIAS_PULL_DOWN,
     GPIOLINE_FLAG_BIAS_PULL_DOWN},
    {GPIO_V2_LINE_FLAG_BIAS_DISABLED, GPIOHANDLE_REQUEST_BIAS_DISABLE, GPIOLINE_FLAG_BIAS_DISABLE},
};

struct gpioline_info gpio_v1_info(const struct gpio_v2_line_info *info)
{
    struct gpioline_info old = {info->offset};
    memcpy(old.name, info->name, sizeof old.name);
    memcpy(old.consumer, info->consumer, sizeof old.consumer);
    for (size_t i = 0; i < VP_COUNT(flag_names); i++)
        old.flags |= info->flags & flag_names[i].flag ? flag_names[i].in_info : 0;
    return old;
}

static long translate(uint32_t request, const uint8_t *values, uint32_t count, line_config *configs)
{
    uint64_t flags = 0;
    for (size_t i = 0; i < VP_COUNT(flag_names); i++) {
        flags |= request & flag_names[i].in_request ? flag_names[i].flag : 0;
        request &= ~flag_names[i].in_request;
    }
    for (uint32_t i = 0; i < count; i++)
        configs[i] = (line_config){flags, values[i]};
    return request ? -EINVAL : line_check_flags(flags);
}

static long get_values(file *self, caller *from, unsigned request)
{
    if (request != GPIOHANDLE_GET_LINE_VALUES_IOCTL)
        return -EINVAL;
    struct gpiohandle_data data;
    uint64_t values = lines_get(self->state);
    for (size_t i = 0; i < GPIOHANDLES_MAX; i++)
        data.values[i] = values >> i & 1;
    STORE(from, data);
    return 0;
}

static long set_values(const line_holder *holder, caller *from)
{
    struct gpiohandle_data data;
    uint64_t values = 0;
    if (!FETCH(from, data))
        return -EFAULT;
    for (uint32_t i = 0; i < holder->count; i++)
        values |= (uint64_t)(data.values[i] != 0) << i;
    return lines_set(holder, UINT64_MAX, values);
}

static long set_config(const line_holder *holder, caller *from)
{
    struct gpiohandle_config config;
    line_config configs[GPIOHANDLES_MAX];
    if (!FETCH(from, config))
        return -EFAULT;
    if (!(config.flags & (GPIOHANDLE_REQUEST_INPUT | GPIOHANDLE_REQUEST_OUTPUT)))
        return -EINVAL;
    long result = translate(config.flags, config.default_values, holder->count, configs);
    if (result == 0)
        lines_configure(holder, configs);
    return result;
}

static long handle_ioctl(file *self, caller *from, unsigned request)
{
    switch (request) {
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL: return set_values(self->state, from);
    case GPIOHANDLE_SET_CONFIG_IOCTL: return set_config(self->state, from);
    default: return get_values(self, from, request);
    }
}

long gpio_v1_request_handle(caller *from)
{
    static const driver handle = {sizeof(line_holder), .ioctl = handle_ioctl,
                                  .release = lines_release};
    struct gpiohandle_request request;
    line_config configs[GPIOHANDLES_MAX];
    if (!FETCH(from, request))
        return -EFAULT;
    if (request.lines == 0 || request.lines > GPIOHANDLES_MAX)
        return -EINVAL;
    long result = translate(request.flags, request.default_values, request.lines, configs);
    if (result < 0)
        return result;
    line_holder wanted = {request.lines};
    memcpy(wanted.offsets, request.lineoffsets, sizeof wanted.offsets);
    return lines_request(&handle, &wanted, configs, request.consumer_label, from,
                         from->address + offsetof(struct gpiohandle_request, fd), &(file *){NULL});
}

static void report(file *self, uint32_t offset, bool rising, vp_time time, uint32_t sequence)
{
    struct gpioevent_data event;
    memset(&event, 0, sizeof event);
    event.timestamp = (uint64_t)time;
    event.id = rising ? GPIOEVENT_EVENT_RISING_EDGE : GPIOEVENT_EVENT_FALLING_EDGE;
    file_queue_event(self, &event, false);
}

long gpio_v1_request_events(caller *from)
{
    static const driver events = {sizeof(line_holder), .read = file_read_events,
                                  .ioctl = get_values, .release = lines_release};
    struct gpioevent_request request;
    line_config config;
    if (!FETCH(from, request))
        return -EFAULT;
    if (request.eventflags & ~GPIOEVENT_REQUEST_BOTH_EDGES ||
        translate(request.handleflags | GPIOHANDLE_REQUEST_INPUT, &(uint8_t){0}, 1, &config) < 0)
        return -EINVAL;
    if (request.eventflags & GPIOEVENT_REQUEST_RISING_EDGE)
        config.flags |= GPIO_V2_LINE_FLAG_EDGE_RISING;
    if (request.eventflags & GPIOEVENT_REQUEST_FALLING_EDGE)
        config.flags |= GPIO_V2_LINE_FLAG_EDGE_FALLING;
    file *made;
    long result = lines_request(&events, &(line_holder){1, {request.lineoffset}, .report = report},
                                &config, request.consumer_label, from,
                                from->address + offsetof(struct gpioevent_request, fd), &made);
    if (result == 0)
        queue_prepare(&made->events, sizeof(struct gpioevent_data), EVENT_LIMIT);
    return result;
}
