/* The callbacks between a session and its live source, its inspector and its scenario. */
#ifndef VP_SESSION_HOOKS_H
#define VP_SESSION_HOOKS_H

#include "board/board.h"
#include "bus/wire_trace.h"

/* The other side of a live session. Each function may be NULL. */
typedef struct {
    void *context;
    bool follows[VP_PIN_COUNT]; /* stop at every change of these outputs */
    void (*outputs_may_have_changed)(void *context);
    void (*drive)(void *context, const vp_event *gpio_or_serial);
} vp_host;

/* Gets every stamped event, waits included, just before the board takes it. */
typedef struct {
    void *context;
    void (*take)(void *context, const vp_board *board, const vp_event *event);
    vp_wire_trace *trace; /* gets the wires of a capture */
} vp_observer;

/* What a scenario needs from its session. */
typedef struct {
    void *context;
    /* Ends the provisional state of the module, before a line looks at the glass. */
    void (*settle)(void *context);
    /* Carries out a line that neither waits nor compares. */
    void (*perform)(void *context, const vp_event *line);
    void (*fail)(void *context, const vp_error *error);
} vp_scenario_hooks;

#endif
