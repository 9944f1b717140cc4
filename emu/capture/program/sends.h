/* The bytes that pasted code sends, in order. */
#ifndef VP_SENDS_H
#define VP_SENDS_H

#include "capture/program/variables.h"

enum { VP_SEND_LIMIT = 1 << 17, VP_INIT_SCORE = 4 };

typedef enum {
    VP_SEND_COMMAND,
    VP_SEND_DATA,
    VP_SEND_I2C_START,
    VP_SEND_I2C_CONTROL,
    VP_SEND_I2C_COMMAND,
    VP_SEND_I2C_DATA,
    VP_SEND_WAIT,   /* in microseconds */
    VP_SEND_NOTHING /* a call that was passed over, and that may send something */
} vp_send_kind;

typedef struct {
    vp_send_kind kind;
    vp_cell cell;
    const vp_token *by; /* the name of the function or the table; may be NULL */
} vp_send;

typedef struct {
    vp_send *items;
    size_t count, capacity;
    bool has_command_lists; /* one call takes a command with its arguments */
} vp_sends;

typedef struct {
    int score;    /* how many different bytes are among the usual commands of an init */
    int distinct; /* command bytes */
    size_t commands, data, unknown, guessed;
} vp_send_counts;

void vp_add_send(vp_sends *sends, vp_send send);
vp_send_counts vp_count_sends(const vp_sends *sends, size_t first);

/* Adds a table that is sent by code which cannot be followed, if it looks like an init. Control
 * bytes, counts and delays are taken out. */
bool vp_add_init_table(vp_sends *sends, const vp_variables *variables, vp_slice table);

#endif
