/* What I2C sniffers print. A transfer may run over several lines, and a line may hold several.
 *   S 78 A 00 A AF A P      [S] 78 00 AF [P]      S0111100W+00000000+s
 *   s78a00aAFao             [0x78+0x00+0xAF+] */
#include "capture/reader.h"

#include <ctype.h>
#include <string.h>

typedef enum { CLOSED, WORDS, BITS, LETTERS, BRACKETS } notation;

typedef struct {
    notation style;
    uint64_t whole; /* transfers with a byte and a STOP */
} state;

static int bits_at(const char *at, int count)
{
    int value = 0;
    for (int i = 0; i < count; i++) {
        if ((at[i] | 1) != '1')
            return -1;
        value = value << 1 | (at[i] & 1);
    }
    return value;
}

static bool is_gap(char c)
{
    return c == ' ' || c == '\t' || c == ',' || c == ';' || c == '"';
}

static const char *after_gaps(const char *at)
{
    while (is_gap(*at))
        at++;
    return at;
}

/* Takes one of "one|two" that stands as a word. */
static bool take_word(const char **text, const char *words)
{
    size_t length = 0;
    while ((*text)[length] && !is_gap((*text)[length]) && length < 8)
        length++;
    for (const char *word = words; length && *word;
         word += strcspn(word, "|"), word += *word == '|')
        if (!strncasecmp(word, *text, length) && (word[length] == '|' || !word[length])) {
            *text = after_gaps(*text + length);
            return true;
        }
    return false;
}

/* Takes a byte with its acknowledgement; -1 if there is none. */
static int take_byte(const char **text, notation style, bool *nacked)
{
    const char *at = *text;
    if (style == BITS) {
        int byte = bits_at(at, 7), last = byte < 0 ? 0 : at[7];
        if (!last || !strchr("01WR", last) || (at[8] != '+' && at[8] != '-'))
            return -1;
        *nacked = at[8] == '-';
        *text += 9;
        return byte << 1 | (last == '1' || last == 'R');
    }
    at += at[0] == '0' && (at[1] | 0x20) == 'x' ? 2 : 0;
    int byte = vp_hex_pair(at);
    if (byte < 0)
        return -1;
    if (style != WORDS) {
        if (!at[2] || !strchr(style == LETTERS ? "an" : "+-", at[2]))
            return -1;
        *nacked = at[2] == 'n' || at[2] == '-';
        *text = after_gaps(at + 3);
        return byte;
    }
    *nacked = at[2] == '?';
    at += 2 + *nacked;
    if (*at && !is_gap(*at))
        return -1;
    at = after_gaps(at);
    if (at[0] == 'A' && at[1] == ' ')
        at = after_gaps(at + 2);
    else if (vp_hex_pair(at) < 0 || (at[2] | 0x20) == 'k')
        *nacked |= !take_word(&at, "A|ACK") && take_word(&at, "N|NAK|NACK");
    *text = at;
    return byte;
}

static bool take_start(vp_log *log, state *s, const char **text)
{
    for (notation style = WORDS; style <= BRACKETS; style++) {
        const char *at = *text;
        bool nacked;
        if (style == WORDS ? !take_word(&at, "S|Sr|[S]|[Sr]|START|RESTART")
                           : *at++ != "  Ss["[style])
            continue;
        int byte = take_byte(&at, style, &nacked);
        if (byte < 0)
            continue;
        /* A sniffer may show the address with 7 bits, and the direction behind it. */
        bool reads = style == WORDS && take_word(&at, "R|RD|READ");
        if (reads || (style == WORDS && take_word(&at, "W|WR|WRITE"))) {
            byte = byte >= 0x78 ? (byte & ~1) | reads : byte << 1 | reads;
            nacked = !take_word(&at, "A|ACK") && take_word(&at, "N|NAK|NACK");
        }
        vp_log_begin_on_wire(log, byte);
        log->event.nacked = nacked;
        s->style = style;
        *text = at;
        return true;
    }
    return false;
}

static bool take_stop(const char **text, notation style)
{
    if (style == WORDS)
        return take_word(text, "P|[P]|STOP");
    bool stops = **text == "  so]"[style];
    *text += stops;
    return stops;
}

static void read_line(vp_log *log, void *self, char *line)
{
    state *s = self;
    if (!line) {
        if (log->is_learning && !s->whole) /* a few letters in prose are no transfer */
            *log = (vp_log){.reading = log->reading, .is_trial = true, .bytes = log->bytes};
        s->style = CLOSED;
        return;
    }
    bool has_traffic = false, nacked;
    for (const char *at = line; *at;) {
        int byte = s->style ? take_byte(&at, s->style, &nacked) : -1;
        if (byte >= 0) {
            vp_log_byte(log, byte);
        } else if (s->style && take_stop(&at, s->style)) {
            s->whole += log->event.count || s->style == BITS;
            s->style = CLOSED;
            vp_log_end(log);
            continue;
        } else if (((*at | 0x20) != 's' && *at != '[' && *at != 'R') ||
                   (!has_traffic && at > line && isalpha((uint8_t)at[-1])) ||
                   !take_start(log, s, &at)) {
            if (s->style && has_traffic && !is_gap(*at)) { /* the sniffer has lost bits */
                log->true_count = SIZE_MAX;
                s->style = CLOSED;
            }
            at++;
            if (s->style && !has_traffic) { /* only a START counts in a line about something else */
                at += strcspn(at, "Ss[");
            }
            continue;
        }
        has_traffic = true;
    }
}

static const vp_log_format format = {NULL, sizeof(state), read_line,
                                     "slow the bus down, so that the sniffer keeps up"};

const vp_reader vp_sniffer_reader = {.name = "I2C sniffer log", .is_text = true, .log = &format};
