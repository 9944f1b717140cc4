#include "bus/script.h"

#include "base/memory.h"
#include "base/units.h"

#include <string.h>

#define SEPARATORS " \t,;"
#define USUAL_TIMEOUT (10 * VP_SECOND)
#define TAPS "tap|long|double"

typedef struct {
    char *rest;
    uint8_t *bytes; /* decoded over the start of the line, which is always longer */
    vp_event *event;
    vp_error *error;
} parser;

static char *next_word(parser *p)
{
    char *word = p->rest + strspn(p->rest, SEPARATORS);
    p->rest = word + strcspn(word, SEPARATORS);
    if (*p->rest)
        *p->rest++ = '\0';
    return word;
}

static char *rest_of_line(parser *p)
{
    char *text = vp_trim(p->rest);
    p->rest = text + strlen(text);
    return text;
}

static bool parse_bytes(parser *p)
{
    static const uint8_t digit_plus_one[256] = {
        ['0'] = 1,  ['1'] = 2,  ['2'] = 3,  ['3'] = 4,  ['4'] = 5,  ['5'] = 6,
        ['6'] = 7,  ['7'] = 8,  ['8'] = 9,  ['9'] = 10, ['A'] = 11, ['B'] = 12,
        ['C'] = 13, ['D'] = 14, ['E'] = 15, ['F'] = 16, ['a'] = 11, ['b'] = 12,
        ['c'] = 13, ['d'] = 14, ['e'] = 15, ['f'] = 16};
    uint8_t *out = p->bytes;
    for (;;) {
        /* The usual spelling has a loop of its own: a socket carries tens of megabytes of it. */
        const uint8_t *at = (uint8_t *)p->rest;
        for (int high, low;
             (high = digit_plus_one[at[0]]) && (low = digit_plus_one[at[1]]) && at[2] == ' ';
             at += 3)
            *out++ = (uint8_t)((high - 1) << 4 | (low - 1));
        p->rest = (char *)at;
        const char *word = next_word(p);
        uint8_t byte;
        if (!*word)
            break;
        if (!vp_parse_byte(word, &byte))
            return VP_FAIL(p->error, "%s is not a byte; write 00 to FF, with a space between bytes",
                           vp_quote(word).text);
        *out++ = byte;
    }
    p->event->bytes = p->bytes;
    p->event->count = (size_t)(out - p->bytes);
    return true;
}

static bool parse_address(parser *p)
{
    const char *word = next_word(p);
    uint8_t *address = &p->event->address;
    if (!vp_parse_byte(word, address))
        return VP_FAIL(p->error, "%s is not an I2C address; write one from 00 to 7F, such as 3C",
                       vp_quote(word).text);
    return *address < 0x80 || VP_FAIL(p->error, "%02X has 8 bits; write the 7-bit address, %02X",
                                      *address, *address >> 1);
}

static bool parse_i2c_write(parser *p)
{
    return parse_address(p) && parse_bytes(p);
}

static bool parse_i2c_more(parser *p)
{
    p->event->continues = true;
    return parse_i2c_write(p);
}

static bool parse_read(parser *p)
{
    vp_event *event = p->event;
    char *answer = strchr(p->rest, '=');
    if (answer)
        *answer++ = '\0';
    if (event->kind == VP_EVENT_I2C_READ && !parse_address(p))
        return false;
    const char *word = rest_of_line(p);
    word += strspn(word, SEPARATORS);
    long long count = 1;
    if ((*word || event->kind != VP_EVENT_STATUS_READ) &&
        !vp_parse_integer(word, 0, VP_READ_LIMIT, &count))
        return VP_FAIL(p->error,
                       "%s is not a count; write 0 to %d in decimal, and '=' before an answer",
                       vp_quote(word).text, VP_READ_LIMIT);
    event->count = (size_t)count;
    if (!answer)
        return true;
    p->rest = answer;
    event->must_match = true;
    return parse_bytes(p) &&
           (event->count == (size_t)count ||
            VP_FAIL(p->error, "it reads %lld but lists %zu after '='; make the two agree", count,
                    event->count));
}

static bool parse_pin(parser *p)
{
    const char *name = next_word(p), *word = next_word(p);
    int pin = vp_word_index(name, VP_PIN_NAMES), level = vp_word_index(word, "0|1|low|high");
    if (pin < 0)
        return VP_FAIL(p->error, "%s is not a pin; the panel's inputs are RES and TRES",
                       vp_quote(name).text);
    p->event->pin = (vp_pin)pin;
    p->event->level = level & 1;
    return level >= 0 || VP_FAIL(p->error, "%s is not a level; write 0 or 1", vp_quote(word).text);
}

static bool parse_clock(parser *p)
{
    int bus = vp_word_index(next_word(p), "spi|i2c");
    p->event->kind = bus ? VP_EVENT_I2C_CLOCK : VP_EVENT_SPI_CLOCK;
    return (bus >= 0 && vp_parse_hertz(rest_of_line(p), &p->event->hertz) &&
            p->event->hertz >= 1) ||
           VP_FAIL(p->error,
                   "write the bus and its clock, such as 'clock spi 8MHz' or 'clock i2c 400kHz'");
}

static bool parse_key(parser *p, const char *word, uint8_t *key)
{
    *key = (uint8_t)(vp_word_index(word, "1|2|3|4") + 1);
    return *key || VP_FAIL(p->error, "%s is not a key; write 1 to 4", vp_quote(word).text);
}

static bool parse_slide(parser *p, vp_gesture *gesture)
{
    if (!parse_key(p, next_word(p), &gesture->key))
        return false;
    const char *word = next_word(p);
    int sideways = vp_word_index(word, "right|left");
    gesture->to_key = gesture->key;
    if (sideways < 0 && !parse_key(p, word, &gesture->to_key))
        return false;
    gesture->action = sideways == 1                     ? VP_SLIDE_LEFT
                      : gesture->key == gesture->to_key ? VP_SLIDE_RIGHT
                                                        : VP_SLIDE;
    return true;
}

static bool parse_touch(parser *p)
{
    vp_gesture *gesture = &p->event->gesture;
    const char *kind = next_word(p);
    if (vp_same_word(kind, "slide"))
        return parse_slide(p, gesture);
    const char *word = next_word(p);
    int tap = vp_word_index(kind, TAPS), palm = vp_word_index(word, "down|up|");
    if (tap >= 0) {
        gesture->action = (vp_action)tap;
        gesture->outside = vp_same_word(word, "outside");
        return parse_key(p, gesture->outside ? next_word(p) : word, &gesture->key);
    }
    gesture->action = vp_same_word(kind, "error") ? VP_TOUCH_FAULT
                      : palm == 1                 ? VP_PALM_UP
                                                  : VP_PALM_DOWN;
    return (vp_same_word(kind, "palm") && palm >= 0) || (vp_same_word(kind, "error") && !*word) ||
           VP_FAIL(p->error, "not a gesture; write tap, long or double and a key, 'slide FROM TO', "
                             "'slide KEY left|right', 'palm down|up' or 'error'");
}

static bool parse_file(parser *p)
{
    char *name = rest_of_line(p);
    size_t length = strlen(name);
    if (length >= 2 && name[0] == '"' && name[length - 1] == '"') {
        name[length - 1] = '\0';
        name++;
    }
    p->event->text = name;
    return *name || VP_FAIL(p->error, "the name of a PNG file must follow");
}

/* Takes "timeout TIME" off the end of the line. */
static bool parse_timeout(parser *p)
{
    char *last = NULL;
    for (char *at = p->rest; (at = strcasestr(at, "timeout")); at++)
        if ((at == p->rest || strchr(SEPARATORS, at[-1])) && strchr(" \t=", at[strlen("timeout")]))
            last = at;
    p->event->duration = USUAL_TIMEOUT;
    if (!last || strchr(last, '"'))
        return true;
    *last = '\0';
    last += strlen("timeout");
    return vp_parse_time(last + (*last == '='), &p->event->duration, p->error);
}

static bool parse_frame_count(parser *p)
{
    const char *word = next_word(p);
    long long count = 1;
    bool sound = !*word || vp_parse_integer(word, 1, INT32_MAX, &count);
    p->event->count = (size_t)count;
    return sound || VP_FAIL(p->error, "%s is not a count of frames", vp_quote(word).text);
}

static bool parse_wait(parser *p)
{
    p->rest += strspn(p->rest, SEPARATORS);
    vp_label word = vp_label_of("%.*s", (int)strcspn(p->rest, SEPARATORS), p->rest);
    int what = vp_word_index(word.text, "fr|match|frame|frames");
    if (what < 0)
        return vp_parse_time(rest_of_line(p), &p->event->duration, p->error);
    next_word(p);
    p->event->kind = what == 0   ? VP_EVENT_WAIT_FR
                     : what == 1 ? VP_EVENT_WAIT_MATCH
                                 : VP_EVENT_WAIT_FRAME;
    return what == 0 || (parse_timeout(p) && (what == 1 ? parse_file(p) : parse_frame_count(p)));
}

static bool parse_gpio(parser *p)
{
    p->event->text = next_word(p);
    int level = vp_word_index(next_word(p), "0|1|low|high|z");
    p->event->floating = level == 4;
    p->event->level = level != 0 && level != 2;
    return (level >= 0 && strlen(p->event->text) < VP_PIN_NAME_LIMIT) ||
           VP_FAIL(p->error, "write the host's pin and 0, 1 or z, such as 'gpio PA0 0'");
}

static bool parse_serial(parser *p)
{
    char *at = p->rest + strspn(p->rest, SEPARATORS);
    if (*at != '"')
        return parse_bytes(p);
    uint8_t *out = p->bytes;
    for (at++; *at && *at != '"'; at++) {
        static const char letters[] = "nrt\\\"", codes[] = "\n\r\t\\\"";
        const char *letter = *at == '\\' && at[1] ? strchr(letters, at[1]) : NULL;
        if (*at == '\\' && !letter)
            return VP_FAIL(p->error, "the escapes are \\n \\r \\t \\\\ and \\\"; write other bytes "
                                     "in hexadecimal, without quotes");
        *out++ = (uint8_t)(letter ? codes[letter - letters] : *at);
        at += letter != NULL;
    }
    p->rest = at + (*at == '"');
    p->event->bytes = p->bytes;
    p->event->count = (size_t)(out - p->bytes);
    return *at || VP_FAIL(p->error, "the text lacks its closing quote");
}

static bool parse_read_more(parser *p)
{
    p->event->continues = true;
    return parse_read(p);
}

static const struct {
    const char *word;
    vp_event_kind kind;
    bool (*parse)(parser *p);
} verbs[] = {
    {"data", VP_EVENT_DATA, parse_bytes},
    {"cmd", VP_EVENT_COMMAND, parse_bytes},
    {"i2c", VP_EVENT_I2C_WRITE, parse_i2c_write},
    {"wait", VP_EVENT_WAIT, parse_wait},
    {"i2c-read", VP_EVENT_I2C_READ, parse_read},
    {"i2c-more", VP_EVENT_I2C_WRITE, parse_i2c_more},
    {"i2c-read-more", VP_EVENT_I2C_READ, parse_read_more},
    {"spi", VP_EVENT_SPI, parse_bytes},
    {"read-status", VP_EVENT_STATUS_READ, parse_read},
    {"read-data", VP_EVENT_DATA_READ, parse_read},
    {"reset", VP_EVENT_RESET, NULL},
    {"pin", VP_EVENT_PIN, parse_pin},
    {"clock", VP_EVENT_SPI_CLOCK, parse_clock},
    {"touch", VP_EVENT_TOUCH, parse_touch},
    {"screenshot", VP_EVENT_SCREENSHOT, parse_file},
    {"expect", VP_EVENT_EXPECT, parse_file},
    {"gpio", VP_EVENT_GPIO, parse_gpio},
    {"serial", VP_EVENT_SERIAL, parse_serial},
};

static int find_verb(const char *word, size_t length)
{
    for (size_t i = 0; i < VP_COUNT(verbs); i++)
        if (strlen(verbs[i].word) == length && vp_starts_with(word, verbs[i].word))
            return (int)i;
    return -1;
}

bool vp_script_knows(const char *line)
{
    return find_verb(line, strcspn(line, SEPARATORS "#\r\n\xC2")) >= 0;
}

static void cut_comment(char *line)
{
    char *at = line + strcspn(line, "#\"");
    for (bool quoted = false; *at && (quoted || *at != '#'); at++) {
        quoted ^= *at == '"';
        at += quoted && *at == '\\' && at[1];
    }
    *at = '\0';
}

bool vp_script_parse(char *line, vp_event *event, vp_error *error)
{
    *event = (vp_event){.kind = VP_EVENT_NOTHING, .time = VP_UNTIMED};
    cut_comment(line);
    parser p = {vp_trim(line), (uint8_t *)line, event, error};
    const char *word = next_word(&p);
    if (!*word)
        return true;
    int verb = find_verb(word, strlen(word));
    if (verb < 0) {
        vp_set_error(error, "unknown word %s; a line starts with one of:", vp_quote(word).text);
        for (size_t i = 0; i < VP_COUNT(verbs); i++)
            vp_append(error->message, sizeof error->message, " %s", verbs[i].word);
        return false;
    }
    event->kind = verbs[verb].kind;
    if (verbs[verb].parse && !verbs[verb].parse(&p))
        return false;
    word = next_word(&p);
    return !*word || VP_FAIL(error, "%s is one word too many for '%s'; start a comment with #",
                             vp_quote(word).text, verbs[verb].word);
}

vp_label vp_gesture_label(vp_gesture gesture)
{
    if (gesture.action <= VP_DOUBLE_TAP)
        return vp_label_of("%s %s%d", vp_word_at(TAPS, (int)gesture.action).text,
                           gesture.outside ? "outside " : "", gesture.key);
    if (gesture.action == VP_SLIDE)
        return vp_label_of("slide %d %d", gesture.key, gesture.to_key);
    if (gesture.action <= VP_SLIDE_LEFT)
        return vp_label_of("slide %d %s", gesture.key,
                           gesture.action == VP_SLIDE_LEFT ? "left" : "right");
    return vp_word_at("palm down|palm up|error", (int)gesture.action - VP_PALM_DOWN);
}
