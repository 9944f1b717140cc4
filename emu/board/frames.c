#include "board/frames.h"

#include "base/memory.h"
#include "controllers/timing.h"

#include <string.h>

#define PAUSE (5 * VP_MS)
#define PAUSE_IN_A_SWEEP (100 * VP_MS)

/* A page that is a few bytes too long spills into the next. That does not start a frame. */
enum { SPILL = 4, LEAST_UPDATE = 2 };

static bool registers_changed(vp_frames *frames, const vp_chip *chip)
{
    uint8_t now[VP_REG_COUNT];
    memcpy(now, chip->reg, sizeof now);
    /* These act on later data only. */
    for (int reg = VP_REG_MODE; reg <= VP_REG_NIBBLE_REMAP; reg++)
        now[reg] = 0;
    bool changed = memcmp(now, frames->shown, sizeof now) != 0;
    memcpy(frames->shown, now, sizeof now);
    return changed;
}

void vp_frames_cut(vp_frames *frames, const vp_board *board)
{
    if (!frames->open)
        return;
    bool was_on = frames->shown[VP_REG_ON];
    bool changed = registers_changed(frames, &board->chip) || frames->shifted || frames->bytes;
    if (frames->bytes)
        memset(frames->touched, 0, vp_ram_size(board->chip.controller));
    frames->open = frames->stale = frames->shifted = frames->mid_window = false;
    frames->bytes = frames->bytes_in_line = 0;
    if (!changed || !frames->any_data || !(was_on || board->chip.reg[VP_REG_ON]))
        return;
    frames->count++;
    frames->finished(frames->context, board, frames->last_change);
}

static bool sweep_is_unfinished(const vp_frames *frames)
{
    return frames->bytes && frames->bytes < (size_t)frames->glass_bytes &&
           (frames->mid_window || frames->bytes_in_line >= (size_t)frames->line_bytes);
}

vp_time vp_frames_deadline(const vp_frames *frames, const vp_board *board)
{
    if (!frames->open)
        return VP_NEVER;
    bool patient = sweep_is_unfinished(frames) && vp_chip_next_animation(&board->chip) == VP_NEVER;
    return frames->last_traffic + (patient ? PAUSE_IN_A_SWEEP : PAUSE);
}

void vp_frames_idle(vp_frames *frames, const vp_board *board, vp_time time)
{
    if (!frames->open || time - frames->last_traffic < PAUSE)
        return;
    frames->stale = true;
    if (time >= vp_frames_deadline(frames, board))
        vp_frames_cut(frames, board);
}

static void note_change(vp_frames *frames, const vp_board *board)
{
    frames->open = true;
    frames->last_traffic = frames->last_change = board->chip.now;
}

static void on_event(void *context, const vp_moment *moment)
{
    const vp_event *event = moment->event;
    if (event->kind == VP_EVENT_RESET ||
        (event->kind == VP_EVENT_PIN && event->pin == VP_PIN_RES && !event->level)) {
        vp_frames_cut(context, moment->board);
        note_change(context, moment->board);
    }
}

static bool starts_a_frame(const vp_frames *frames, const vp_span *span, int cell)
{
    if (frames->stale) {
        bool goes_on = frames->repositioned
                           ? span->line == frames->last_line + 1 &&
                                 frames->bytes_in_line >= (size_t)frames->line_bytes
                           : frames->mid_window;
        return !goes_on || frames->touched[cell];
    }
    return frames->touched[cell] && frames->bytes >= LEAST_UPDATE &&
           (cell == frames->first_cell || 2 * frames->bytes >= (size_t)frames->glass_bytes);
}

static void touch(vp_frames *frames, const vp_chip *chip, const vp_span *span, int first)
{
    if (!span->vertical && !vp_ram_remap(chip)->byte_xor)
        memset(frames->touched + VP_MIN(first, vp_span_cell(chip, span, span->count - 1)), 1,
               span->count);
    else
        for (size_t i = 0; i < span->count; i++)
            frames->touched[vp_span_cell(chip, span, i)] = 1;
}

static bool ends_window(const vp_chip *chip, const vp_span *span)
{
    vp_rect window = vp_ram_window(chip);
    int more = (int)span->count - 1;
    return span->column + (span->vertical ? 0 : more) == window.x + window.width - 1 &&
           span->line + (span->vertical ? more : 0) == window.y + window.height - 1;
}

static void add_span(vp_frames *frames, const vp_board *board, const vp_span *span, bool is_spill)
{
    if (!is_spill) {
        int cell = vp_span_cell(&board->chip, span, 0);
        if (starts_a_frame(frames, span, cell))
            vp_frames_cut(frames, board);
        if (!frames->bytes)
            frames->first_cell = cell;
        touch(frames, &board->chip, span, cell);
        frames->bytes_in_line =
            span->count + (span->line == frames->last_line ? frames->bytes_in_line : 0);
        frames->last_line = span->line;
    }
    frames->bytes += span->count;
    frames->any_data = true;
    frames->stale = frames->repositioned = false;
    note_change(frames, board);
}

static void on_data(void *context, const vp_moment *moment, const vp_span *span)
{
    vp_frames *frames = context;
    const vp_chip *chip = &moment->board->chip;
    if (span->lost || span->refused)
        return;
    add_span(frames, moment->board, span,
             span->count <= SPILL && moment->at >= (size_t)frames->line_bytes &&
                 moment->at + span->count == moment->event->count);
    frames->mid_window = chip->reg[VP_REG_MODE] != VP_PAGE_MODE && !ends_window(chip, span);
}

/* A drawing command counts as data for its area. */
static void add_area(vp_frames *frames, const vp_board *board, vp_area area)
{
    const vp_chip *chip = &board->chip;
    int bytes = vp_ram_bytes_per_column(chip->controller), first = area.first_column * bytes;
    int end = VP_MIN((area.last_column + 1) * bytes, chip->columns);
    for (int line = area.first_line;
         first < end && line <= area.last_line && line < chip->controller->lines; line++)
        add_span(frames, board, &(vp_span){first, line, (size_t)(end - first)}, false);
}

static void on_command(void *context, const vp_moment *moment, const vp_call *call)
{
    vp_frames *frames = context;
    vp_topic topic = call->command ? call->command->topic : VP_TOPIC_CONTROL;
    frames->last_traffic = moment->board->chip.now;
    frames->repositioned |= topic == VP_TOPIC_POINTER || topic == VP_TOPIC_WINDOW;
    if (topic == VP_TOPIC_DRAW)
        add_area(frames, moment->board, vp_call_area(call));
    if (topic == VP_TOPIC_POINTER || topic == VP_TOPIC_WINDOW || topic == VP_TOPIC_ANALOG ||
        topic == VP_TOPIC_CONTROL || topic == VP_TOPIC_DRAW)
        return;
    /* Some drivers repeat a setting before every page. */
    const vp_field *field = &call->command->fields[0];
    if (vp_command_field_count(call->command) == 1 && field->reg && !field->repeat &&
        moment->board->chip.reg[field->reg] == vp_field_get(field, call->bytes))
        return;
    if (frames->stale)
        vp_frames_cut(frames, moment->board);
    frames->shifted |= topic == VP_TOPIC_SHIFT;
    note_change(frames, moment->board);
}

vp_watcher vp_frames_start(vp_frames *frames, const vp_panel *panel)
{
    frames->line_bytes = vp_panel_line_bytes(panel);
    frames->glass_bytes = vp_panel_lines(panel) * frames->line_bytes;
    return (vp_watcher){frames, .before = on_event, .command = on_command, .data = on_data};
}
