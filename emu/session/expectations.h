/* Compares the glass and the chip's answers with what the user expects. */
#ifndef VP_EXPECTATIONS_H
#define VP_EXPECTATIONS_H

#include "checks/repair.h"
#include "session/files.h"
#include "session/pictures.h"
#include "session/settings.h"
#include "session/source_lines.h"

typedef enum { VP_MET, VP_UPDATED, VP_NOT_UPDATED, VP_NOT_MET, VP_NOT_REACHED } vp_result;

/* Where an expectation was stated. The origin's number is 0 for --expect. */
typedef struct {
    vp_origin origin;
    bool in_scenario;
} vp_statement;

typedef struct {
    char name[300];
    vp_statement stated;
    vp_result result;
    bool is_picture;
    int pixels; /* that differ */
    char explanation[600];
    vp_time time;
    bool is_blank;           /* the glass showed one level all over */
    vp_diagnosis *diagnosis; /* or NULL */
} vp_expectation;

typedef struct {
    const vp_settings *settings;
    const vp_module *module;
    vp_findings *findings;
    vp_files *files;
    vp_source_lines *sources;

    vp_expectation *items;
    size_t count, capacity;
    vp_pending_pictures updates;
    vp_image diff; /* of the first picture that differs, or else of the last one */
    bool diff_shows_mismatch;
    bool keeps_expected;   /* for the window */
    vp_expected *expected; /* of the same picture, whose index is `shown` */
    size_t shown;
} vp_expectations;

vp_expectation *vp_expectation_add(vp_expectations *list, vp_statement stated, vp_result result,
                                   const char *format, ...) VP_PRINTF(4);

/* How many have this result. */
size_t vp_expectations_count(const vp_expectations *list, vp_result result);

static inline bool vp_expectation_passed(const vp_expectation *expectation)
{
    return expectation->result == VP_MET || expectation->result == VP_UPDATED;
}

/* A picture that --update would write is VP_NOT_UPDATED until the outcome of the run is known. */
void vp_expectations_mark_updated(vp_expectations *list, bool updated);

/* Reads an expected picture. If this run is going to update the file, gives the new picture. */
bool vp_expectations_read(const vp_expectations *list, const char *path, vp_expected *expected,
                          vp_error *error);

/* Compares the glass with a file. NULL if the file cannot be used. */
vp_expectation *vp_expect_picture(vp_expectations *list, const char *path, vp_statement stated,
                                  vp_error *error);

/* Adds an expectation only if the answer is wrong. */
void vp_expect_answer(vp_expectations *list, const vp_event *read, vp_answer answer);

/* The run has ended before this line of a script. */
void vp_expect_not_reached(vp_expectations *list, const vp_event *line, bool in_scenario);

/* At the end: withdraws errors that a matching picture refutes, and adds the bytes that wrote wrong
 * pixels if no error explains them. */
void vp_expectations_amend_findings(const vp_expectations *list);

/* The result in words, and each step of the repair on a line of its own. */
void vp_describe_expectation(const vp_expectations *list, const vp_expectation *expectation,
                             char *text, size_t size);

void vp_expectations_free(vp_expectations *list);

#endif
