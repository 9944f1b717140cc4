#include "capture/formats/vcd_header.h"

#include "base/memory.h"
#include "base/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DEPTH_LIMIT = 256, WIDEST_PORT = 64, BLOCK_TEXT = 512 };

typedef struct {
    vp_levels *levels;
    vp_time_base base;
    char scope[4096];
    size_t scope_ends[DEPTH_LIMIT];
    int depth;
    vp_vcd_bit *bits; /* one for each channel */
    size_t capacity;
} header;

bool vp_vcd_token(vp_reading *reading, const char **token, size_t *length)
{
    vp_input *input = reading->input;
    for (; vp_input_fill(input, 2) && (uint8_t)*vp_input_data(input) <= ' ';
         vp_input_skip(input, 1)) {
        const char *at = vp_input_data(input);
        input->line += at[0] == '\n' || (at[0] == '\r' && at[1] != '\n');
    }
    for (*length = 0; vp_input_fill(input, *length + 1) > *length &&
                      (uint8_t)vp_input_data(input)[*length] > ' ';)
        if (++*length > VP_VCD_TOKEN_LIMIT)
            return VP_REFUSE_LINE(reading,
                                  "a word is longer than the limit of 64 KiB; is this a VCD file?");
    *token = vp_input_data(input);
    vp_input_skip(input, *length);
    return true;
}

bool vp_vcd_block(vp_reading *reading, char *text, size_t size)
{
    const char *token;
    size_t length;
    text[0] = '\0';
    while (vp_vcd_token(reading, &token, &length)) {
        if (!length)
            return VP_REFUSE_LINE(reading,
                                  "the file ends before $end, so it is cut short; save it again");
        if (length == 4 && vp_starts_with(token, "$end"))
            return true;
        vp_append(text, size, "%s%.*s", *text ? " " : "", (int)length, token);
    }
    return false;
}

static bool read_timescale(header *h, const char *text)
{
    double number;
    const char *unit = vp_scan_number(text, &number);
    int index = unit ? vp_word_index(unit + (*unit == ' '), "s|ms|us|ns|ps|fs") : -1;
    if (index < 0 || number < 1e-6 || number > 1e9)
        return VP_REFUSE_LINE(h->levels->reading, "%s is not a timescale; write one such as 1 ns",
                              vp_quote(text).text);
    h->base.tick_seconds = number / pow(1000, index);
    return true;
}

static bool enter_scope(header *h, const char *text)
{
    if (h->depth == DEPTH_LIMIT)
        return VP_REFUSE_LINE(h->levels->reading,
                              "scopes nest deeper than the limit of %d; dump only "
                              "the display's signals",
                              DEPTH_LIMIT);
    const char *name = strchr(text, ' ');
    h->scope_ends[h->depth++] = strlen(h->scope);
    vp_append(h->scope, sizeof h->scope, "%s%s", *h->scope ? "." : "", name ? name + 1 : text);
    return true;
}

static bool declare_bit(header *h, const char *id, const char *name, int position)
{
    vp_channels *channels = &h->levels->channels;
    size_t index = channels->count;
    if (!vp_channels_add(channels, h->levels->reading, h->scope, name, (int)index))
        return false;
    h->bits = vp_grow(h->bits, &h->capacity, index + 1, sizeof *h->bits);
    h->bits[index] = (vp_vcd_bit){.position = position};
    memcpy(h->bits[index].id, id, strlen(id));
    return true;
}

static bool read_variable(header *h, char *text)
{
    const char *type = strsep(&text, " "), *size = strsep(&text, " "), *id = strsep(&text, " ");
    long long width;
    if (!text || !vp_parse_integer(size, 0, INT32_MAX, &width) || strlen(id) >= VP_VCD_ID)
        return VP_REFUSE_LINE(h->levels->reading,
                              "a $var needs a type, a width, an identifier of at "
                              "most %d characters and a name",
                              VP_VCD_ID - 1);
    if (vp_word_index(type, "real|realtime|string|event|parameter|integer") >= 0 ||
        width > WIDEST_PORT)
        return true;
    long left = (long)width - 1, right = 0;
    char *range = strrchr(text, '[');
    if (range && range > text && range[-1] == ' ') {
        memmove(range - 1, range, strlen(range) + 1);
        range--;
    }
    if (width == 1)
        return declare_bit(h, id, text, 0);
    if (range && strchr(range, ':')) {
        left = (int)strtol(range + 1, NULL, 10);
        right = (int)strtol(strchr(range, ':') + 1, NULL, 10);
        *range = '\0';
    }
    for (int position = 0; position < width; position++) {
        long index = left >= right ? right + position : right - position;
        if (!declare_bit(h, id, vp_label_of("%.70s[%ld]", text, index).text, position))
            return false;
    }
    return true;
}

static bool read_keyword(header *h, const char *keyword, char *text)
{
    const char *rate = strstr(text, " channels at ");
    if (vp_same_word(keyword, "$timescale"))
        return read_timescale(h, text);
    if (vp_same_word(keyword, "$scope"))
        return enter_scope(h, text);
    if (vp_same_word(keyword, "$var"))
        return read_variable(h, text);
    if (vp_same_word(keyword, "$upscope") && h->depth)
        h->scope[h->scope_ends[--h->depth]] = '\0';
    /* sigrok gives its sample rate in a comment. */
    if (vp_same_word(keyword, "$comment") && rate &&
        !vp_parse_hertz(rate + 13, &h->base.sample_rate))
        h->base.sample_rate = 0;
    return true;
}

static bool read_keywords(header *h)
{
    vp_reading *reading = h->levels->reading;
    const char *token;
    size_t length;
    while (vp_vcd_token(reading, &token, &length)) {
        if (!length)
            return VP_REFUSE_LINE(reading,
                                  "the file ends before $enddefinitions, so it is cut short; "
                                  "save it again");
        if (*token != '$') /* a title, or the META line of old sigrok versions */
            continue;
        vp_label keyword = vp_label_of("%.*s", (int)length, token);
        char text[BLOCK_TEXT];
        if (!vp_vcd_block(reading, text, sizeof text) || !read_keyword(h, keyword.text, text))
            return false;
        if (vp_same_word(keyword.text, "$enddefinitions"))
            return true;
    }
    return false;
}

bool vp_vcd_read_header(vp_levels *levels, vp_vcd_watch *watch)
{
    header h = {levels, {.tick_seconds = 1e-9}};
    levels->reading->input->line = 1;
    bool ok = read_keywords(&h) && vp_levels_start(levels, h.base);
    watch->count = ok && h.bits ? levels->channels.watched_count : 0;
    for (int bit = 0; bit < watch->count; bit++) {
        watch->bits[bit] = h.bits[levels->channels.watched[bit]];
        watch->bits[bit].mask = (uint32_t)1 << bit;
    }
    free(h.bits);
    return ok;
}
