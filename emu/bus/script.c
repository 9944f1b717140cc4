#include "bus/script.h"

#include "base/memory.h"
#include "base/units.h"
#include "bus/script_parser.h"

#include <string.h>

static bool parse_address(vp_parser *p)
{
    const char *word = vp_next_word(p);
    uint8_t *address = &p->event->address;
    if (!vp_parse_byte(word, address))
        return VP_FAIL(p->error, "%s is not an I2C address; write one from 00 to 7F, such as 3C",
                       vp_quote(word).text);
    return *address < 0x80 || VP_FAIL(p->error, "%02X has 8 bits; write the 7-bit address, %02X",
                                      *address, *address >> 1);
}

static bool parse_i2c_write(vp_parser *p)
{
    return parse_address(p) && vp_parse_byte_list(p);
}

static bool parse_i2c_more(vp_parser *p)
{
    p->event->continues = true;
    return parse_i2c_write(p);
}

static bool parse_read(vp_parser *p)
{
    vp_event *event = p->event;
    char *answer = strchr(p->rest, '=');
    if (answer)
        *answer++ = '\0';
    if (event->kind == VP_EVENT_I2C_READ && !parse_address(p))
        return false;
    const char *word = vp_rest_of_line(p);
    word += strspn(word, VP_SEPARATORS);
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
    return vp_parse_byte_list(p) &&
           (event->count == (size_t)count ||
            VP_FAIL(p->error,
                    "the line reads %lld bytes but lists %zu after '='; make the two agree", count,
                    event->count));
}

static bool parse_pin(vp_parser *p)
{
    const char *name = vp_next_word(p), *word = vp_next_word(p);
    int pin = vp_word_index(name, VP_PIN_NAMES), level = vp_word_index(word, "0|1|low|high");
    if (pin < 0)
        return VP_FAIL(p->error, "%s is not a pin; the panel's inputs are RES and TRES",
                       vp_quote(name).text);
    p->event->pin = (vp_pin)pin;
    p->event->level = level & 1;
    return level >= 0 || VP_FAIL(p->error, "%s is not a level; write 0 or 1", vp_quote(word).text);
}

static bool parse_clock(vp_parser *p)
{
    int bus = vp_word_index(vp_next_word(p), "spi|i2c");
    p->event->kind = bus ? VP_EVENT_I2C_CLOCK : VP_EVENT_SPI_CLOCK;
    return (bus >= 0 && vp_parse_hertz(vp_rest_of_line(p), &p->event->hertz) &&
            p->event->hertz >= 1) ||
           VP_FAIL(p->error,
                   "write the bus and its clock, such as 'clock spi 8MHz' or 'clock i2c 400kHz'");
}

static bool parse_read_more(vp_parser *p)
{
    p->event->continues = true;
    return parse_read(p);
}

static bool parse_device(vp_parser *p)
{
    vp_event *event = p->event;
    int bus = vp_word_index(vp_next_word(p), "i2c|spi");
    char *answer = strchr(p->rest, '=');
    if (answer)
        *answer++ = '\0';
    if (bus == 1)
        event->text = vp_next_word(p);
    if (bus < 0 || (bus && (!*event->text || strlen(event->text) >= VP_PIN_NAME_LIMIT)))
        return VP_FAIL(p->error, "write 'device i2c 76 D0 = 60', with the address, or "
                                 "'device spi PA4 D0 = 60', with the chip select");
    if (bus) { /* the bytes must not overwrite the name */
        event->text = memmove(p->bytes, event->text, strlen(event->text) + 1);
        p->bytes += strlen(event->text) + 1;
    }
    uint8_t *bytes = p->bytes;
    if ((!bus && !parse_address(p)) || !vp_parse_byte_list(p))
        return false;
    if (event->count > VP_REQUEST_LIMIT || (event->count && !answer))
        return VP_FAIL(p->error, "write a request of at most %d bytes, '=', and its answer",
                       VP_REQUEST_LIMIT);
    event->request_count = (uint8_t)event->count;
    p->bytes += event->count;
    p->rest = answer ? answer : p->rest;
    bool parsed = vp_parse_byte_list(p);
    event->bytes = bytes;
    event->count += event->request_count;
    return parsed;
}

static bool parse_start(vp_parser *p)
{
    return vp_same_word(vp_next_word(p), "running") || VP_FAIL(p->error, "write 'start running'");
}

static const struct {
    const char *word;
    vp_event_kind kind;
    bool (*parse)(vp_parser *p);
} verbs[] = {
    {"data", VP_EVENT_DATA, vp_parse_byte_list},
    {"cmd", VP_EVENT_COMMAND, vp_parse_byte_list},
    {"i2c", VP_EVENT_I2C_WRITE, parse_i2c_write},
    {"wait", VP_EVENT_WAIT, vp_parse_wait},
    {"i2c-read", VP_EVENT_I2C_READ, parse_read},
    {"i2c-more", VP_EVENT_I2C_WRITE, parse_i2c_more},
    {"i2c-read-more", VP_EVENT_I2C_READ, parse_read_more},
    {"spi", VP_EVENT_SPI, vp_parse_byte_list},
    {"read-status", VP_EVENT_STATUS_READ, parse_read},
    {"read-data", VP_EVENT_DATA_READ, parse_read},
    {"reset", VP_EVENT_RESET, NULL},
    {"pin", VP_EVENT_PIN, parse_pin},
    {"clock", VP_EVENT_SPI_CLOCK, parse_clock},
    {"touch", VP_EVENT_TOUCH, vp_parse_touch},
    {"screenshot", VP_EVENT_SCREENSHOT, vp_parse_file},
    {"expect", VP_EVENT_EXPECT, vp_parse_file},
    {"start", VP_EVENT_START_RUNNING, parse_start},
    {"gpio", VP_EVENT_GPIO, vp_parse_gpio},
    {"serial", VP_EVENT_SERIAL, vp_parse_serial},
    {"device", VP_EVENT_DEVICE, parse_device},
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
    return find_verb(line, strcspn(line, VP_SEPARATORS "#\r\n\xC2")) >= 0;
}

static bool is_half_byte(const char *word, size_t length)
{
    return (length == 1 || (length == 3 && vp_starts_with(word, "0x"))) &&
           vp_hex_digit(word[length - 1]) >= 0;
}

/* A byte may have one digit. That is suspect only as the last thing in a file: either no line end
 * follows, or the other bytes of the line have two digits. */
void vp_script_check_end(const vp_input *input, const char *line, vp_error *warning)
{
    const char *at = line + strspn(line, VP_SEPARATORS), *end = at + strlen(at);
    if (!*at)
        return;
    while (strchr(" \t", end[-1]))
        end--;
    const char *last = end;
    warning->message[0] = '\0';
    while (last > at && !strchr(VP_SEPARATORS "=", last[-1]))
        last--;
    int verb = find_verb(at, strcspn(at, VP_SEPARATORS));
    if (verb < 0 || !is_half_byte(last, (size_t)(end - last)) || strpbrk(at, "#\""))
        return;
    if (verbs[verb].parse == parse_read || verbs[verb].parse == parse_read_more)
        at = strchr(at, '=');
    else if (verbs[verb].kind > VP_EVENT_I2C_WRITE && verbs[verb].kind != VP_EVENT_SERIAL)
        at = NULL;
    if (!at)
        return;
    for (size_t length; !input->lacks_line_end && at < last; at += length + 1)
        if (is_half_byte(at, length = strcspn(at, VP_SEPARATORS "=")))
            return;
    vp_set_error(
        warning,
        "warning: the last byte, %s, has only one digit, so the file may be cut off; it is "
        "read as 0%c",
        vp_quote(last).text, end[-1]);
    vp_input_blame_line(input, warning);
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
    vp_parser p = {vp_trim(line), (uint8_t *)line, event, error};
    const char *word = vp_next_word(&p);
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
    word = vp_next_word(&p);
    return !*word ||
           VP_FAIL(error, "unexpected %s at the end of a '%s' line; start a comment with #",
                   vp_quote(word).text, verbs[verb].word);
}
