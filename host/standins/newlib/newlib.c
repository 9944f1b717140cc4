#include "standin.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

VPS_WEAK char *utoa(unsigned value, char *text, int base)
{
    char digits[33], *out = text;
    size_t count = 0;
    for (unsigned radix = (unsigned)base; base >= 2 && base <= 36 && (value || !count);
         value /= radix)
        digits[count++] = "0123456789abcdefghijklmnopqrstuvwxyz"[value % radix];
    while (count)
        *out++ = digits[--count];
    *out = '\0';
    return text;
}

VPS_WEAK char *itoa(int value, char *text, int base)
{
    bool has_sign = base == 10 && value < 0;
    *text = '-';
    utoa(has_sign ? 0U - (unsigned)value : (unsigned)value, text + has_sign, base);
    return text;
}

#if !__GLIBC_PREREQ(2, 38)
VPS_WEAK size_t strlcpy(char *target, const char *text, size_t room)
{
    return (size_t)snprintf(target, room, "%s", text);
}

VPS_WEAK size_t strlcat(char *target, const char *text, size_t room)
{
    size_t used = strnlen(target, room);
    return used + strlcpy(target + used, text, room - used);
}
#endif

VPS_WEAK char *strupr(char *text)
{
    for (char *at = text; *at; at++)
        *at = (char)toupper((unsigned char)*at);
    return text;
}
