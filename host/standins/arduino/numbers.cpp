/* Arithmetic, and numbers as text. */
#include "arduino_internal.h"

long random(long limit)
{
    return limit ? ::random() % limit : 0;
}

long random(long first, long limit)
{
    return first < limit ? first + random(limit - first) : first;
}

void randomSeed(unsigned long seed)
{
    if (seed)
        srandom(static_cast<unsigned>(seed));
}

long map(long value, long from_low, long from_high, long to_low, long to_high)
{
    long span = from_high - from_low;
    return span ? (value - from_low) * (to_high - to_low) / span + to_low : -1;
}

static char *copy_to(char *text, const String &number)
{
    number.toCharArray(text, number.length() + 1);
    return text;
}

char *itoa(int value, char *text, int base)
{
    return ltoa(value, text, base);
}

char *utoa(unsigned value, char *text, int base)
{
    return ultoa(value, text, base);
}

char *ltoa(long value, char *text, int base)
{
    return copy_to(text, String(value, base));
}

char *ultoa(unsigned long value, char *text, int base)
{
    return copy_to(text, String(value, base));
}

char *dtostrf(double value, signed char width, unsigned char decimals, char *text)
{
    char number[600];
    snprintf(number, sizeof number, "%*.*f", width, decimals, value);
    return copy_to(text, number);
}

VPS_WEAK size_t strlcpy(char *target, const char *text, size_t room) __THROW
{
    return static_cast<size_t>(snprintf(target, room, "%s", text));
}

VPS_WEAK size_t strlcat(char *target, const char *text, size_t room) __THROW
{
    size_t used = strnlen(target, room);
    return used + strlcpy(target + used, text, room - used);
}

VPS_WEAK char *strupr(char *text)
{
    String upper = text;
    upper.toUpperCase();
    return copy_to(text, upper);
}

VPS_WEAK char *strlwr(char *text)
{
    String lower = text;
    lower.toLowerCase();
    return copy_to(text, lower);
}
