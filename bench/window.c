/* The window on ten minutes of full frames, sent a page at a time as most drivers do.
 * Usage: window PANEL FRAMES-A-SECOND. Prints one "NAME SECONDS" a line, in CPU time. */
#include "../gui/display.h"
#include "../gui/glass.h"
#include "../gui/layout.h"
#include "../gui/loop.h"
#include "../gui/module.h"
#include "../gui/playback.h"
#include "base/memory.h"
#include "controllers/ram.h"
#include "glass/setup.h"

#include <stdlib.h>
#include <time.h>

enum { MINUTES = 10, PICTURES = 240, SEEKS = 200 };

static double cpu_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static void send_frame(vp_session *session, const vp_setup *setup, int frame)
{
    bool has_pages = setup->chip.reg[VP_REG_MODE] == VP_PAGE_MODE;
    size_t size = (size_t)setup->window.width * (has_pages ? 1 : (size_t)setup->window.height / 8);
    uint8_t bytes[VP_RAM_BYTES];
    for (int part = 0; part < (has_pages ? setup->window.height : 8); part++) {
        int column = setup->window.x / vp_ram_bytes_per_column(vp_controller_of(&setup->chip));
        for (size_t i = 0; i < size; i++)
            bytes[i] = (uint8_t)((i + (size_t)frame) * 37 >> 3);
        if (has_pages)
            vp_write_commands(session, (uint8_t[]){0xB0 + part, 0x10 + column / 16, column % 16},
                              3);
        vp_write_data(session, bytes, size);
    }
}

static void send_traffic(vp_session *session, const char *name, int rate)
{
    static vp_setup setup;
    vp_panel panel;
    vp_panel_load(&panel, name, &(vp_error){0});
    vp_panel_setup(&panel, false, &setup);
    vp_write_commands(session, setup.bytes, setup.count);
    vp_write_commands(session, (uint8_t[]){0xAF}, 1);
    for (int frame = 1; frame <= MINUTES * 60 * rate; frame++) {
        send_frame(session, &setup, frame);
        vp_wait(session, frame * VP_SECOND / rate - vp_now(session));
    }
    vp_finish(session, &(vp_error){0});
}

static void draw_next(void)
{
    gui_set_wall_time(gui_view->now + GUI_FRAME_TIME);
    gui_play();
    gui_draw();
}

static double time_playing(void)
{
    gui_jump(vp_inspect_at_time(gui_view->inspector, 60 * VP_SECOND));
    gui_toggle_play(0);
    double began = cpu_seconds();
    for (int i = 0; i < PICTURES; i++)
        draw_next();
    return (cpu_seconds() - began) / PICTURES;
}

/* Each seek counts with its picture, and with the search for the pixel under the mouse. */
static double time_slowest_seek(void)
{
    double slowest = 0;
    SDL_Rect glass = gui_pixels_of(gui_glass->box);
    gui_handle_mouse(&(SDL_Event){
        .motion = {SDL_MOUSEMOTION, .x = glass.x + glass.w / 2, .y = glass.y + glass.h / 2}});
    for (uint32_t i = 0, place = 1; i < SEEKS; i++) {
        place = place * 1664525 + 1013904223;
        double began = cpu_seconds();
        gui_jump(vp_inspect_at_time(gui_view->inspector, (MINUTES * 60 * VP_SECOND >> 32) * place));
        draw_next();
        double taken = cpu_seconds() - began;
        slowest = VP_MAX(slowest, taken);
    }
    return slowest;
}

int main(int argc, char **argv)
{
    vp_error error = {"usage: window PANEL FRAMES-A-SECOND"};
    vp_session *session = vp_new();
    bool is_open =
        argc == 3 && vp_set(session, "panel", argv[1], &error) && vpanel_window_module.open(&error);
    if (!is_open || !vp_start(session, &error)) {
        fprintf(stderr, "%s\n", error.message);
        return 2;
    }
    vpanel_window_module.attach(session, &(gui_command){"vpanel serve"});
    send_traffic(session, argv[1], (int)strtol(argv[2], NULL, 10));
    SDL_ShowWindow(gui_sdl_window());
    printf("picture %f\n", time_playing());
    printf("seek %f\n", time_slowest_seek());
    printf("kept %f\n",
           (double)(gui_view->overview.last.time - gui_view->overview.first.time) / VP_SECOND);
    vpanel_window_module.detach();
    vpanel_window_module.close();
    vp_close(session);
    return 0;
}
