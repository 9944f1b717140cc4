/* The window's life, its surface, and the sessions that it shows. */
#include "window.h"

#include <SDL_ttf.h>
#include <math.h>
#include <time.h>

enum { WIDTH = 1360, HEIGHT = 880, LEAST_WIDTH = 420, LEAST_HEIGHT = 340 };

#define HISTORY_MEMORY ((size_t)256 << 20)
#define USUAL_ZOOM (200 * VP_MS)

vp_time gui_wall_time(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * VP_SECOND + now.tv_nsec;
}

/* X11 gives every program bare pixels, and leaves it to them to notice a dense screen. */
static float magnification(void)
{
    const char *chosen = SDL_getenv("VPANEL_ZOOM"), *desktop = SDL_getenv("GDK_SCALE");
    float dots = 0;
    if (chosen)
        return (float)SDL_clamp(SDL_atof(chosen), 0.75, 4);
    if (SDL_strcmp(SDL_GetCurrentVideoDriver(), "x11") != 0)
        return 1;
    if (desktop)
        return (float)SDL_clamp(SDL_atoi(desktop), 1, 4);
    SDL_GetDisplayDPI(0, NULL, &dots, NULL);
    return dots >= 180 && dots < 400 ? 2 : dots >= 140 && dots < 180 ? 1.5f : 1;
}

bool gui_prepare_canvas(gui_window *w)
{
    SDL_Surface *surface = SDL_GetWindowSurface(w->sdl);
    int width;
    if (!surface)
        return false;
    if (surface->format->format != SDL_PIXELFORMAT_RGB888) {
        if (!w->spare || w->spare->w != surface->w || w->spare->h != surface->h) {
            SDL_FreeSurface(w->spare);
            w->spare = SDL_CreateRGBSurfaceWithFormat(0, surface->w, surface->h, 32,
                                                      SDL_PIXELFORMAT_RGB888);
        }
        if (!(surface = w->spare))
            return false;
    }
    SDL_GetWindowSize(w->sdl, &width, NULL);
    float density = (float)surface->w / (float)width;
    w->canvas.surface = surface;
    if (fabsf(density - w->density) > 0.05f) { /* it has moved to another screen */
        w->canvas.unit *= density / w->density;
        w->density = density;
        gui_fonts *fonts = gui_fonts_open(&w->canvas, &(vp_error){0});
        gui_fonts_close(fonts ? w->fonts : NULL);
        w->fonts = fonts ? fonts : w->fonts;
    }
    return true;
}

void gui_present(gui_window *w)
{
    if (w->canvas.surface == w->spare)
        SDL_BlitSurface(w->spare, NULL, SDL_GetWindowSurface(w->sdl), NULL);
    SDL_UpdateWindowSurface(w->sdl);
}

static void let_go_of_session(gui_window *w)
{
    if (*w->gif_name.text)
        gui_toggle_gif(w, 0);
    vp_inspector_free(w->inspector);
    vp_close(w->own_session);
}

static void take_session(gui_window *w, vp_session *session, vp_inspector *inspector)
{
    w->session = session;
    w->inspector = inspector;
    w->chosen_finding = w->picked.x = -1;
    w->finding_count = 0;
    w->finding_scroll = w->register_scroll = 0;
    w->before_jump = (vp_point){0};
}

static void close_window(gui_window *w)
{
    let_go_of_session(w);
    gui_fonts_close(w->fonts);
    SDL_FreeSurface(w->spare);
    if (w->sdl)
        SDL_DestroyWindow(w->sdl);
    SDL_free(w);
    TTF_Quit();
    SDL_VideoQuit();
    SDL_Quit();
}

static const char *variable(const char *name)
{
    const char *value = SDL_getenv(name);
    return value && *value ? value : NULL;
}

static bool start_sdl(vp_error *error)
{
    const char *driver = variable("SDL_VIDEODRIVER");
    const char *x11 = variable("DISPLAY"), *wayland = variable("WAYLAND_DISPLAY");
    const char *display = driver ? driver : x11 ? x11 : wayland;
    if (!display) {
        snprintf(error->message, sizeof error->message,
                 "there is no display; set DISPLAY, or write a picture with --png");
        return false;
    }
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    /* Left to itself, SDL would fall back on a driver that shows nothing. */
    bool started =
        SDL_Init(0) == 0 && TTF_Init() == 0 &&
        (driver ? SDL_VideoInit(driver) == 0
                : (x11 && SDL_VideoInit("x11") == 0) || (wayland && SDL_VideoInit("wayland") == 0));
    if (!started)
        snprintf(
            error->message, sizeof error->message,
            "the display '%s' does not answer (%s); check DISPLAY, or write a picture with --png",
            display, SDL_GetError());
    else if (SDL_strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0)
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0"); /* shared memory beats loading GL */
    return started;
}

static bool create(gui_window *w, vp_error *error)
{
    float unit = w->canvas.unit = magnification();
    SDL_Rect room = {0, 0, WIDTH, HEIGHT};
    SDL_GetDisplayUsableBounds(0, &room);
    w->density = 1;
    w->sdl = SDL_CreateWindow("vpanel", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                              SDL_min((int)(WIDTH * unit), room.w),
                              SDL_min((int)(HEIGHT * unit), room.h - (int)(40 * unit)),
                              SDL_WINDOW_HIDDEN | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (!w->sdl) {
        snprintf(error->message, sizeof error->message, "%s", SDL_GetError());
        return false;
    }
    SDL_SetWindowMinimumSize(w->sdl, (int)(LEAST_WIDTH * unit), (int)(LEAST_HEIGHT * unit));
    SDL_StopTextInput();
    return (w->fonts = gui_fonts_open(&w->canvas, error)) != NULL;
}

static gui_window *open_window(vp_session *session, vp_error *error)
{
    gui_window *w = SDL_calloc(1, sizeof *w);
    if (!w)
        abort();
    if (!start_sdl(error) || !create(w, error)) {
        close_window(w);
        return NULL;
    }
    take_session(w, session, vp_inspect(session, HISTORY_MEMORY));
    w->shows_inspector = true;
    w->zoom = USUAL_ZOOM;
    w->mouse = (SDL_FPoint){-1, -1};
    return w;
}

void gui_name_source(gui_window *w, const char *path)
{
    const char *slash = SDL_strrchr(path, '/');
    SDL_utf8strlcpy(w->name,
                    !SDL_strcmp(path, "-") ? "standard input"
                    : slash                ? slash + 1
                                           : path,
                    sizeof w->name);
    for (char *at = w->name; *at; at++)
        if ((uint8_t)*at < ' ')
            *at = '?';
}

static void play_from_the_start(gui_window *w, const char *path)
{
    gui_name_source(w, path);
    gui_go_to_start(w, 0);
    w->is_playing = true;
}

void gui_open_file(gui_window *w, const char *path)
{
    vp_error error;
    if (w->live) {
        gui_tell(w, true, "This window shows live traffic. Open the file with 'vpanel FILE'.");
        return;
    }
    gui_tell(w, false, "Reading %s", path);
    gui_draw(w);
    vp_session *session = vp_new();
    vp_inspector *inspector = vp_inspect(session, HISTORY_MEMORY);
    bool is_read = vp_replay(session, path, &error) && vp_finish(session, &error) != VP_BAD_INPUT;
    w->message_until = 0;
    w->now = gui_wall_time();
    if (!is_read) {
        gui_tell(w, true, "%s", error.message);
        vp_inspector_free(inspector);
        vp_close(session);
        return;
    }
    let_go_of_session(w);
    take_session(w, w->own_session = session, inspector);
    play_from_the_start(w, path);
}

static void replay(gui_window *w, const char *path)
{
    fflush(stdout);
    play_from_the_start(w, path);
    gui_run(w);
}

static bool follow(gui_window *w, vp_live *live, const char *title, bool has_program)
{
    w->live = live;
    w->has_program = has_program;
    w->is_playing = w->is_following = true;
    gui_name_source(w, title);

    gui_run(w);
    w->live = NULL;
    return !w->is_closed;
}

static void review(gui_window *w)
{
    vp_inspect_overview(w->inspector, &w->overview);
    if (w->overview.was_stopped || w->overview.has_time_limit || !w->overview.has_traffic)
        return;
    w->now = gui_wall_time();
    if (w->is_following)
        gui_go_to_end(w, 0);
    if (w->overview.failure)
        gui_tell(w, true, "%s", w->overview.failure);
    else
        gui_tell(w, false, "The program has ended. Space plays it again, and Q closes the window.");
    gui_run(w);
}

const gui_module vpanel_window_module = {open_window, gui_bind_button, replay,
                                         follow,      review,          close_window};
