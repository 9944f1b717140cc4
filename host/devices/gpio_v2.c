/* Line requests: version 2 of the GPIO interface, which libgpiod 2 uses. */
#include "drivers.h"

#include "base/memory.h"

#include <string.h>

enum { EVENTS_FOR_A_LINE = 16 };

/* The first attribute of a kind that covers the line, or NULL. */
static const struct gpio_v2_line_attribute *attribute(const struct gpio_v2_line_config *config,
                                                      uint32_t id, uint32_t index)
{
    for (uint32_t i = 0; i < config->num_attrs; i++)
        if (config->attrs[i].attr.id == id && config->attrs[i].mask >> index & 1)
            return &config->attrs[i].attr;
    return NULL;
}

static long translate(const struct gpio_v2_line_config *config, uint32_t count,
                      line_config *configs)
{
    if (config->num_attrs > GPIO_V2_LINE_NUM_ATTRS_MAX ||
        !is_zero(config->padding, sizeof config->padding))
        return -EINVAL;
    for (uint32_t i = 0; i < GPIO_V2_LINE_NUM_ATTRS_MAX; i++)
        if (i < config->num_attrs ? config->attrs[i].attr.padding != 0
                                  : !is_zero(&config->attrs[i], sizeof config->attrs[i]))
            return -EINVAL;
    for (uint32_t i = 0; i < count; i++) {
        const struct gpio_v2_line_attribute *flags =
                                                attribute(config, GPIO_V2_LINE_ATTR_ID_FLAGS, i),
                                            *values = attribute(
                                                config, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, i),
                                            *debounce =
                                                attribute(config, GPIO_V2_LINE_ATTR_ID_DEBOUNCE, i);
        configs[i] =
            (line_config){flags ? flags->flags : config->flags, values && values->values >> i & 1,
                          debounce ? debounce->debounce_period_us : 0};
        long result = line_check_flags(configs[i].flags);
        if (result < 0)
            return result;
        if (debounce && !(configs[i].flags & GPIO_V2_LINE_FLAG_INPUT))
            return -EINVAL;
    }
    return 0;
}

static long set_config(const line_holder *holder, caller *from)
{
    struct gpio_v2_line_config config;
    line_config configs[GPIO_V2_LINES_MAX];
    long result = FETCH(from, config) ? translate(&config, holder->count, configs) : -EFAULT;
    if (result == 0)
        lines_configure(holder, configs);
    return result;
}

static long request_ioctl(file *self, caller *from, unsigned request)
{
    const line_holder *holder = self->state;
    struct gpio_v2_line_values values;
    if (request == GPIO_V2_LINE_SET_CONFIG_IOCTL)
        return set_config(holder, from);
    if (request != GPIO_V2_LINE_GET_VALUES_IOCTL && request != GPIO_V2_LINE_SET_VALUES_IOCTL)
        return -EINVAL;
    if (!FETCH(from, values))
        return -EFAULT;
    if (!(values.mask & UINT64_MAX >> (GPIO_V2_LINES_MAX - holder->count)))
        return -EINVAL;
    if (request == GPIO_V2_LINE_SET_VALUES_IOCTL)
        return lines_set(holder, values.mask, values.bits);
    values.bits = lines_get(holder) & values.mask;
    STORE(from, values);
    return 0;
}

static void report(file *self, uint32_t offset, bool rising, vp_time time, uint32_t sequence)
{
    line_holder *holder = self->state;
    struct gpio_v2_line_event event = {
        (uint64_t)time, rising ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE,
        offset, ++holder->sequence, sequence};
    file_queue_event(self, &event, true);
}

/* The kernel's queue holds a power of two. */
static size_t event_capacity(const struct gpio_v2_line_request *request)
{
    size_t wanted = request->event_buffer_size ? request->event_buffer_size
                                               : request->num_lines * EVENTS_FOR_A_LINE;
    size_t capacity = 2;
    while (capacity < VP_MIN(wanted, GPIO_V2_LINES_MAX * EVENTS_FOR_A_LINE))
        capacity *= 2;
    return capacity;
}

long gpio_v2_request(caller *from)
{
    static const driver lines = {sizeof(line_holder), .read = file_read_events,
                                 .ioctl = request_ioctl, .release = lines_release};
    struct gpio_v2_line_request request;
    line_config configs[GPIO_V2_LINES_MAX];
    if (!FETCH(from, request))
        return -EFAULT;
    if (request.num_lines == 0 || request.num_lines > GPIO_V2_LINES_MAX ||
        !is_zero(request.padding, sizeof request.padding))
        return -EINVAL;
    line_holder wanted = {request.num_lines, .report = report};
    memcpy(wanted.offsets, request.offsets, sizeof wanted.offsets);
    file *made;
    long result = translate(&request.config, request.num_lines, configs);
    if (result == 0)
        result = lines_request(&lines, &wanted, configs, request.consumer, from,
                               from->address + offsetof(struct gpio_v2_line_request, fd), &made);
    if (result == 0)
        queue_prepare(&made->events, sizeof(struct gpio_v2_line_event), event_capacity(&request));
    return result;
}
