/* A burst is the data between two commands that move the pointer. */
#ifndef VP_BURSTS_H
#define VP_BURSTS_H

#include "checks/edit.h"

enum { VP_FIRST_PAGE = 0xB0 };

/* A command as it was sent. `call.count` is 0 if there was none. */
typedef struct {
    vp_call call;
    union {
        vp_location location;             /* of the opcode */
        vp_location of[VP_LOCATED_BYTES]; /* the opcode and the first arguments */
    };
} vp_sent_call;

typedef struct {
    uint64_t number;
    vp_location location;
    int column, line, mode;
    vp_rect window;
    bool by_window, by_pointer, by_page; /* the commands that came just before it */
    bool sets_window[2];                 /* of columns, and of lines */
    vp_location first_positioning,
        first_pointer;         /* the first of those commands, and of the pointer commands */
    unsigned pointer_commands; /* since the last window */
    vp_sent_call positioned;   /* and the last */
    bool has_lit_pixels, lit_in_first_pass, starts_lost;
    size_t bytes, lost;
    size_t writes, write_size, in_this_write; /* over I2C; the size is 0 once they differ */
    size_t piece, last_piece, repeated_piece; /* bytes between pauses */
    bool pauses_are_long;
} vp_burst;

/* Also true for a page beyond the RAM, which the chip does not define. */
bool vp_is_page_command(const vp_controller *controller, const vp_call *call);

/* 0 for a window of columns, 1 for one of lines, and -1 for any other command. */
int vp_window_axis(const vp_command *command);

bool vp_ends_burst(const vp_chip *chip, const vp_call *call);
void vp_burst_command(vp_burst *burst, const vp_controller *controller, const vp_sent_call *sent);

/* The caller sets `location`. `pause` is the time since the last data. */
void vp_burst_data(vp_burst *burst, const vp_moment *moment, const vp_span *span, bool is_lit,
                   vp_time pause);

/* Completes the counts of pieces and writes. */
void vp_burst_end(vp_burst *burst);

#endif
