/* Parses the lines that wait, name a picture, or control the host's pins and serial port. */
#include "base/units.h"
#include "bus/script_parser.h"

#include <string.h>

#define USUAL_TIMEOUT (10 * VP_SECOND)

bool vp_parse_file(vp_parser *p)
{
    char *name = vp_rest_of_line(p);
    size_t length = strlen(name);
    if (length >= 2 && name[0] == '"' && name[length - 1] == '"') {
        name[length - 1] = '\0';
        name++;
    }
    p->event->text = name;
    return *name || VP_FAIL(p->error, "the name of a PNG file must follow");
}

/* Takes "timeout TIME" off the end of the line. */
static bool parse_timeout(vp_parser *p)
{
    char *last = NULL;
    for (char *at = p->rest; (at = strcasestr(at, "timeout")); at++)
        if ((at == p->rest || strchr(VP_SEPARATORS, at[-1])) &&
            strchr(" \t=", at[strlen("timeout")]))
            last = at;
    p->event->duration = USUAL_TIMEOUT;
    if (!last || strchr(last, '"'))
        return true;
    *last = '\0';
    last += strlen("timeout");
    return vp_parse_time(last + (*last == '='), &p->event->duration, p->error);
}

static bool parse_frame_count(vp_parser *p)
{
    const char *word = vp_next_word(p);
    long long count = 1;
    bool ok = !*word || vp_parse_integer(word, 1, INT32_MAX, &count);
    p->event->count = (size_t)count;
    return ok || VP_FAIL(p->error, "%s is not a count of frames", vp_quote(word).text);
}

bool vp_parse_wait(vp_parser *p)
{
    p->rest += strspn(p->rest, VP_SEPARATORS);
    vp_label word = vp_label_of("%.*s", (int)strcspn(p->rest, VP_SEPARATORS), p->rest);
    int what = vp_word_index(word.text, "fr|match|frame|frames");
    if (what < 0)
        return vp_parse_time(vp_rest_of_line(p), &p->event->duration, p->error);
    vp_next_word(p);
    p->event->kind = what == 0   ? VP_EVENT_WAIT_FR
                     : what == 1 ? VP_EVENT_WAIT_MATCH
                                 : VP_EVENT_WAIT_FRAME;
    return what == 0 || (parse_timeout(p) && (what == 1 ? vp_parse_file(p) : parse_frame_count(p)));
}

bool vp_parse_gpio(vp_parser *p)
{
    p->event->text = vp_next_word(p);
    int level = vp_word_index(vp_next_word(p), "0|1|low|high|z");
    p->event->floating = level == 4;
    p->event->level = level != 0 && level != 2;
    return (level >= 0 && strlen(p->event->text) < VP_PIN_NAME_LIMIT) ||
           VP_FAIL(p->error, "write the host's pin and 0, 1 or z, such as 'gpio PA0 0'");
}

bool vp_parse_serial(vp_parser *p)
{
    char *at = p->rest + strspn(p->rest, VP_SEPARATORS);
    if (*at != '"')
        return vp_parse_byte_list(p);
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
