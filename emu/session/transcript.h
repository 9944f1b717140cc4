/* Writes the traffic as text: the listing of 'decode', and the bus script of --record. */
#ifndef VP_TRANSCRIPT_H
#define VP_TRANSCRIPT_H

#include "base/output.h"
#include "bus/script_writer.h"
#include "session/listing.h"
#include "session/module.h"
#include "session/settings.h"

typedef struct {
    vp_listing *listing;
    vp_script_writer *script_listing, *recorder;
    vp_output record;
} vp_transcript;

/* `results` gets the listing, and may be NULL. */
bool vp_transcript_start(vp_transcript *transcript, const vp_settings *settings, vp_module *module,
                         FILE *results, vp_error *error);

void vp_transcript_add(vp_transcript *transcript, const vp_module *module, const vp_event *event,
                       vp_answer answer);

/* Writes what is still held. `board` is NULL if the input broke off with an error. */
void vp_transcript_flush(vp_transcript *transcript, const vp_board *board);

bool vp_transcript_save(vp_transcript *transcript, vp_error *error);
void vp_transcript_free(vp_transcript *transcript);

#endif
