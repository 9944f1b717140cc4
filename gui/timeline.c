/* The buttons, a track for the whole history, and under it a lane that magnifies the cursor's
 * surroundings. */
#include "window.h"

#include <math.h>

#define LEAST_ZOOM (20 * VP_US)
#define MOST_ZOOM (2 * VP_SECOND)

enum { CONTROLS = 286, BUTTON = 30, TRACK = 24, LABELS = 34, MOST_SLOTS = 2048 };

static float share_at_mouse(const gui_window *w, gui_box box)
{
    return SDL_clamp((w->mouse.x - box.x) / box.width, 0, 1);
}

static vp_time time_at(const gui_window *w, double share)
{
    return w->overview.first.time +
           (vp_time)(share * (double)(w->overview.last.time - w->overview.first.time));
}

static float place_of(const gui_window *w, vp_time time)
{
    double length = (double)SDL_max(w->overview.last.time - w->overview.first.time, 1);
    return w->track.x + w->track.width * (float)((double)(time - w->overview.first.time) / length);
}

static void scrub(gui_window *w, int64_t unused)
{
    gui_jump(w, vp_inspect_at_time(w->inspector, time_at(w, share_at_mouse(w, w->track))));
}

static void go_to_place_in_lane(gui_window *w, int64_t start)
{
    vp_time time = start + (vp_time)((double)w->zoom * share_at_mouse(w, w->lane));
    gui_jump(w, vp_inspect_at_time(w->inspector, time));
}

static void zoom(gui_window *w, int64_t notches)
{
    double zoomed = (double)w->zoom * pow(10, (double)-notches / 4);
    w->zoom = (vp_time)SDL_clamp(zoomed, LEAST_ZOOM, MOST_ZOOM);
}

static void draw_step_button(gui_window *w, gui_box button, int way, const char *advice)
{
    vp_stride stride = (vp_stride)(abs(way) - 1);
    gui_button_face(w, (gui_spot){button, gui_step, way, .advice = advice}, "");
    gui_box icon = gui_centred(button,
                               stride == VP_BY_FRAME      ? 14
                               : stride == VP_BY_TRANSFER ? 10
                                                          : 5,
                               stride == VP_BY_BYTE ? 6 : 10);
    if (stride == VP_BY_TRANSFER)
        gui_fill(&w->canvas, (way > 0 ? gui_cut_right : gui_cut_left)(&icon, 2), GUI_INK);
    if (stride == VP_BY_FRAME)
        gui_triangle(&w->canvas, gui_cut_left(&icon, 7), way > 0 ? 0 : 2, GUI_INK);
    gui_triangle(&w->canvas, icon, way > 0 ? 0 : 2, GUI_INK);
}

static void draw_play_button(gui_window *w, gui_box button)
{
    gui_add_spot(w, (gui_spot){button, gui_toggle_play, .advice = "Play or pause (Space)"});
    gui_round(&w->canvas, button, 5, GUI_BLUE);
    gui_box icon = gui_centred(button, 12, 12);
    if (w->is_playing) {
        gui_fill(&w->canvas, gui_cut_left(&icon, 4), GUI_GROUND);
        gui_fill(&w->canvas, gui_cut_right(&icon, 4), GUI_GROUND);
    } else {
        gui_triangle(&w->canvas, icon, 0, GUI_GROUND);
    }
}

static void draw_controls(gui_window *w, gui_box box)
{
    static const char *const advice[] = {
        "A frame back (←)",    "A transfer back (↑)", "A byte back (Shift ←)", NULL,
        "A byte on (Shift →)", "A transfer on (↓)",   "A frame on (→)"};
    gui_box row = gui_cut_top(&box, 28);
    for (int way = -3; way <= 3; way++) {
        gui_box button = gui_cut_left(&row, way ? BUTTON - 2 : BUTTON + 6);
        gui_cut_left(&row, 3);
        if (way)
            draw_step_button(w, button, way, advice[way + 3]);
        else
            draw_play_button(w, button);
    }
    gui_button_face(w,
                    (gui_spot){row, gui_change_speed, 0, gui_change_speed,
                               .advice = "The speed: turn the wheel, or press − and +"},
                    gui_speed_name(w));
    gui_cut_top(&box, 6);
    if (w->live) {
        gui_box live = gui_inset(gui_cut_right(&box, row.width), 0, 2);
        gui_button_face(w, (gui_spot){live, gui_go_to_end, .advice = "Follow the traffic (End)"},
                        "");
        gui_text(w->fonts, live,
                 (gui_style){GUI_SMALL, w->is_following ? GUI_GREEN : GUI_DIM, GUI_MIDDLE},
                 "● live");
    }
    gui_words(w, &box, GUI_MONO, GUI_INK, gui_seconds(w->state.point.time).text);
    gui_words(w, &box, GUI_SMALL, GUI_DIM,
              gui_format(w->live ? "frame %llu" : "frame %llu of %llu",
                         (unsigned long long)w->state.frame, (unsigned long long)w->overview.frames)
                  .text);
}

static void draw_activity(gui_window *w, gui_box box)
{
    enum { PITCH = 3 };
    int count = SDL_min((int)(box.width / PITCH), MOST_SLOTS);
    float steps[MOST_SLOTS], most = 1, cursor = place_of(w, w->state.point.time);
    uint64_t before = w->overview.first.step;
    for (int i = 0; i < count; i++) {
        uint64_t step = vp_inspect_at_time(w->inspector, time_at(w, (i + 1.0) / count)).step;
        steps[i] = step > before ? (float)(step - before) : 0;
        most = SDL_max(most, steps[i]);
        before = step;
    }
    for (int i = 0; i < count; i++) {
        float height = steps[i] > 0 ? 2 + (box.height - 2) * sqrtf(steps[i] / most) : 0;
        float x = floorf(box.x + box.width * (float)i / (float)count);
        gui_fill(&w->canvas, (gui_box){x, gui_bottom(box) - height, PITCH - 1, height},
                 x <= cursor ? gui_mix(GUI_PANE, GUI_BLUE, 0.6f)
                             : gui_mix(GUI_PANE, GUI_DIM, 0.35f));
    }
}

static void draw_track(gui_window *w, gui_box box)
{
    w->track = gui_inset(box, 4, 0);
    gui_round(&w->canvas, box, 4, GUI_GROUND);
    gui_add_spot(w, (gui_spot){gui_inset(box, -2, -2), scrub, .repeats = true});
    draw_activity(w, gui_inset(w->track, 0, 4));
    float cursor = place_of(w, w->state.point.time);
    gui_round(&w->canvas, (gui_box){cursor - 2, box.y - 1, 4, box.height + 2}, 2, GUI_INK);
    for (int i = w->finding_count; i--;) { /* the worst on top */
        const vp_finding *finding = &w->findings[i];
        gui_box flag = {place_of(w, finding->time) - 6, box.y - 3, 12, 10};
        if (finding->time < w->overview.first.time)
            continue;
        gui_add_spot(w, (gui_spot){flag, gui_go_to_finding, i, .advice = finding->id});
        gui_triangle(&w->canvas, flag, 1, gui_severity_colour(finding->severity));
    }
}

static void draw_slot(gui_window *w, gui_box slot, uint8_t marks, uint8_t before, bool has_scans)
{
    gui_box scan = gui_inset(gui_cut_bottom(&slot, slot.height / 2), 0, 3),
            bus = gui_inset(slot, 0, 3);
    if (marks & (VP_SLOT_COMMAND | VP_SLOT_DATA | VP_SLOT_OTHER))
        gui_fill(&w->canvas, bus,
                 marks & VP_SLOT_OTHER     ? GUI_VIOLET
                 : marks & VP_SLOT_COMMAND ? GUI_AMBER
                                           : gui_mix(GUI_PANE, GUI_BLUE, 0.75f));
    if (marks & VP_SLOT_FRAME)
        gui_triangle(&w->canvas, (gui_box){slot.x - 3, slot.y - 1, 7, 4}, 1, GUI_INK);
    if (!has_scans)
        return;
    if (w->overview.has_fr)
        gui_fill(&w->canvas,
                 (marks ^ before) & VP_SLOT_FR ? scan
                 : marks & VP_SLOT_FR          ? gui_cut_top(&scan, 1)
                                               : gui_cut_bottom(&scan, 1),
                 GUI_GREEN);
    else if (marks & VP_SLOT_SCAN)
        gui_fill(&w->canvas, gui_inset(scan, 0, 1), gui_mix(GUI_PANE, GUI_GREEN, 0.6f));
}

static void draw_lane(gui_window *w, gui_box box)
{
    uint8_t slots[MOST_SLOTS];
    /* The cursor keeps to the middle, until an end of the history comes into view. */
    vp_time start = SDL_min(w->state.point.time - w->zoom / 2, w->overview.last.time - w->zoom);
    start = SDL_max(start, w->overview.first.time);
    gui_round(&w->canvas, box, 4, GUI_GROUND);
    gui_box lane = w->lane = gui_inset(box, 4, 0);
    int count = SDL_clamp((int)lane.width, 1, MOST_SLOTS);
    float pitch = lane.width / (float)count;
    gui_add_spot(w, (gui_spot){box, go_to_place_in_lane, start, zoom});
    vp_inspect_slots(w->inspector, start, start + w->zoom, slots, count);
    for (int i = 0; i < count; i++)
        draw_slot(w, (gui_box){lane.x + (float)i * pitch, lane.y, pitch, lane.height}, slots[i],
                  slots[i - (i > 0)], start + w->zoom / count * i < w->overview.last.time);
    float cursor = lane.x + lane.width * (float)(w->state.point.time - start) / (float)w->zoom;
    gui_fill(&w->canvas, (gui_box){cursor - 1, box.y, 2, box.height}, GUI_INK);
}

static gui_line length_of(vp_time time)
{
    return time >= VP_SECOND
               ? gui_format("%.*f s", time < 100 * VP_SECOND, (double)time / VP_SECOND)
           : time >= VP_MS ? gui_format("%.0f ms", (double)time / VP_MS)
                           : gui_format("%.0f µs", (double)time / VP_US);
}

void gui_draw_timeline(gui_window *w, gui_box box)
{
    gui_style label = {GUI_SMALL, GUI_FAINT, GUI_RIGHT};
    gui_clip(&w->canvas, box);
    gui_round(&w->canvas, box, 8, GUI_PANE);
    box = gui_inset(box, 10, 8);
    draw_controls(w, gui_cut_left(&box, CONTROLS));
    if (box.width > 300) {
        gui_box names = gui_cut_left(&box, LABELS + 12), lengths = gui_cut_right(&box, 52);
        gui_cut_right(&names, 6);
        gui_text(w->fonts, gui_cut_top(&names, TRACK), label,
                 w->overview.has_forgotten ? "kept" : "all");
        gui_text(w->fonts, gui_cut_bottom(&names, 15), label, w->overview.has_fr ? "FR" : "scan");
        gui_text(w->fonts, gui_cut_bottom(&names, 15), label, "bus");
        gui_text(w->fonts, gui_cut_top(&lengths, TRACK), label,
                 length_of(w->overview.last.time - w->overview.first.time).text);
        gui_text(w->fonts, gui_cut_bottom(&lengths, 30), label, length_of(w->zoom).text);
    } else {
        gui_cut_left(&box, 8);
    }
    draw_track(w, gui_cut_top(&box, TRACK));
    gui_cut_top(&box, 4);
    draw_lane(w, box);
}
