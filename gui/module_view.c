/* Draws the display module: a board with its pin header, the glass, and any outside keys. */
#include "glass.h"
#include "panes.h"
#include "playback.h"
#include "touch.h"
#include "widgets.h"

enum { BEZEL = 9, SIDE = 22, ABOVE = 38, BELOW = 34, KEY_ROW = 30, MARGIN = 6, LARGEST_SCALE = 32 };
enum { OLED_BOARD = 0x143F7C, LCD_BOARD = 0x17553B, GOLD = 0xCDA951, SILK = 0xD5DEEA };
enum { FLEX = 0xB87320, FRAME = 0x23272D };

/* The scale is a whole number, so that the pixels stay sharp. */
static int scale_in(gui_box room)
{
    SDL_Point size = gui_glass_size();
    float fit =
        SDL_min(room.width / (float)size.x, room.height / (float)size.y) * gui_pixels_per_point();
    return SDL_clamp((int)fit, 1, LARGEST_SCALE);
}

static void draw_header_pins(gui_box strip)
{
    static const char *const i2c[] = {"GND", "VCC", "SCL", "SDA", NULL};
    static const char *const spi[] = {"GND", "VCC", "CLK", "DIN", "RES", "DC", "CS", NULL};
    const char *const *names = gui_view->overview.uses_i2c ? i2c : spi;
    float count =
        (float)(gui_view->overview.uses_i2c ? SDL_arraysize(i2c) : SDL_arraysize(spi)) - 1;
    float pitch = SDL_min(36, (strip.width - 70) / count);
    for (strip = gui_centred(strip, pitch * count, strip.height); *names; names++) {
        gui_box pin = gui_cut_left(&strip, pitch);
        float x = pin.x + pitch / 2, y = pin.y + 13;
        gui_circle(x, y, 8, GOLD);
        gui_circle(x, y, 6, 0x9AA3AE);
        gui_fill_rounded(gui_centred((gui_box){x, y}, 5, 5), 1, 0xF1DFA6);
        if (pitch >= 26)
            gui_text((gui_box){pin.x, y + 9, pitch, 12}, (gui_style){GUI_TINY, SILK, GUI_MIDDLE},
                     *names);
    }
}

static void draw_flex(gui_box strip)
{
    gui_box flex = gui_centred(strip, SDL_min(strip.width * 0.36f, 220), strip.height);
    flex.height -= 10;
    gui_fill_rounded((gui_box){flex.x - 8, gui_bottom(flex) - 7, flex.width + 16, 10}, 5,
                     GUI_BLACK);
    gui_fill(flex, FLEX);
    for (int line = 0; line < (int)(flex.width - 8) / 5; line++)
        gui_fill((gui_box){flex.x + 6 + (float)line * 5, flex.y, 2, flex.height},
                 gui_mix(FLEX, 0xFFD27A, 0.3f));
    gui_fill(gui_cut_bottom(&flex, 5), gui_faded(0, 0.3f));
    gui_fill(gui_cut_top(&flex, 6), 0x111317);
    gui_text((gui_box){strip.x + 34, strip.y, flex.x - strip.x - 44, strip.height},
             (gui_style){GUI_TINY, SILK},
             flex.x - strip.x > 94 ? gui_view->overview.panel.controller : "");
}

static void draw_board(gui_box board, float below)
{
    gui_colour colour = gui_view->overview.is_lcd ? LCD_BOARD : OLED_BOARD;
    for (int step = 4; step; step--) {
        gui_box shadow = gui_inset(board, (float)-step, (float)-step);
        shadow.y += 2;
        gui_rounded_border(shadow, 12 + (float)step,
                           gui_mix(GUI_BACKDROP, 0, 0.1f * (float)(5 - step)));
    }
    gui_rounded_border(board, 12, gui_mix(colour, 0xFFFFFF, 0.16f));
    gui_fill_rounded(gui_inset(board, 1, 1), 11, colour);
    for (int corner = 0; corner < 4; corner++) {
        float x = corner % 2 ? gui_right(board) - 17 : board.x + 17;
        float y = corner >= 2 ? gui_bottom(board) - 17 : board.y + 17;
        gui_circle(x, y, 10, GOLD);
        gui_circle(x, y, 6, GUI_BLACK);
    }
    draw_header_pins(gui_cut_top(&board, ABOVE));
    gui_box lower = gui_cut_bottom(&board, below);
    draw_flex(gui_cut_top(&lower, BELOW));
}

static void draw_outside_keys(gui_box strip)
{
    float pitch = SDL_min(strip.width / 4, 70);
    strip = gui_centred(strip, 4 * pitch, strip.height);
    for (size_t i = 0; i < sizeof gui_view->overview.outside_keys; i++) {
        uint8_t key = gui_view->overview.outside_keys[i];
        gui_box pad = gui_inset(gui_cut_left(&strip, pitch), 8, 3);
        if (!key)
            continue;
        bool is_pointed_at =
            gui_can_touch() && gui_add_hotspot((gui_hotspot){pad, gui_finger_down, key});
        bool is_held = gui_touched_key() == key;
        gui_fill_rounded(pad, 6,
                         gui_mix(GOLD, 0xFFFFFF,
                                 is_held         ? 0.7f
                                 : is_pointed_at ? 0.25f
                                                 : 0));
        gui_text(pad, (gui_style){GUI_BOLD, 0x4A3708, GUI_MIDDLE}, gui_format("%d", key).text);
    }
}

static void draw_glass(void)
{
    gui_box bezel = gui_inset(gui_glass->box, -BEZEL, -BEZEL);
    gui_rounded_border(bezel, 5, gui_view->overview.is_lcd ? FRAME : 0x39414D);
    gui_fill_rounded(gui_view->overview.is_lcd ? gui_inset(bezel, 4, 4) : gui_inset(bezel, 1, 1), 3,
                     gui_view->overview.background);
    vp_image image =
        vp_inspect_glass(gui_view->inspector, gui_sight(), gui_glass->scale, gui_glass->turns);
    gui_image(gui_glass->box, &image);
    vp_image_free(&image);
}

void gui_draw_module(gui_box box)
{
    SDL_Point size = gui_glass_size();
    float keys = gui_view->overview.outside_keys[0] ? KEY_ROW : 0;
    gui_box bare = gui_inset(box, BEZEL + MARGIN, BEZEL + MARGIN);
    gui_cut_bottom(&bare, keys);
    gui_box mounted = gui_inset(bare, SIDE, 0);
    gui_cut_top(&mounted, ABOVE);
    gui_cut_bottom(&mounted, BELOW);
    /* Leave out the board if it would make a small glass even smaller. */
    int scale = scale_in(mounted);
    bool has_board = mounted.height * gui_pixels_per_point() >= (float)size.y &&
                     ((float)scale >= 3 * gui_pixels_per_point() || scale == scale_in(bare));
    gui_place_glass(has_board ? mounted : bare, has_board ? scale : scale_in(bare));
    gui_box module = gui_inset(gui_glass->box, -BEZEL, -BEZEL);
    if (has_board) {
        module = (gui_box){module.x - SIDE, module.y - ABOVE, module.width + 2 * SIDE,
                           module.height + ABOVE + BELOW + keys};
        draw_board(module, BELOW + keys);
    }
    draw_glass();
    if (keys > 0)
        draw_outside_keys(
            has_board
                ? (gui_box){module.x + 28, gui_bottom(module) - keys - 4, module.width - 56, keys}
                : (gui_box){module.x, gui_bottom(module) + 2, module.width, keys});
}
