/* A paste is a fragment, and some of its bytes may be guesses. Neither is the driver's fault. */
#ifndef VP_PASTE_H
#define VP_PASTE_H

#include "capture/context.h"
#include "checks/findings.h"
#include "session/module.h"

enum { VP_DOUBT_LIMIT = 64 };

/* Zeroed if the traffic is not pasted. */
typedef struct {
    vp_pasted kind;
    struct {
        vp_time first, last;
    } guesses[VP_DOUBT_LIMIT]; /* when guessed commands were sent */
    int guess_count;
    bool has_open_guess;
    bool may_lack_commands; /* whole ones, so the others are read rightly */
    bool lost_commands, lost_pixels;
    vp_origin last_origin;
    vp_time end; /* of the paste's own traffic */
    bool has_card, was_switched_on;
} vp_paste;

/* For vp_reading.doubt. */
int vp_paste_doubt(vp_paste *paste, const vp_module *module, vp_doubt doubt);

/* Call this after each event of the paste. */
void vp_paste_note(vp_paste *paste, const vp_module *module, const vp_event *event);

/* If the paste has no picture, sends the test card and switches the display on. */
void vp_paste_complete(vp_paste *paste, const vp_module *module, vp_sink sink);

/* Removes the findings about what a paste leaves out, and makes notes of those that depend on a
 * doubt. */
void vp_paste_amend_findings(const vp_paste *paste, vp_findings *findings);

#endif
