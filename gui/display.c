#include "display.h"

#include "desktop.h"
#include "text.h"

#include <SDL_ttf.h>
#include <math.h>
#include <time.h>

enum { WIDTH = 1360, HEIGHT = 880, MIN_WIDTH = 420, MIN_HEIGHT = 340 };

static SDL_Window *window;
static SDL_Surface *surface; /* the window's own, or `spare` if that has another pixel format */
static SDL_Surface *spare;
static float density = 1; /* pixels per SDL window coordinate */

vp_time gui_wall_time(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * VP_SECOND + now.tv_nsec;
}

/* X11 does not scale windows, so the program must detect a high-DPI screen itself. */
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

static bool start_sdl(vp_error *error)
{
    const char *driver = SDL_getenv("SDL_VIDEODRIVER");
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    const char *failure = SDL_Init(0) == 0 && TTF_Init() == 0
                              ? gui_start_video(driver && *driver ? driver : NULL)
                              : SDL_GetError();
    if (failure)
        snprintf(error->message, sizeof error->message, "%s", failure);
    return !failure;
}

bool gui_display_open(vp_error *error)
{
    if (!start_sdl(error))
        return false;
    float unit = magnification();
    SDL_Rect room = {0, 0, WIDTH, HEIGHT};
    SDL_GetDisplayUsableBounds(0, &room);
    window = SDL_CreateWindow("vpanel", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                              SDL_min((int)(WIDTH * unit), room.w),
                              SDL_min((int)(HEIGHT * unit), room.h - (int)(40 * unit)),
                              SDL_WINDOW_HIDDEN | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (!window) {
        snprintf(error->message, sizeof error->message, "%s", SDL_GetError());
        return false;
    }
    SDL_SetWindowMinimumSize(window, (int)(MIN_WIDTH * unit), (int)(MIN_HEIGHT * unit));
    SDL_StopTextInput();
    gui_set_canvas(NULL, unit);
    return gui_fonts_open(error);
}

void gui_display_close(void)
{
    gui_fonts_close();
    SDL_FreeSurface(spare);
    if (window)
        SDL_DestroyWindow(window);
    TTF_Quit();
    SDL_VideoQuit();
    SDL_Quit();
}

SDL_Window *gui_sdl_window(void)
{
    return window;
}

bool gui_begin_frame(gui_box *whole)
{
    surface = SDL_GetWindowSurface(window);
    if (surface && surface->format->format != SDL_PIXELFORMAT_RGB888) {
        if (!spare || spare->w != surface->w || spare->h != surface->h) {
            SDL_FreeSurface(spare);
            spare = SDL_CreateRGBSurfaceWithFormat(0, surface->w, surface->h, 32,
                                                   SDL_PIXELFORMAT_RGB888);
        }
        surface = spare;
    }
    if (!surface)
        return false;
    int width;
    SDL_GetWindowSize(window, &width, NULL);
    float new_density = (float)surface->w / (float)width;
    bool changed_screen = fabsf(new_density - density) > 0.05f;
    float unit = gui_pixels_per_point() * (changed_screen ? new_density / density : 1);
    gui_set_canvas(surface, unit);
    if (changed_screen) {
        density = new_density;
        gui_fonts_resize();
    }
    *whole = (gui_box){0, 0, (float)surface->w / unit, (float)surface->h / unit};
    return true;
}

void gui_end_frame(void)
{
    if (surface == spare)
        SDL_BlitSurface(spare, NULL, SDL_GetWindowSurface(window), NULL);
    SDL_UpdateWindowSurface(window);
}

const SDL_Surface *gui_last_frame(void)
{
    return surface;
}

SDL_FPoint gui_to_points(int x, int y)
{
    float unit = gui_pixels_per_point();
    return (SDL_FPoint){((float)x * density + 0.5f) / unit, ((float)y * density + 0.5f) / unit};
}
