#include "live/host_pins.h"

#include <ctype.h>
#include <string.h>

/* "GPIO24", "GP24", "BCM24" and "D24" are all "24". */
vp_pin_name vp_plain_pin_name(const char *name)
{
    vp_pin_name plain;
    size_t letters = strcspn(name, "0123456789"), length = 0;
    if (letters && name[letters] && strchr("gGbBdD", *name) &&
        vp_word_index(vp_label_of("%.*s", (int)letters, name).text, "gpio|gp|bcm|d") >= 0)
        name += letters;
    for (; name[length] && length + 1 < sizeof plain.text; length++)
        plain.text[length] = (char)toupper((uint8_t)name[length]);
    plain.text[length] = '\0';
    return plain;
}

void vp_host_pins_start(vp_host_pins *pins, vp_session *session)
{
    pins->session = session;
    pins->module = vp_session_module(session);
    for (int role = 0; role < VP_ROLE_COUNT; role++) {
        const char *name = vp_session_settings(session)->map.name[role].text;
        pins->wired[role] = vp_plain_pin_name(vp_same_word(name, "none") ? "" : name);
        pins->level[role] = role != VP_ROLE_CLK && role != VP_ROLE_DC && role < VP_ROLE_E;
    }
}

bool vp_host_pins_alias(vp_host_pins *pins, const char *written, const char *meant)
{
    vp_pin_name from = vp_plain_pin_name(written), to = vp_plain_pin_name(meant);
    int at = 0;
    while (at < pins->alias_count && strcmp(pins->aliases[at][0].text, from.text) != 0)
        at++;
    if (at == VP_ALIASES)
        return false;
    pins->alias_count += at == pins->alias_count;
    pins->aliases[at][0] = from;
    pins->aliases[at][1] = to;
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        if (strcmp(pins->wired[role].text, from.text) == 0)
            pins->wired[role] = to;
    return true;
}

vp_pin_name vp_host_pin_name(const vp_host_pins *pins, const char *written)
{
    vp_pin_name name = vp_plain_pin_name(written);
    for (int at = 0; at < pins->alias_count; at++)
        if (strcmp(pins->aliases[at][0].text, name.text) == 0)
            return pins->aliases[at][1];
    return name;
}
