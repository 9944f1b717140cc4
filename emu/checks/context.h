/* The facts about the traffic so far that every rule may read. */
#ifndef VP_RULE_CONTEXT_H
#define VP_RULE_CONTEXT_H

#include "base/memory.h"
#include "base/units.h"
#include "checks/bursts.h"
#include "checks/findings.h"
#include "checks/opcodes.h"
#include "glass/setup.h"

/* The command that gave a register its value, since the last reset. */
typedef struct {
    vp_sent_call sent;
    int changes_after_picture;
} vp_setter;

typedef struct {
    vp_chip chip;
    vp_setter setters[VP_REG_OWN];
    vp_location end_of_init;
} vp_shown_state;

/* The right inits of a panel, upright and turned. Each is worked out when it is first needed. */
typedef struct {
    vp_setup *setup[2];
    bool exists[2];
} vp_right_inits;

/* The edits that the rules propose, and all commands, to find repeats of one. */
typedef struct {
    struct vp_proposal {
        vp_finding_key key;
        vp_edit edit;
    } * items;
    size_t count, capacity;
    struct vp_logged_call {
        uint64_t position;
        vp_call call;
    } * calls;
    size_t call_count, call_capacity;
} vp_proposals;

typedef struct {
    const vp_panel *panel;
    const vp_controller *controller;
    vp_right_inits *right_inits;
    vp_findings *findings;
    vp_proposals *proposals; /* may be NULL */
    bool after_init, cut_short;

    /* The board has not yet acted on byte `at` of the event. */
    const vp_board *board;
    const vp_event *event;
    size_t at;
    uint64_t position;          /* of the event */
    size_t earlier_bytes;       /* in the earlier pieces of the same transfer */
    vp_sent_call sent;          /* the present command */
    vp_command_locator locator; /* of a command whose arguments are awaited */
    bool span_is_lit;           /* the present data has a bit set */
    int foreign_arguments; /* still to come of another controller's command; they run as commands */

    bool has_commands, has_data, has_lit_pixels, has_shifted, over_i2c;
    bool was_lit, has_shown_pixels, has_unseen_pixels; /* unseen: written while RAM was not shown */
    vp_location first_traffic, first_lit_pixels, unseen_pixels;
    bool init_has_ended;
    vp_location end_of_init; /* where a missing setting can be added */
    vp_time last_traffic, last_data;
    uint64_t frames;
    vp_burst burst;
    vp_sent_call windows[2]; /* the last of columns, and of lines */
    vp_setter setters[VP_REG_OWN];
    vp_init_bytes init; /* up to the first frame that shows */
    vp_location init_locations[VP_INIT_BYTES];
    int bytes_in_init; /* of an unfinished command */
    bool init_has_frame;
    vp_shown_state *last_lit; /* NULL until the display is switched off on a picture */
} vp_context;

/* A byte of the present event. */
vp_location vp_location_at(const vp_context *context, size_t at);

static inline vp_location vp_here(const vp_context *context)
{
    return vp_location_at(context, context->at);
}

/* NULL if no init puts the lines of this glass in order. */
const vp_setup *vp_right_init(const vp_context *context, bool turned);

/* The one of the two whose scan runs in the same direction as on this chip. */
const vp_setup *vp_nearest_init(const vp_context *context, const vp_chip *chip);

/* The addresses under the glass, for data that is written now. Columns count bytes. */
vp_rect vp_glass_addresses(const vp_context *context, const vp_chip *chip);

/* "DA 12 (pins alternative)", or "the reset value DA 12 (...)" if no command set the register. */
vp_label vp_setting_label(const vp_shown_state *shown, int reg);

/* Where a register was set, or else where the traffic begins. */
vp_location vp_setting_location(const vp_context *context, const vp_shown_state *shown, int reg);

/* The traffic was stopped from outside in the middle of an update. */
bool vp_stopped_midway(const vp_context *context);

/* These update the facts. Rules do not call them. */
void vp_context_locate(vp_context *context, int count, size_t end);
void vp_context_reset(vp_context *context);
void vp_context_look(vp_context *context);
void vp_context_command(vp_context *context, const vp_call *call);
void vp_context_data(vp_context *context, const vp_span *span);
void vp_save_state(const vp_context *context, vp_shown_state *shown);
void vp_copy_state(vp_shown_state *to, const vp_shown_state *from);

#endif
