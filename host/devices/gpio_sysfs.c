/* /sys/class/gpio, after Linux's drivers/gpio/gpiolib-sysfs.c. */
#include "drivers.h"

#include "base/memory.h"
#include "base/text.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysmacros.h>

enum { NEW_BASE = 512 }; /* since Linux 6.6, line 0 of a Raspberry Pi has this number */

/* An exported line is held by a file that no program has open. */
static struct exported_line {
    file holder;
    line_holder line;
    bool is_exported, is_active_low;
    int edge; /* the index of its name */
} exports[HEADER_LINES];

static const char *const edge_names[] = {"none", "falling", "rising", "both"};

static uint32_t offset_of(const file *self)
{
    return minor(self->device) / SYSFS_FILES % HEADER_LINES;
}

static unsigned attribute_of(const file *self)
{
    return minor(self->device) % SYSFS_FILES;
}

static void report_edge(file *holder, uint32_t offset, bool rising, vp_time time, uint32_t sequence)
{
    file *each;
    for (size_t i = 0; (each = file_at(i)); i++)
        if (each->driver == &gpio_sysfs_driver && attribute_of(each) == SYSFS_VALUE &&
            offset_of(each) == offset)
            file_queue_event(each, "", false);
}

static long set_exported(const char *text, bool exported)
{
    char *end;
    long number = strtol(text, &end, 0);
    number -= number >= NEW_BASE ? NEW_BASE : 0;
    if (end == text || *end || number < 0 || number >= HEADER_LINES)
        return -EINVAL;
    struct exported_line *self = &exports[number];
    if (self->is_exported == exported)
        return exported ? -EBUSY : -EINVAL;
    *self = (struct exported_line){{.state = &self->line},
                                   {1, {(uint32_t)number}, .report = report_edge}};
    if (!exported) {
        lines_release(&self->holder);
        return 0;
    }
    long result = lines_take(&self->holder, &(line_config){0}, "sysfs");
    self->is_exported = result == 0;
    return result;
}

static void configure(const struct exported_line *self, bool is_output, bool high)
{
    uint64_t flags = (is_output ? GPIO_V2_LINE_FLAG_OUTPUT : GPIO_V2_LINE_FLAG_INPUT) |
                     (self->is_active_low ? GPIO_V2_LINE_FLAG_ACTIVE_LOW : 0) |
                     (self->edge & 1 ? GPIO_V2_LINE_FLAG_EDGE_FALLING : 0) |
                     (self->edge & 2 ? GPIO_V2_LINE_FLAG_EDGE_RISING : 0);
    lines_configure(&self->line, &(line_config){flags, high != self->is_active_low});
}

static long store(struct exported_line *self, unsigned attribute, const char *text)
{
    enum { IN, OUT, LOW, HIGH };
    char *end;
    long number = strtol(text, &end, 0);
    line_pad pad = line_get_pad(self->line.offsets[0]);
    int word = vp_word_index(text, attribute == SYSFS_EDGE ? "none|falling|rising|both"
                                                           : "in|out|low|high");
    if (attribute == SYSFS_VALUE && !pad.is_output)
        return -EPERM;
    if (attribute == SYSFS_EDGE || attribute == SYSFS_DIRECTION ? word < 0 : end == text || *end)
        return -EINVAL;
    if (attribute == SYSFS_VALUE)
        return lines_set(&self->line, 1, number != 0);
    if (attribute == SYSFS_DIRECTION)
        pad = (line_pad){word != IN, word == HIGH};
    int edge = attribute == SYSFS_EDGE ? word : self->edge;
    if (edge && pad.is_output) /* an output cannot be an interrupt */
        return -EIO;
    self->edge = edge;
    if (attribute == SYSFS_ACTIVE_LOW)
        self->is_active_low = number != 0;
    configure(self, pad.is_output, pad.latch);
    return 0;
}

static long sysfs_write(file *self, caller *from, size_t count)
{
    char text[32] = "";
    unsigned attribute = attribute_of(self);
    if (!caller_fetch(from, text, from->address, VP_MIN(count, sizeof text - 1)))
        return -EFAULT;
    size_t length = strlen(text);
    if (length && text[length - 1] == '\n')
        text[length - 1] = '\0';
    struct exported_line *line = &exports[offset_of(self)];
    long result = !count                        ? 0
                  : attribute <= SYSFS_UNEXPORT ? set_exported(text, attribute == SYSFS_EXPORT)
                  : line->is_exported           ? store(line, attribute, text)
                                                : -ENODEV;
    return result < 0 ? result : (long)count;
}

static const char *show(const struct exported_line *self, unsigned attribute)
{
    switch (attribute) {
    case SYSFS_VALUE: return lines_get(&self->line) ? "1" : "0";
    case SYSFS_DIRECTION: return line_get_pad(self->line.offsets[0]).is_output ? "out" : "in";
    case SYSFS_EDGE: return edge_names[self->edge];
    default: return self->is_active_low ? "1" : "0";
    }
}

static long sysfs_read(file *self, caller *from, size_t count)
{
    char text[16];
    const struct exported_line *line = &exports[offset_of(self)];
    if (!line->is_exported)
        return -ENODEV;
    int64_t length = snprintf(text, sizeof text, "%s\n", show(line, attribute_of(self)));
    int64_t start = VP_MIN(self->position, length);
    count = VP_MIN(count, (size_t)(length - start));
    caller_store(from, from->address, text + start, count);
    file_clear_events(self, from);
    return (long)count;
}

static long sysfs_open(file *self)
{
    queue_prepare(&self->events, 1, 1);
    if (attribute_of(self) <= SYSFS_UNEXPORT)
        return self->access == O_WRONLY ? 0 : -EACCES;
    file_queue_event(self, "", false); /* poll reports a file that has not been read yet */
    return exports[offset_of(self)].is_exported ? 0 : -ENOENT;
}

const driver gpio_sysfs_driver = {1, sysfs_open, sysfs_read, sysfs_write, .offsets = OFFSETS_USED};
