#include "bus/wire_trace.h"

#include "base/memory.h"

#include <stdlib.h>

enum { MEMORY_LIMIT = 128 << 20 };

static bool has_room(vp_wire_trace *trace, size_t size, vp_time time)
{
    trace->memory += size;
    if (trace->memory > MEMORY_LIMIT && !trace->full_at)
        trace->full_at = VP_MAX(time, 1);
    return !trace->full_at;
}

void vp_trace_edge(vp_wire_trace *trace, vp_role role, vp_time time)
{
    vp_traced_wire *wire = &trace->wires[role];
    if (!has_room(trace, sizeof time, time))
        return;
    wire->edges = vp_grow(wire->edges, &wire->capacity, wire->count + 1, sizeof time);
    wire->edges[wire->count++] = time;
}

void vp_trace_byte(vp_wire_trace *trace, vp_traced_byte byte)
{
    if (!has_room(trace, sizeof byte, byte.first))
        return;
    trace->bytes = vp_grow(trace->bytes, &trace->byte_capacity, trace->byte_count + 1, sizeof byte);
    trace->bytes[trace->byte_count++] = byte;
}

void vp_wire_trace_free(vp_wire_trace *trace)
{
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        free(trace->wires[role].edges);
    free(trace->bytes);
}
