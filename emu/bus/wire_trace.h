/* The edges of a capture's wires and the bytes that were decoded from them, kept for the window. */
#ifndef VP_WIRE_TRACE_H
#define VP_WIRE_TRACE_H

#include "bus/roles.h"

enum { VP_TRACE_CHANNELS = 32 };

typedef struct {
    bool is_used, starts_high;
    int channel;
    vp_time *edges;
    size_t count, capacity;
} vp_traced_wire;

typedef struct {
    vp_time first, last; /* the clock edges of its first and last bit */
    uint8_t value;
    bool is_i2c_address; /* with the read bit */
} vp_traced_byte;

/* Empty when zeroed. */
typedef struct {
    vp_label channels[VP_TRACE_CHANNELS]; /* as --map takes them */
    int channel_count;
    vp_traced_wire wires[VP_ROLE_COUNT];
    vp_traced_byte *bytes;
    size_t byte_count, byte_capacity, memory;
    vp_time full_at; /* when it reached its limit of 128 MiB, or 0 */
} vp_wire_trace;

void vp_trace_edge(vp_wire_trace *trace, vp_role role, vp_time time);
void vp_trace_byte(vp_wire_trace *trace, vp_traced_byte byte);
void vp_wire_trace_free(vp_wire_trace *trace);

#endif
