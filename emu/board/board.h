/* A module on its wires: the chip, its reset pin and its I2C front end. A value, like the chip. */
#ifndef VP_BOARD_H
#define VP_BOARD_H

#include "bus/event.h"
#include "glass/panel.h"

enum { VP_CONTROL_CO = 0x80, VP_CONTROL_DC = 0x40, VP_CONTROL_UNUSED = 0x3F, VP_MAX_WATCHERS = 6 };

typedef enum { VP_TO_NOBODY, VP_TO_DISPLAY, VP_TO_TOUCH } vp_target;

typedef struct {
    vp_chip chip;
    uint8_t addresses[4]; /* as in vp_panel */
    uint8_t address;      /* 0 until the traffic or the user has shown how it is strapped */
    bool in_reset, tres_is_low;
    /* The capture has a real module, so a transfer that was not acknowledged did not reach it. A
     * capture from a simulator has no acknowledgements at all. */
    bool heeds_nacks;
    bool fr_is_known; /* the source has followed or captured FR, so that its phase is no guess */
    vp_clocks clocks;
    struct {
        vp_target target;
        bool wants_control, one_byte_only, refused;
        vp_dc dc;
    } i2c;
    vp_origin command_origin; /* of the opcode whose arguments are awaited */
    vp_time command_time;
} vp_board;

/* Where in the traffic a watcher is called: before the board acts on byte `at` of the event. */
typedef struct {
    const vp_board *board;
    const vp_event *event;
    size_t at;
} vp_moment;

typedef struct {
    vp_target target;   /* of a transfer; nobody means a NACK */
    vp_touch_fate fate; /* of a gesture */
    uint8_t *bytes;     /* room for the answer to a read, or NULL */
} vp_answer;

/* Watchers only look. Each member may be NULL. */
typedef struct {
    void *context;
    void (*before)(void *context, const vp_moment *moment);
    void (*control)(void *context, const vp_moment *moment);
    void (*command)(void *context, const vp_moment *moment, const vp_call *call);
    void (*data)(void *context, const vp_moment *moment, const vp_span *span);
    void (*after)(void *context, const vp_moment *moment, const vp_answer *answer);
} vp_watcher;

typedef struct {
    vp_watcher list[VP_MAX_WATCHERS];
    int count;
    vp_scan *scan; /* kept up to date if it is not NULL */
} vp_watchers;

void vp_board_power_on(vp_board *board, const vp_panel *panel, uint32_t noise_seed);

/* Fills in an event's missing times, and moves it forwards if it lies in the past. */
void vp_board_stamp(const vp_board *board, vp_event *event);

/* Takes a stamped event. */
void vp_board_take(vp_board *board, const vp_event *event, const vp_watchers *watchers,
                   vp_answer *answer);

void vp_board_advance(vp_board *board, vp_time time, const vp_watchers *watchers);

/* Who would take this transfer, or a piece that continues one. */
vp_target vp_board_target(const vp_board *board, const vp_event *event);

bool vp_board_may_own(const vp_board *board, uint8_t address);

/* The level of an output, or of an input as it was last driven. */
bool vp_board_pin(const vp_board *board, vp_pin pin);

/* When FR or IRQ will next change by itself, or VP_NEVER. */
vp_time vp_board_next_change(const vp_board *board, vp_pin pin);

#endif
