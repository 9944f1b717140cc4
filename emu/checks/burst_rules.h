/* Data that lands elsewhere than it was meant to. A rule returns true if it explains the burst. */
#ifndef VP_BURST_RULES_H
#define VP_BURST_RULES_H

#include "checks/rules.h"

/* The bytes by which a page for the wider SH1106 is too long. */
enum { VP_SPILL = 4 };

typedef struct {
    vp_checks *checks;
    const vp_chip *chip;
    const vp_burst *burst;
    bool is_cut;
    size_t size;                    /* of the window */
    size_t line_bytes, glass_bytes; /* under one line of the glass, and under all of it */
    int glass_lines, bytes_per_column;
    const char *line_name;
} vp_burst_case;

vp_finding *vp_blame_burst(const vp_burst_case *t, vp_finding_kind kind, vp_spot spot);
int vp_first_shown_column(const vp_burst_case *t);

/* address_rules.c */
bool vp_window_is_bad(const vp_burst_case *t);
bool vp_pointer_is_bad(const vp_burst_case *t);
bool vp_mode_is_wrong(const vp_burst_case *t);
bool vp_window_is_stale(const vp_burst_case *t);
bool vp_burst_is_displaced(const vp_burst_case *t);

/* length_rules.c */
bool vp_writes_are_truncated(const vp_burst_case *t);
bool vp_column_is_incomplete(const vp_burst_case *t);
bool vp_line_is_overrun(const vp_burst_case *t);
bool vp_length_is_wrong(const vp_burst_case *t);

#endif
