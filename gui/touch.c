#include "touch.h"

#include "glass.h"
#include "message.h"
#include "playback.h"
#include "text.h"

#include <math.h>

#define LONG_TAP (700 * VP_MS)
#define DOUBLE_TAP (250 * VP_MS)

enum { KEYS = 4, MIN_SLIDE = 16 }; /* in pixels of the glass */

/* Times are on the wall clock. */
static struct {
    bool is_down, is_reported;
    vp_gesture gesture; /* where the finger touched down */
    SDL_FPoint from;    /* in pixels of the upright glass */
    vp_time since;
    vp_gesture tap; /* a tap that may still become a double tap; key 0 means none */
    vp_time tap_time;
} finger;

int gui_touched_key(void)
{
    return !finger.is_down ? -1 : finger.gesture.outside ? finger.gesture.key : 0;
}

bool gui_can_touch(void)
{
    return gui_view->is_following && gui_view->overview.has_touch;
}

static void send_gesture(vp_gesture gesture, vp_action action)
{
    gui_string outcome;
    gesture.action = action;
    if (!gui_view->live)
        return;
    bool accepted =
        vp_inspect_touch(gui_view->inspector, gesture, outcome.text, sizeof outcome.text);
    gui_show_message(!accepted, "%s", outcome.text);
}

static void send_pending_tap(void)
{
    if (finger.tap.key)
        send_gesture(finger.tap, VP_TAP);
    finger.tap.key = 0;
}

static uint8_t key_at(SDL_FPoint at)
{
    return (uint8_t)SDL_clamp(1 + (int)(at.y * KEYS / (float)gui_view->overview.glass_height), 1,
                              KEYS);
}

static bool has_slid(void)
{
    SDL_FPoint from = finger.from, to = gui_to_glass(gui_mouse());
    return !finger.gesture.outside && hypotf(to.x - from.x, to.y - from.y) >= MIN_SLIDE;
}

void gui_finger_down(int64_t outside_key)
{
    finger.from = gui_to_glass(gui_mouse());
    finger.gesture = (vp_gesture){.key = outside_key ? (uint8_t)outside_key : key_at(finger.from),
                                  .outside = outside_key != 0};
    finger.is_down = true;
    finger.is_reported = false;
    finger.since = gui_view->now;
    if (finger.tap.key != finger.gesture.key || finger.tap.outside != finger.gesture.outside)
        send_pending_tap();
}

static void end_slide(void)
{
    vp_gesture gesture = finger.gesture;
    SDL_FPoint from = finger.from, to = gui_to_glass(gui_mouse());
    bool is_sideways = fabsf(to.x - from.x) > fabsf(to.y - from.y);
    gesture.to_key = is_sideways ? gesture.key : key_at(to);
    send_pending_tap();
    if (is_sideways)
        send_gesture(gesture, to.x > from.x ? VP_SLIDE_RIGHT : VP_SLIDE_LEFT);
    else if (gesture.to_key != gesture.key)
        send_gesture(gesture, VP_SLIDE);
    else
        gui_show_message(false, "A slide along the glass has to reach another of its four keys.");
}

void gui_finger_up(void)
{
    bool counts = finger.is_down && !finger.is_reported;
    finger.is_down = false;
    if (!counts)
        return;
    if (has_slid()) {
        end_slide();
    } else if (finger.tap.key) {
        finger.tap.key = 0;
        send_gesture(finger.gesture, VP_DOUBLE_TAP);
    } else {
        finger.tap = finger.gesture;
        finger.tap_time = gui_view->now;
    }
}

void gui_tap_outside(int64_t key)
{
    if (gui_can_touch())
        send_gesture((vp_gesture){.key = (uint8_t)key, .outside = true}, VP_TAP);
    else
        gui_show_message(false, "Touch needs a touch panel and live traffic.");
}

vp_time gui_update_touch(void)
{
    bool is_held = finger.is_down && !finger.is_reported && !has_slid();
    vp_time due = is_held                             ? finger.since + LONG_TAP
                  : finger.tap.key && !finger.is_down ? finger.tap_time + DOUBLE_TAP
                                                      : VP_NEVER;
    if (due > gui_view->now)
        return due;
    send_pending_tap();
    if (is_held)
        send_gesture(finger.gesture, VP_LONG_TAP);
    finger.is_reported = is_held;
    return VP_NEVER;
}
