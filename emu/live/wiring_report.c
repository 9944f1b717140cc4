#include "live/wiring_report.h"

static void say_map(const vp_host_traffic *traffic, const vp_host_pins *pins)
{
    const vp_map *given = &vp_session_settings(traffic->session)->map;
    vp_host_wiring wiring = traffic->wiring;
    char map[700] = "";
    bool is_inferred = false;
    if (!*given->name[VP_ROLE_RES].text)
        wiring.pin[VP_ROLE_RES] = vp_reset_pin(&traffic->reset, vp_wired_pins(&wiring));
    for (int role = 0; role < VP_ROLE_COUNT; role++) {
        const char *name = given->name[role].text;
        is_inferred |= !*name && vp_is_wired(&wiring, role);
        if (*name || vp_is_wired(&wiring, role))
            vp_append(map, sizeof map, "%s%s=%s", *map ? "," : "", vp_role_label(role).text,
                      *name ? name : pins->written[wiring.pin[role]].text);
    }
    vp_make_printable(map);
    if (is_inferred)
        vp_session_say(traffic->session, "inferred from the pins: --map %s", map);
}

static void list_changes(const vp_host_pins *pins, const uint32_t *changes, char *text, size_t size)
{
    for (int pin = 0; pin < pins->count; pin++)
        if (changes[pin])
            vp_append(text, size, "%s%s (%u time%s)", *text ? ", " : "; the program toggled ",
                      pins->written[pin].text, changes[pin], vp_plural(changes[pin]));
    vp_make_printable(text);
}

void vp_report_wiring(const vp_host_traffic *traffic, const uint32_t changes[VP_HOST_PINS])
{
    vp_session *session = traffic->session;
    const vp_host_pins *pins = traffic->pins;
    const vp_module *module = vp_session_module(session);
    char toggled[600] = "";
    list_changes(pins, changes, toggled, sizeof toggled);
    if (*toggled && traffic->bytes_without_dc &&
        !vp_panel_controller(&module->panel)->three_wire_runs) {
        vp_error error;
        vp_set_error(&error,
                     "no pin moves as D/C does, so commands cannot be told from pixels; name it "
                     "with --map dc=PIN%s",
                     toggled);
        vp_session_fail(session, &error);
        return;
    }
    say_map(traffic, pins);
    if (!vp_absent_device_report(&traffic->absent, pins, session) && *toggled &&
        !vp_module_has_traffic(module))
        vp_session_say(session,
                       "no pin or bus carries a display's traffic; if one should, name it "
                       "with --map%s",
                       toggled);
}
