#include "inspect/player.h"

#include "base/memory.h"
#include "glass/setup.h"

#include <string.h>

bool vp_set_register(vp_chip *chip, int reg, int value)
{
    vp_call call = vp_call_setting(chip, reg, value);
    vp_ram_access access = chip->ram_access; /* the driver did not send this command */
    vp_chip_execute(chip, &call);
    chip->ram_access = access;
    return chip->reg[reg] == value;
}

static void hold(vp_player *player)
{
    const vp_overrides *overrides = player->overrides;
    for (int i = 0; overrides && i < overrides->count; i++)
        if (player->board.chip.reg[overrides->held[i].reg] != overrides->held[i].value)
            vp_set_register(&player->board.chip, overrides->held[i].reg, overrides->held[i].value);
}

static void hold_at_control(void *player, const vp_moment *moment)
{
    hold(player);
}

static void hold_at_command(void *player, const vp_moment *moment, const vp_call *call)
{
    hold(player);
}

void vp_player_start(vp_player *player, const vp_journal *journal, const vp_overrides *overrides)
{
    player->journal = journal;
    player->overrides = overrides;
    player->watchers = (vp_watchers){0};
    player->answer = player->scratch = NULL;
    player->is_placed = false;
    if (overrides)
        vp_player_watch(
            player, (vp_watcher){player, .control = hold_at_control, .command = hold_at_command});
}

void vp_player_watch(vp_player *player, vp_watcher watcher)
{
    player->watchers.list[player->watchers.count++] = watcher;
}

/* Remaps act when data is written. So the data that is already in RAM must move as if it were
 * written again. */
static void rewrite_ram(const vp_chip *from, vp_chip *to)
{
    for (int line = 0; line < vp_controller_of(to)->lines; line++)
        for (int column = 0; column < to->columns; column++) {
            int was = vp_ram_cell(from, column, line), is = vp_ram_cell(to, column, line);
            if (!from->ram.written[was] && !from->ram.written[is])
                continue;
            to->ram.cells[is] =
                vp_ram_remap_byte(to, vp_ram_remap_byte(from, from->ram.cells[was]));
            to->ram.written[is] =
                vp_ram_remap_byte(to, vp_ram_remap_byte(from, from->ram.written[was]));
        }
}

static bool is_trying(const vp_player *player)
{
    return player->overrides && player->overrides->count;
}

void vp_player_place(vp_player *player, size_t chunk)
{
    const vp_chunk *start = player->journal->chunks[chunk];
    player->is_placed = true;
    player->step = start->first_step;
    player->board = start->board;
    player->changes = start->changes;
    hold(player);
    if (is_trying(player))
        rewrite_ram(&start->board.chip, &player->board.chip);
}

static void play_part(vp_player *player, const vp_chunk *chunk, const vp_record *record,
                      uint64_t end_step)
{
    vp_event whole = vp_chunk_event(chunk, record), part = whole;
    uint64_t first = chunk->first_step + record->step;
    size_t from = player->step - first, to = VP_MIN(end_step - first, vp_record_steps(record));
    if (vp_record_is_divisible(record)) {
        part.time = vp_event_time_of(&whole, from);
        part.end = vp_event_time_of(&whole, to);
        part.count = to - from;
        part.continues |= from > 0;
        part.bytes = player->scratch ? memcpy(player->scratch, whole.bytes + from, part.count)
                                     : whole.bytes + from;
    }
    if (record->strap)
        player->board.address = record->strap;
    vp_board_take(&player->board, &part, &player->watchers, &(vp_answer){.bytes = player->answer});
    hold(player);
    vp_changes_note(&player->changes, &player->board.chip);
    player->step = first + to;
}

void vp_player_run(vp_player *player, vp_point to)
{
    const vp_chunk *chunk;
    const vp_record *record;
    while (player->step < to.step &&
           (record = vp_journal_record_after(player->journal, player->step, &chunk)))
        for (; record < chunk->records + chunk->count && player->step < to.step; record++)
            play_part(player, chunk, record, to.step);
    vp_board_advance(&player->board, to.time, &player->watchers);
}

bool vp_player_is_before(const vp_player *player, vp_point point)
{
    return player->is_placed && player->step >= player->journal->chunks[0]->first_step &&
           player->step <= point.step && player->board.chip.now <= point.time;
}

void vp_player_seek(vp_player *player, vp_point to)
{
    size_t chunk = vp_journal_chunk_at(player->journal, to);
    if (is_trying(player))
        chunk -= VP_MIN(chunk, VP_CHUNKS_BEFORE_OVERRIDE);
    if (!vp_player_is_before(player, to) ||
        player->step < player->journal->chunks[chunk]->first_step)
        vp_player_place(player, chunk);
    vp_player_run(player, to);
}
