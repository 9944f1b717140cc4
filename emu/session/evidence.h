/* Plays the first traffic on one chip, and counts what speaks for and against that chip. */
#ifndef VP_EVIDENCE_H
#define VP_EVIDENCE_H

#include "board/board.h"
#include "board/tape.h"

typedef struct {
    vp_board board; /* after the traffic */
    bool any_traffic, any_data;
    int points; /* for the commands; higher is better */

    /* Counts of different opcodes near the start of the traffic. */
    int command_bytes; /* with their arguments */
    int non_pointer_opcodes, page_opcodes;
    int settings;       /* valid commands that other kinds of traffic rarely contain */
    int misfits;        /* undefined commands and forbidden values */
    int framing_errors; /* followed by a few data bytes that are neither pixels nor its arguments */

    int set_up_before_data; /* commands */
    bool restarted;         /* by a reset, or by switching the display on or off */
    bool uses_pointer, uses_window;

    /* Where the data went since the last change of the column remap, in addresses. */
    int first_column, last_column, last_line;
    size_t bytes, lost_bytes;
    bool nibbles_differ;                     /* in some byte */
    uint8_t first_com_remap, last_seg_remap; /* at the first and at the last data */
} vp_evidence;

/* Set `board` first, and zero the rest. */
void vp_gather_evidence(vp_evidence *evidence, const vp_tape *tape);

/* Whether the traffic could come from a driver for this chip, even from one with a few bugs. */
bool vp_chip_is_credible(const vp_evidence *evidence);

#endif
