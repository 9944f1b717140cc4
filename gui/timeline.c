/* The timeline: playback buttons, a track for the whole history, and a lane that magnifies the
 * time around the cursor. */
#include "message.h"
#include "panes.h"
#include "playback.h"
#include "widgets.h"

#include <math.h>

#define MIN_ZOOM (gui_wires_height() ? VP_US / 10 : 20 * VP_US)
#define WIRE_ZOOM (5 * VP_MS) /* from here on, the wires of a capture are shown */
#define USUAL_ZOOM (200 * VP_MS)
#define MAX_ZOOM (2 * VP_SECOND)

enum {
    HEIGHT = 82,
    LANE = 30,
    CONTROLS = 286,
    BUTTON = 30,
    TRACK = 24,
    LABELS = 34,
    MAX_SLOTS = 2048
};

static gui_box track, lane; /* as last drawn */
static vp_time lane_span = USUAL_ZOOM;

static float fraction_at_mouse(gui_box box)
{
    return SDL_clamp((gui_mouse().x - box.x) / box.width, 0, 1);
}

static vp_time time_at(double fraction)
{
    return gui_view->overview.first.time +
           (vp_time)(fraction *
                     (double)(gui_view->overview.last.time - gui_view->overview.first.time));
}

static float place_of(vp_time time)
{
    double length =
        (double)SDL_max(gui_view->overview.last.time - gui_view->overview.first.time, 1);
    return track.x + track.width * (float)((double)(time - gui_view->overview.first.time) / length);
}

static void scrub(int64_t unused)
{
    gui_jump(vp_inspect_at_time(gui_view->inspector, time_at(fraction_at_mouse(track))));
}

static void go_to_place_in_lane(int64_t start)
{
    vp_time time = start + (vp_time)((double)lane_span * fraction_at_mouse(lane));
    gui_jump(vp_inspect_at_time(gui_view->inspector, time));
}

static void zoom(int64_t notches)
{
    double zoomed = (double)lane_span * pow(10, (double)-notches / 4);
    lane_span = (vp_time)SDL_clamp(zoomed, MIN_ZOOM, MAX_ZOOM);
}

static bool shows_wires(void)
{
    return lane_span <= WIRE_ZOOM && gui_wires_height() > 0;
}

float gui_timeline_height(void)
{
    return HEIGHT + (shows_wires() ? gui_wires_height() : 0);
}

/* Zooms so that about a dozen bytes fit. */
void gui_toggle_wires(int64_t unused)
{
    vp_wire_byte bytes[2];
    bool has_bytes = vp_inspect_wire_bytes(gui_view->inspector, 0, VP_NEVER, bytes, 2) == 2;
    vp_time byte = has_bytes ? bytes[1].last - bytes[0].last : WIRE_ZOOM;
    if (has_bytes && bytes[0].last > bytes[0].first)
        byte = (bytes[0].last - bytes[0].first) * 9 / 7;
    if (gui_wires_height() > 0)
        lane_span = shows_wires() ? USUAL_ZOOM : SDL_clamp(12 * byte, MIN_ZOOM, WIRE_ZOOM);
    else
        gui_show_message(false, "Only a capture of levels has wires.");
}

static void draw_step_button(gui_box button, int direction, const char *tooltip)
{
    vp_stride stride = (vp_stride)(abs(direction) - 1);
    gui_button((gui_hotspot){button, gui_step, direction, .tooltip = tooltip}, "");
    gui_box icon = gui_centred(button,
                               stride == VP_BY_FRAME      ? 14
                               : stride == VP_BY_TRANSFER ? 10
                                                          : 5,
                               stride == VP_BY_BYTE ? 6 : 10);
    if (stride == VP_BY_TRANSFER)
        gui_fill((direction > 0 ? gui_cut_right : gui_cut_left)(&icon, 2), GUI_WHITE);
    if (stride == VP_BY_FRAME)
        gui_triangle(gui_cut_left(&icon, 7), direction > 0 ? 0 : 2, GUI_WHITE);
    gui_triangle(icon, direction > 0 ? 0 : 2, GUI_WHITE);
}

static void draw_play_button(gui_box button)
{
    gui_add_hotspot((gui_hotspot){button, gui_toggle_play, .tooltip = "Play or pause (Space)"});
    gui_fill_rounded(button, 5, GUI_BLUE);
    gui_box icon = gui_centred(button, 12, 12);
    if (gui_view->is_playing) {
        gui_fill(gui_cut_left(&icon, 4), GUI_BLACK);
        gui_fill(gui_cut_right(&icon, 4), GUI_BLACK);
    } else {
        gui_triangle(icon, 0, GUI_BLACK);
    }
}

static void draw_controls(gui_box box)
{
    static const char *const tooltip[] = {
        "A frame back (←)",         "A transfer back (↑)",    "A byte back (Shift ←)", NULL,
        "A byte forward (Shift →)", "A transfer forward (↓)", "A frame forward (→)"};
    gui_box row = gui_cut_top(&box, 28);
    for (int direction = -3; direction <= 3; direction++) {
        gui_box button = gui_cut_left(&row, direction ? BUTTON - 2 : BUTTON + 6);
        gui_cut_left(&row, 3);
        if (direction)
            draw_step_button(button, direction, tooltip[direction + 3]);
        else
            draw_play_button(button);
    }
    gui_button((gui_hotspot){row, gui_change_speed, 0, gui_change_speed,
                             .tooltip = "The speed: turn the wheel, or press − and +"},
               gui_speed_name());
    gui_cut_top(&box, 6);
    if (gui_view->live) {
        gui_box live = gui_inset(gui_cut_right(&box, row.width), 0, 2);
        gui_button((gui_hotspot){live, gui_go_to_end, .tooltip = "Follow the traffic (End)"}, "");
        gui_text(live,
                 (gui_style){GUI_SMALL, gui_view->is_following ? GUI_GREEN : GUI_DIM, GUI_MIDDLE},
                 "● live");
    }
    gui_label(&box, GUI_MONO, GUI_WHITE, gui_seconds(gui_view->state.point.time).text);
    gui_label(&box, GUI_SMALL, GUI_DIM,
              gui_format(gui_view->live ? "frame %llu" : "frame %llu of %llu",
                         (unsigned long long)gui_view->state.frame,
                         (unsigned long long)gui_view->overview.frames)
                  .text);
}

static void draw_activity(gui_box box)
{
    enum { PITCH = 3 };
    int count = SDL_min((int)(box.width / PITCH), MAX_SLOTS);
    float steps[MAX_SLOTS], max = 1, cursor = place_of(gui_view->state.point.time);
    uint64_t before = gui_view->overview.first.step;
    for (int i = 0; i < count; i++) {
        uint64_t step = vp_inspect_at_time(gui_view->inspector, time_at((i + 1.0) / count)).step;
        steps[i] = step > before ? (float)(step - before) : 0;
        max = SDL_max(max, steps[i]);
        before = step;
    }
    for (int i = 0; i < count; i++) {
        float height = steps[i] > 0 ? 2 + (box.height - 2) * sqrtf(steps[i] / max) : 0;
        float x = floorf(box.x + box.width * (float)i / (float)count);
        gui_fill((gui_box){x, gui_bottom(box) - height, PITCH - 1, height},
                 x <= cursor ? gui_mix(GUI_PANE, GUI_BLUE, 0.6f)
                             : gui_mix(GUI_PANE, GUI_DIM, 0.35f));
    }
}

static void draw_track(gui_box box)
{
    track = gui_inset(box, 4, 0);
    gui_fill_rounded(box, 4, GUI_BLACK);
    gui_add_hotspot((gui_hotspot){gui_inset(box, -2, -2), scrub, .repeats = true});
    draw_activity(gui_inset(track, 0, 4));
    float cursor = place_of(gui_view->state.point.time);
    gui_fill_rounded((gui_box){cursor - 2, box.y - 1, 4, box.height + 2}, 2, GUI_WHITE);
    for (int i = gui_view->finding_count; i--;) { /* the worst on top */
        const vp_finding *finding = &gui_view->findings[i];
        gui_box flag = {place_of(finding->time) - 6, box.y - 3, 12, 10};
        if (finding->time < gui_view->overview.first.time)
            continue;
        gui_add_hotspot((gui_hotspot){flag, gui_go_to_finding, i, .tooltip = finding->id});
        gui_triangle(flag, 1, gui_severity_colour(finding->severity));
    }
}

static void draw_slot(gui_box slot, uint8_t marks, uint8_t before, bool has_scans)
{
    gui_box scan = gui_inset(gui_cut_bottom(&slot, slot.height / 2), 0, 3),
            bus = gui_inset(slot, 0, 3);
    if (marks & (VP_SLOT_COMMAND | VP_SLOT_DATA | VP_SLOT_OTHER))
        gui_fill(bus, marks & VP_SLOT_OTHER     ? GUI_VIOLET
                      : marks & VP_SLOT_COMMAND ? GUI_AMBER
                                                : gui_mix(GUI_PANE, GUI_BLUE, 0.75f));
    if (marks & VP_SLOT_FRAME)
        gui_triangle((gui_box){slot.x - 3, slot.y - 1, 7, 4}, 1, GUI_WHITE);
    if (!has_scans)
        return;
    if (gui_view->overview.has_fr)
        gui_fill((marks ^ before) & VP_SLOT_FR ? scan
                 : marks & VP_SLOT_FR          ? gui_cut_top(&scan, 1)
                                               : gui_cut_bottom(&scan, 1),
                 GUI_GREEN);
    else if (marks & VP_SLOT_SCAN)
        gui_fill(gui_inset(scan, 0, 1), gui_mix(GUI_PANE, GUI_GREEN, 0.6f));
}

static void draw_lane(gui_box box)
{
    uint8_t slots[MAX_SLOTS];
    /* The cursor stays in the middle, except near the start and the end of the history. */
    vp_time start = SDL_min(gui_view->state.point.time - lane_span / 2,
                            gui_view->overview.last.time - lane_span);
    start = SDL_max(start, gui_view->overview.first.time);
    gui_fill_rounded(box, 4, GUI_BLACK);
    gui_box wires = gui_inset(box, 4, 0);
    lane = gui_cut_top(&wires, shows_wires() ? LANE : wires.height);
    int count = SDL_clamp((int)lane.width, 1, MAX_SLOTS);
    float pitch = lane.width / (float)count;
    gui_add_hotspot((gui_hotspot){box, go_to_place_in_lane, start, zoom});
    vp_inspect_slots(gui_view->inspector, start, start + lane_span, slots, count);
    for (int i = 0; i < count; i++)
        draw_slot((gui_box){lane.x + (float)i * pitch, lane.y, pitch, lane.height}, slots[i],
                  slots[i - (i > 0)], start + lane_span / count * i < gui_view->overview.last.time);
    float cursor =
        lane.x + lane.width * (float)(gui_view->state.point.time - start) / (float)lane_span;
    gui_fill((gui_box){cursor - 1, box.y, 2, box.height}, GUI_WHITE);
    if (shows_wires())
        gui_draw_wires(wires, start, lane_span);
}

static gui_string length_of(vp_time time)
{
    return time >= VP_SECOND
               ? gui_format("%.*f s", time < 100 * VP_SECOND, (double)time / VP_SECOND)
           : time >= VP_MS ? gui_format("%.0f ms", (double)time / VP_MS)
                           : gui_format("%.*f µs", time < 10 * VP_US, (double)time / VP_US);
}

void gui_draw_timeline(gui_box box)
{
    gui_style label = {GUI_SMALL, GUI_FAINT, GUI_RIGHT};
    gui_clip(box);
    gui_fill_rounded(box, 8, GUI_PANE);
    box = gui_inset(box, 10, 8);
    float wires = shows_wires() ? SDL_max(box.height - (TRACK + 4 + LANE), 0) : 0;
    gui_box controls = gui_cut_left(&box, CONTROLS);
    gui_cut_bottom(&controls, wires);
    draw_controls(controls);
    if (box.width > 300) {
        gui_box names = gui_cut_left(&box, LABELS + 12), lengths = gui_cut_right(&box, 52);
        gui_cut_right(&names, 6);
        gui_cut_bottom(&names, wires);
        gui_cut_bottom(&lengths, wires);
        gui_text(gui_cut_top(&names, TRACK), label,
                 gui_view->overview.has_forgotten ? "kept" : "all");
        gui_text(gui_cut_bottom(&names, 15), label, gui_view->overview.has_fr ? "FR" : "scan");
        gui_text(gui_cut_bottom(&names, 15), label, "bus");
        gui_text(gui_cut_top(&lengths, TRACK), label,
                 length_of(gui_view->overview.last.time - gui_view->overview.first.time).text);
        gui_text(gui_cut_bottom(&lengths, 30), label, length_of(lane_span).text);
    } else {
        gui_cut_left(&box, 8);
    }
    draw_track(gui_cut_top(&box, TRACK));
    gui_cut_top(&box, 4);
    draw_lane(box);
}
