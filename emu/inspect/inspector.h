/* The inside of a vp_inspector. */
#ifndef VP_INSPECTOR_H
#define VP_INSPECTOR_H

#include "bus/wire_trace.h"
#include "checks/runner.h"
#include "glass/gif_file.h"
#include "inspect/persistence.h"
#include "session/session.h"

enum { VP_LISTED_CHUNKS = 4 };

/* A chunk's rows of the listing. */
typedef struct {
    uint64_t first_step, end_step, last_use;
    vp_traffic_row *rows;
    size_t count, capacity;
    char *copy; /* if not NULL, it gets all bytes of the row that ends at `copied_step` */
    uint64_t copied_step;
} vp_listed;

struct vp_inspector {
    vp_session *session;
    const vp_module *module;
    vp_journal journal;
    vp_wire_trace trace;
    uint64_t event_step, frames_noted;
    vp_point last_change; /* where the frame in progress ends if nothing more comes */
    bool uses_i2c;
    vp_touch_fate last_fate;

    vp_overrides overrides;
    vp_player cursor;
    vp_player scratch_player; /* for one call at a time */
    vp_persistence persistence;

    vp_listed listed[VP_LISTED_CHUNKS];
    uint64_t uses;
    vp_findings preview;
    const vp_findings *shown_findings; /* behind the last result of vp_inspect_findings */
    vp_finding_details last_details;
    vp_finding_key fixes[16]; /* that are being tried */
    int fix_count;
    vp_glass fixed_glass;
    const vp_expected *expected;
    vp_picture compared;
    vp_finding findings[VP_FINDING_KINDS * VP_FINDINGS_A_KIND];
    uint8_t *ram_pixels; /* of the last vp_ram_image */
    vp_gif *gif;
    char *gif_path;
};

/* Brings the history up to the session's time. False while there is none, and then the cursor
 * holds the session's own board. */
bool vp_inspector_catch_up(vp_inspector *inspector);

static inline const vp_chip *vp_inspector_chip(vp_inspector *inspector)
{
    vp_inspector_catch_up(inspector);
    return &inspector->cursor.board.chip;
}

static inline uint32_t vp_colour_number(vp_colour colour)
{
    return (uint32_t)(colour.red << 16 | colour.green << 8 | colour.blue);
}

#endif
