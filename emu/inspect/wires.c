/* The channels of a capture, and its wires over a stretch of time. */
#include "base/memory.h"
#include "inspect/inspector.h"

bool vp_inspect_channel(const vp_inspector *inspector, int index, vp_channel_info *info)
{
    const vp_wire_trace *trace = &inspector->trace;
    if (index < 0 || index >= trace->channel_count)
        return false;
    *info = (vp_channel_info){trace->channels[index].text};
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        if (trace->wires[role].is_used && trace->wires[role].channel == index)
            snprintf(info->role, sizeof info->role, "%s", vp_role_label(role).text);
    return true;
}

bool vp_role_name(int index, char name[8])
{
    return index >= 0 && index < VP_ROLE_MISO &&
           snprintf(name, 8, "%s", vp_role_label(index).text) > 0;
}

static size_t edges_before(const vp_traced_wire *wire, vp_time time)
{
    size_t low = 0, high = wire->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (wire->edges[middle] < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void vp_inspect_wire(const vp_inspector *inspector, int channel, vp_time from, vp_time to,
                     uint8_t *slots, int count)
{
    const vp_wire_trace *trace = &inspector->trace;
    const vp_traced_wire *wire = trace->wires;
    while (wire < trace->wires + VP_ROLE_COUNT && !(wire->is_used && wire->channel == channel))
        wire++;
    for (int i = 0; i < count; i++) {
        vp_time start = from + (to - from) * i / count, end = from + (to - from) * (i + 1) / count;
        slots[i] = 0;
        if (wire == trace->wires + VP_ROLE_COUNT || (trace->full_at && end > trace->full_at))
            continue;
        size_t before = edges_before(wire, start);
        slots[i] = edges_before(wire, end) > before        ? VP_WIRE_LOW | VP_WIRE_HIGH
                   : (before + wire->starts_high) % 2 != 0 ? VP_WIRE_HIGH
                                                           : VP_WIRE_LOW;
    }
}

int vp_inspect_wire_bytes(const vp_inspector *inspector, vp_time from, vp_time to,
                          vp_wire_byte *bytes, int most)
{
    const vp_wire_trace *trace = &inspector->trace;
    size_t at = 0, high = trace->byte_count;
    while (at < high) {
        size_t middle = (at + high) / 2;
        if (trace->bytes[middle].last < from)
            at = middle + 1;
        else
            high = middle;
    }
    int count = 0;
    for (; at < trace->byte_count && trace->bytes[at].first < to && count < most; at++) {
        vp_traced_byte byte = trace->bytes[at];
        bytes[count] = (vp_wire_byte){byte.first, byte.last};
        snprintf(bytes[count++].text, sizeof bytes->text, "%02X%s",
                 byte.value >> byte.is_i2c_address,
                 !byte.is_i2c_address ? ""
                 : byte.value & 1     ? " R"
                                      : " W");
    }
    return count;
}
