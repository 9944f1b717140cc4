#include "base/units.h"

#include "base/memory.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static const struct {
    const char *names;
    vp_time size;
} time_units[] = {
    {"s|sec", VP_SECOND},
    {"ms", VP_MS},
    {"us|\xC2\xB5s|\xCE\xBCs|\xB5s", VP_US},
    {"ns", 1},
    {"min", 60 * VP_SECOND},
    {"h", 3600 * VP_SECOND},
    {"d", 86400 * VP_SECOND},
};

static const char *skip_blanks(const char *text)
{
    while (*text == ' ' || *text == '\t')
        text++;
    return text;
}

const char *vp_scan_number(const char *text, double *value)
{
    double sign = *text == '-' ? -1 : 1, digits = 0;
    long exponent = 0;
    bool any = false;
    text += *text == '-' || *text == '+';
    for (; isdigit((uint8_t)*text); any = true)
        digits = digits * 10 + (*text++ - '0');
    if ((*text == '.' || *text == ',') && isdigit((uint8_t)text[1]))
        for (text++; isdigit((uint8_t)*text); any = true, exponent--)
            digits = digits * 10 + (*text++ - '0');
    if (any && (*text | 0x20) == 'e' &&
        isdigit((uint8_t)text[1 + (text[1] == '-' || text[1] == '+')])) {
        char *end;
        long stated = strtol(text + 1, &end, 10);
        exponent += VP_MAX(-400, VP_MIN(stated, 400));
        text = end;
    }
    *value = sign * (exponent < 0 ? digits / pow(10, (double)-exponent)
                                  : digits * pow(10, (double)exponent));
    return any && isfinite(*value) ? text : NULL;
}

bool vp_parse_time(const char *text, vp_time *time, vp_error *error)
{
    double number;
    const char *unit = vp_scan_number(skip_blanks(text), &number);
    if (unit && number == 0 && !*unit) {
        *time = 0;
        return true;
    }
    for (size_t i = 0; unit && number >= 0 && i < VP_COUNT(time_units); i++) {
        if (vp_word_index(skip_blanks(unit), time_units[i].names) < 0)
            continue;
        if (number * (double)time_units[i].size > (double)VP_TIME_LIMIT)
            return VP_FAIL(error, "%s is past the limit of 100 years", vp_quote(text).text);
        *time = llround(number * (double)time_units[i].size);
        return true;
    }
    return VP_FAIL(error, "%s is not a time; write a number and ns, us, ms or s, such as 100ms",
                   vp_quote(text).text);
}

bool vp_parse_hertz(const char *text, double *hertz)
{
    const char *unit = vp_scan_number(skip_blanks(text), hertz);
    int index = unit ? vp_word_index(skip_blanks(unit), "|hz|k|khz|m|mhz|g|ghz") : -1;
    for (int thousands = index / 2; thousands > 0; thousands--)
        *hertz *= 1000;
    return index >= 0 && *hertz > 0 && *hertz <= 1e12;
}

vp_label vp_time_label(vp_time time)
{
    size_t i = 0;
    while (time_units[i].size > 1 && llabs(time) < time_units[i].size)
        i++;
    double value = (double)time / (double)time_units[i].size;
    return vp_label_of("%.*g %s", value < 999 ? 3 : 12, value < 999 ? value : round(value),
                       vp_word_at(time_units[i].names, 0).text);
}

vp_label vp_hertz_label(double hertz)
{
    int thousands = 0;
    for (; hertz >= 999.5 && thousands < 3; thousands++)
        hertz /= 1000;
    return vp_label_of("%.3g %s", hertz, vp_word_at("Hz|kHz|MHz|GHz", thousands).text);
}

vp_label vp_exact_time_label(vp_time time)
{
    size_t i = 0;
    while (time % time_units[i].size)
        i++;
    return vp_label_of("%" PRId64 "%s", time / time_units[i].size,
                       vp_word_at(time_units[i].names, 0).text);
}
