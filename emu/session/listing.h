/* Traffic in the datasheet's words. */
#ifndef VP_LISTING_H
#define VP_LISTING_H

#include "board/board.h"

#include <stdio.h>

enum { VP_FOLD_LIMIT = 1 << 14 };

typedef struct {
    vp_time time;
    vp_origin origin;
    const char *kind; /* command, data, touch, read, i2c, pin, gesture or capture */
    int address;      /* on I2C, or -1 */
    const uint8_t *bytes;
    size_t count;
    const vp_call *call; /* of a command */
    const char *text;
} vp_entry;

typedef struct {
    void (*emit)(void *context, const vp_entry *entry);
    void *context;

    vp_entry run; /* data that more may join */
    const vp_controller *controller;
    int first_line, last_line, first_column, last_column;
    size_t lost;
    uint8_t bytes[VP_FOLD_LIMIT];
    char touch_text[160];
} vp_listing;

/* Set `emit` and `context` first. */
vp_watcher vp_listing_watcher(vp_listing *listing);

/* Emits the data that is held, and a command that still waits for arguments if `board` is given. */
void vp_listing_flush(vp_listing *listing, const vp_board *board);

/* Two that serve as `emit`, with a FILE as their context. */
void vp_print_entry(void *file, const vp_entry *entry);
void vp_print_entry_as_json(void *file, const vp_entry *entry);

#endif
