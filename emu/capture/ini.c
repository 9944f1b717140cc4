#include "capture/ini.h"

#include "base/text.h"

#include <string.h>

bool vp_ini_next(char **text, const char **key, const char **value)
{
    while (*text) {
        char *line = strsep(text, "\r\n"), *equals = strchr(line, '=');
        if (!equals)
            continue;
        *equals = '\0';
        *key = vp_trim(line);
        *value = vp_trim(equals + 1);
        return true;
    }
    return false;
}

int vp_ini_probe_number(const char *key)
{
    long long number;
    return vp_starts_with(key, "probe") && vp_parse_integer(key + 5, 0, 1 << 20, &number)
               ? (int)number
               : -1;
}
