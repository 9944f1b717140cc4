#include "live/absent_device.h"

#include "base/units.h"
#include "session/host_findings.h"

#define STUCK_TIME (200 * VP_MS)

enum { SCAN = 8, LONGEST_INIT = 100 };

void vp_absent_device_display(vp_absent_device *absent, size_t bytes)
{
    absent->display_bytes += bytes;
    absent->transfers = absent->addresses[0] = absent->addresses[1] = 0;
}

static void note(vp_absent_device *absent, const vp_event *event, bool is_spi, int device)
{
    if (!absent->transfers || absent->is_spi != is_spi || absent->device != device) {
        absent->transfers = 0;
        absent->is_spi = is_spi;
        absent->device = device;
        absent->first_byte = event->bytes && event->count ? event->bytes[0] : 0;
        absent->origin = event->origin;
    }
    if (!absent->transfers++)
        absent->since = event->time;
}

void vp_absent_device_i2c(vp_absent_device *absent, const vp_event *unanswered)
{
    uint8_t address = unanswered->address;
    /* A display at the wrong address has a finding of its own. */
    if ((address | 3) == 0x3F || address >= 0x78) {
        vp_absent_device_display(absent, LONGEST_INIT);
    } else if (!unanswered->continues) {
        absent->addresses[address / 64] |= (uint64_t)1 << address % 64;
        note(absent, unanswered, false, address);
    }
}

void vp_absent_device_spi(vp_absent_device *absent, const vp_event *event, int select)
{
    if (select != VP_UNSET)
        note(absent, event, true, select);
}

static bool is_dark(const vp_module *module)
{
    vp_picture picture;
    vp_module_picture(module, &picture);
    for (size_t i = 0; i < vp_picture_size(&picture); i++)
        if (picture.level[i])
            return false;
    return true;
}

bool vp_absent_device_report(const vp_absent_device *absent, const vp_host_pins *pins,
                             vp_session *session)
{
    int addresses =
        __builtin_popcountll(absent->addresses[0]) + __builtin_popcountll(absent->addresses[1]);
    bool has_drawn = absent->display_bytes >= LONGEST_INIT;
    if (!absent->transfers || addresses >= SCAN ||
        (has_drawn && vp_now(session) - absent->since < STUCK_TIME))
        return false;
    const vp_module *module = vp_session_module(session);
    uint8_t address = (uint8_t)absent->device;
    if (!absent->is_spi && module->panel_is_guessed &&
        vp_panel_controller(&module->panel)->has_touch &&
        (vp_touch_port_of(address, false) || vp_touch_port_of(address, true))) {
        vp_session_say(session,
                       "the touch unit at %02X did not answer, because vpanel had not yet inferred "
                       "the panel; this gap is vpanel's own, so pass --panel %s",
                       address, module->panel.name.text);
        vp_session_lose_traffic(session, "traffic for the touch unit was not taken; pass --panel");
        return true;
    }
    vp_label name = absent->is_spi ? vp_label_of("%s", pins->written[absent->device].text)
                                   : vp_label_of("%02X", absent->device);
    vp_make_printable(name.text);
    char message[320] = "", fix[200] = "";
    vp_append(
        message, sizeof message,
        "the program turns to %s %s (%llu transfer%s), a device that vpanel does not imitate, "
        "and draws nothing%s after that; it may be stuck on that device",
        absent->is_spi ? "the SPI chip select" : "I2C address", name.text,
        (unsigned long long)absent->transfers, vp_plural(absent->transfers),
        has_drawn ? " more" : "");
    vp_append(fix, sizeof fix,
              "give it canned answers in a scenario (--script), with lines such as "
              "'device %s %s %02X = 00'",
              absent->is_spi ? "spi" : "i2c", name.text, absent->first_byte);
    bool looks_stuck = is_dark(module);
    vp_session_add_finding(session, "absent-device",
                           !has_drawn    ? VP_ERROR
                           : looks_stuck ? VP_WARNING
                                         : VP_NOTE,
                           absent->since, absent->origin, message, fix);
    return true;
}
