/* The inside of a vp_session: a board, and all that watches and judges it. */
#ifndef VP_SESSION_H
#define VP_SESSION_H

#include "base/output.h"
#include "board/frames.h"
#include "bus/script_writer.h"
#include "checks/checks.h"
#include "checks/mismatch.h"
#include "session/film.h"
#include "session/listing.h"
#include "session/settings.h"

typedef struct vp_scenario vp_scenario;

/* The outcome of one expectation. */
typedef struct {
    char name[300];
    vp_origin origin;
    bool in_scenario, passed, updated;
    bool is_picture;
    int pixels;
    char explanation[400];
    vp_repair *repair; /* or NULL */
} vp_verdict;

/* The other side of a live session. Each hook may be NULL. */
typedef struct {
    void *context;
    bool follows[VP_PIN_COUNT]; /* stop at every change of these outputs */
    void (*outputs_may_have_changed)(void *context);
    void (*drive)(void *context, const vp_event *gpio_or_serial);
} vp_host;

/* Told of every stamped event, waits included, just before the board takes it. */
typedef struct {
    void *context;
    void (*take)(void *context, const vp_board *board, const vp_event *event);
} vp_observer;

struct vp_session {
    vp_settings settings;
    FILE *results, *diagnostics;
    char *source; /* the name of the traffic, for messages */
    bool started, live, from_capture, finished;
    bool over;      /* no more traffic is taken */
    bool cut_short; /* because it was stopped from outside */
    bool failed;    /* because of `failure` */
    vp_error failure;

    /* Until the first traffic has shown the panel, and whether it begins with an init, it is held
     * back, and a provisional board gives the answers. */
    bool holding, panel_is_guessed, after_init;
    vp_tape held;
    size_t held_data;
    vp_time held_until;

    vp_panel panel;
    vp_board board;
    vp_watchers watchers;
    vp_host host;
    vp_observer observer;
    uint64_t transfers, bare_spi_bytes, sound_bytes;
    uint8_t *answer; /* to the last read */

    vp_frames frames;
    vp_checks *checks;
    vp_findings findings;
    vp_listing *listing;
    vp_script_writer *recorder, *lister;
    vp_output record;
    vp_scenario *scenario;

    vp_film *film;
    bool film_is_full;
    int scans_to_film;
    vp_picture *filmed;

    vp_board *first_board; /* with the history, for repairs; NULL if none is kept */
    vp_tape history;

    bool has_picture; /* the one for --png and --expect has been taken */
    vp_picture picture;
    vp_chip *pictured_chip;
    vp_verdict *verdicts;
    size_t verdict_count, verdict_capacity;
    bool has_diff;
};

/* ---- session.c ---- */

void vp_session_say(const vp_session *session, const char *format, ...) VP_PRINTF(2);

/* Ends the session with an error that vp_finish reports. Returns false. */
bool vp_session_fail(vp_session *session, const vp_error *error);

/* Ends the holding, and plays what was held. */
void vp_session_settle(vp_session *session);

/* As the options want it: settled or scanned. */
void vp_session_picture(const vp_session *session, vp_picture *picture);

/* ---- flow.c ---- */

/* Takes any event. A read's bytes are then in `session->answer`. */
vp_answer vp_session_take(vp_session *session, const vp_event *event);

/* The same from inside the flow, for a scenario's lines. */
void vp_session_inject(vp_session *session, const vp_event *event);

void vp_session_wait_until(vp_session *session, vp_time time);

/* When something will next happen with no traffic, or VP_NEVER. */
vp_time vp_session_next_mark(const vp_session *session);

void vp_session_frame_finished(void *context, const vp_board *board, vp_time time);

/* ---- verdicts.c ---- */

vp_verdict *vp_session_new_verdict(vp_session *session, vp_origin origin, const char *format, ...)
    VP_PRINTF(3);

/* Takes the picture for --png and --expect, and compares it. */
void vp_session_take_picture(vp_session *session);

/* Compares the glass with a file, or rewrites that under --update. NULL if the session has failed.
 */
vp_verdict *vp_session_expect(vp_session *session, const char *path, vp_origin origin);

void vp_session_screenshot(vp_session *session, const char *path);
void vp_session_check_answer(vp_session *session, const vp_event *read, vp_answer answer);

/* Where a file that a script names is: as written, or else beside the script. */
const char *vp_locate(const char *name, const char *script, char *path, size_t size);

/* ---- The results, each in its own file. ---- */

bool vp_finding_fails(const vp_session *session, const vp_finding *finding);
void vp_describe_verdict(const vp_verdict *verdict, char *text, size_t size);
FILE *vp_results_stream(const vp_session *session); /* or NULL */
void vp_print_results(const vp_session *session);
bool vp_write_report(const vp_session *session, const char *path, vp_error *error);
bool vp_write_junit(const vp_session *session, const char *path, vp_error *error);

#endif
