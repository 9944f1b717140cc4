#include "session/test_card.h"

#include "base/memory.h"
#include "glass/setup.h"

#include <stdlib.h>

enum { LETTER_WIDTH = 4, LETTER_HEIGHT = 5, LETTERS = 6, ROWS_OF_TEXT = 2 };

typedef struct {
    vp_chip chip;
    vp_rect window; /* columns count bytes */
    vp_event model;
    vp_sink sink;
    uint8_t cells[VP_RAM_BYTES], run[VP_RAM_BYTES];
} card;

/* "VPANEL" above "TEST". */
static const char *const text[ROWS_OF_TEXT * (LETTER_HEIGHT + 1) - 1] = {
    "# # ##   #  ##  ### #  ", "# # # # # # # # #   #  ", "# # ##  ### # # ##  #  ",
    "# # #   # # # # #   #  ", " #  #   # # # # ### ###", "                       ",
    "    ### ###  ## ###    ", "     #  #   #    #     ", "     #  ##   #   #     ",
    "     #  #     #  #     ", "     #  ### ##   #     "};

/* A border, a filled corner at the top left, a diagonal at the bottom right, and the text. */
static bool is_lit(int x, int y, int width, int height)
{
    int text_width = LETTERS * LETTER_WIDTH - 1, text_height = (int)VP_COUNT(text);
    int scale = VP_MAX(1, VP_MIN(width * 3 / 4 / text_width, (height - 6) / text_height));
    int left = x - (width - scale * text_width) / 2, top = y - (height - scale * text_height) / 2;
    int corner = VP_MIN(width, height) / 4;
    if (!x || !y || x == width - 1 || y == height - 1 || x + y < corner ||
        width - x + height - y == corner + 2)
        return true;
    return left >= 0 && top >= 0 && left / scale < text_width && top / scale < text_height &&
           text[top / scale][left / scale] == '#';
}

/* Fills `cells` with what shows the card under the right init. */
static void draw(card *c, const vp_panel *panel, const vp_chip *right, bool turned)
{
    int rows[VP_MAX_COMS];
    vp_chip_rows_on_coms(right, rows);
    for (int com = 0; com < panel->com.count; com++) {
        int row = rows[panel->com.pad[com]];
        for (int seg = 0; row != VP_NOT_SCANNED && seg < panel->seg.count; seg++) {
            int x = panel->portrait ? com : seg, y = panel->portrait ? seg : com;
            bool lit = is_lit(turned ? panel->width - 1 - x : x, turned ? panel->height - 1 - y : y,
                              panel->width, panel->height);
            for (int i = 0; lit && i < VP_LEVEL_BITS << panel->seg.paired; i++) {
                int pad = panel->seg.pad[seg] ^ i / VP_LEVEL_BITS;
                int bit = vp_ram_bit_of(
                    right->controller,
                    (vp_pixel_bit){row, vp_chip_seg_on_pad(right, pad), i % VP_LEVEL_BITS});
                c->cells[bit / 8] |= (uint8_t)(1 << bit % 8);
            }
        }
    }
}

static void send(card *c, vp_event_kind kind, const uint8_t *bytes, size_t count)
{
    vp_event event = c->model;
    event.kind = kind;
    event.bytes = bytes;
    event.count = count;
    if (count)
        c->sink.take(c->sink.context, &event, &(vp_error){0});
}

static void send_call(card *c, vp_call call)
{
    size_t first = c->chip.controller->argument_dc == VP_DATA ? VP_MIN(call.count, 1) : call.count;
    send(c, VP_EVENT_COMMAND, call.bytes, first);
    send(c, VP_EVENT_DATA, call.bytes + first, call.count - first);
}

/* Sends the one-byte command that does this, with a value in its field. */
static void send_pointer(card *c, void (*effect)(vp_chip *, const uint8_t *), int value)
{
    const vp_command *command;
    for (int i = 0; (command = vp_controller_command_at(c->chip.controller, 0, i)); i++) {
        if (command->run != effect || command->arg_count)
            continue;
        vp_call call = {command, {command->first}, 1};
        vp_field_put(&command->fields[0], call.bytes, value);
        send_call(c, call);
        return;
    }
}

static void send_area(card *c, const vp_chip *right, vp_rect area, bool is_vertical)
{
    int count = area.width * area.height;
    for (int i = 0; i < count; i++) {
        int column = area.x + (is_vertical ? i / area.height : i % area.width);
        int line = area.y + (is_vertical ? i % area.height : i / area.width);
        c->run[i] = vp_ram_remap_byte(right, c->cells[vp_ram_cell(right, column, line)]);
    }
    send_call(c, vp_call_opening_ram(c->chip.controller));
    send(c, VP_EVENT_DATA, c->run, (size_t)count);
}

static void send_frame(card *c, const vp_chip *right)
{
    vp_rect w = c->window;
    int bytes = vp_ram_bytes_per_column(c->chip.controller);
    if (c->chip.reg[VP_REG_MODE] == VP_PAGE_MODE) {
        for (int line = w.y; line < w.y + w.height; line++) {
            send_pointer(c, vp_set_line, line);
            send_pointer(c, vp_set_column_high, w.x / bytes / 16);
            send_pointer(c, vp_set_column_low, w.x / bytes % 16);
            send_area(c, right, (vp_rect){w.x, line, w.width, 1}, false);
        }
        return;
    }
    c->chip.reg[VP_REG_FIRST_COLUMN] = (uint8_t)(w.x / bytes);
    c->chip.reg[VP_REG_LAST_COLUMN] = (uint8_t)((w.x + w.width) / bytes - 1);
    c->chip.reg[VP_REG_FIRST_LINE] = (uint8_t)w.y;
    c->chip.reg[VP_REG_LAST_LINE] = (uint8_t)(w.y + w.height - 1);
    send_call(c, vp_call_for(&c->chip, VP_REG_FIRST_COLUMN));
    send_call(c, vp_call_for(&c->chip, VP_REG_FIRST_LINE));
    send_area(c, right, w, c->chip.reg[VP_REG_MODE] == VP_VERTICAL);
}

void vp_send_test_card(const vp_panel *panel, const vp_chip *chip, vp_event model, vp_sink sink)
{
    card *c = vp_alloc(sizeof *c);
    vp_setup *setup = vp_reserve(sizeof *setup);
    vp_view view;
    vp_chip_copy(&c->chip, chip);
    /* A driver may mean the module to be upside down. Its picture and its window are then turned.
     */
    vp_view_of(panel, chip, &view);
    bool turned = view.row_direction < 0 && view.column_direction < 0;
    vp_panel_setup(panel, turned, setup);
    c->window = setup->window;
    c->model = model;
    c->sink = sink;
    draw(c, panel, &setup->chip, turned);
    send_frame(c, &setup->chip);
    free(setup);
    free(c);
}
