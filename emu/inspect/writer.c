/* Scrolling moves pixels about, and only the chip's model knows how. So a chapter is played with
 * tags in place of pixels, and the tag that ends up in the place says where it came from. A pixel
 * may hold no more than a nibble, so a tag takes several passes. */
#include "inspect/writer.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* Tag 0 is what a scroll shifts in. Then come the nibbles of the RAM as the chapter found it, and
 * then the chapter's steps. */
enum { FIRST_NIBBLE = 1, FIRST_STEP = FIRST_NIBBLE + 2 * VP_RAM_BYTES };

typedef struct {
    vp_player *player;
    uint64_t first_step;
    int shift;
} tagger;

static uint8_t tag_byte(const tagger *t, const vp_moment *moment, size_t index)
{
    uint64_t tag = FIRST_STEP + t->player->step + moment->at + index - t->first_step;
    return vp_ram_remap_byte(&moment->board->chip, (uint8_t)((tag >> t->shift & 15) * 0x11));
}

static void tag_data(void *context, const vp_moment *moment, const vp_span *span)
{
    const tagger *t = context;
    uint8_t *bytes = t->player->scratch + moment->at;
    for (size_t i = 0; i < span->count; i++)
        bytes[i] = tag_byte(t, moment, i);
}

/* A drawing command writes one of its arguments to RAM. */
static void tag_command(void *context, const vp_moment *moment, const vp_call *call)
{
    for (int i = 0; call->command && i < vp_command_field_count(call->command); i++)
        if (call->command->fields[i].is_pixels)
            ((vp_call *)call)->bytes[call->command->fields[i].byte] = tag_byte(context, moment, 0);
}

static void tag_ram(vp_chip *chip, int shift)
{
    for (int cell = 0, tag = FIRST_NIBBLE; cell < (int)vp_ram_size(chip->controller);
         cell++, tag += 2)
        chip->ram.cells[cell] = (uint8_t)((tag >> shift & 15) | ((tag + 1) >> shift & 15) << 4);
}

/* The highest tag among `count` nibbles, a byte apart, after playing from a chapter to a point. */
static uint64_t tag_at(vp_player *player, size_t chapter, vp_point end, int nibble, int count)
{
    tagger t = {player, player->journal->chapters[chapter]->first_step};
    uint64_t tags[4] = {0}, highest = 0, steps = end.step - t.first_step;
    vp_player_start(player, player->journal, player->trials);
    vp_player_watch(player, (vp_watcher){&t, .command = tag_command, .data = tag_data});
    player->scratch = vp_alloc(steps);
    for (; (FIRST_STEP + steps) >> t.shift; t.shift += 4) {
        vp_player_place(player, chapter);
        tag_ram(&player->board.chip, t.shift);
        vp_player_run(player, end);
        for (int i = 0; i < count; i++)
            tags[i] |=
                (uint64_t)(player->board.chip.ram.cells[nibble / 2 + i] >> nibble % 2 * 4 & 15)
                << t.shift;
    }
    free(player->scratch);
    player->scratch = NULL;
    player->watchers.count = 0;
    for (int i = 0; i < count; i++)
        highest = VP_MAX(highest, tags[i]);
    return highest;
}

static bool may_have_changed(const vp_player *cursor, const vp_chapter *chapter, int cell)
{
    /* A remap that is being tried puts the cell at the other end of the SEG pads. */
    const vp_chip *chip = &cursor->board.chip;
    int along = cell % chip->controller->columns;
    int mirrored =
        chip->controller->format->columns_on_com
            ? (int)vp_ram_size(chip->controller) - chip->controller->columns - cell + 2 * along
            : cell - along + chip->columns - 1 - along;
    return chapter->touched[cell / VP_CELLS_A_PATCH] ||
           (cursor->trials->count && chapter->touched[mirrored / VP_CELLS_A_PATCH]);
}

vp_pixel_story vp_find_writer(const vp_player *cursor, vp_player *errand, vp_pixel_bit pixel,
                              vp_point *written)
{
    const vp_journal *journal = cursor->journal;
    vp_point end = vp_player_point(cursor);
    const vp_controller *controller = cursor->board.chip.controller;
    int lowest = vp_ram_bit_of(controller, (vp_pixel_bit){pixel.row, pixel.seg, 0});
    int highest =
        vp_ram_bit_of(controller, (vp_pixel_bit){pixel.row, pixel.seg, VP_LEVEL_BITS - 1});
    int nibble = VP_MIN(lowest, highest) / 4, cells = abs(highest / 8 - lowest / 8) + 1;
    vp_player_start(errand, journal, cursor->trials);
    size_t newest = vp_journal_chapter_at(journal, end);
    for (size_t index = newest + 1; index--;) {
        const vp_chapter *chapter = journal->chapters[index];
        bool is_tried = cursor->trials->count && index + VP_CHAPTERS_BEFORE_A_TRIAL >= newest;
        if (is_tried || may_have_changed(cursor, chapter, nibble / 2)) {
            uint64_t tag = tag_at(errand, index, end, nibble, cells);
            if (tag >= FIRST_STEP) {
                *written = vp_journal_at_step(journal, chapter->first_step + tag - FIRST_STEP + 1);
                return VP_PIXEL_WRITTEN;
            }
            if (tag < FIRST_NIBBLE)
                return VP_PIXEL_SHIFTED_IN;
            nibble = (int)(tag - FIRST_NIBBLE) - 2 * (cells - 1);
        }
        end = vp_chapter_start(chapter);
    }
    return VP_PIXEL_FORGOTTEN;
}
