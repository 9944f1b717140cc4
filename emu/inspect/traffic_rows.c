/* The traffic listing. It is made one chunk at a time, on demand. */
#include "inspect/inspector.h"
#include "session/listing.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { BYTES_SHOWN = 7 };

typedef struct {
    vp_player *player;
    vp_listed *listed;
    uint64_t here, data_end; /* the steps after the present entry, and after the last data */
    vp_listing listing;
    uint8_t answer[VP_READ_LIMIT];
} lister;

/* A row by its chunk and its place there. */
typedef struct {
    size_t chunk, row;
} row_position;

static void at_byte(void *context, const vp_moment *moment)
{
    lister *l = context;
    l->here = l->player->step + moment->at + 1;
}

static void at_command(void *context, const vp_moment *moment, const vp_call *call)
{
    at_byte(context, moment);
}

static void at_end(void *context, const vp_moment *moment, const vp_answer *answer)
{
    lister *l = context;
    const vp_event *event = moment->event;
    l->here = l->player->step + (event->kind <= VP_EVENT_I2C_WRITE ? VP_MAX(event->count, 1) : 1);
}

static void at_data(void *context, const vp_moment *moment, const vp_span *span)
{
    lister *l = context;
    l->data_end = l->player->step + moment->at + span->count;
}

static void add_row(void *context, const vp_entry *entry)
{
    lister *l = context;
    vp_listed *listed = l->listed;
    listed->rows =
        vp_grow(listed->rows, &listed->capacity, listed->count + 1, sizeof *listed->rows);
    vp_traffic_row *row = &listed->rows[listed->count++];
    size_t shown = entry->count <= BYTES_SHOWN ? entry->count : BYTES_SHOWN - 1;
    row->end.step = strcmp(entry->kind, "data") == 0 ? l->data_end : l->here;
    if (listed->copy && row->end.step == listed->copied_step) {
        listed->copy = vp_grow(listed->copy, &(size_t){0}, 3 * entry->count + 1, 1);
        *listed->copy = '\0';
        for (size_t i = 0; i < entry->count; i++)
            snprintf(listed->copy + 3 * i, 4, i + 1 < entry->count ? "%02X " : "%02X",
                     entry->bytes[i]);
    }
    row->time = entry->time;
    snprintf(row->kind, sizeof row->kind, "%s", entry->kind);
    snprintf(row->where, sizeof row->where, "%s",
             entry->origin.unit == VP_AT_TIME ? "" : vp_origin_label(entry->origin).text);
    snprintf(row->bytes, sizeof row->bytes, "%s%s", vp_hex(entry->bytes, shown).text,
             shown < entry->count ? " .." : "");
    if (entry->address < 0 || strstr("command data", entry->kind))
        snprintf(row->text, sizeof row->text, "%s", entry->text);
    else
        snprintf(row->text, sizeof row->text, "@%02X  %s", entry->address, entry->text);
}

static void list_chunk(vp_inspector *inspector, size_t chunk, vp_listed *listed)
{
    lister *l = vp_alloc(sizeof *l);
    l->player = &inspector->scratch_player;
    l->listed = listed;
    l->listing.emit = add_row;
    l->listing.context = l;
    listed->first_step = inspector->journal.chunks[chunk]->first_step;
    listed->end_step = inspector->journal.chunks[chunk]->end_step;
    listed->count = 0;
    vp_player_start(l->player, &inspector->journal, NULL);
    l->player->answer = l->answer;
    vp_player_watch(l->player,
                    (vp_watcher){l, .control = at_byte, .command = at_command, .after = at_end});
    vp_player_watch(l->player, vp_listing_watcher(&l->listing));
    vp_player_watch(l->player, (vp_watcher){l, .data = at_data});
    vp_player_place(l->player, chunk);
    vp_player_run(l->player, (vp_point){listed->end_step});
    vp_listing_flush(&l->listing, chunk + 1 == inspector->journal.count ? &l->player->board : NULL);
    free(l);
}

static const vp_listed *rows_of(vp_inspector *inspector, size_t chunk)
{
    const vp_chunk *wanted = inspector->journal.chunks[chunk];
    vp_listed *listed = inspector->listed;
    for (vp_listed *other = listed; other < inspector->listed + VP_LISTED_CHUNKS; other++) {
        if (other->first_step == wanted->first_step && other->last_use) {
            listed = other;
            break;
        }
        listed = other->last_use < listed->last_use ? other : listed;
    }
    if (listed->first_step != wanted->first_step || listed->end_step != wanted->end_step)
        list_chunk(inspector, chunk, listed);
    listed->last_use = ++inspector->uses;
    return listed;
}

/* At the start or end of the journal, these return false and do not move. */
static bool go_back(vp_inspector *inspector, row_position *at)
{
    for (row_position to = *at; to.row || to.chunk; to.row = rows_of(inspector, --to.chunk)->count)
        if (to.row) {
            *at = (row_position){to.chunk, to.row - 1};
            return true;
        }
    return false;
}

static bool go_on(vp_inspector *inspector, row_position *at)
{
    for (row_position to = {at->chunk, at->row + 1}; to.chunk < inspector->journal.count;
         to = (row_position){to.chunk + 1, 0})
        if (to.row < rows_of(inspector, to.chunk)->count) {
            *at = to;
            return true;
        }
    return false;
}

static bool find_row(vp_inspector *inspector, uint64_t step, row_position *at)
{
    *at = (row_position){
        vp_journal_chunk_at(&inspector->journal, (vp_point){step - (step > 0), VP_NEVER})};
    const vp_listed *listed = rows_of(inspector, at->chunk);
    while (at->row < listed->count && listed->rows[at->row].end.step < step)
        at->row++;
    return at->row < listed->count || go_on(inspector, at) || go_back(inspector, at);
}

static vp_traffic_row row_at(vp_inspector *inspector, row_position at)
{
    vp_traffic_row row = rows_of(inspector, at.chunk)->rows[at.row];
    row.end = vp_journal_at_step(&inspector->journal, row.end.step);
    return row;
}

int vp_inspect_traffic(vp_inspector *inspector, uint64_t step, int offset, vp_traffic_row *rows,
                       int count)
{
    row_position first;
    if (count < 1 || !vp_inspector_catch_up(inspector) || !find_row(inspector, step, &first))
        return 0;
    while (offset && (offset < 0 ? go_back : go_on)(inspector, &first))
        offset += offset < 0 ? 1 : -1;
    int found = 1;
    for (row_position last = first;
         found < count && (go_on(inspector, &last) || go_back(inspector, &first));)
        found++;
    for (int i = 0; i < found; i++) {
        if (i)
            go_on(inspector, &first);
        rows[i] = row_at(inspector, first);
    }
    return found;
}

char *vp_inspect_row_bytes(vp_inspector *inspector, uint64_t step)
{
    row_position at;
    vp_listed listed = {.copy = vp_copy_text("")};
    if (vp_inspector_catch_up(inspector) && find_row(inspector, step, &at)) {
        listed.copied_step = rows_of(inspector, at.chunk)->rows[at.row].end.step;
        list_chunk(inspector, at.chunk, &listed);
    }
    free(listed.rows);
    return listed.copy;
}

vp_point vp_inspect_at_finding(vp_inspector *inspector, const vp_finding *finding)
{
    enum { NEARBY = 32 };
    vp_point point = vp_inspect_at_time(inspector, finding->time);
    vp_traffic_row rows[NEARBY];
    int count = vp_inspect_traffic(inspector, point.step, -NEARBY / 2, rows, NEARBY), best = -1;
    /* Take the last row that has begun by then, but prefer one from the finding's place. */
    bool has_place = false;
    for (int i = 0; i < count && rows[i].time <= finding->time; i++) {
        bool same_place = strcmp(rows[i].where, finding->where) == 0;
        if (same_place || !has_place)
            best = i;
        has_place |= same_place;
    }
    return best >= 0 && (has_place || rows[best].end.time >= finding->time) ? rows[best].end
                                                                            : point;
}
