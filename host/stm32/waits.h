/* Recognises firmware that is only waiting, and moves time on. No instruction is ever left out that
 * would change something: a skipped wait just takes fewer turns. */
#ifndef WAITS_H
#define WAITS_H

#include "chip.h"

extern struct waits {
    uint32_t watched_block; /* the CPU loop calls waits_look before it runs this block */
    picoseconds next_look;  /* and at this time */
} waits;

void waits_reset(void);

/* True if the core is in a loop that only an alarm or an interrupt can end. */
bool waits_look(void);

/* Call it once time has moved on after that. */
void waits_resume(void);

/* Whether that loop reads registers, so that any alarm may end it. */
bool waits_on_registers(void);

/* A register access has changed something. */
void waits_note_effect(void);

/* Call it before a modelled register is read. If the firmware is polling a busy peripheral, time
 * moves on to its next step. */
void waits_note_read(const peripheral *unit);

/* Call it before a counter is read that wraps after `period`. */
void waits_note_counter_read(picoseconds period);

/* A register that vpanel does not model is read. `name` may be NULL. */
void waits_note_unmodelled_read(const char *name, uint32_t address);

/* Ends the run as vpanel's gap, if the firmware has long been waiting on such a register. A shorter
 * wait counts at the end of the run, and one that has timed out counts if the firmware gave up. */
void waits_check_for_gap(bool is_end_of_run, bool has_given_up);

#endif
