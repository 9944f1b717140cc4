/* The parts of a session. Only files in this folder include it. */
#ifndef VP_SESSION_STATE_H
#define VP_SESSION_STATE_H

#include "checks/checks.h"
#include "session/animation.h"
#include "session/guess.h"
#include "session/hooks.h"
#include "session/outcome.h"
#include "session/paste.h"
#include "session/scenario.h"
#include "session/transcript.h"

struct vp_session {
    vp_settings settings;
    vp_files files;
    FILE *results, *diagnostics;
    bool started, from_capture, finished;
    bool over;      /* no more traffic is taken */
    bool cut_short; /* the traffic did not end by itself, so an unfinished update is no fault */

    vp_module module;
    vp_tape held; /* the traffic while the module is provisional */
    size_t held_data;
    vp_time held_until;
    uint64_t transfers; /* made through the library */
    uint8_t *answer;    /* to the last read */

    vp_source_lines sources;
    vp_paste paste;
    vp_host host;
    vp_observer observer;
    vp_guess guess; /* if no panel was named */
    vp_checks *checks;
    vp_findings findings;
    vp_transcript transcript;
    vp_animation *animation;
    vp_scenario *scenario;
    vp_expectations expectations;
    vp_pending_pictures screenshots;
    vp_snapshot *final_picture; /* for --png and --expect, once it is taken */

    vp_run_facts run;
    vp_outcome outcome;
};

#endif
