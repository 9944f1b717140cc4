#include "playback.h"

#include "desktop.h"
#include "message.h"

#define SETTLING_TIME (600 * VP_MS) /* even the slowest LCD has settled after this */
#define STALL_TIME (80 * VP_MS)
#define MAX_LAG (40 * VP_MS)
#define CATCH_UP_SPEED 1.05

static const struct {
    const char *name;
    double factor;
} speeds[] = {{"1/1000×", 0.001}, {"1/300×", 1 / 300.0},
              {"1/100×", 0.01},   {"1/30×", 1 / 30.0},
              {"1/10×", 0.1},     {"1/4×", 0.25},
              {"1/2×", 0.5},      {"1×", 1},
              {"2×", 2},          {"4×", 4},
              {"10×", 10},        {"100×", 100}};

enum { NORMAL_SPEED = 7, MIN_PERSISTENCE_SPEED = -2 };

static gui_playback view;
const gui_playback *const gui_view = &view;

static int speed;                       /* an index into `speeds`, relative to NORMAL_SPEED */
static vp_time played;                  /* the wall time up to which the cursor has been moved */
static vp_time last_traffic, last_tick; /* when traffic last came, and live time last moved */
static vp_point before_jump;
static bool persists_in_pause;

void gui_set_session(vp_session *session, vp_inspector *inspector)
{
    view.session = session;
    view.inspector = inspector;
    view.finding_count = 0;
    before_jump = (vp_point){0};
}

void gui_set_name(const char *path)
{
    SDL_utf8strlcpy(view.name, !SDL_strcmp(path, "-") ? "standard input" : gui_file_name(path),
                    sizeof view.name);
    for (char *at = view.name; *at; at++)
        if ((uint8_t)*at < ' ')
            *at = '?';
}

void gui_set_live(vp_live *live, bool has_program)
{
    view.live = live;
    view.has_program = has_program;
    if (live)
        view.is_playing = view.is_following = true;
    played = view.now;
}

void gui_set_wall_time(vp_time now)
{
    view.now = now;
}

bool gui_step_live(void)
{
    vp_point before = view.overview.last;
    bool goes_on = vp_live_step(view.live, 0);
    vp_inspect_overview(view.inspector, &view.overview);
    if (view.overview.last.step != before.step)
        last_traffic = view.now;
    if (view.overview.last.time != before.time)
        last_tick = view.now;
    return goes_on;
}

vp_time gui_last_traffic(void)
{
    return last_traffic;
}

void gui_toggle_persistence(int64_t unused)
{
    persists_in_pause = !persists_in_pause;
    gui_show_message(false, "While paused, the glass shows %s.",
                     persists_in_pause ? "its last scans, with tearing and flicker"
                                       : "the current RAM contents");
}

const char *gui_speed_name(void)
{
    return speeds[NORMAL_SPEED + speed].name;
}

void gui_change_speed(int64_t change)
{
    int fastest = (int)SDL_arraysize(speeds) - 1 - NORMAL_SPEED;
    speed = change ? (int)SDL_clamp(speed + change, -NORMAL_SPEED, fastest) : 0;
    view.is_following &= speed >= 0;
}

static void read_session(void)
{
    vp_inspect_overview(view.inspector, &view.overview);
    vp_inspect_state(view.inspector, &view.state);
}

bool gui_play(void)
{
    read_session();
    vp_point last = view.overview.last;
    double factor = view.is_following ? CATCH_UP_SPEED : speeds[NORMAL_SPEED + speed].factor;
    vp_time time =
        view.state.point.time + (vp_time)((double)SDL_max(view.now - played, 0) * factor);
    played = view.now;
    /* Live time jumps with each transfer. The cursor moves smoothly, a little behind it. */
    if (view.is_following)
        time = SDL_max(time, last.time - MAX_LAG);
    if (view.is_playing)
        vp_inspect_seek(view.inspector, vp_inspect_at_time(view.inspector, time));
    bool at_end = view.is_playing && time >= last.time;
    if (at_end) {
        view.is_playing = view.is_following = view.live != NULL;
        speed = view.live ? 0 : speed;
    }
    vp_inspect_state(view.inspector, &view.state);
    view.finding_count = vp_inspect_findings(view.inspector, &view.findings);
    return !at_end || view.live || !view.overview.has_time_limit;
}

bool gui_is_moving(void)
{
    if (!view.is_following)
        return view.is_playing;
    return view.state.moves_by_itself || view.now < last_traffic + SETTLING_TIME;
}

vp_sight gui_sight(void)
{
    /* A program on virtual time may stop the clock before the scan has shown its last update. */
    bool is_running = view.is_following ? gui_is_moving() && view.now < last_tick + STALL_TIME
                                        : view.is_playing && speed >= MIN_PERSISTENCE_SPEED;
    return is_running || (persists_in_pause && !view.is_following) ? VP_SIGHT_EYE
                                                                   : VP_SIGHT_SETTLED;
}

static void stop(void)
{
    view.is_playing = view.is_following = false;
    played = view.now;
    view.moves++;
    read_session();
}

void gui_jump(vp_point point)
{
    before_jump = view.state.point;
    vp_inspect_seek(view.inspector, point);
    stop();
}

void gui_toggle_play(int64_t unused)
{
    bool plays = !view.is_playing;
    stop();
    if (plays && !view.live && view.state.point.time >= view.overview.last.time &&
        view.state.point.step == view.overview.last.step)
        gui_go_to_start(0);
    view.is_playing = plays;
}

void gui_step(int64_t direction)
{
    vp_inspect_move(view.inspector, (vp_stride)(llabs(direction) - 1), direction > 0);
    stop();
}

void gui_go_to_step(int64_t step)
{
    gui_jump((vp_point){(uint64_t)step});
}

void gui_go_to_start(int64_t unused)
{
    gui_go_to_step(0);
}

void gui_play_from_start(void)
{
    gui_go_to_start(0);
    view.is_playing = true;
}

void gui_go_to_end(int64_t unused)
{
    gui_jump(vp_inspect_at_time(view.inspector, VP_NEVER));
    view.is_playing = view.is_following = view.live != NULL;
    speed = view.live ? 0 : speed;
}

void gui_go_back(int64_t unused)
{
    gui_jump(before_jump);
}

void gui_reset(int64_t unused)
{
    if (view.live) {
        vp_send(view.session, "reset", &(vp_error){0});
        gui_go_to_end(0);
        gui_show_message(false,
                         "The panel was reset with a pulse on RES, and needs its init again.");
    } else {
        gui_play_from_start();
    }
}
