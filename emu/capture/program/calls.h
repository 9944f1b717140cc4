/* Tells what a call sends, from its name and its arguments. */
#ifndef VP_CALLS_H
#define VP_CALLS_H

#include "capture/program/sends.h"

enum { VP_CALLEE_LIMIT = 64 };

typedef enum {
    VP_CALL_OTHER,
    VP_CALL_COMMAND,
    VP_CALL_DATA,
    VP_CALL_WRITE, /* of bytes, with nothing in the name to say which kind */
    VP_CALL_START,
    VP_CALL_STOP,
    VP_CALL_DELAY,
    VP_CALL_HARMLESS /* it surely sends nothing */
} vp_call_kind;

/* What all the calls of one function have in common. The masks have a bit for each argument. */
typedef struct {
    const vp_token *name;
    unsigned constant;     /* the same words in each call */
    unsigned flags;        /* never more than a flag or a control byte */
    bool counts_arguments; /* the second argument is the number of those that follow */
    int first_flag;
} vp_callee;

/* The state of the bus, as the code has left it. */
typedef struct {
    enum {
        VP_NO_TRANSFER,
        VP_AT_ADDRESS,
        VP_AT_CONTROL,
        VP_AT_ONE_BYTE,
        VP_IN_STREAM,
        VP_OTHER_DEVICE
    } i2c;
    bool is_data;
} vp_bus_state;

typedef struct {
    vp_variables variables;
    vp_sends sends;
    vp_bus_state bus;
    const vp_token *doubt; /* the unsettled condition that the present code is under, or NULL */
    vp_callee callees[VP_CALLEE_LIMIT];
    int callee_count;
} vp_caller;

vp_call_kind vp_kind_of_call(const vp_token *name, vp_phrase code);

/* Whether an argument such as OLED_CMD says what a write sends. */
bool vp_call_has_flag(const vp_token *name);

void vp_read_call(vp_caller *caller, const vp_token *name, vp_call_kind kind);

/* Adds an init table that is among the arguments. */
bool vp_read_table_argument(vp_caller *caller, const vp_token *name);

#endif
