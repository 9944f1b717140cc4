/* Where the cursor is, and all the ways of moving it. */
#include "window.h"

#define SETTLING_TIME (600 * VP_MS) /* the slowest glass has caught up by then */
#define STANDSTILL (80 * VP_MS)
#define LONGEST_LAG (40 * VP_MS)
#define CATCHING_UP 1.05

static const struct {
    const char *name;
    double factor;
} speeds[] = {{"1/1000×", 0.001}, {"1/300×", 1 / 300.0},
              {"1/100×", 0.01},   {"1/30×", 1 / 30.0},
              {"1/10×", 0.1},     {"1/4×", 0.25},
              {"1/2×", 0.5},      {"1×", 1},
              {"2×", 2},          {"4×", 4},
              {"10×", 10},        {"100×", 100}};

enum { TRUE_PACE = 7, SLOWEST_FOR_THE_EYE = -2 };

const char *gui_speed_name(const gui_window *w)
{
    return speeds[TRUE_PACE + w->speed].name;
}

void gui_change_speed(gui_window *w, int64_t change)
{
    int fastest = (int)SDL_arraysize(speeds) - 1 - TRUE_PACE;
    w->speed = change ? (int)SDL_clamp(w->speed + change, -TRUE_PACE, fastest) : 0;
    w->is_following &= w->speed >= 0;
}

static void look_around(gui_window *w)
{
    vp_inspect_overview(w->inspector, &w->overview);
    vp_inspect_state(w->inspector, &w->state);
}

void gui_play(gui_window *w)
{
    look_around(w);
    vp_point last = w->overview.last;
    double factor = w->is_following ? CATCHING_UP : speeds[TRUE_PACE + w->speed].factor;
    vp_time time = w->state.point.time + (vp_time)((double)SDL_max(w->now - w->played, 0) * factor);
    w->played = w->now;
    /* Live time leaps a transfer at a time; the cursor runs evenly, a little behind it. */
    if (w->is_following)
        time = SDL_max(time, last.time - LONGEST_LAG);
    if (w->is_playing)
        vp_inspect_seek(w->inspector, vp_inspect_at_time(w->inspector, time));
    if (w->is_playing && time >= last.time) {
        w->is_closed |= !w->live && w->overview.has_time_limit;
        w->is_playing = w->is_following = w->live != NULL;
        w->speed = w->live ? 0 : w->speed;
    }
    vp_inspect_state(w->inspector, &w->state);
    w->finding_count = vp_inspect_findings(w->inspector, &w->findings);
}

bool gui_is_moving(const gui_window *w)
{
    if (!w->is_following)
        return w->is_playing;
    return w->state.moves_by_itself || w->now < w->last_traffic + SETTLING_TIME;
}

vp_sight gui_sight(const gui_window *w)
{
    /* A program with a clock of its own may stop it before the scan has reached its last update. */
    bool flows = w->is_following ? gui_is_moving(w) && w->now < w->last_tick + STANDSTILL
                                 : w->is_playing && w->speed >= SLOWEST_FOR_THE_EYE;
    return flows || (w->holds_the_eye && !w->is_following) ? VP_SIGHT_EYE : VP_SIGHT_SETTLED;
}

static void stop(gui_window *w)
{
    w->is_playing = w->is_following = false;
    w->played = w->now;
    w->traffic_anchor = 0;
    look_around(w);
}

void gui_jump(gui_window *w, vp_point point)
{
    w->before_jump = w->state.point;
    vp_inspect_seek(w->inspector, point);
    stop(w);
}

void gui_toggle_play(gui_window *w, int64_t unused)
{
    bool plays = !w->is_playing;
    stop(w);
    if (plays && !w->live && w->state.point.time >= w->overview.last.time &&
        w->state.point.step == w->overview.last.step)
        gui_go_to_start(w, 0);
    w->is_playing = plays;
}

void gui_step(gui_window *w, int64_t way)
{
    vp_inspect_move(w->inspector, (vp_stride)(llabs(way) - 1), way > 0);
    stop(w);
}

void gui_go_to_step(gui_window *w, int64_t step)
{
    gui_jump(w, (vp_point){(uint64_t)step});
}

void gui_go_to_start(gui_window *w, int64_t unused)
{
    gui_go_to_step(w, 0);
}

void gui_go_to_end(gui_window *w, int64_t unused)
{
    gui_jump(w, vp_inspect_at_time(w->inspector, VP_NEVER));
    w->is_playing = w->is_following = w->live != NULL;
    w->speed = w->live ? 0 : w->speed;
}

void gui_go_back(gui_window *w, int64_t unused)
{
    gui_jump(w, w->before_jump);
}

void gui_go_to_finding(gui_window *w, int64_t index)
{
    if (index >= w->finding_count)
        return;
    w->chosen_finding = (int)index;
    if (w->findings[index].time < w->overview.first.time)
        gui_tell(w, false, "That was before the oldest traffic that is still kept.");
    else
        gui_jump(w, vp_inspect_at_finding(w->inspector, &w->findings[index]));
}

void gui_go_to_next_finding(gui_window *w, int64_t unused)
{
    if (w->finding_count)
        gui_go_to_finding(w, (w->chosen_finding + 1) % w->finding_count);
    else
        gui_tell(w, false, "There are no findings.");
    w->finding_scroll = -1;
}

void gui_pick_pixel(gui_window *w, int64_t unused)
{
    w->picked.x = -1;
    gui_find_pixel(w);
    if (!w->has_pixel)
        return;
    w->picked = (SDL_Point){w->pixel.x, w->pixel.y};
    if (w->pixel.story == VP_PIXEL_WRITTEN)
        gui_jump(w, w->pixel.written);
}

void gui_reset(gui_window *w, int64_t unused)
{
    if (w->live) {
        vp_send(w->session, "reset", &(vp_error){0});
        gui_go_to_end(w, 0);
        gui_tell(w, false, "The panel has had a pulse on RES, and needs its init again.");
    } else {
        gui_go_to_start(w, 0);
        w->is_playing = true;
    }
}
