/* Scrolling moves pixels, and only the chip's model knows how. So a chunk is replayed with tags
 * instead of pixel data, and the tag that ends up in the pixel tells its origin. A pixel holds at
 * most a nibble, so reading a whole tag takes several passes. */
#include "inspect/pixel_origin.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* Tag 0 is what a scroll shifts in. Then come the nibbles of the RAM as the chunk found it, and
 * then the chunk's steps. */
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

/* The highest tag among `count` nibbles, a byte apart, after playing from a chunk to a point. */
static uint64_t tag_at(vp_player *player, size_t chunk, vp_point end, int nibble, int count)
{
    tagger t = {player, player->journal->chunks[chunk]->first_step};
    uint64_t tags[4] = {0}, highest = 0, steps = end.step - t.first_step;
    vp_player_start(player, player->journal, player->overrides);
    vp_player_watch(player, (vp_watcher){&t, .command = tag_command, .data = tag_data});
    player->scratch = vp_alloc(steps);
    for (; (FIRST_STEP + steps) >> t.shift; t.shift += 4) {
        vp_player_place(player, chunk);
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

static bool may_have_changed(const vp_player *cursor, const vp_chunk *chunk, int cell)
{
    /* A remap that is being tried puts the cell at the other end of the SEG pads. */
    const vp_chip *chip = &cursor->board.chip;
    int along = cell % chip->controller->columns;
    int mirrored =
        chip->controller->format->columns_on_com
            ? (int)vp_ram_size(chip->controller) - chip->controller->columns - cell + 2 * along
            : cell - along + chip->columns - 1 - along;
    return chunk->touched[cell / VP_CELLS_PER_BLOCK] ||
           (cursor->overrides->count && chunk->touched[mirrored / VP_CELLS_PER_BLOCK]);
}

vp_pixel_story vp_find_pixel_origin(const vp_player *cursor, vp_player *scratch_player,
                                    vp_pixel_bit pixel, vp_point *written)
{
    const vp_journal *journal = cursor->journal;
    vp_point end = vp_player_point(cursor);
    const vp_controller *controller = cursor->board.chip.controller;
    int lowest = vp_ram_bit_of(controller, (vp_pixel_bit){pixel.row, pixel.seg, 0});
    int highest =
        vp_ram_bit_of(controller, (vp_pixel_bit){pixel.row, pixel.seg, VP_LEVEL_BITS - 1});
    int nibble = VP_MIN(lowest, highest) / 4, cells = abs(highest / 8 - lowest / 8) + 1;
    vp_player_start(scratch_player, journal, cursor->overrides);
    size_t newest = vp_journal_chunk_at(journal, end);
    for (size_t index = newest + 1; index--;) {
        const vp_chunk *chunk = journal->chunks[index];
        bool is_tried = cursor->overrides->count && index + VP_CHUNKS_BEFORE_OVERRIDE >= newest;
        if (is_tried || may_have_changed(cursor, chunk, nibble / 2)) {
            uint64_t tag = tag_at(scratch_player, index, end, nibble, cells);
            if (tag >= FIRST_STEP) {
                *written = vp_journal_at_step(journal, chunk->first_step + tag - FIRST_STEP + 1);
                return VP_PIXEL_WRITTEN;
            }
            if (tag < FIRST_NIBBLE)
                return VP_PIXEL_SHIFTED_IN;
            nibble = (int)(tag - FIRST_NIBBLE) - 2 * (cells - 1);
        }
        end = vp_chunk_start(chunk);
    }
    return VP_PIXEL_FORGOTTEN;
}
