#include "capture/annotation.h"

#include <string.h>

bool vp_next_hex_word(const char **text, int *value)
{
    enum { MOST_DIGITS = 4 };
    const char *start = *text + strspn(*text, " \t");
    start += vp_starts_with(start, "0x") ? 2 : 0;
    const char *at = start;
    for (*value = 0; vp_hex_digit(*at) >= 0 && at - start < MOST_DIGITS; at++)
        *value = *value << 4 | vp_hex_digit(*at);
    if (at == start || (*at && *at != ' ' && *at != '\t')) {
        *value = VP_NO_VALUE;
        return false;
    }
    *text = at;
    return true;
}

int vp_count_hex_words(const char *text)
{
    int count = 0;
    for (int value; vp_next_hex_word(&text, &value);)
        count++;
    return text[strspn(text, " \t")] ? 0 : count;
}

bool vp_annotate_i2c(vp_decoded *decoded, const char *text)
{
    const char *colon = strchr(text, ':');
    if (!colon) {
        vp_event *event = &decoded->analyzer->event;
        if (vp_same_word(text, "NACK") && !event->count && !event->continues)
            event->nacked = true;
        /* PulseView may list a Start after its address. The next address ends a transfer anyway. */
        return !vp_same_word(text, "Stop") || vp_decoded_end(decoded);
    }
    int kind = vp_word_index(
        vp_heading_key(vp_label_of("%.*s", (int)(colon - text), text).text).text, VP_I2C_TEXTS);
    const char *rest = colon + 1;
    int value;
    if (kind < 0)
        return true;
    if (vp_count_hex_words(rest) != 1 || !vp_next_hex_word(&rest, &value))
        return VP_REFUSE_LINE(decoded->reading,
                              "%s does not end in a hexadecimal byte; export it in hex",
                              vp_quote(text).text);
    if (kind < 2)
        return vp_decoded_address(decoded, value, kind, false);
    return vp_decoded_i2c_byte(decoded, value);
}

bool vp_annotate_spi(vp_decoded *decoded, const char *mosi, const char *miso)
{
    for (;;) {
        int out, in;
        bool has_out = vp_next_hex_word(&mosi, &out), has_in = vp_next_hex_word(&miso, &in);
        if (!has_out && !has_in)
            break;
        if (!vp_decoded_spi_word(decoded, out, in))
            return false;
    }
    const char *rest = *mosi ? mosi : miso;
    return !rest[strspn(rest, " \t")] ||
           VP_REFUSE_LINE(decoded->reading, "%s is not a hexadecimal word; export it in hex",
                          vp_quote(rest).text);
}
