/* What sigrok-cli prints, "[110-145 ]i2c-1: TEXT", and what PulseView exports,
 * "110-145 I²C: ROW: TEXT". Neither has the sample rate, so without --sample-rate the bus clock
 * times the traffic. Other decoders, and single bits, are left out. */
#include "base/memory.h"
#include "capture/annotation.h"
#include "capture/reader.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef enum { OTHER, I2C, SPI } decoder;
enum { MOSI, MISO };

typedef struct {
    decoder decoder;
    vp_label name, row; /* `row` as a key; empty from sigrok-cli */
    int64_t sample;     /* or -1 */
    const char *text;
} annotation;

/* sigrok-cli does not label SPI texts, so their meaning is learned from the file. */
typedef struct {
    bool has_bits, has_rows_of_words;
    unsigned singles, lists;
    unsigned plain[2], high[2]; /* of the first and second of each pair: 00 or FF, and FF */
} file_traits;

typedef struct {
    vp_decoded *decoded;
    file_traits *found;
    int bits, words_due;
    unsigned lines;
    char *held; /* one line's words, which wait for the other's */
    int held_line;
    bool held_is_transfer;
} spi_state;

static decoder decoder_of(const char *name)
{
    vp_label key = vp_heading_key(name);
    const char *word = key.text + strspn(key.text, "0123456789");
    if (vp_starts_with(word, "i2c") || (vp_starts_with(word, "ic") && strpbrk(name, "\xB2?")))
        word += word[1] == '2' ? 3 : 2;
    else if (vp_starts_with(word, "spi"))
        return word[3 + strspn(word + 3, "0123456789")] ? OTHER : SPI;
    else
        return OTHER;
    return word[strspn(word, "0123456789")] ? OTHER : I2C;
}

static annotation parse(char *line)
{
    annotation a = {.sample = -1};
    line = vp_trim(line);
    size_t length = strlen(line);
    if (length > 1 && line[0] == '"' && line[length - 1] == '"') {
        line[length - 1] = '\0';
        line++;
    }
    char *end;
    long long first = strtoll(line, &end, 10);
    if (isdigit((uint8_t)*line) && *end == '-') {
        a.sample = first;
        line = end + 1 + strspn(end + 1, "0123456789");
    }
    char *colon = strchr(line, ':');
    if (!colon)
        return a;
    *colon = '\0';
    a.name = vp_label_of("%s", vp_trim(line));
    a.decoder = decoder_of(a.name.text);
    char *text = vp_trim(colon + 1);
    colon = strchr(text, ':');
    vp_label row = vp_heading_key(vp_label_of("%.*s", colon ? (int)(colon - text) : 0, text).text);
    if (colon && vp_word_index(row.text, VP_I2C_TEXTS) < 0) {
        a.row = row;
        text = vp_trim(colon + 1);
    } else if (colon && strchr(colon + 1, ':')) { /* the older pattern names the class */
        text = vp_trim(colon + 1);
    }
    a.text = text;
    return a;
}

static bool release(spi_state *s, const char *other)
{
    if (!s->held)
        return true;
    const char *texts[2] = {other, other};
    texts[s->held_line] = s->held;
    bool ok = vp_annotate_spi(s->decoded, texts[MOSI], texts[MISO]) &&
              (!s->held_is_transfer || vp_decoded_end(s->decoded));
    free(s->held);
    s->held = NULL;
    return ok;
}

static bool take_words(spi_state *s, int line, const char *text, bool is_transfer)
{
    if (s->held && s->held_line != line)
        return release(s, text);
    bool ok = release(s, "");
    s->held = vp_copy_text(text);
    s->held_line = line;
    s->held_is_transfer = is_transfer;
    return ok;
}

static bool end_transfer(spi_state *s)
{
    return release(s, "") && vp_decoded_end(s->decoded);
}

static bool read_labelled(spi_state *s, const annotation *a)
{
    int line = vp_starts_with(a->row.text, "miso") ? MISO : MOSI;
    bool is_word = vp_word_index(a->row.text, "mosidata|misodata") >= 0;
    s->found->has_rows_of_words |= is_word;
    if (is_word)
        return take_words(s, line, a->text, false);
    if (!strstr(a->row.text, "transfer"))
        return true;
    /* If words are listed too, a transfer comes first, so it ends the previous one. */
    return s->found->has_rows_of_words ? end_transfer(s) : take_words(s, line, a->text, true);
}

static void learn_bare(spi_state *s, const char *text, int words)
{
    file_traits *found = s->found;
    bool plain = true, high = false;
    for (int value; vp_next_hex_word(&text, &value); high |= value == 0xFF)
        plain &= value == 0 || value == 0xFF;
    found->singles += words == 1;
    found->lists += words > 1;
    found->plain[s->lines % 2] += plain;
    found->high[s->lines % 2] += plain && high;
}

/* With D/C as MISO, every other line is 00 or FF, and the ones between are not. */
static bool comes_in_pairs(const file_traits *found)
{
    unsigned pairs = (found->singles + found->lists + 1) / 2;
    return 8 * found->plain[0] >= 7 * pairs && found->high[0] && found->high[0] < found->plain[0] &&
           found->plain[1] + 2 < found->plain[0];
}

static bool read_bare(spi_state *s, const char *text)
{
    int words = vp_count_hex_words(text);
    if (!words)
        return true;
    if (!text[1]) {
        s->found->has_bits = true;
        s->bits = VP_MIN(s->bits + 1, 64);
        return true;
    }
    if (s->found->has_bits) { /* a word follows its bits, MISO first; all else is a transfer */
        s->words_due = s->bits ? 1 + (s->bits >= 16) : s->words_due;
        s->bits = 0;
        if (!s->words_due)
            return end_transfer(s);
        return take_words(s, --s->words_due ? MISO : MOSI, text, false);
    }
    if (s->decoded->pass == VP_LEARN_RADIX)
        learn_bare(s, text, words);
    bool first_of_pair = s->lines++ % 2 == 0 && comes_in_pairs(s->found);
    return take_words(s, first_of_pair ? MISO : MOSI, text, s->found->lists);
}

static bool read_annotation(spi_state *s, const annotation *a)
{
    vp_decoded *decoded = s->decoded;
    double rate = decoded->reading->sample_rate;
    if (a->decoder == OTHER)
        return true;
    if (rate > 0 && a->sample >= 0)
        decoded->now = (vp_time)VP_MIN((double)a->sample / rate * VP_SECOND, (double)VP_TIME_LIMIT);
    if ((a->decoder != SPI && !release(s, "")) || !vp_decoded_analyzer(decoded, a->name.text))
        return false;
    if (a->decoder == I2C)
        return vp_annotate_i2c(decoded, a->text);
    return a->row.text[0] ? read_labelled(s, a) : read_bare(s, a->text);
}

static bool read_lines(vp_decoded *decoded, void *state)
{
    spi_state s = {decoded, state};
    vp_reading *reading = decoded->reading;
    char *line = NULL;
    bool ok;
    while ((ok = vp_input_line(reading->input, &line, reading->error)) && line) {
        annotation a = parse(line);
        if (!(ok = read_annotation(&s, &a)))
            break;
    }
    ok = ok && release(&s, "");
    free(s.held);
    return ok;
}

static bool recognises(const char *head, size_t size)
{
    for (int lines = 0; *head && lines < VP_TITLE_LIMIT; lines++) {
        size_t length = strcspn(head, "\r\n");
        vp_label line = vp_label_of("%.*s", (int)length, head);
        /* A title may say "SPI: first try". */
        annotation a = *head == '#' ? (annotation){0} : parse(line.text);
        if (a.decoder != OTHER && (a.sample >= 0 || a.row.text[0] || strchr(a.name.text, '-')))
            return true;
        head += length + strspn(head + length, "\r\n");
    }
    return false;
}

const vp_reader vp_sigrok_annotations_reader = {.name = "sigrok or PulseView annotations",
                                                .recognises = recognises,
                                                .is_text = true,
                                                .read_decoded = read_lines,
                                                .state_size = sizeof(file_traits)};
