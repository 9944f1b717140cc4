#include "capture/program/sends.h"

#include "base/memory.h"
#include "capture/display_bytes.h"
#include "capture/program/customary_names.h"

enum { LONGEST_INIT = 400, MOST_ARGUMENTS = 17, HAS_DELAY = 0x80 };

void vp_add_send(vp_sends *sends, vp_send send)
{
    if (sends->count == VP_SEND_LIMIT)
        return;
    sends->items = vp_grow(sends->items, &sends->capacity, sends->count + 1, sizeof send);
    sends->items[sends->count++] = send;
}

vp_send_counts vp_count_sends(const vp_sends *sends, size_t first)
{
    vp_send_counts counts = {0};
    bool seen[256] = {false};
    for (size_t i = first; i < sends->count; i++) {
        const vp_send *send = &sends->items[i];
        vp_value value = send->cell.value;
        bool is_command = send->kind == VP_SEND_COMMAND || send->kind == VP_SEND_I2C_COMMAND ||
                          (send->kind == VP_SEND_I2C_CONTROL && !vp_is_control_byte(value.number));
        if (!is_command && send->kind != VP_SEND_DATA && send->kind != VP_SEND_I2C_DATA)
            continue;
        ++*(is_command ? &counts.commands : &counts.data);
        counts.unknown += value.certainty == VP_UNKNOWN;
        counts.guessed += value.certainty == VP_GUESSED;
        if (!is_command || value.certainty == VP_UNKNOWN || seen[(uint8_t)value.number])
            continue;
        seen[(uint8_t)value.number] = true;
        counts.distinct++;
        counts.score += value.number <= 0xFF && vp_is_init_command((uint8_t)value.number);
    }
    return counts;
}

typedef struct {
    vp_sends *sends;
    const vp_cell *cells;
    size_t count;
    const vp_token *name;
} framing;

static int64_t number_at(const framing *f, size_t at)
{
    return at < f->count && f->cells[at].value.certainty != VP_UNKNOWN ? f->cells[at].value.number
                                                                       : -1;
}

static void add_commands(const framing *f, size_t at, size_t count)
{
    for (; count-- && at < f->count; at++)
        vp_add_send(f->sends, (vp_send){VP_SEND_COMMAND, f->cells[at], f->name});
}

/* Nothing but an end mark is left. */
static bool ends_at(const framing *f, size_t at)
{
    int64_t mark = number_at(f, at);
    return at == f->count || (at < f->count && at + 2 >= f->count && (mark == 0 || mark == 0xFF));
}

/* Command, count, arguments, and a delay if the count says so. */
static bool read_counts_behind(const framing *f, size_t at)
{
    while (!ends_at(f, at)) {
        int64_t count = number_at(f, at + 1);
        if (count < 0 || (count & ~HAS_DELAY) > MOST_ARGUMENTS)
            return false;
        add_commands(f, at, 1);
        add_commands(f, at + 2, (size_t)(count & ~HAS_DELAY));
        at += 2 + (size_t)(count & ~HAS_DELAY) + (count >= HAS_DELAY);
    }
    return true;
}

/* Count, command, arguments. The count may be that of the arguments alone. */
static bool read_counts_before(const framing *f, size_t uncounted)
{
    for (size_t at = 0; !ends_at(f, at) || (uncounted && number_at(f, at + 1) > 0);) {
        int64_t count = number_at(f, at);
        if (count < 0 || count > MOST_ARGUMENTS || !(count + uncounted))
            return false;
        add_commands(f, at + 1, (size_t)count + uncounted);
        at += 1 + (size_t)count + uncounted;
    }
    return true;
}

static bool read_with_control_bytes(const framing *f, size_t at)
{
    for (; at < f->count; at += 2) {
        if (number_at(f, at) != 0x80 && number_at(f, at) != 0)
            return false;
        add_commands(f, at + 1, 1);
    }
    return true;
}

static void unframe(const framing *f)
{
    size_t before = f->sends->count, at = vp_is_display_address(number_at(f, 0));
    for (int form = 0; form < 5; form++) {
        if (form == 0   ? read_with_control_bytes(f, at)
            : form <= 2 ? read_counts_before(f, (size_t)form - 1)
                        : read_counts_behind(f, (size_t)form - 3))
            return;
        f->sends->count = before;
    }
    int64_t first = number_at(f, at);
    at += first == 0 || first == 0x80 || first == (int64_t)f->count - 1;
    bool has_end_mark = number_at(f, f->count - 1) == 0xFF && number_at(f, f->count - 2) != 0x81;
    add_commands(f, at, f->count - at - has_end_mark);
}

bool vp_add_init_table(vp_sends *sends, const vp_variables *variables, vp_slice table)
{
    while (table.count && variables->cells[table.first + table.count - 1].at->kind == VP_TOKEN_OPEN)
        table.count--; /* these zeros only fill the declared size */
    vp_label key = table.name ? vp_name_key(table.name) : (vp_label){""};
    bool is_named = vp_key_has(key.text, "init cmd command setup config");
    if (table.count < 3 || table.count > LONGEST_INIT ||
        (!is_named && vp_key_has(key.text, "font bitmap bmp logo image icon glyph crc key box")))
        return false;
    size_t before = sends->count;
    unframe(&(framing){sends, variables->cells + table.first, table.count, table.name});
    vp_send_counts counts = vp_count_sends(sends, before);
    bool switches = false;
    for (size_t i = before; i < sends->count; i++)
        switches |= (sends->items[i].cell.value.number | 1) == 0xAF;
    /* Of random bytes, one in ten is a usual command. */
    bool is_init = (size_t)counts.score * (is_named && switches ? 12 : 4) >= counts.commands &&
                   counts.score >= (is_named   ? 2
                                    : switches ? VP_INIT_SCORE
                                               : VP_INIT_SCORE + 2);
    if (!is_init)
        sends->count = before;
    return is_init;
}
