/* The mouse as a finger. The chip reports whole gestures, so they are told apart here. */
#include "window.h"

#include <math.h>

#define LONG_TAP (700 * VP_MS)
#define DOUBLE_TAP (250 * VP_MS)

enum { KEYS = 4, LEAST_SLIDE = 16 }; /* in pixels of the glass */

bool gui_can_touch(const gui_window *w)
{
    return w->is_following && w->overview.has_touch;
}

static void make(gui_window *w, vp_gesture gesture, vp_action action)
{
    gui_line outcome;
    gesture.action = action;
    if (!w->live)
        return;
    bool is_reported = vp_inspect_touch(w->inspector, gesture, outcome.text, sizeof outcome.text);
    gui_tell(w, !is_reported, "%s", outcome.text);
}

static void end_waiting_tap(gui_window *w)
{
    if (w->finger.tap.key)
        make(w, w->finger.tap, VP_TAP);
    w->finger.tap.key = 0;
}

static uint8_t key_at(const gui_window *w, SDL_FPoint at)
{
    return (uint8_t)SDL_clamp(1 + (int)(at.y * KEYS / (float)w->overview.glass_height), 1, KEYS);
}

static bool has_slid(const gui_window *w)
{
    SDL_FPoint from = w->finger.from, to = gui_on_glass(w, w->mouse);
    return !w->finger.gesture.outside && hypotf(to.x - from.x, to.y - from.y) >= LEAST_SLIDE;
}

void gui_finger_down(gui_window *w, int64_t outside_key)
{
    gui_finger *finger = &w->finger;
    finger->from = gui_on_glass(w, w->mouse);
    finger->gesture =
        (vp_gesture){.key = outside_key ? (uint8_t)outside_key : key_at(w, finger->from),
                     .outside = outside_key != 0};
    finger->is_down = true;
    finger->is_spent = false;
    finger->since = w->now;
    if (finger->tap.key != finger->gesture.key || finger->tap.outside != finger->gesture.outside)
        end_waiting_tap(w);
}

static void end_slide(gui_window *w)
{
    vp_gesture gesture = w->finger.gesture;
    SDL_FPoint from = w->finger.from, to = gui_on_glass(w, w->mouse);
    bool is_sideways = fabsf(to.x - from.x) > fabsf(to.y - from.y);
    gesture.to_key = is_sideways ? gesture.key : key_at(w, to);
    end_waiting_tap(w);
    if (is_sideways)
        make(w, gesture, to.x > from.x ? VP_SLIDE_RIGHT : VP_SLIDE_LEFT);
    else if (gesture.to_key != gesture.key)
        make(w, gesture, VP_SLIDE);
    else
        gui_tell(w, false, "A slide along the glass has to reach another of its four keys.");
}

void gui_finger_up(gui_window *w)
{
    gui_finger *finger = &w->finger;
    bool counts = finger->is_down && !finger->is_spent;
    finger->is_down = false;
    if (!counts)
        return;
    if (has_slid(w)) {
        end_slide(w);
    } else if (finger->tap.key) {
        finger->tap.key = 0;
        make(w, finger->gesture, VP_DOUBLE_TAP);
    } else {
        finger->tap = finger->gesture;
        finger->tap_time = w->now;
    }
}

void gui_tap_outside(gui_window *w, int64_t key)
{
    if (gui_can_touch(w))
        make(w, (vp_gesture){.key = (uint8_t)key, .outside = true}, VP_TAP);
    else
        gui_tell(w, false, "Touch needs a touch panel and live traffic.");
}

vp_time gui_tend_finger(gui_window *w)
{
    gui_finger *finger = &w->finger;
    bool rests = finger->is_down && !finger->is_spent && !has_slid(w);
    vp_time due = rests                                 ? finger->since + LONG_TAP
                  : finger->tap.key && !finger->is_down ? finger->tap_time + DOUBLE_TAP
                                                        : VP_NEVER;
    if (due > w->now)
        return due;
    end_waiting_tap(w);
    if (rests)
        make(w, finger->gesture, VP_LONG_TAP);
    finger->is_spent = rests;
    return VP_NEVER;
}
