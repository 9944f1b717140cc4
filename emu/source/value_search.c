#include "source/value_search.h"

#include "base/input.h"
#include "base/memory.h"
#include "code/values.h"

#include <glob.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_FILES = 400, FILE_LIMIT = 1 << 20, TEXT_LIMIT = 4 << 20 };

/* A source may have other values between two bytes, such as an address or a count. */
enum { MOST_SKIPPED = 3, LINES_BEFORE_CALL = 20 };

/* Points for a value. Each neighbour that agrees gives NEIGHBOUR, less the values skipped. */
enum { NEIGHBOUR = 4, IN_CALL = 1000, NAMED_AT_CALL = 200, NEAR_CALL = 8, ENOUGH = 11 };

typedef struct {
    char *path;
    vp_phrase code;
    vp_value_list values;
    bool is_listed;
} source_file;

struct vp_source_files {
    vp_constants *constants;
    source_file items[MOST_FILES];
    int count;
    size_t bytes;
};

vp_source_files *vp_source_files_new(void)
{
    vp_source_files *files = vp_alloc(sizeof *files);
    files->constants = vp_constants_new();
    return files;
}

void vp_source_files_free(vp_source_files *files)
{
    for (int i = 0; files && i < files->count; i++) {
        free(files->items[i].path);
        free(files->items[i].values.items);
    }
    if (files)
        vp_constants_free(files->constants);
    free(files);
}

static source_file *find_file(vp_source_files *files, const char *path)
{
    char real[PATH_MAX];
    for (int i = 0, exists = realpath(path, real) != NULL; exists && i < files->count; i++)
        if (strcmp(files->items[i].path, real) == 0)
            return &files->items[i];
    return NULL;
}

static vp_language language_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    int kind = vp_word_index(dot ? dot : "", ".py|.rs");
    return kind == 0 ? VP_LANGUAGE_PYTHON : kind == 1 ? VP_LANGUAGE_RUST : VP_LANGUAGE_C;
}

static bool can_add(vp_source_files *files, const char *path)
{
    struct stat status;
    return files->count < MOST_FILES && files->bytes < TEXT_LIMIT && vp_is_users_file(path) &&
           stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size < FILE_LIMIT &&
           !find_file(files, path);
}

static void read_file(vp_source_files *files, const char *path)
{
    char real[PATH_MAX], *text;
    vp_input input;
    if (!can_add(files, path) || !realpath(path, real) ||
        !vp_input_open(&input, real, &(vp_error){0}))
        return;
    vp_input_as_text(&input);
    if (vp_input_rest(&input, &text, &(vp_error){0})) {
        files->bytes += strlen(text);
        files->items[files->count++] = (source_file){
            vp_copy_text(real), vp_constants_read(files->constants, text, language_of(path), true)};
    }
    vp_input_close(&input);
}

void vp_source_files_add(vp_source_files *files, const char *path)
{
    static const char *const neighbours[][6] = {
        [VP_LANGUAGE_C] = {"*.h", "*.hpp", "[Ii]nc*/*.h", "../[Ii]nc*/*.h"},
        [VP_LANGUAGE_PYTHON] = {"const*.py", "../const*.py"},
        [VP_LANGUAGE_RUST] = {NULL}};
    if (!can_add(files, path))
        return;
    const char *slash = strrchr(path, '/');
    for (const char *const *pattern = neighbours[language_of(path)]; *pattern; pattern++) {
        char wanted[PATH_MAX];
        glob_t found;
        snprintf(wanted, sizeof wanted, "%.*s%s", slash ? (int)(slash + 1 - path) : 0, path,
                 *pattern);
        if (glob(wanted, 0, NULL, &found) != 0)
            continue;
        for (size_t i = 0; i < found.gl_pathc; i++)
            read_file(files, found.gl_pathv[i]);
        globfree(&found);
    }
    read_file(files, path);
}

/* Walks away from a value and from a sent byte together. A byte that the source computes has no
 * value in the list, so a few bytes may find none. */
static int agreement(const vp_value_list *list, ptrdiff_t value, const vp_sent_bytes *sent, int at,
                     int step)
{
    int points = 0, misses = 0;
    for (at += step; at >= 0 && at < sent->count && misses < 2; at += step) {
        int skipped = 0;
        ptrdiff_t next = value + step;
        while (skipped <= MOST_SKIPPED && next >= 0 && next < (ptrdiff_t)list->count &&
               list->items[next].number != sent->values[at])
            next += step, skipped++;
        bool found = skipped <= MOST_SKIPPED && next >= 0 && next < (ptrdiff_t)list->count;
        misses = found ? 0 : misses + 1;
        value = found ? next : value;
        if (found && sent->values[at]) /* zeros agree with too much */
            points += NEIGHBOUR - skipped;
    }
    return points;
}

static bool names_near(const source_file *file, int line, int distance, const vp_token *name)
{
    for (const vp_token *at = file->code.first; name && at < file->code.end; at++)
        if (abs(at->line - line) <= distance && at != name && vp_same_token(at, name))
            return true;
    return false;
}

typedef struct {
    const vp_sent_bytes *sent;
    const vp_call_chain *chain;
    const source_file *call_files[VP_MOST_CALLS];
    int caller;
    int points;
    vp_source_line best;
} search;

static void rate(search *s, const source_file *file, size_t index, int at)
{
    const vp_listed_value *value = &file->values.items[index];
    int points = agreement(&file->values, (ptrdiff_t)index, s->sent, at, -1) +
                 agreement(&file->values, (ptrdiff_t)index, s->sent, at, 1);
    /* Of two equal tables, one may be a leftover that no code names. */
    points += value->in_table && points >= NEIGHBOUR && names_near(file, 0, INT_MAX, value->owner);
    int bonus = 0, owner = -1, first_line = value->group ? value->group->line : value->line;
    for (int i = 0; i < s->chain->count; i++) {
        int line = s->chain->calls[i].line, here = 0;
        bool in_file = s->call_files[i] == file;
        if (in_file && line >= first_line - 1 + !value->in_table && line <= value->line &&
            (i >= s->caller || points >= 2 * NEIGHBOUR))
            here = IN_CALL;
        else if (value->in_table && points >= NEIGHBOUR && s->call_files[i] &&
                 names_near(s->call_files[i], line, 2, value->owner))
            here = NAMED_AT_CALL + in_file;
        else if (in_file && value->line <= line && value->line + LINES_BEFORE_CALL >= line)
            here = NEAR_CALL;
        if (here > bonus) {
            bonus = here;
            owner = i;
        }
    }
    if (points + bonus <= s->points)
        return;
    s->points = points + bonus;
    bool in_call = owner >= 0 && (bonus != NEAR_CALL || value->in_table);
    s->best = s->chain->calls[in_call ? owner : s->caller];
    s->best.line = value->line;
    snprintf(s->best.file, sizeof s->best.file, "%s", file->path);
}

static void search_for(search *s, vp_source_files *files, int at)
{
    for (source_file *file = files->items; file < files->items + files->count; file++) {
        if (!file->is_listed)
            file->values = vp_list_values(files->constants, file->code);
        file->is_listed = true;
        for (size_t i = 0; i < file->values.count; i++)
            if (file->values.items[i].number == s->sent->values[at])
                rate(s, file, i, at);
    }
}

bool vp_find_sent_value(vp_source_files *files, const vp_sent_bytes *sent,
                        const vp_call_chain *chain, int caller, vp_source_line *line)
{
    search s = {sent, chain, .caller = caller, .points = ENOUGH - 1};
    for (int i = 0; i < chain->count; i++)
        s.call_files[i] = find_file(files, chain->calls[i].file);
    /* A computed argument is not in the source, but the opcode that was sent with it may be. */
    for (int at = sent->before; at >= VP_MAX(0, sent->before - 2) && s.points < ENOUGH &&
                                sent->sites[at] == sent->sites[sent->before];
         at--)
        search_for(&s, files, at);
    if (s.points >= ENOUGH)
        *line = s.best;
    return s.points >= ENOUGH;
}
