#include "capture/timestamps.h"

#include "base/memory.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define TICKS_A_SECOND 1e12L
#define TICK_RANGE 2e18L   /* 23 days of picoseconds */
#define LATEST_START 1e18L /* a later one is a date, as seconds since 1970 are */

enum { DAY = 86400 };

static bool unit_of(const char *key, double *unit)
{
    static const char *const names[] = {"s|sec|secs|second|seconds", "ms|milliseconds",
                                        "us|microseconds", "ns|nanoseconds", "ps|picoseconds"};
    for (size_t i = 0; i < VP_COUNT(names); i++) {
        if (vp_word_index(key, names[i]) >= 0) {
            *unit = pow(1000, -(double)i);
            return true;
        }
    }
    return false;
}

int vp_time_column(const vp_table *heading, double *unit)
{
    static const char *const words[] = {"timestamp", "starttime", "time"};
    for (int column = 0; column < heading->count; column++) {
        vp_label key = vp_heading_key(heading->cells[column]);
        *unit = VP_UNIT_UNSTATED;
        for (size_t i = 0; i < VP_COUNT(words); i++) {
            if (!vp_starts_with(key.text, words[i]))
                continue;
            const char *rest = key.text + strlen(words[i]);
            if (!*rest || unit_of(rest, unit))
                return column;
        }
        if (strstr(key.text, "seconds") && unit_of(key.text, unit))
            return column;
    }
    *unit = VP_UNIT_SAMPLES;
    return vp_table_column(heading, "sample|samples|samplenumber|samplenum");
}

static long double power_of_ten(int exponent)
{
    static const long double usual[] = {1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,
                                        1e7L,  1e8L,  1e9L,  1e10L, 1e11L, 1e12L, 1e13L,
                                        1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L, 1e20L};
    return exponent < (int)VP_COUNT(usual) ? usual[exponent] : powl(10, exponent);
}

const char *vp_scan_decimal(const char *text, char other_mark, long double *value)
{
    enum { WIDEST = 300 };
    bool negative = *text == '-', fraction = false, any = false;
    text += *text == '-' || *text == '+';
    if (strncmp(text, "\xE2\x88\x92", 3) == 0) { /* a typeset minus */
        negative = true;
        text += 3;
    }
    uint64_t digits = 0;
    long exponent = 0;
    for (;; text++) {
        unsigned digit = (unsigned)(*text - '0');
        if (digit < 10) {
            bool fits = digits < UINT64_MAX / 10 - 1;
            digits = fits ? digits * 10 + digit : digits;
            exponent += !fits - fraction;
            any = true;
        } else if (!fraction && (*text == '.' || *text == other_mark)) {
            fraction = true;
        } else {
            break;
        }
    }
    if (any && (*text | 0x20) == 'e' &&
        isdigit((uint8_t)text[1 + (text[1] == '-' || text[1] == '+')])) {
        char *end;
        long stated = strtol(text + 1, &end, 10);
        exponent += VP_MAX(-WIDEST, VP_MIN(stated, WIDEST));
        text = end;
    }
    long double scale = power_of_ten((int)VP_MIN(labs(exponent), WIDEST));
    *value = exponent < 0 ? (long double)digits / scale : (long double)digits * scale;
    *value = negative ? -*value : *value;
    return any ? text : NULL;
}

/* Takes `least` to `most` digits and, unless `ends` is empty, one of those characters. */
static bool take_field(const char **text, int least, int most, const char *ends, int *value)
{
    const char *at = *text;
    for (*value = 0; isdigit((uint8_t)*at) && at - *text < most; at++)
        *value = *value * 10 + (*at - '0');
    if (at - *text < least || (*ends && (!*at || !strchr(ends, *at++))))
        return false;
    *text = at;
    return true;
}

/* "2022-06-24T18:51:08.852+00:00", or its time alone. */
static bool parse_date(const char *text, int64_t *day, long double *seconds)
{
    struct tm date = {0};
    int hours, minutes;
    *day = 0;
    if (take_field(&text, 4, 4, "-/", &date.tm_year)) {
        if (!take_field(&text, 1, 2, "-/", &date.tm_mon) ||
            !take_field(&text, 1, 2, "Tt ", &date.tm_mday))
            return false;
        date.tm_year -= 1900;
        date.tm_mon--;
        *day = timegm(&date) / DAY;
    }
    if (!take_field(&text, 1, 2, ":", &hours) || !take_field(&text, 2, 2, ":", &minutes) ||
        !(text = vp_scan_decimal(text, ',', seconds)))
        return false;
    *seconds += 60 * (60 * hours + minutes);
    text += *text == ' ';
    if (*text != '+' && *text != '-')
        return vp_word_index(text, "|z|utc") >= 0;
    int sign = *text++ == '-' ? -1 : 1;
    if (!take_field(&text, 2, 2, "", &hours))
        return false;
    text += *text == ':';
    take_field(&text, 0, 2, "", &minutes);
    *seconds -= sign * 60 * (60 * hours + minutes);
    return !*text;
}

static bool parse_number(const char *cell, long double *number)
{
    const char *end = vp_scan_decimal(cell, ',', number);
    if (!end || !*end)
        return end;
    /* Thousands marks, where they cannot be anything else: "1,500.25", "1.500.000", "1 500". */
    vp_label plain = {""};
    const char *last = NULL;
    for (const char *at = cell; (at = strpbrk(at, ".,")); at++)
        last = at;
    bool has_fraction = last && strchr(cell, *last) == last;
    for (size_t length = 0; *cell && length + 1 < sizeof plain.text; cell++) {
        bool is_mark = strchr(",. '", *cell) && !(has_fraction && cell == last);
        if (is_mark && strspn(cell + 1, "0123456789") != 3)
            return false;
        if (!is_mark)
            plain.text[length++] = *cell;
    }
    end = vp_scan_decimal(plain.text, ',', number);
    return end && !*end;
}

long long vp_spreadsheet_integer(const char *cell)
{
    long double number;
    const char *end = strpbrk(cell, ".,+") ? vp_scan_decimal(cell, ',', &number) : NULL;
    bool whole = end && !*end && number >= 0 && number <= UINT32_MAX && number == floorl(number);
    return whole ? (long long)number : -1;
}

bool vp_is_timestamp(const char *cell)
{
    long double number;
    int64_t day;
    return parse_number(cell, &number) || parse_date(cell, &day, &number);
}

static bool place(vp_timestamps *times, long double ticks, bool is_date, int64_t *tick)
{
    if (!times->started && (is_date || ticks < 0 || ticks > LATEST_START))
        times->zero = ticks;
    times->started = true;
    ticks -= times->zero;
    if (!(ticks > -TICK_RANGE && ticks < TICK_RANGE))
        return false;
    *tick = llrintl(ticks);
    return true;
}

bool vp_ticks_of_number(vp_timestamps *times, long double number, int64_t *tick)
{
    return place(times, number * times->unit, false, tick);
}

bool vp_read_timestamp(vp_timestamps *times, vp_reading *reading, const char *cell, int64_t *tick)
{
    long double number;
    int64_t day;
    bool in_range;
    if (parse_number(cell, &number)) {
        in_range = vp_ticks_of_number(times, number, tick);
    } else if (parse_date(cell, &day, &number)) {
        times->first_day = times->started ? times->first_day : day;
        number += (long double)(day - times->first_day) * DAY;
        in_range = place(times, number * TICKS_A_SECOND, true, tick);
    } else {
        return VP_REFUSE_LINE(
            reading, "%s is not a time; it takes a number such as 0.0015 or 1.5e-3, or an ISO date",
            vp_quote(cell).text);
    }
    return in_range || VP_REFUSE_LINE(reading,
                                      "the time %s is past the limit of 23 days from the start; "
                                      "check its unit in the heading",
                                      vp_quote(cell).text);
}
