/* The GPIO lines themselves: who holds each, who drives it, and its edges. Flags are those of
 * version 2 of the character-device interface. */
#ifndef LINES_H
#define LINES_H

#include "files.h"
#include "vpanel_types.h"

#include <linux/gpio.h>

enum { LINE_COUNT = 288 };

#define LINE_EDGES (GPIO_V2_LINE_FLAG_EDGE_RISING | GPIO_V2_LINE_FLAG_EDGE_FALLING)
#define LINE_DIRECTIONS (GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_OUTPUT)

typedef struct {
    uint64_t flags;
    bool value; /* logical, for an output */
    uint32_t debounce_us;
} line_config;

/* The state of every file that holds lines. */
typedef struct {
    uint32_t count, offsets[GPIO_V2_LINES_MAX];
    uint32_t sequence;
    void (*report)(file *self, uint32_t offset, bool rising, vp_time time, uint32_t sequence);
} line_holder;

long line_check_flags(uint64_t flags);

/* Takes the lines for a new file, whose descriptor's number goes to `place` in the caller. */
long lines_request(const driver *kind, const line_holder *wanted, const line_config *configs,
                   const char *consumer, caller *from, uint64_t place, file **made);

/* The same for a holder that exists already. */
long lines_take(file *holder, const line_config *configs, const char *consumer);
void lines_release(file *holder);
void lines_configure(const line_holder *holder, const line_config *configs);

/* Logical values, one bit for each line of the holder. */
uint64_t lines_get(const line_holder *holder);
long lines_set(const line_holder *holder, uint64_t mask, uint64_t values);

/* Makes a line busy, as a driver in the kernel does. */
void line_reserve(uint32_t offset, const char *consumer);

/* A line as the GPIO registers see it. They take no notice of who holds it. */
typedef struct {
    bool is_output, latch, pulls_down;
} line_pad;

line_pad line_get_pad(uint32_t offset);
void line_set_pad(uint32_t offset, line_pad pad);
uint32_t lines_levels(uint32_t first_offset); /* of 32 lines */

struct gpio_v2_line_info line_info(uint32_t offset);

/* Handles the "gpio" and "wire" lines that vpanel sends. */
void lines_take_notice(void *context, const char *text);

/* `watcher` is called when a line is requested, released or configured. */
void lines_watch(void (*watcher)(uint32_t offset, uint32_t change));

/* Does nothing unless the line is wired to CS and the program leaves it alone. */
void line_drive_as_select(uint32_t offset, bool level);

/* Lets debounced lines follow. Returns the milliseconds until the next is due, or -1. */
int lines_settle(void);

static inline bool is_zero(const void *bytes, size_t size)
{
    while (size && !((const uint8_t *)bytes)[size - 1])
        size--;
    return size == 0;
}

#endif
