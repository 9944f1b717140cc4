/* A rule is one file in rules/, with private state and one descriptor. It raises suspicions, and
 * proposes an edit for each if it can. The judge (judge.h) then decides what they are worth. */
#ifndef VP_RULE_H
#define VP_RULE_H

#include "checks/context.h"

/* The bytes by which a page for a chip of 132 columns is too long for one of 128. */
enum { VP_SPILL = 4 };

/* A finished burst, and the sizes to compare it with. Columns count bytes. */
typedef struct {
    const vp_context *context;
    const vp_chip *chip;
    const vp_burst *burst;
    bool is_cut;
    size_t size;                    /* of the window */
    vp_rect glass;                  /* the addresses under the glass */
    size_t line_bytes, glass_bytes; /* under one line of the glass, and under all of it */
    int bytes_per_column;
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
    void (*finish)(void *self, const vp_context *context, const vp_shown_state *shown);
} vp_rule;

/* `severity` is the rule's estimate, which stands if no replay can decide. The result is as for
 * vp_add_finding. */
static inline vp_finding *vp_suspect(const vp_context *context, vp_finding_kind kind, int number,
                                     vp_severity severity, vp_location location)
{
    return vp_add_finding(context->findings, (vp_finding_key){kind, number}, severity, location);
}

/* A suspicion about bytes that are usually meant. It is dropped unless its edit removes a finding
 * about the picture or, if it has no edit, unless the picture has an error. */
vp_finding *vp_hunch(const vp_context *context, vp_finding_kind kind, int number,
                     vp_location location);

/* A warning, or only a note if the data is all zeros. */
vp_finding *vp_suspect_burst(const vp_burst_case *t, vp_finding_kind kind, int number,
                             vp_location location);

/* Sets `suggests_other_glass` of the suspicion that was raised last. */
static inline void vp_suggest_other_glass(const vp_context *context, bool suggests)
{
    if (context->findings->latest)
        context->findings->latest->suggests_other_glass = suggests;
}

/* These add to the edits of the suspicion that was raised or repeated last. */
void vp_propose(const vp_context *context, vp_edit edit);

/* Replaces one command. */
void vp_propose_call(const vp_context *context, const vp_sent_call *sent, vp_call call);

/* Replaces the command that set a register, and its repeats, or else adds one to the init. */
void vp_propose_setting(const vp_context *context, const vp_shown_state *shown, int reg,
                        vp_call call);

/* Adds a command after the first `skip` bytes of the burst. */
void vp_propose_in_burst(const vp_burst_case *t, size_t skip, vp_call call);

/* The command that sets one axis of the window (see vp_window_axis). Its count may be 0. */
vp_call vp_window_call(const vp_chip *chip, int axis, vp_rect window);

/* The two commands that put the pointer in a column, as one call. Its count may be 0. */
vp_call vp_column_call(const vp_chip *chip, int column);

#endif
