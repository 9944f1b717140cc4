/* A rule is one file in rules/, with private state and one descriptor. */
#ifndef VP_RULE_H
#define VP_RULE_H

#include "checks/context.h"

/* The bytes by which a page for a chip of 132 columns is too long for one of 128. */
enum { VP_SPILL = 4 };

/* A finished burst, and the sizes to compare it with. */
typedef struct {
    const vp_context *context;
    const vp_chip *chip;
    const vp_burst *burst;
    vp_stamp *stamps;
    bool is_cut;
    size_t size;                    /* of the window */
    size_t line_bytes, glass_bytes; /* under one line of the glass, and under all of it */
    int glass_lines, bytes_per_column;
    const char *line_name;
} vp_burst_case;

/* Each hook may be NULL. `self` is the rule's state: zeroed at first, and copied as plain bytes. */
typedef struct {
    size_t size;
    void (*before)(void *self, const vp_context *context);
    void (*control)(void *self, const vp_context *context);
    void (*command)(void *self, const vp_context *context, const vp_call *call);
    void (*data)(void *self, const vp_context *context, const vp_span *span);
    void (*after)(void *self, const vp_context *context, const vp_answer *answer);
    /* Returns true if it explains the burst; later rules are then not asked. */
    bool (*burst)(void *self, const vp_burst_case *t);
    /* `shown` is the chip at the end, or when it last showed a picture. */
    void (*finish)(void *self, const vp_context *context, const vp_snapshot *shown);
} vp_rule;

static inline vp_finding *vp_suspect(const vp_context *context, vp_finding_kind kind, int key,
                                     vp_severity severity, vp_location location)
{
    return vp_add_finding(context->findings, kind, key, severity, location);
}

/* A warning, which becomes an error if the burst's data is still there at the end. Misplaced zeros
 * are a note, unless they were meant to clear RAM that shows as noise in the end. */
vp_finding *vp_suspect_burst(const vp_burst_case *t, vp_finding_kind kind, vp_location location);

int vp_first_shown_column(const vp_burst_case *t);

#endif
