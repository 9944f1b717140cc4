/* Guesses the module from the first traffic. */
#ifndef VP_GUESS_H
#define VP_GUESS_H

#include "board/board.h"
#include "board/tape.h"

enum { VP_MAX_PANELS = 64 };

typedef struct {
    vp_panel panel;
    char rivals[600]; /* the panels that fit as well, for a message */
    bool has_evidence;
    bool unknown_controller; /* there is display traffic, and no modelled chip fits it */

    /* Every panel that the traffic leaves plausible, as an index for vp_panel_built_in. The first
     * is `panel`. */
    int plausible[VP_MAX_PANELS], plausible_count;
} vp_guess;

/* `shape` has the size of the expected picture, or no size. */
void vp_guess_panel(const vp_tape *tape, const vp_image *shape, vp_guess *guess);

/* Whether pixels arrive with no init before them, and no reset or "display on" after. */
bool vp_begins_after_init(const vp_tape *tape, const vp_panel *panel);

/* Gives a chip, just powered on, the init that such traffic assumes. */
void vp_assume_init(const vp_tape *tape, const vp_panel *panel, vp_chip *chip);

#endif
