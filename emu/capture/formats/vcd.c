/* The changes of a VCD file. z reads as 1, as on a bus with pull-ups. x keeps the last level, and a
 * change from x is not an edge. A signal with no initial value starts at the opposite of its first
 * change, which is what Wokwi means. Reals and strings are left out. */
#include "base/memory.h"
#include "capture/formats/vcd_header.h"
#include "capture/reader.h"

#include <ctype.h>
#include <string.h>

enum { LOOKAHEAD = 64, MOST_DIGITS = 18 };

typedef struct {
    vp_levels *levels;
    vp_vcd_watch watch;
    uint32_t mask_of_character[256]; /* for the usual identifier of one character */
    int64_t tick;
    bool timed;
    uint32_t bits;
    uint32_t moved;               /* in the row being gathered */
    uint32_t undefined, unstated; /* x at present; never 0 or 1 so far */
    bool any_row;
} body;

static bool end_row(body *b)
{
    if (!b->moved)
        return true;
    b->moved = 0;
    b->any_row = true;
    return vp_levels_row(b->levels, b->tick, b->bits);
}

static bool set_first_level(body *b, uint32_t mask, bool level)
{
    bool is_edge = b->any_row && !(b->undefined & mask);
    if (b->unstated & mask) {
        vp_levels_set_initial(b->levels, mask, level != is_edge);
        b->bits = (b->bits & ~mask) | (level != is_edge ? mask : 0);
    }
    b->undefined &= ~mask;
    b->unstated &= ~mask;
    if (is_edge || !b->any_row) {
        b->bits = (b->bits & ~mask) | (level ? mask : 0);
        b->moved |= mask;
        return true;
    }
    if (!end_row(b))
        return false;
    b->bits = (b->bits & ~mask) | (level ? mask : 0);
    return vp_levels_row(b->levels, b->tick, b->bits | VP_QUIET_ROW);
}

static bool set_level(body *b, uint32_t mask, bool level)
{
    if ((b->undefined | b->unstated) & mask)
        return set_first_level(b, mask, level);
    uint32_t change = (b->bits ^ (level ? mask : 0)) & mask;
    /* A signal may flip several times at one time, and each flip counts. */
    if ((b->moved & change) && !end_row(b))
        return false;
    b->bits ^= change;
    b->moved |= change;
    return true;
}

static bool set_digit(body *b, uint32_t mask, char digit)
{
    switch (digit | 0x20) {
    case '0':
    case 'l': return set_level(b, mask, false);
    case '1':
    case 'h':
    case 'z': return set_level(b, mask, true);
    default: b->undefined |= mask; return true;
    }
}

static bool set_value(body *b, const char *id, size_t id_length, const char *digits, size_t count)
{
    for (int i = 0; i < b->watch.count; i++) {
        const vp_vcd_bit *bit = &b->watch.bits[i];
        if (id_length >= VP_VCD_ID || bit->id[id_length] || memcmp(bit->id, id, id_length) != 0)
            continue;
        /* A short value extends to the left with 0, or with its own x or z. */
        char digit = digits[(size_t)bit->position < count ? count - 1 - (size_t)bit->position : 0];
        if ((size_t)bit->position >= count && digit == '1')
            digit = '0';
        if (!set_digit(b, bit->mask, digit))
            return false;
    }
    return true;
}

static bool set_time(body *b, int64_t tick)
{
    if (tick == b->tick)
        return true;
    if (tick < b->tick)
        return VP_REFUSE_LINE(b->levels->reading,
                              "time runs backwards, so the file is cut short or "
                              "damaged; save it again");
    if (!b->any_row && b->timed) /* the first time always gets its row */
        b->moved |= VP_QUIET_ROW;
    bool ok = end_row(b);
    b->tick = tick;
    return ok;
}

static bool read_time(body *b, const char *digits, size_t count)
{
    long long tick;
    if (!vp_parse_integer(vp_label_of("%.*s", (int)count, digits).text, 0, VP_TICK_LIMIT, &tick))
        return VP_REFUSE_LINE(b->levels->reading, "%s is not a time; it takes a whole number",
                              vp_quote(vp_label_of("#%.*s", (int)count, digits).text).text);
    bool ok = set_time(b, tick);
    b->timed = true;
    return ok;
}

/* A vector, a real or a string: the identifier is the next token. */
static bool read_wide_value(body *b, const char *token, size_t length)
{
    enum { KEPT = 64 };
    char digits[KEPT];
    bool is_vector = (*token | 0x20) == 'b' && length > 1;
    size_t count = VP_MIN(length - 1, KEPT);
    memcpy(digits, token + length - count, count);
    if (!vp_vcd_token(b->levels->reading, &token, &length))
        return false;
    if (!length)
        return VP_REFUSE_LINE(b->levels->reading,
                              "the file ends inside a change, so it is cut short; "
                              "save it again");
    return !is_vector || set_value(b, token, length, digits, count);
}

static bool read_token(body *b, const char *token, size_t length)
{
    vp_reading *reading = b->levels->reading;
    if (*token == '#')
        return read_time(b, token + 1, length - 1);
    if (*token == '$') {
        char text[2];
        return vp_starts_with(token, "$dump") || vp_starts_with(token, "$end") ||
               vp_vcd_block(reading, text, sizeof text);
    }
    if (strchr("bBrRsS", *token))
        return read_wide_value(b, token, length);
    if (length > 1 && strchr("01xXzZuUwWlLhH-", *token))
        return set_value(b, token + 1, length - 1, token, 1);
    return VP_REFUSE_LINE(reading,
                          "%s is neither a time nor a change, so the file is cut short or "
                          "damaged; save it again",
                          vp_quote(vp_label_of("%.*s", (int)length, token).text).text);
}

/* Takes the tokens that make up nearly all of a file, and stops at any other. */
static bool read_common_tokens(body *b)
{
    vp_input *input = b->levels->reading->input;
    size_t available = vp_input_fill(input, 2 * (size_t)LOOKAHEAD);
    const uint8_t *start = (uint8_t *)vp_input_data(input), *at = start;
    const uint8_t *end = start + (available > LOOKAHEAD ? available - LOOKAHEAD : 0);
    bool ok = true;
    while (ok && at < end) {
        if (*at == '\n' || *at == ' ' || (*at == '\r' && at[1] == '\n')) {
            input->line += *at++ == '\n';
        } else if ((*at | 1) == '1' && at[1] > ' ' && at[2] <= ' ') {
            ok = set_level(b, b->mask_of_character[at[1]], *at & 1);
            at += 2;
        } else if (*at == '#' && b->timed) {
            int64_t tick = 0;
            int count = 1;
            for (; count <= MOST_DIGITS && (unsigned)(at[count] - '0') < 10; count++)
                tick = tick * 10 + (at[count] - '0');
            if (count == 1 || at[count] > ' ')
                break;
            ok = set_time(b, tick);
            at += count;
        } else {
            break;
        }
    }
    vp_input_skip(input, (size_t)(at - start));
    return ok;
}

static bool read_levels(vp_levels *levels)
{
    body b = {levels, .unstated = ~VP_QUIET_ROW};
    levels->unstated = b.unstated;
    if (!vp_vcd_read_header(levels, &b.watch))
        return false;
    for (int i = 0; i < b.watch.count; i++)
        if (!b.watch.bits[i].id[1] && !b.watch.bits[i].position)
            b.mask_of_character[(uint8_t)b.watch.bits[i].id[0]] |= b.watch.bits[i].mask;
    const char *token;
    size_t length;
    while (read_common_tokens(&b) && vp_vcd_token(levels->reading, &token, &length)) {
        if (!length)
            return vp_levels_row(levels, b.tick, b.bits);
        if (!read_token(&b, token, length))
            break;
    }
    return false;
}

static bool recognises(const char *head, size_t size)
{
    /* The first keyword may come after a few lines of something else. */
    for (int lines = 0; lines < 4; lines++) {
        head += strspn(head, " \t\r\n");
        if (*head == '$' && isalpha((uint8_t)head[1]) &&
            strcspn(head, " \t\r\n,") > 3) /* and not a shell's prompt */
            return true;
        head += strcspn(head, "\r\n");
    }
    return false;
}

const vp_reader vp_vcd_reader = {
    .name = "VCD", .recognises = recognises, .is_text = true, .read_levels = read_levels};
