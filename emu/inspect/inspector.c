/* Records a session, and answers questions about the whole of it. */
#include "inspect/inspector.h"

#include "base/memory.h"
#include "bus/script.h"
#include "session/inspection.h"

#include <stdlib.h>
#include <string.h>

static void note_frames(vp_inspector *inspector)
{
    for (; inspector->frames_noted < inspector->module->frames.count; inspector->frames_noted++)
        vp_journal_add_frame(&inspector->journal, inspector->last_change);
}

static void note_change(vp_inspector *inspector, const vp_moment *moment, size_t count)
{
    note_frames(inspector);
    inspector->last_change =
        (vp_point){inspector->event_step + moment->at + count, moment->board->chip.now};
}

static void touch_cells(vp_inspector *inspector, int one_end, int other_end)
{
    int first = VP_MIN(one_end, other_end) / VP_CELLS_PER_BLOCK;
    int last = VP_MAX(one_end, other_end) / VP_CELLS_PER_BLOCK;
    memset(vp_journal_open_chunk(&inspector->journal)->touched + first, true,
           (size_t)(last - first) + 1);
}

static void touch_lines(vp_inspector *inspector, const vp_controller *controller, vp_area area)
{
    int end = VP_MIN(area.last_line + 1, controller->lines);
    if (area.first_line < end)
        touch_cells(inspector, area.first_line * controller->columns,
                    end * controller->columns - 1);
}

static void note_scrolling(void *inspector, const vp_moment *moment)
{
    const vp_chip *chip = &moment->board->chip;
    if (chip->scroll.running && chip->scroll.direction)
        touch_lines(inspector, chip->controller, chip->scroll.area);
}

/* Only the chip's model knows which cells a command moves, so it is tried on a pattern. */
static void note_shift(vp_inspector *inspector, const vp_chip *before, const vp_call *call)
{
    vp_chip chip;
    vp_chip_copy(&chip, before);
    int cells = (int)vp_ram_size(chip.controller);
    for (int cell = 0; cell < cells; cell++)
        chip.ram.cells[cell] = (uint8_t)(cell % UINT8_MAX + 1);
    vp_chip_execute(&chip, call);
    for (int cell = 0; cell < cells; cell++)
        if (chip.ram.cells[cell] != cell % UINT8_MAX + 1)
            touch_cells(inspector, cell, cell);
}

static void on_command(void *context, const vp_moment *moment, const vp_call *call)
{
    vp_inspector *inspector = context;
    note_scrolling(inspector, moment);
    if (call->command && call->command->topic == VP_TOPIC_SHIFT)
        note_shift(inspector, &moment->board->chip, call);
    if (call->command && call->command->topic == VP_TOPIC_DRAW)
        touch_lines(inspector, moment->board->chip.controller, vp_call_area(call));
    if (inspector->module->frames.open &&
        inspector->module->frames.last_change == moment->board->chip.now)
        note_change(inspector, moment, 1);
}

static void on_data(void *context, const vp_moment *moment, const vp_span *span)
{
    vp_inspector *inspector = context;
    if (span->lost || span->refused)
        return;
    note_change(inspector, moment, span->count);
    touch_cells(inspector, vp_span_cell(&moment->board->chip, span, 0),
                vp_span_cell(&moment->board->chip, span, span->count - 1));
}

static void after_event(void *context, const vp_moment *moment, const vp_answer *answer)
{
    vp_inspector *inspector = context;
    const vp_event *event = moment->event;
    if (event->kind == VP_EVENT_RESET ||
        (event->kind == VP_EVENT_PIN && event->pin == VP_PIN_RES && !event->level))
        note_change(inspector, moment, 1);
    if (event->kind == VP_EVENT_TOUCH)
        inspector->last_fate = answer->fate;
    if (answer->target == VP_TO_DISPLAY)
        inspector->uses_i2c = vp_event_is_i2c(event);
    note_scrolling(inspector, moment);
}

static void observe(void *context, const vp_board *board, const vp_event *event)
{
    vp_inspector *inspector = context;
    vp_journal *journal = &inspector->journal;
    if (!journal->count)
        vp_session_watch(inspector->session,
                         (vp_watcher){inspector, .before = note_scrolling, .command = on_command,
                                      .data = on_data, .after = after_event});
    note_frames(inspector);
    inspector->event_step = journal->count ? vp_journal_open_chunk(journal)->end_step : 0;
    vp_journal_add(journal, board, event);
}

vp_inspector *vp_inspect(vp_session *session, size_t memory)
{
    vp_inspector *inspector = vp_alloc(sizeof *inspector);
    inspector->session = session;
    inspector->module = vp_session_module(session);
    inspector->journal.limit = memory;
    inspector->uses_i2c = true;
    vp_player_start(&inspector->cursor, &inspector->journal, &inspector->overrides);
    vp_player_start(&inspector->persistence.player, &inspector->journal, &inspector->overrides);
    vp_session_observe(session, (vp_observer){inspector, observe, &inspector->trace});
    return inspector;
}

void vp_inspector_free(vp_inspector *inspector)
{
    if (!inspector)
        return;
    vp_session_stop_observing(inspector->session);
    if (inspector->gif)
        vp_gif_discard(inspector->gif);
    for (int i = 0; i < VP_LISTED_CHUNKS; i++)
        free(inspector->listed[i].rows);
    vp_wire_trace_free(&inspector->trace);
    vp_journal_free(&inspector->journal);
    free(inspector->gif_path);
    free(inspector->ram_pixels);
    free(inspector);
}

bool vp_inspector_catch_up(vp_inspector *inspector)
{
    vp_journal *journal = &inspector->journal;
    vp_player *cursor = &inspector->cursor;
    if (!journal->count) {
        cursor->board = inspector->module->board;
        for (int reg = 0; reg < VP_REG_COUNT; reg++)
            cursor->changes.time[reg] = VP_NEVER;
        return false;
    }
    note_frames(inspector);
    journal->end_time = VP_MAX(journal->end_time, inspector->module->board.chip.now);
    if (!cursor->is_placed || cursor->step < journal->chunks[0]->first_step)
        vp_player_place(cursor, 0);
    return true;
}

static void describe_module(const vp_panel *panel, vp_overview *overview)
{
    const vp_controller *controller = vp_panel_controller(panel);
    overview->panel = (vp_panel_info){
        .controller = controller->name, .width = panel->width, .height = panel->height};
    snprintf(overview->panel.name, sizeof overview->panel.name, "%s", panel->name.text);
    snprintf(overview->panel.description, sizeof overview->panel.description, "%s",
             panel->description.text);
    overview->is_lcd = controller->is_lcd;
    overview->has_touch = controller->has_touch;
    overview->has_fr = controller->has_fr;
    overview->background = vp_colour_number(panel->background);
    memcpy(overview->outside_keys, panel->outside_keys, sizeof overview->outside_keys);
    for (int y = 0, zone = 0; y < panel->height; y++) {
        if (zone < panel->zone_count && y == panel->zones[zone].from_row)
            overview->glass_height += panel->zones[zone++].gap;
        overview->row_top[y] = (uint16_t)overview->glass_height++;
    }
}

void vp_inspect_overview(vp_inspector *inspector, vp_overview *overview)
{
    const vp_session *session = inspector->session;
    const vp_journal *journal = &inspector->journal;
    *overview = (vp_overview){.is_inferred = !vp_session_settings(session)->text[VP_TEXT_PANEL],
                              .uses_i2c = inspector->uses_i2c,
                              .is_provisional = inspector->module->is_provisional,
                              .frames = inspector->module->frames.count,
                              .has_time_limit = vp_session_settings(session)->until != VP_NEVER,
                              .was_stopped = vp_session_was_stopped(session),
                              .failure = vp_session_failure(session)};
    describe_module(&inspector->module->panel, overview);
    if (vp_inspector_catch_up(inspector)) {
        overview->first = vp_chunk_start(journal->chunks[0]);
        overview->last = vp_journal_at_time(journal, VP_NEVER);
    } else { /* traffic that is held back also makes the window redraw */
        overview->first = overview->last =
            (vp_point){vp_session_held_events(session), vp_now(session)};
    }
    overview->has_traffic = overview->last.step > 0;
    overview->has_forgotten = journal->count && overview->first.step > 0;
}

void vp_inspect_addresses(const vp_inspector *inspector, int *first, int *last)
{
    const vp_controller *controller = vp_panel_controller(&inspector->module->panel);
    *first = controller->first_address;
    *last = controller->last_address;
}

int vp_inspect_findings(vp_inspector *inspector, const vp_finding **findings)
{
    const vp_findings *noted = vp_session_findings(inspector->session, &inspector->preview);
    for (int i = 0; i < noted->count; i++)
        inspector->findings[i] = noted->items[i].finding;
    inspector->shown_findings = noted;
    *findings = inspector->findings;
    return noted->count;
}

bool vp_inspect_touch(vp_inspector *inspector, vp_gesture gesture, char *text, size_t size)
{
    static const char *const fates[] = {
        [VP_TOUCH_QUEUED] = "",
        [VP_TOUCH_NOT_RUNNING] = ": not reported, because the driver has not started the touch CPU",
        [VP_TOUCH_FILTERED] = ": not reported, because it is switched off or the chip sleeps",
        [VP_TOUCH_FULL] = ": lost, because the driver has not read the reports before it"};
    inspector->last_fate = VP_TOUCH_NOT_RUNNING;
    vp_make_gesture(inspector->session, gesture);
    snprintf(text, size, "touch %s%s", vp_gesture_label(gesture).text, fates[inspector->last_fate]);
    return inspector->last_fate == VP_TOUCH_QUEUED;
}
