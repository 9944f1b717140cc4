/* Finds the part of pasted source code that sets up a display. */
#ifndef VP_PROGRAM_H
#define VP_PROGRAM_H

#include "capture/program/sends.h"

typedef struct {
    vp_constants *constants;
    vp_language language;
    vp_sends sends; /* empty if the code has nothing for a display */
    vp_send_counts counts;
    const vp_token *function; /* that was followed; NULL for a table, or code outside functions */
    bool is_table;
    bool has_other_code;     /* beside the table, which may send more */
    bool is_cut;             /* the code does more than the limit allows */
    int other_init_line;     /* of a second init that was passed over, or 0 */
    const vp_token *missing; /* with no sends: a name that commands are made of, or NULL */
} vp_program;

void vp_program_read(vp_program *program, const char *text);
void vp_program_free(vp_program *program);

#endif
