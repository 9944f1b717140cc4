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

static void tag_data(void *context, const vp_moment *moment, const vp_span *span)
{
    const tagger *t = context;
    uint64_t tag = FIRST_STEP + t->player->step + moment->at - t->first_step;
    uint8_t *bytes = t->player->scratch + moment->at;
    for (size_t i = 0; i < span->count; i++)
        bytes[i] = (uint8_t)(((tag + i) >> t->shift & 15) * 0x11);
}

static void tag_ram(vp_chip *chip, int shift)
{
    for (int cell = 0, tag = FIRST_NIBBLE; cell < VP_RAM_BYTES; cell++, tag += 2)
        chip->ram.cells[cell] = (uint8_t)((tag >> shift & 15) | ((tag + 1) >> shift & 15) << 4);
}

/* The highest tag among `count` nibbles, a byte apart, after playing from a chapter to a point. */
static uint64_t tag_at(vp_player *player, size_t chapter, vp_point end, int nibble, int count)
{
    tagger t = {player, player->journal->chapters[chapter]->first_step};
    uint64_t tags[4] = {0}, highest = 0, steps = end.step - t.first_step;
    vp_player_start(player, player->journal, player->trials);
    vp_player_watch(player, (vp_watcher){&t, .data = tag_data});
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
    /* A remap that is being tried puts the cell at the other end of its line. */
    const vp_chip *chip = &cursor->board.chip;
    int along = cell % vp_controller_of(chip)->columns;
    int mirrored = cell - along + chip->columns - 1 - along;
    return chapter->touched[cell / VP_CELLS_A_PATCH] ||
           (cursor->trials->count && chapter->touched[mirrored / VP_CELLS_A_PATCH]);
}

vp_pixel_story vp_find_writer(const vp_player *cursor, vp_player *errand, vp_place place,
                              vp_point *written)
{
    const vp_journal *journal = cursor->journal;
    vp_point end = vp_player_point(cursor);
    int nibble = 2 * place.cell + (place.mask == 0xF0);
    vp_player_start(errand, journal, cursor->trials);
    size_t newest = vp_journal_chapter_at(journal, end);
    for (size_t index = newest + 1; index--;) {
        const vp_chapter *chapter = journal->chapters[index];
        bool is_tried = cursor->trials->count && index + VP_CHAPTERS_BEFORE_A_TRIAL >= newest;
        if (is_tried || may_have_changed(cursor, chapter, nibble / 2)) {
            uint64_t tag = tag_at(errand, index, end, nibble, place.count);
            if (tag >= FIRST_STEP) {
                *written = vp_journal_at_step(journal, chapter->first_step + tag - FIRST_STEP + 1);
                return VP_PIXEL_WRITTEN;
            }
            if (tag < FIRST_NIBBLE)
                return VP_PIXEL_SHIFTED_IN;
            nibble = (int)(tag - FIRST_NIBBLE) - 2 * (place.count - 1);
        }
        end = vp_chapter_start(chapter);
    }
    return VP_PIXEL_FORGOTTEN;
}
