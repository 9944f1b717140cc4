#include "stm32_internal.h"

#include <ctype.h>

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

VPS_WEAK char *strupr(char *text)
{
    for (char *at = text; *at; at++)
        *at = (char)toupper((unsigned char)*at);
    return text;
}
