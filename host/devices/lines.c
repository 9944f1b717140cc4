#include "lines.h"

#include "base/memory.h"
#include "base/text.h"
#include "panel.h"

#include <string.h>
#include <unistd.h>

#define DRIVES (GPIO_V2_LINE_FLAG_OPEN_DRAIN | GPIO_V2_LINE_FLAG_OPEN_SOURCE)
#define BIASES                                                                                     \
    (GPIO_V2_LINE_FLAG_BIAS_PULL_UP | GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN |                           \
     GPIO_V2_LINE_FLAG_BIAS_DISABLED)

enum { RESET_CHANGES = 8 };

typedef enum { FLOATING, LOW, HIGH } drive;

typedef struct {
    file *holder;
    char consumer[GPIO_MAX_NAME_SIZE];
    uint64_t flags; /* without the direction, which is kept after a release */
    bool is_output, is_reserved, latch, pulls_down;
    drive own, outside;
    bool is_select, is_reset;
    unsigned changes;

    bool level; /* as the edge detector last saw it */
    uint32_t debounce_us, sequence;
    vp_time settle_time; /* 0 unless a change waits out the debounce period */
} line;

static line lines[LINE_COUNT];
static void (*change_watcher)(uint32_t offset, uint32_t change);

void lines_watch(void (*watcher)(uint32_t offset, uint32_t change))
{
    change_watcher = watcher;
}

static void report_change(uint32_t offset, uint32_t change)
{
    if (change_watcher)
        change_watcher(offset, change);
}

static bool is_inverted(const line *self)
{
    return self->flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW;
}

static bool level_of(const line *self)
{
    drive strongest = self->own ? self->own : self->outside;
    return strongest ? strongest == HIGH : !self->pulls_down;
}

static void detect_edge(line *self)
{
    self->settle_time = 0;
    if (self->level == level_of(self))
        return;
    self->level = !self->level;
    bool rising = self->level != is_inverted(self);
    if (!(self->flags & (rising ? GPIO_V2_LINE_FLAG_EDGE_RISING : GPIO_V2_LINE_FLAG_EDGE_FALLING)))
        return;
    bool realtime = self->flags & GPIO_V2_LINE_FLAG_EVENT_CLOCK_REALTIME;
    const line_holder *holder = self->holder->state;
    holder->report(self->holder, (uint32_t)(self - lines), rising,
                   clock_now(realtime ? CLOCK_REALTIME : CLOCK_MONOTONIC), ++self->sequence);
}

static void set_drive(line *self, drive own)
{
    if (self->own == own)
        return;
    self->own = own;
    vpanel_send(&panel, "gpio %d %c", (int)(self - lines), "z01"[own]);
    /* Before the wiring is known, any line that has seldom changed may be the reset. */
    if (self->is_reset || self->changes++ < RESET_CHANGES)
        panel_require_sync();
}

static void set_value(line *self, bool value)
{
    bool high = self->latch = value != is_inverted(self);
    bool floats =
        self->flags & (high ? GPIO_V2_LINE_FLAG_OPEN_DRAIN : GPIO_V2_LINE_FLAG_OPEN_SOURCE);
    set_drive(self, floats ? FLOATING : high ? HIGH : LOW);
}

static bool has_several(uint64_t bits)
{
    return bits & (bits - 1);
}

long line_check_flags(uint64_t flags)
{
    uint64_t known = GPIO_V2_LINE_FLAG_ACTIVE_LOW | LINE_DIRECTIONS | LINE_EDGES | DRIVES | BIASES |
                     GPIO_V2_LINE_FLAG_EVENT_CLOCK_REALTIME;
    uint64_t hardware_clock = (uint64_t)GPIO_V2_LINE_FLAG_EVENT_CLOCK_REALTIME << 1;
    if (flags & ~(known | hardware_clock))
        return -EINVAL;
    if (flags & hardware_clock)
        return -EOPNOTSUPP;
    bool contradicts = has_several(flags & LINE_DIRECTIONS) || has_several(flags & DRIVES) ||
                       has_several(flags & BIASES);
    bool lacks_direction = (flags & LINE_EDGES && !(flags & GPIO_V2_LINE_FLAG_INPUT)) ||
                           (flags & DRIVES && !(flags & GPIO_V2_LINE_FLAG_OUTPUT)) ||
                           (flags & BIASES && !(flags & LINE_DIRECTIONS));
    return contradicts || lacks_direction ? -EINVAL : 0;
}

static void configure(line *self, const line_config *config)
{
    self->flags = config->flags & ~(uint64_t)LINE_DIRECTIONS;
    self->debounce_us = config->debounce_us;
    if (config->flags & BIASES) /* a pull stays until another is chosen */
        self->pulls_down = config->flags & GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN;
    if (config->flags & LINE_DIRECTIONS) {
        self->is_output = config->flags & GPIO_V2_LINE_FLAG_OUTPUT;
        if (self->is_output)
            set_value(self, config->value);
        else
            set_drive(self, FLOATING);
    }
    self->level = level_of(self);
    self->settle_time = 0;
}

long lines_take(file *holder, const line_config *configs, const char *consumer)
{
    const line_holder *wanted = holder->state;
    for (uint32_t i = 0; i < wanted->count; i++) {
        if (wanted->offsets[i] >= LINE_COUNT)
            return -EINVAL;
        if (lines[wanted->offsets[i]].holder || lines[wanted->offsets[i]].is_reserved)
            return -EBUSY;
        for (uint32_t earlier = 0; earlier < i; earlier++)
            if (wanted->offsets[earlier] == wanted->offsets[i])
                return -EBUSY;
    }
    for (uint32_t i = 0; i < wanted->count; i++) {
        line *self = &lines[wanted->offsets[i]];
        self->holder = holder;
        self->sequence = 0;
        snprintf(self->consumer, sizeof self->consumer, "%.31s", *consumer ? consumer : "?");
        configure(self, &configs[i]);
        report_change(wanted->offsets[i], GPIO_V2_LINE_CHANGED_REQUESTED);
    }
    return 0;
}

long lines_request(const driver *kind, const line_holder *wanted, const line_config *configs,
                   const char *consumer, caller *from, uint64_t place, file **made)
{
    int descriptor;
    if (!(*made = file_make(kind, &descriptor)))
        return -ENFILE;
    *(line_holder *)(*made)->state = *wanted;
    long result = lines_take(*made, configs, consumer);
    if (result == 0) {
        caller_install(from, place, descriptor);
    } else {
        close(descriptor);
        file_remove(*made);
    }
    return result;
}

void line_reserve(uint32_t offset, const char *consumer)
{
    lines[offset].is_reserved = true;
    snprintf(lines[offset].consumer, sizeof lines[offset].consumer, "%s", consumer);
}

line_pad line_get_pad(uint32_t offset)
{
    return (line_pad){lines[offset].is_output, lines[offset].latch, lines[offset].pulls_down};
}

void line_set_pad(uint32_t offset, line_pad pad)
{
    line *self = &lines[offset];
    self->is_output = pad.is_output;
    self->latch = pad.latch;
    self->pulls_down = pad.pulls_down;
    set_drive(self, !pad.is_output ? FLOATING : pad.latch ? HIGH : LOW);
    detect_edge(self);
}

uint32_t lines_levels(uint32_t first_offset)
{
    uint32_t levels = 0;
    vpanel_ask(&panel, "sync");
    for (uint32_t i = 0; i < 32; i++)
        levels |= (uint32_t)level_of(&lines[first_offset + i]) << i;
    return levels;
}

/* An output keeps its level, so a script can set D/C with one command and send with the next. */
void lines_release(file *holder)
{
    for (uint32_t offset = 0; offset < LINE_COUNT; offset++)
        if (lines[offset].holder == holder) {
            lines[offset].holder = NULL;
            lines[offset].consumer[0] = '\0';
            configure(&lines[offset], &(line_config){0});
            report_change(offset, GPIO_V2_LINE_CHANGED_RELEASED);
        }
}

void lines_configure(const line_holder *holder, const line_config *configs)
{
    for (uint32_t i = 0; i < holder->count; i++)
        if (configs[i].flags & LINE_DIRECTIONS) {
            configure(&lines[holder->offsets[i]], &configs[i]);
            report_change(holder->offsets[i], GPIO_V2_LINE_CHANGED_CONFIG);
        }
}

uint64_t lines_get(const line_holder *holder)
{
    uint64_t values = 0;
    vpanel_ask(&panel, "sync");
    lines_settle();
    for (uint32_t i = 0; i < holder->count; i++) {
        const line *self = &lines[holder->offsets[i]];
        bool level = self->debounce_us ? self->level : level_of(self);
        values |= (uint64_t)(level != is_inverted(self)) << i;
    }
    return values;
}

long lines_set(const line_holder *holder, uint64_t mask, uint64_t values)
{
    for (uint32_t i = 0; i < holder->count; i++)
        if (mask >> i & 1 && !lines[holder->offsets[i]].is_output)
            return -EPERM;
    for (uint32_t i = 0; i < holder->count; i++)
        if (mask >> i & 1)
            set_value(&lines[holder->offsets[i]], values >> i & 1);
    return 0;
}

struct gpio_v2_line_info line_info(uint32_t offset)
{
    const line *self = &lines[offset];
    struct gpio_v2_line_info info = {.offset = offset, .flags = self->flags};
    info.flags |= self->is_output ? GPIO_V2_LINE_FLAG_OUTPUT : GPIO_V2_LINE_FLAG_INPUT;
    info.flags |= self->holder ? GPIO_V2_LINE_FLAG_USED : 0;
    if (self->is_reserved)
        info.flags =
            GPIO_V2_LINE_FLAG_USED | GPIO_V2_LINE_FLAG_OUTPUT | GPIO_V2_LINE_FLAG_ACTIVE_LOW;
    snprintf(info.name, sizeof info.name, "GPIO%u", offset);
    snprintf(info.consumer, sizeof info.consumer, "%s", self->consumer);
    if (self->debounce_us) {
        info.attrs[info.num_attrs].id = GPIO_V2_LINE_ATTR_ID_DEBOUNCE;
        info.attrs[info.num_attrs++].debounce_period_us = self->debounce_us;
    }
    return info;
}

static line *line_named(const char *name)
{
    static const char *const prefixes[] = {"", "D", "GP", "GPIO"};
    long long offset;
    for (size_t i = 0; i < VP_COUNT(prefixes); i++)
        if (vp_starts_with(name, prefixes[i]) &&
            vp_parse_integer(name + strlen(prefixes[i]), 0, LINE_COUNT - 1, &offset))
            return &lines[offset];
    return NULL;
}

static void line_wire(const char *name, const char *role)
{
    line *self = line_named(name);
    if (vp_same_word(name, "none"))
        return;
    if (vp_same_word(role, "device")) {
        panel_has_spi_neighbours = true;
        return;
    }
    if (!self) {
        fprintf(stderr,
                "vpanel: --map: %s is not a GPIO line, so %s stays unwired; write 0 to %d\n",
                vp_quote(name).text, role, LINE_COUNT - 1);
        return;
    }
    self->is_select |= vp_same_word(role, "cs");
    self->is_reset |= vp_word_index(role, "res|tres") >= 0;
}

static void line_driven_from_outside(const char *name, char level)
{
    line *self = line_named(name);
    if (!self)
        return;
    self->outside = level == '0' ? LOW : level == '1' ? HIGH : FLOATING;
    if (self->debounce_us)
        self->settle_time = clock_now(CLOCK_MONOTONIC) + self->debounce_us * VP_US;
    else
        detect_edge(self);
}

void lines_take_notice(void *context, const char *text)
{
    char first[16], second[32];
    if (sscanf(text, "gpio %31s %15s", second, first) == 2)
        line_driven_from_outside(second, first[0]);
    else if (sscanf(text, "wire %15s %31s", first, second) == 2)
        line_wire(second, first);
}

void line_drive_as_select(uint32_t offset, bool level)
{
    if (lines[offset].is_select && !lines[offset].is_output)
        set_drive(&lines[offset], level ? HIGH : LOW);
}

int lines_settle(void)
{
    vp_time now = clock_now(CLOCK_MONOTONIC), next = VP_NEVER;
    for (line *self = lines; self < lines + LINE_COUNT; self++)
        if (self->settle_time > now)
            next = VP_MIN(next, self->settle_time);
        else if (self->settle_time)
            detect_edge(self);
    return next == VP_NEVER ? -1 : (int)((next - now) / VP_MS) + 1;
}
