#include "source/sent_bytes.h"

#include "base/memory.h"
#include "board/board.h"

#include <string.h>

/* Some chips take arguments as data, so a short run of data counts as commands. */
enum { LONGEST_ARGUMENTS = 16 };

static void add(vp_sent_bytes *sent, uint8_t value, uint32_t site, bool is_before)
{
    if (is_before && sent->count == VP_SENT_SIDE) {
        sent->count--;
        memmove(sent->values, sent->values + 1, (size_t)sent->count);
        memmove(sent->sites, sent->sites + 1, (size_t)sent->count * sizeof site);
    }
    sent->values[sent->count] = value;
    sent->sites[sent->count++] = site;
    sent->before = is_before ? sent->count : sent->before;
}

vp_sent_bytes vp_sent_bytes_around(vp_traffic_place place)
{
    vp_sent_bytes sent = {.count = 0};
    bool wants_control = true;
    uint8_t control = 0;
    for (size_t index = 0; place.tape && index < place.tape->count; index++) {
        vp_event event = vp_tape_at(place.tape, index);
        bool is_i2c = event.kind == VP_EVENT_I2C_WRITE;
        wants_control |= is_i2c && !event.continues;
        for (size_t offset = 0; event.kind <= VP_EVENT_I2C_WRITE && offset < event.count;
             offset++) {
            bool is_before = index < place.event || (index == place.event && offset < place.offset);
            if (is_i2c && wants_control) {
                control = event.bytes[offset];
                wants_control = false;
                continue;
            }
            wants_control |= is_i2c && (control & VP_CONTROL_CO);
            bool is_data = is_i2c ? control & VP_CONTROL_DC : event.kind == VP_EVENT_DATA;
            if (is_data && (is_i2c || event.count > LONGEST_ARGUMENTS))
                continue;
            sent.has_byte |= index == place.event && offset == place.offset;
            add(&sent, event.bytes[offset], event.origin.site, is_before);
            if (sent.count == (int)VP_COUNT(sent.values))
                return sent;
        }
    }
    return sent;
}
