/* vpanel as a library: a virtual display module that takes bus traffic and shows its glass.
 * docs/library.md has an example. A session belongs to one thread at a time. */
#ifndef VPANEL_H
#define VPANEL_H

#include "vpanel_types.h"

#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct vp_session vp_session;

/* These are the program's exit statuses too. The signal's number is added to VP_TERMINATED. */
typedef enum {
    VP_FINE,
    VP_DIFFERS,
    VP_BAD_INPUT,
    VP_PROGRAM_FAILED,
    VP_TERMINATED = 128
} vp_status;

/* docs/ci.md describes these. */
typedef enum {
    VP_END_FINISHED,
    VP_END_MISMATCH,
    VP_END_FINDING,
    VP_END_NO_TRAFFIC,
    VP_END_CUT_SHORT,
    VP_END_ERROR,
    VP_END_PROGRAM_FAILED,
    VP_END_TERMINATED
} vp_ending;

#define VP_ENDING_NAMES                                                                            \
    "finished|mismatch|finding|no-traffic|cut-short|error|program-failed|terminated"

typedef struct {
    vp_ending ending;
    vp_status status;
    bool is_verdict;    /* the options or a script asked for a pass or a failure */
    char summary[1100]; /* one line, such as "passed: 2 pictures match" */
} vp_outcome;

typedef enum { VP_NOTE, VP_WARNING, VP_ERROR } vp_severity;

typedef struct {
    const char *id;
    vp_severity severity;
    vp_time time;
    uint64_t count;
    char where[48];
    char message[512];
    char fix[320];
} vp_finding;

/* A place in the user's code. Without debug information, `file` is empty and `line` is 0. */
typedef struct {
    char file[512];
    int line;
    char function[128];
} vp_source_line;

typedef struct {
    char name[96], description[96];
    const char *controller;
    int width, height;
} vp_panel_info;

typedef struct {
    const char *name;  /* as on the command line, without the dashes */
    const char *value; /* what it takes, or NULL for a switch */
    const char *help;
    const char *group;
} vp_option_info;

VP_API const char *vp_version(void);

/* Both return false or NULL when `index` is past the last entry. */
VP_API bool vp_built_in_panel(int index, vp_panel_info *info);
VP_API const vp_option_info *vp_option_at(int index);

/* Prints the manual's entry for a finding, or with NULL the list of ids. False for an unknown id.
 */
VP_API bool vp_explain(const char *id, FILE *file);

/* ---- Opening and closing a session ---- */

/* A started session on a built-in panel or a panel file; NULL if that cannot be loaded. */
VP_API vp_session *vp_open(const char *panel, vp_error *error);

/* The same in steps, with any options in between. A switch takes NULL. */
VP_API vp_session *vp_new(void);
VP_API bool vp_set(vp_session *session, const char *option, const char *value, vp_error *error);
VP_API bool vp_start(vp_session *session, vp_error *error);

/* A session prints nothing until it has streams. Either may be NULL. */
VP_API void vp_set_streams(vp_session *session, FILE *results, FILE *diagnostics);

/* Whether the options ask for a file or a comparison. */
VP_API bool vp_has_outputs(const vp_session *session);

/* Ends the traffic: runs the last checks, compares, and writes what the options asked for.
 * Only VP_BAD_INPUT fills in the error. The glass and the findings can still be read. */
VP_API vp_status vp_finish(vp_session *session, vp_error *error);

/* NULL until vp_finish has run. */
VP_API const vp_outcome *vp_get_outcome(const vp_session *session);

VP_API void vp_close(vp_session *session);

/* ---- Traffic ---- */

/* A capture or a bus script; "-" is standard input. */
VP_API bool vp_replay(vp_session *session, const char *path, vp_error *error);

/* One line of the script language. */
VP_API bool vp_send(vp_session *session, const char *line, vp_error *error);

/* SPI or parallel, with D/C low and high. */
VP_API void vp_write_commands(vp_session *session, const uint8_t *bytes, size_t count);
VP_API void vp_write_data(vp_session *session, const uint8_t *bytes, size_t count);

/* Both return whether the 7-bit address was acknowledged. A read takes 65535 bytes at most. */
VP_API bool vp_i2c_write(vp_session *session, uint8_t address, const uint8_t *bytes, size_t count);
VP_API bool vp_i2c_read(vp_session *session, uint8_t address, uint8_t *bytes, size_t count);

VP_API void vp_set_pin(vp_session *session, vp_pin pin, bool level);
VP_API bool vp_get_pin(const vp_session *session, vp_pin pin);
VP_API void vp_make_gesture(vp_session *session, vp_gesture gesture);
VP_API void vp_wait(vp_session *session, vp_time duration);
VP_API vp_time vp_now(const vp_session *session);

/* ---- The glass. If the panel is still being inferred, these calls decide it. ---- */

VP_API void vp_describe_panel(vp_session *session, vp_panel_info *info);

/* From 0 to 15, or -1 off the glass. */
VP_API int vp_level_at(vp_session *session, int x, int y);

/* A new image for vp_image_free. A scale of 0 is the look's usual one. */
VP_API vp_image vp_draw(vp_session *session, vp_look look, int scale);

/* The picture that vp_finish judged, in text. */
VP_API void vp_draw_in_terminal(vp_session *session, FILE *file);

VP_API uint64_t vp_frame_count(const vp_session *session);

/* Root causes first, once vp_finish has run; NULL when `index` is past the last. */
VP_API const vp_finding *vp_finding_at(const vp_session *session, int index);

#ifdef __cplusplus
}
#endif

#endif
