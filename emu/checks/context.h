/* The facts about the traffic so far that every rule may read. */
#ifndef VP_CONTEXT_H
#define VP_CONTEXT_H

#include "base/memory.h"
#include "base/units.h"
#include "checks/bursts.h"
#include "glass/setup.h"

/* The command that gave a register its value, since the last reset. */
typedef struct {
    vp_sent_call sent;
    int changes_after_picture;
} vp_setter;

/* The last write to a cell of RAM. */
typedef struct {
    uint16_t burst;
    uint8_t remaps; /* bit 0 columns, bit 1 nibbles */
    uint8_t blame;  /* a finding's kind plus one, or 0 */
} vp_stamp;

typedef struct {
    vp_chip chip;
    vp_setter setters[VP_REG_OWN];
    vp_stamp stamps[VP_RAM_BYTES];
} vp_snapshot;

typedef struct {
    const vp_panel *panel;
    const vp_controller *controller;
    vp_findings *findings;
    bool after_init, cut_short;

    /* The board has not yet acted on byte `at` of the event. */
    const vp_board *board;
    const vp_event *event;
    size_t at;
    vp_sent_call sent;     /* the present command */
    bool span_is_lit;      /* the present data has a bit set */
    int foreign_arguments; /* still to come of another controller's command; they run as commands */

    bool has_commands, has_data, has_lit_pixels, has_shifted, over_i2c;
    bool was_lit, has_shown_pixels, has_unseen_pixels; /* unseen: written while RAM was not shown */
    vp_location first_traffic, first_lit_pixels, unseen_pixels;
    vp_time last_traffic, last_data;
    uint64_t frames;
    vp_burst burst;
    vp_sent_call last_window;
    vp_setter setters[VP_REG_OWN];
    vp_stamp stamps[VP_RAM_BYTES];
    vp_snapshot *last_lit; /* NULL until the display is switched off on a picture */
} vp_context;

static inline vp_location vp_here(const vp_context *context)
{
    return (vp_location){vp_event_time_of(context->event, context->at), context->event->origin};
}

static inline bool vp_is_reset(const vp_event *event)
{
    return event->kind == VP_EVENT_RESET ||
           (event->kind == VP_EVENT_PIN && event->pin == VP_PIN_RES && !event->level);
}

/* "DA 12 (pins alternative)", or "the reset value DA 12 (...)" if no command set the register. */
vp_label vp_setting_label(const vp_snapshot *shown, int reg);

/* Where a register was set, or else where the traffic begins. */
vp_location vp_setting_location(const vp_context *context, const vp_snapshot *shown, int reg);

/* The traffic was stopped from outside in the middle of an update. */
bool vp_stopped_midway(const vp_context *context);

/* These update the facts. Rules do not call them. */
void vp_context_reset(vp_context *context);
void vp_context_look(vp_context *context);
void vp_context_command(vp_context *context, const vp_call *call);
void vp_context_data(vp_context *context, const vp_span *span);
void vp_take_snapshot(const vp_context *context, vp_snapshot *shown);

#endif
