/* Bytes in hexadecimal, as a printf in a write function or ESP_LOG_BUFFER_HEX gives them. There is
 * no standard, so the first run counts how the lines begin, and that decides how they are read. */
#include "base/memory.h"
#include "capture/display_bytes.h"
#include "capture/reader.h"

#include <ctype.h>
#include <stdlib.h>

enum { WRAP = 16, LONGEST_INIT = 300, LEAST_INIT_COMMANDS = 4, LEAST_BROKEN_ROW = 6, LABEL = 40 };

typedef enum { UNREADABLE, WITH_ADDRESS, WITH_CONTROL_BYTE, WITH_LABELS, COMMANDS_ALONE } layout;

typedef struct {
    char label[LABEL]; /* the letters before the bytes */
    int64_t offset;    /* or -1 */
    uint8_t *bytes;
    size_t count;
    bool is_broken; /* it begins as a transfer, and other words follow */
} row;

typedef struct {
    /* Learned. */
    size_t rows, bytes, addressed, controlled, labelled, commands, widest;
    size_t after_widest, starts_after_widest;
    bool seen[256], has_braces;
    bool after_other_line, is_interrupted; /* a line with other numbers lies between the rows */
    int init_commands;
    uint8_t first[2];
    char label[LABEL]; /* of the display's rows */
    layout layout;

    size_t last_count, announced; /* `announced` is a length that the line before has stated */
    int64_t next_offset;
    bool has_said_doubt;
} state;

static bool is_gap(char c)
{
    return c == ' ' || c == ',' || c == '\t' || c == '-' || c == '[' || c == ']' || c == '"';
}

/* "3C", "0x3c", "$3C", "0AEh" or "0"; -1 for another word. */
static int take_byte(char **text)
{
    char *at = *text + (**text == '$');
    at += at[0] == '0' && (at[1] | 0x20) == 'x' ? 2 : 0;
    at += at[0] == '0' && vp_hex_pair(at + 1) >= 0 && (at[3] | 0x20) == 'h';
    int byte = vp_hex_pair(at);
    if (byte >= 0)
        at += 2;
    else if ((byte = vp_log_digits[(uint8_t)*at++] - 1) < 0)
        return -1;
    at += (*at | 0x20) == 'h';
    if (*at && !is_gap(*at))
        return -1;
    *text = at;
    return byte;
}

/* The bytes are the run of such words that ends the line. Words before it have to end as a label
 * does, or in an offset. */
static row parse(char *text, uint8_t *bytes)
{
    row r = {.offset = -1, .bytes = bytes};
    char *rest = text + strcspn(text, "|#;/");
    if (*rest == '|' && rest[1] == ' ' &&
        rest - text < 16) /* an operator, and no column of characters */
        return r;
    if (*rest != '/' || rest[1] == '/' || (rest = strstr(rest, "// ")))
        *rest = '\0';
    char *label_end = text;
    bool may_begin = true;
    for (char *at = text; *at;) {
        int byte;
        if (is_gap(*at)) {
            may_begin |= *at++ == '[';
        } else if (may_begin && r.count < VP_LOG_TRANSFER_LIMIT && (byte = take_byte(&at)) >= 0) {
            bytes[r.count++] = (uint8_t)byte;
        } else {
            char *word = at, *end;
            while (*at && !is_gap(*at) && !strchr(":=>", *at))
                at++;
            bool is_long = at - word >= 4 && vp_hex_pair(at - 2) >= 0;
            unsigned long long offset = is_long ? strtoull(word, &end, 16) : 0;
            bool is_offset = is_long && end == at;
            if (is_offset || *word != '*')
                r.offset = is_offset ? (int64_t)(offset & UINT32_MAX) : -1;
            may_begin = is_offset || *word == '*' || (*at && !is_gap(*at)) || *at == ']' ||
                        (at - word <= 7 && label_end == text &&
                         vp_word_index(vp_label_of("%.*s", (int)(at - word), word).text,
                                       "c|d|w|cmd|data|command|write|tx") >= 0);
            at += *at && !is_gap(*at);
            label_end = is_offset ? label_end : at;
            r.is_broken |=
                r.count >= LEAST_BROKEN_ROW || (r.count > 1 && vp_is_display_address(bytes[0]));
            r.count = 0;
        }
    }
    for (size_t length = 0; text < label_end && length + 1 < LABEL; text++)
        if (isalpha((uint8_t)*text))
            r.label[length++] = (char)(*text | 0x20);
    return r;
}

/* VP_EVENT_NOTHING if the label does not say. */
static vp_event_kind kind_in_label(const row *r)
{
    if (strstr(r->label, "cmd") || strstr(r->label, "command") || !strcmp(r->label, "c"))
        return VP_EVENT_COMMAND;
    return strstr(r->label, "dat") || !strcmp(r->label, "d") ? VP_EVENT_DATA : VP_EVENT_NOTHING;
}

static bool has_address(const row *r)
{
    return r->count > 1 &&
           (vp_is_display_address(r->bytes[0]) || r->bytes[0] == 0x3F || r->bytes[0] == 0x7E) &&
           vp_is_control_byte(r->bytes[1]);
}

static void learn(state *s, const row *r)
{
    size_t at = has_address(r);
    bool has_control = r->count > at + 1 && vp_is_control_byte(r->bytes[at]);
    bool has_command =
        has_control && !(r->bytes[at] & 0x40) && vp_is_usual_command(r->bytes[at + 1]);
    if (has_command && !s->commands++)
        memcpy(s->label, r->label, LABEL);
    if (s->commands && !at && strcmp(s->label, r->label) != 0 &&
        kind_in_label(r) == VP_EVENT_NOTHING)
        return;
    if (r->count > s->widest)
        s->after_widest = s->starts_after_widest = 0;
    s->widest = VP_MAX(s->widest, r->count);
    bool follows_widest = s->last_count == s->widest && s->widest >= 8;
    s->after_widest += follows_widest;
    s->starts_after_widest +=
        follows_widest && (at || (!s->addressed && (has_command || r->bytes[0] == 0x40)));
    s->rows += !follows_widest || has_control;
    s->addressed += at;
    s->controlled += has_control && !at;
    s->labelled += kind_in_label(r) == VP_EVENT_COMMAND;
    for (size_t i = 0; i < r->count && s->bytes + i < LONGEST_INIT; i++) {
        if (s->bytes + i < sizeof s->first)
            s->first[s->bytes + i] = r->bytes[i];
        s->init_commands += !s->seen[r->bytes[i]] && vp_is_init_command(r->bytes[i]);
        s->seen[r->bytes[i]] = true;
    }
    s->bytes += r->count;
}

static bool is_one_stream(const state *s)
{
    return s->widest == 1 || s->widest == s->bytes;
}

static layout choose_layout(const state *s)
{
    bool has_init = s->init_commands >= LEAST_INIT_COMMANDS;
    if (s->has_braces)
        return UNREADABLE;
    if ((s->addressed && s->commands && 8 * s->addressed >= s->rows) ||
        (has_init && has_address(&(row){.bytes = (uint8_t *)s->first, .count = 2})))
        return WITH_ADDRESS;
    if (s->commands && 4 * s->controlled >= 3 * s->rows && (has_init || s->commands >= 2))
        return WITH_CONTROL_BYTE;
    if (s->labelled && has_init)
        return WITH_LABELS;
    bool is_dense = (size_t)s->init_commands * 5 >= s->bytes && (s->seen[0xAE] || s->seen[0xAF]);
    return has_init && is_dense && !s->is_interrupted ? COMMANDS_ALONE : UNREADABLE;
}

static bool continues(vp_log *log, state *s, const row *r)
{
    if (!log->is_open)
        return false;
    if (r->offset >= 0 && s->next_offset >= 0 && s->last_count >= 8)
        return r->offset == s->next_offset;
    if (log->true_count)
        return log->event.count < log->true_count;
    bool wraps = 2 * s->starts_after_widest < s->after_widest || s->widest == WRAP;
    if (s->layout == WITH_ADDRESS)
        return s->widest == 1 || (wraps && !has_address(r) && s->last_count + 1 >= s->widest);
    if (!wraps || s->last_count != s->widest)
        return false;
    if (!s->has_said_doubt && r->count > 1 && r->count < s->widest && !r->bytes[0] &&
        vp_is_usual_command(r->bytes[1])) {
        s->has_said_doubt = true;
        vp_say(log->reading,
               "line %d may begin a transfer; it is read as the rest of the one above",
               (int)log->reading->input->line);
        vp_tell_doubt(log->reading, VP_DOUBT_LOST_COMMANDS);
    }
    return true;
}

static void begin_with_address(vp_log *log, int address)
{
    vp_log_begin(log, VP_EVENT_I2C_WRITE, address >= 0x78 ? address >> 1 : address);
}

/* With no line ends between the transfers, each begins at an address and a control byte. */
static void add_to_stream(vp_log *log, const state *s, uint8_t byte)
{
    size_t count = log->event.count;
    if (count >= 3 && log->bytes[count - 1] == s->first[0] && vp_is_control_byte(byte)) {
        log->event.count--;
        begin_with_address(log, s->first[0]);
    }
    vp_log_byte(log, byte);
}

static void read_row(vp_log *log, state *s, const row *r)
{
    size_t at = 0;
    if (s->layout >= WITH_LABELS) {
        vp_event_kind kind = s->layout == WITH_LABELS ? kind_in_label(r) : VP_EVENT_COMMAND;
        if (kind == VP_EVENT_NOTHING && *r->label)
            return;
        if (kind != VP_EVENT_NOTHING)
            vp_log_begin(log, kind, 0);
    } else if (s->layout == WITH_CONTROL_BYTE && strcmp(s->label, r->label) != 0 &&
               kind_in_label(r) == VP_EVENT_NOTHING) {
        return;
    } else if (!continues(log, s, r)) {
        at = s->layout == WITH_ADDRESS;
        begin_with_address(log, at ? r->bytes[0] : VP_USUAL_ADDRESS);
        log->true_count = r->count == WRAP && !at ? s->announced : 0;
    }
    if (s->layout == WITH_ADDRESS && is_one_stream(s))
        while (at < r->count)
            add_to_stream(log, s, r->bytes[at++]);
    while (at < r->count)
        vp_log_byte(log, r->bytes[at++]);
}

/* "write to 0x3c, 25 bytes" */
static size_t announced_length(const char *line)
{
    const char *at = strstr(line, " bytes");
    if (!at)
        return 0;
    while (at > line && isdigit((uint8_t)at[-1]))
        at--;
    return strtoul(at, NULL, 10);
}

static void read_line(vp_log *log, void *self, char *line)
{
    static const char *const remarks[] = {
        [WITH_ADDRESS] = "I2C transfers that begin with their address",
        [WITH_CONTROL_BYTE] = "I2C transfers to 3C that begin with their control byte",
        [WITH_LABELS] = "commands and data, as their labels say",
        [COMMANDS_ALONE] = "commands, since it has no address, control byte or D/C"};
    state *s = self;
    if (!line) {
        if (log->is_learning)
            log->is_sure = (s->layout = choose_layout(s)) != UNREADABLE;
        else if (log->transfers || log->is_open)
            vp_say(log->reading, "read the dump as %s", remarks[s->layout]);
        s->last_count = 0;
        return;
    }
    uint8_t bytes[VP_LOG_TRANSFER_LIMIT];
    s->has_braces |= log->is_learning && !s->commands && strstr(line, "= {");
    bool is_blank = !*line || *line == '#' || *line == ';' || (*line == '/' && line[1] == '/');
    row r = parse(line, bytes);
    if (log->is_learning && !is_blank) {
        s->is_interrupted |= r.count && s->after_other_line;
        s->after_other_line |= !r.count && s->bytes && strpbrk(line, "0123456789");
    }
    if (r.count && log->is_learning)
        learn(s, &r);
    else if (r.count && s->layout)
        read_row(log, s, &r);
    if (r.is_broken && !log->is_learning)
        vp_log_lose(log);
    if (is_blank)
        return;
    s->announced = r.count ? 0 : announced_length(line);
    s->next_offset = r.offset < 0 ? -1 : r.offset + (int64_t)r.count;
    s->last_count = r.count;
}

static const vp_log_format format = {
    NULL, sizeof(state), read_line,
    "print each transfer on a line of its own, with the address first"};

const vp_reader vp_hex_dump_reader = {
    .name = "hex dump, ESP-IDF log", .is_text = true, .log = &format};
