/* The wires of a capture over the time of the timeline's lane, with the decoded bytes on them. */
#include "panes.h"
#include "playback.h"
#include "widgets.h"

enum { ROW = 20, BYTE_ROW = 20, MAX_SLOTS = 4096, MAX_BYTES = 128, MAX_WIRES = 14, NAMES = 150 };

static int count_wires(void)
{
    vp_channel_info info;
    int count = 0;
    for (int i = 0; vp_inspect_channel(gui_view->inspector, i, &info); i++)
        count += *info.role != '\0';
    return SDL_min(count, MAX_WIRES);
}

float gui_wires_height(void)
{
    return count_wires() ? (float)(BYTE_ROW + count_wires() * ROW) : 0;
}

static void draw_wire(gui_box box, int channel, vp_time start, vp_time span)
{
    uint8_t slots[MAX_SLOTS];
    int count = SDL_clamp((int)box.width, 1, MAX_SLOTS);
    float pitch = box.width / (float)count;
    vp_inspect_wire(gui_view->inspector, channel, start, start + span, slots, count);
    for (int from = 0, to; from < count; from = to) {
        for (to = from; to < count && slots[to] == slots[from];)
            to++;
        gui_box part = {box.x + (float)from * pitch, box.y, (float)(to - from) * pitch, box.height};
        if (slots[from])
            gui_fill(slots[from] == VP_WIRE_HIGH  ? gui_cut_top(&part, 1)
                     : slots[from] == VP_WIRE_LOW ? gui_cut_bottom(&part, 1)
                                                  : part,
                     GUI_GREEN);
    }
}

static void draw_bytes(gui_box box, vp_time start, vp_time span)
{
    vp_wire_byte bytes[MAX_BYTES];
    int count = vp_inspect_wire_bytes(gui_view->inspector, start, start + span, bytes, MAX_BYTES);
    float scale = box.width / (float)span;
    if (count == MAX_BYTES) {
        gui_text(box, (gui_style){GUI_SMALL, GUI_FAINT, GUI_MIDDLE}, "zoom in to see the bytes");
        return;
    }
    for (int i = 0; i < count; i++) {
        gui_box cell = {box.x + (float)(bytes[i].first - start) * scale, box.y,
                        (float)(bytes[i].last - bytes[i].first) * scale, box.height};
        float room =
            i + 1 < count ? (float)(bytes[i + 1].first - bytes[i].first) * scale : box.width;
        float text = gui_text_width(GUI_MONO, bytes[i].text) + 2;
        cell.width = SDL_max(cell.width, room > text ? text : 1); /* a parallel byte is one edge */
        gui_fill(cell, GUI_CHOSEN);
        if (cell.width >= text)
            gui_text(cell, (gui_style){GUI_MONO, GUI_WHITE, GUI_MIDDLE}, bytes[i].text);
    }
}

void gui_draw_wires(gui_box box, vp_time start, vp_time span)
{
    vp_channel_info info;
    gui_clip(box);
    draw_bytes(gui_inset(gui_cut_top(&box, BYTE_ROW), 0, 2), start, span);
    for (int i = 0; box.height >= ROW && vp_inspect_channel(gui_view->inspector, i, &info); i++) {
        if (!*info.role)
            continue;
        gui_box row = gui_cut_top(&box, ROW), name = {row.x - NAMES - 10, row.y, NAMES, ROW};
        gui_clip((gui_box){name.x, row.y, gui_right(row) - name.x, ROW});
        draw_wire(gui_inset(row, 0, 4), i, start, span);
        gui_text(gui_cut_right(&name, 36), (gui_style){GUI_SMALL, GUI_WHITE, GUI_RIGHT}, info.role);
        gui_text(name, (gui_style){GUI_SMALL, GUI_FAINT, GUI_RIGHT}, info.name);
    }
}
