#include "session/transcript.h"

#include "base/memory.h"

#include <stdlib.h>

static vp_script_writer *new_writer(const vp_module *module, FILE *file, bool exact)
{
    if (module->init_is_assumed)
        fputs("start running\n", file);
    vp_script_writer *writer = vp_alloc(sizeof *writer);
    writer->file = file;
    writer->exact = exact;
    return writer;
}

bool vp_transcript_start(vp_transcript *transcript, const vp_settings *settings, vp_module *module,
                         FILE *results, vp_error *error)
{
    vp_list_format format = results ? settings->format : VP_LIST_NOTHING;
    if (format == VP_LIST_BUS) {
        transcript->script_listing = new_writer(module, results, false);
    } else if (format != VP_LIST_NOTHING) {
        vp_listing *listing = transcript->listing = vp_alloc(sizeof *listing);
        listing->emit = format == VP_LIST_JSON ? vp_print_entry_as_json : vp_print_entry;
        listing->context = results;
        vp_module_watch(module, vp_listing_watcher(listing));
    }
    if (!settings->text[VP_TEXT_RECORD])
        return true;
    if (!vp_output_open(&transcript->record, settings->text[VP_TEXT_RECORD], error))
        return false;
    fprintf(transcript->record.file, "# Recorded on --panel %s\n", module->panel.name.text);
    transcript->recorder = new_writer(module, transcript->record.file, true);
    return true;
}

void vp_transcript_add(vp_transcript *transcript, const vp_module *module, const vp_event *event,
                       vp_answer answer)
{
    if (!transcript->script_listing && !transcript->recorder)
        return;
    vp_event line = *event;
    /* Most chips take SPI bytes without D/C as commands, so they are written as commands. */
    if (line.kind == VP_EVENT_SPI && !vp_panel_controller(&module->panel)->three_wire_runs)
        line.kind = VP_EVENT_COMMAND;
    if (transcript->script_listing)
        vp_script_writer_add(transcript->script_listing, &line);
    if (vp_event_is_read(&line) && answer.target != VP_TO_NOBODY && !line.must_match)
        line.bytes = answer.bytes;
    if (vp_event_is_i2c(&line) && module->board.i2c.refused) /* a script has no NACKs */
        line = (vp_event){VP_EVENT_WAIT, line.time, line.end};
    if (transcript->recorder)
        vp_script_writer_add(transcript->recorder, &line);
}

void vp_transcript_flush(vp_transcript *transcript, const vp_board *board)
{
    vp_time end = board ? board->chip.now : 0;
    if (transcript->listing)
        vp_listing_flush(transcript->listing, board);
    if (transcript->script_listing)
        vp_script_writer_finish(transcript->script_listing, end);
    if (transcript->recorder)
        vp_script_writer_finish(transcript->recorder, end);
}

bool vp_transcript_save(vp_transcript *transcript, vp_error *error)
{
    return !transcript->recorder || vp_output_commit(&transcript->record, error);
}

void vp_transcript_free(vp_transcript *transcript)
{
    vp_output_discard(&transcript->record);
    free(transcript->listing);
    free(transcript->script_listing);
    free(transcript->recorder);
}
