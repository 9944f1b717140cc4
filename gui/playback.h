/* The session that the window shows, and the cursor: the moment of it that is on the screen. */
#ifndef GUI_PLAYBACK_H
#define GUI_PLAYBACK_H

#include "mouse.h"
#include "vpanel_inspect.h"
#include "vpanel_live.h"

typedef struct {
    char name[128];
    vp_session *session;
    vp_inspector *inspector;
    vp_live *live; /* NULL unless a live run is going on */
    bool has_program;

    vp_time now; /* on the wall clock */
    vp_overview overview;
    vp_state state; /* at the cursor */
    const vp_finding *findings;
    int finding_count;
    bool is_playing, is_following; /* following: the cursor keeps up with the live traffic */
    unsigned moves;                /* counts how often the user has moved or paused the cursor */
} gui_playback;

/* Every part reads this. Only playback.c changes it. */
extern const gui_playback *const gui_view;

void gui_set_session(vp_session *session, vp_inspector *inspector);
void gui_set_name(const char *path);
void gui_set_live(vp_live *live, bool has_program); /* NULL when the run has ended */
void gui_set_wall_time(vp_time now);

/* Takes the traffic that has arrived. Returns false when the run is over. */
bool gui_step_live(void);
vp_time gui_last_traffic(void); /* on the wall clock */

/* Moves the cursor with the wall clock. Returns false when a replay has reached --until. */
bool gui_play(void);
bool gui_is_moving(void);
vp_sight gui_sight(void);
const char *gui_speed_name(void);

/* Moves the cursor and pauses. */
void gui_jump(vp_point point);
void gui_play_from_start(void);

gui_action gui_toggle_play, gui_toggle_persistence, gui_change_speed, gui_go_to_start,
    gui_go_to_end, gui_go_back, gui_go_to_step, gui_reset;

/* The value is a vp_stride plus one. A negative value steps back. */
gui_action gui_step;

#endif
