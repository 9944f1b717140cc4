/* The state of the window, and its parts. Each part draws itself from the inspector, and leaves
 * spots that say what the mouse can do there. */
#ifndef GUI_WINDOW_H
#define GUI_WINDOW_H

#include "module.h"
#include "text.h"
#include "vpanel_inspect.h"

enum {
    GUI_GROUND = 0x0D1015,
    GUI_DESK = 0x1B2029,
    GUI_PANE = 0x151920,
    GUI_RAISED = 0x262D39,
    GUI_CHOSEN = 0x1F3A52,
    GUI_INK = 0xDCE2EB,
    GUI_DIM = 0x939FB1,
    GUI_FAINT = 0x5E6979,
    GUI_BLUE = 0x55B8FF,
    GUI_AMBER = 0xFFBC57,
    GUI_RED = 0xFF6E6E,
    GUI_GREEN = 0x5FD896,
    GUI_VIOLET = 0xC09BFF
};

enum { GUI_SPOTS = 512, GUI_BUTTONS = 32 };

#define GUI_FRAME_TIME (VP_SECOND / 60)

/* Does something to the window; `value` says which or how much. */
typedef void gui_action(gui_window *w, int64_t value);

typedef struct {
    gui_box box;
    gui_action *press;
    int64_t value;
    gui_action *wheel;  /* gets the notches, upwards positive */
    bool repeats;       /* `press` is called again as the mouse is dragged */
    const char *advice; /* shown while the mouse rests on it */
} gui_spot;

/* A key of --key. */
typedef struct {
    SDL_Keycode key;
    const char *pin;
    bool is_down;
    vp_time release; /* on the wall clock, once the key is up; else VP_NEVER */
} gui_button;

/* The mouse as a finger. Times are on the wall clock. */
typedef struct {
    bool is_down, is_spent;
    vp_gesture gesture; /* where it landed */
    SDL_FPoint from;    /* in pixels of the upright glass */
    vp_time since;
    vp_gesture tap; /* that may yet become a double tap; its key is 0 if there is none */
    vp_time tap_time;
} gui_finger;

struct gui_window {
    SDL_Window *sdl;
    SDL_Surface *spare; /* drawn on if the window's own surface has another format */
    gui_canvas canvas;
    gui_fonts *fonts;
    float density; /* pixels for each of SDL's window coordinates */
    bool is_closed, is_stale;
    vp_time now, drawn; /* on the wall clock */

    vp_session *session, *own_session; /* the second for a file that was dropped */
    vp_inspector *inspector;
    vp_live *live; /* while the run goes on */
    bool has_program;
    char name[128];
    gui_button buttons[GUI_BUTTONS];
    int button_count;

    vp_overview overview;
    vp_state state;
    const vp_finding *findings;
    int finding_count;

    bool is_playing, is_following;   /* the second: it shows the live present */
    int speed;                       /* a place in the list of speeds; 0 is the true pace */
    vp_time played;                  /* the wall time up to which the cursor has been moved */
    vp_time last_traffic, last_tick; /* when the live steps and the live time last moved */
    vp_point before_jump;

    bool shows_inspector, shows_help, holds_the_eye;
    int turns;
    vp_time zoom; /* the time that the timeline's lower lane spans */
    int chosen_finding;
    float finding_scroll, register_scroll;
    uint64_t traffic_anchor; /* a step in the top row once the user has scrolled, or 0 */
    uint64_t traffic_top;

    gui_box glass, ram, track, lane; /* as last drawn */
    int scale;
    SDL_Point ram_size;
    SDL_FPoint mouse;
    SDL_Point picked; /* a pixel of the glass, or x is -1 */
    vp_pixel pixel;   /* under the mouse, or else the picked one */
    bool has_pixel;
    gui_spot spots[GUI_SPOTS], dragged;
    int spot_count;
    gui_finger finger;

    char message[sizeof(vp_error)];
    bool message_is_error;
    vp_time message_until;
    gui_line gif_name; /* empty unless one is being recorded */
    int gif_turns;
};

/* ---- window.c ---- */

extern VP_API const gui_module vpanel_window_module;

vp_time gui_wall_time(void);

/* Makes the canvas fit the window; false if there is nothing to draw on. */
bool gui_prepare_canvas(gui_window *w);
void gui_present(gui_window *w);

void gui_open_file(gui_window *w, const char *path);
void gui_name_source(gui_window *w, const char *path);

/* ---- loop.c ---- */

/* Until the window is closed, or a live run is over. */
void gui_run(gui_window *w);

/* ---- playback.c ---- */

/* Moves the cursor on with the wall clock, and reads the overview and the state. */
void gui_play(gui_window *w);
bool gui_is_moving(const gui_window *w);
vp_sight gui_sight(const gui_window *w);
const char *gui_speed_name(const gui_window *w);

/* Pauses there. */
void gui_jump(gui_window *w, vp_point point);

gui_action gui_toggle_play, gui_change_speed, gui_go_to_start, gui_go_to_end, gui_go_back,
    gui_go_to_step, gui_go_to_finding, gui_go_to_next_finding, gui_pick_pixel, gui_reset;

/* The value is a vp_stride plus one, negative for backwards. */
gui_action gui_step;

/* ---- input.c and keys.c ---- */

void gui_handle(gui_window *w, const SDL_Event *event);
void gui_handle_key(gui_window *w, const SDL_KeyboardEvent *event);
bool gui_bind_button(gui_window *w, const char *binding);

/* Lets go of the buttons that are due, and returns when the next is. */
vp_time gui_tend_buttons(gui_window *w);

void gui_draw_help(gui_window *w, gui_box box);
gui_action gui_toggle_help, gui_end_trials, gui_copy_trials;

/* ---- finger.c ---- */

bool gui_can_touch(const gui_window *w);

/* The value is an outside key, or 0 for the glass under the mouse. */
gui_action gui_finger_down, gui_tap_outside;
void gui_finger_up(gui_window *w);

/* Makes the gestures that are due, and returns when the next is. */
vp_time gui_tend_finger(gui_window *w);

/* ---- keeping.c ---- */

gui_action gui_save_glass, gui_save_window, gui_toggle_gif;
void gui_film(gui_window *w);

/* ---- widgets.c ---- */

void gui_tell(gui_window *w, bool is_error, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Returns whether the mouse is on it. A later spot lies over an earlier one. */
bool gui_add_spot(gui_window *w, gui_spot spot);

/* Draws a pane, and returns what is left under its title. `heading` gets the rest of that line. */
gui_box gui_pane(gui_window *w, gui_box box, const char *title, gui_box *heading);

/* Each writes at the left of a line, and cuts off what it took. */
void gui_words(gui_window *w, gui_box *line, gui_font font, gui_colour colour, const char *text);
void gui_legend(gui_window *w, gui_box *line, gui_colour colour, const char *text);

/* The spot's box is the button's. */
void gui_button_face(gui_window *w, gui_spot spot, const char *label);

/* Keeps `scroll` within the content, and draws the bar. */
void gui_scroll_bar(gui_window *w, gui_box view, float content, float *scroll);

gui_colour gui_severity_colour(vp_severity severity);
gui_line gui_seconds(vp_time time);

/* ---- The parts, each in its own file. ---- */

void gui_draw(gui_window *w);
void gui_draw_stage(gui_window *w, gui_box box);
void gui_draw_caption(gui_window *w, gui_box line);
void gui_draw_module(gui_window *w, gui_box box);
void gui_draw_ram(gui_window *w, gui_box box);
void gui_draw_registers(gui_window *w, gui_box box);
void gui_draw_traffic(gui_window *w, gui_box box);
void gui_draw_findings(gui_window *w, gui_box box);
void gui_draw_timeline(gui_window *w, gui_box box);

/* The height that the RAM's pane wants at a width. */
float gui_ram_height(gui_window *w, float width, float most);

/* The glass in pixel pitches, as it is turned. */
SDL_Point gui_glass_size(const gui_window *w);

/* Between the window and pixel pitches of the upright glass. */
SDL_FPoint gui_on_glass(const gui_window *w, SDL_FPoint at);
gui_box gui_from_glass(const gui_window *w, gui_box part);

/* Finds the pixel that the mouse points at, on the glass or in the RAM. */
void gui_find_pixel(gui_window *w);

#endif
