/* The module as it lies on the desk: a board with its header, the glass, and any outside keys. */
#include "window.h"

enum { BEZEL = 9, SIDE = 22, ABOVE = 38, BELOW = 34, KEY_ROW = 30, AIR = 6, LARGEST_SCALE = 32 };
enum { OLED_BOARD = 0x143F7C, LCD_BOARD = 0x17553B, GOLD = 0xCDA951, SILK = 0xD5DEEA };
enum { FLEX = 0xB87320, FRAME = 0x23272D };

SDL_Point gui_glass_size(const gui_window *w)
{
    int width = w->overview.panel.width, height = w->overview.glass_height;
    return w->turns % 2 ? (SDL_Point){height, width} : (SDL_Point){width, height};
}

SDL_FPoint gui_on_glass(const gui_window *w, SDL_FPoint at)
{
    if (w->glass.width <= 0)
        return (SDL_FPoint){-1, -1};
    SDL_FPoint share = {(at.x - w->glass.x) / w->glass.width,
                        (at.y - w->glass.y) / w->glass.height};
    for (int turn = 0; turn < w->turns; turn++)
        share = (SDL_FPoint){share.y, 1 - share.x};
    return (SDL_FPoint){share.x * (float)w->overview.panel.width,
                        share.y * (float)w->overview.glass_height};
}

gui_box gui_from_glass(const gui_window *w, gui_box part)
{
    float width = (float)w->overview.panel.width, height = (float)w->overview.glass_height;
    part = (gui_box){part.x / width, part.y / height, part.width / width, part.height / height};
    for (int turn = 0; turn < w->turns; turn++)
        part = (gui_box){1 - gui_bottom(part), part.x, part.height, part.width};
    return (gui_box){w->glass.x + part.x * w->glass.width, w->glass.y + part.y * w->glass.height,
                     part.width * w->glass.width, part.height * w->glass.height};
}

/* Only whole numbers of screen pixels keep the glass crisp. */
static int scale_in(const gui_window *w, gui_box room)
{
    SDL_Point size = gui_glass_size(w);
    float fit = SDL_min(room.width / (float)size.x, room.height / (float)size.y) * w->canvas.unit;
    return SDL_clamp((int)fit, 1, LARGEST_SCALE);
}

static void draw_header_pins(gui_window *w, gui_box strip)
{
    static const char *const i2c[] = {"GND", "VCC", "SCL", "SDA", NULL};
    static const char *const spi[] = {"GND", "VCC", "CLK", "DIN", "RES", "DC", "CS", NULL};
    const char *const *names = w->overview.uses_i2c ? i2c : spi;
    float count = (float)(w->overview.uses_i2c ? SDL_arraysize(i2c) : SDL_arraysize(spi)) - 1;
    float pitch = SDL_min(36, (strip.width - 70) / count);
    for (strip = gui_centred(strip, pitch * count, strip.height); *names; names++) {
        gui_box pin = gui_cut_left(&strip, pitch);
        float x = pin.x + pitch / 2, y = pin.y + 13;
        gui_disc(&w->canvas, x, y, 8, GOLD);
        gui_disc(&w->canvas, x, y, 6, 0x9AA3AE);
        gui_round(&w->canvas, gui_centred((gui_box){x, y}, 5, 5), 1, 0xF1DFA6);
        if (pitch >= 26)
            gui_text(w->fonts, (gui_box){pin.x, y + 9, pitch, 12},
                     (gui_style){GUI_TINY, SILK, GUI_MIDDLE}, *names);
    }
}

static void draw_flex(gui_window *w, gui_box strip)
{
    gui_box flex = gui_centred(strip, SDL_min(strip.width * 0.36f, 220), strip.height);
    flex.height -= 10;
    gui_round(&w->canvas, (gui_box){flex.x - 8, gui_bottom(flex) - 7, flex.width + 16, 10}, 5,
              GUI_GROUND);
    gui_fill(&w->canvas, flex, FLEX);
    for (int line = 0; line < (int)(flex.width - 8) / 5; line++)
        gui_fill(&w->canvas, (gui_box){flex.x + 6 + (float)line * 5, flex.y, 2, flex.height},
                 gui_mix(FLEX, 0xFFD27A, 0.3f));
    gui_fill(&w->canvas, gui_cut_bottom(&flex, 5), gui_faded(0, 0.3f));
    gui_fill(&w->canvas, gui_cut_top(&flex, 6), 0x111317);
    gui_text(w->fonts, (gui_box){strip.x + 34, strip.y, flex.x - strip.x - 44, strip.height},
             (gui_style){GUI_TINY, SILK},
             flex.x - strip.x > 94 ? w->overview.panel.controller : "");
}

static void draw_board(gui_window *w, gui_box board, float below)
{
    gui_colour colour = w->overview.is_lcd ? LCD_BOARD : OLED_BOARD;
    for (int step = 4; step; step--) {
        gui_box shadow = gui_inset(board, (float)-step, (float)-step);
        shadow.y += 2;
        gui_rim(&w->canvas, shadow, 12 + (float)step,
                gui_mix(GUI_DESK, 0, 0.1f * (float)(5 - step)));
    }
    gui_rim(&w->canvas, board, 12, gui_mix(colour, 0xFFFFFF, 0.16f));
    gui_round(&w->canvas, gui_inset(board, 1, 1), 11, colour);
    for (int corner = 0; corner < 4; corner++) {
        float x = corner % 2 ? gui_right(board) - 17 : board.x + 17;
        float y = corner >= 2 ? gui_bottom(board) - 17 : board.y + 17;
        gui_disc(&w->canvas, x, y, 10, GOLD);
        gui_disc(&w->canvas, x, y, 6, GUI_GROUND);
    }
    draw_header_pins(w, gui_cut_top(&board, ABOVE));
    gui_box lower = gui_cut_bottom(&board, below);
    draw_flex(w, gui_cut_top(&lower, BELOW));
}

static void draw_outside_keys(gui_window *w, gui_box strip)
{
    float pitch = SDL_min(strip.width / 4, 70);
    strip = gui_centred(strip, 4 * pitch, strip.height);
    for (size_t i = 0; i < sizeof w->overview.outside_keys; i++) {
        uint8_t key = w->overview.outside_keys[i];
        gui_box pad = gui_inset(gui_cut_left(&strip, pitch), 8, 3);
        if (!key)
            continue;
        bool is_pointed_at =
            gui_can_touch(w) && gui_add_spot(w, (gui_spot){pad, gui_finger_down, key});
        bool is_held =
            w->finger.is_down && w->finger.gesture.outside && w->finger.gesture.key == key;
        gui_round(&w->canvas, pad, 6,
                  gui_mix(GOLD, 0xFFFFFF,
                          is_held         ? 0.7f
                          : is_pointed_at ? 0.25f
                                          : 0));
        gui_text(w->fonts, pad, (gui_style){GUI_BOLD, 0x4A3708, GUI_MIDDLE},
                 gui_format("%d", key).text);
    }
}

static void draw_glass(gui_window *w)
{
    gui_box bezel = gui_inset(w->glass, -BEZEL, -BEZEL);
    gui_rim(&w->canvas, bezel, 5, w->overview.is_lcd ? FRAME : 0x39414D);
    gui_round(&w->canvas, w->overview.is_lcd ? gui_inset(bezel, 4, 4) : gui_inset(bezel, 1, 1), 3,
              w->overview.background);
    vp_image image = vp_inspect_glass(w->inspector, gui_sight(w), w->scale, w->turns);
    gui_image(&w->canvas, w->glass, &image);
    vp_image_free(&image);
}

void gui_draw_module(gui_window *w, gui_box box)
{
    SDL_Point size = gui_glass_size(w);
    float keys = w->overview.outside_keys[0] ? KEY_ROW : 0;
    gui_box bare = gui_inset(box, BEZEL + AIR, BEZEL + AIR);
    gui_cut_bottom(&bare, keys);
    gui_box mounted = gui_inset(bare, SIDE, 0);
    gui_cut_top(&mounted, ABOVE);
    gui_cut_bottom(&mounted, BELOW);
    /* The board gives way where it would cost a small glass much of its size. */
    w->scale = scale_in(w, mounted);
    bool has_board = mounted.height * w->canvas.unit >= (float)size.y &&
                     ((float)w->scale >= 3 * w->canvas.unit || w->scale == scale_in(w, bare));
    w->scale = has_board ? w->scale : scale_in(w, bare);
    w->glass =
        gui_pixel_box(&w->canvas, has_board ? mounted : bare, size.x * w->scale, size.y * w->scale);
    gui_box module = gui_inset(w->glass, -BEZEL, -BEZEL);
    if (has_board) {
        module = (gui_box){module.x - SIDE, module.y - ABOVE, module.width + 2 * SIDE,
                           module.height + ABOVE + BELOW + keys};
        draw_board(w, module, BELOW + keys);
    }
    draw_glass(w);
    if (keys > 0)
        draw_outside_keys(w, has_board
                                 ? (gui_box){module.x + 28, gui_bottom(module) - keys - 4,
                                             module.width - 56, keys}
                                 : (gui_box){module.x, gui_bottom(module) + 2, module.width, keys});
}
