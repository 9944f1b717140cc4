/* Follows the Linux kernel's description of the language. It leaves out `range`, `imply`, macros
 * and the value m, which ESP-IDF does not have. */
#include "cc/kconfig.h"

#include "base/memory.h"
#include "cc/files.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_NESTING = 32 };

typedef struct option {
    const char *name, *type, *depends;
    const char *prompt; /* the condition under which the user may set it; NULL if never */
    cc_list defaults;   /* pairs of a value and its condition */
    const char *value;  /* once it is known */
    struct option *choice, *next;
    bool is_choice;
} option;

typedef struct {
    const cc_list *saved;
    option *first, *last, *choice;
    cc_list selections; /* pairs of a name and the condition that selects it */
    option *blocks[MAX_NESTING], *current;
    int depth, files;
} kconfig;

static const char *value_of(kconfig *self, const char *name);

/* Expressions. Each function moves *at past what it has read. */

static bool accept(const char **at, const char *sign)
{
    *at += strspn(*at, " \t");
    bool found = strncmp(*at, sign, strlen(sign)) == 0;
    *at += found ? strlen(sign) : 0;
    return found;
}

static const char *read_word(const char **at)
{
    const char *start = *at += strspn(*at, " \t");
    if (*start == '"' || *start == '\'') {
        for (++*at; **at && **at != *start; ++*at)
            *at += **at == '\\' && (*at)[1];
        const char *text = cc_text("\"%.*s\"", (int)(*at - start - 1), start + 1);
        *at += **at != '\0';
        return text;
    }
    *at += strcspn(start, " \t()!=<>&|#");
    return cc_text("%.*s", (int)(*at - start), start);
}

static int compare(const char *left, const char *right)
{
    char *left_end, *right_end;
    long long a = strtoll(left, &left_end, 0), b = strtoll(right, &right_end, 0);
    if (*left && *right && !*left_end && !*right_end)
        return (a > b) - (a < b);
    cc_list left_words = cc_shell_words(left), right_words = cc_shell_words(right);
    return strcmp(cc_join(&left_words, " "), cc_join(&right_words, " "));
}

static bool read_or(kconfig *self, const char **at, int depth);

static bool read_term(kconfig *self, const char **at, int depth)
{
    static const struct {
        const char *sign;
        bool less, equal, greater;
    } relations[] = {{"!=", true, false, true}, {"<=", true, true, false},
                     {">=", false, true, true}, {"=", false, true, false},
                     {"<", true, false, false}, {">", false, false, true}};
    if (depth < MAX_NESTING && accept(at, "!"))
        return !read_term(self, at, depth + 1);
    if (depth < MAX_NESTING && accept(at, "(")) {
        bool inner = read_or(self, at, depth + 1);
        accept(at, ")");
        return inner;
    }
    const char *left = value_of(self, read_word(at));
    for (size_t i = 0; i < VP_COUNT(relations); i++) {
        if (accept(at, relations[i].sign)) {
            int order = compare(left, value_of(self, read_word(at)));
            return order < 0 ? relations[i].less
                   : order   ? relations[i].greater
                             : relations[i].equal;
        }
    }
    return strcmp(left, "y") == 0;
}

static bool read_or(kconfig *self, const char **at, int depth)
{
    bool any = false;
    do {
        bool all = true;
        do
            all &= read_term(self, at, depth);
        while (accept(at, "&&"));
        any |= all;
    } while (accept(at, "||"));
    return any;
}

static bool holds(kconfig *self, const char *expression)
{
    return expression && read_or(self, &expression, 0);
}

/* Values. */

static const char *default_of(kconfig *self, const option *item)
{
    for (size_t i = 0; i < item->defaults.count; i += 2)
        if (holds(self, item->defaults.items[i + 1]))
            return item->defaults.items[i];
    return NULL;
}

/* The saved member, or the default one, or the first; but only one that is visible. */
static const option *chosen_in(kconfig *self, const option *choice)
{
    const option *best = NULL;
    const char *usual = default_of(self, choice);
    for (const option *item = choice->next; item; item = item->next) {
        if (item->choice != choice || !holds(self, item->depends))
            continue;
        if (!best || (usual && strcmp(item->name, read_word(&(const char *){usual})) == 0))
            best = item;
    }
    for (size_t i = 0; i < self->saved->count; i += 2)
        for (const option *item = choice->next; item && item->choice == choice; item = item->next)
            if (strcmp(item->name, self->saved->items[i]) == 0 &&
                strcmp(cc_get(self->saved, item->name), "y") == 0 && holds(self, item->depends))
                best = item;
    return best;
}

static const char *evaluate(kconfig *self, const option *item)
{
    bool is_bool = strcmp(item->type, "bool") == 0;
    for (size_t i = 0; i < self->selections.count && is_bool; i += 2)
        if (strcmp(self->selections.items[i], item->name) == 0 &&
            holds(self, self->selections.items[i + 1]))
            return "y";
    if (!holds(self, item->depends))
        return is_bool ? "n" : "";
    if (item->choice && is_bool)
        return chosen_in(self, item->choice) == item ? "y" : "n";
    const char *value = holds(self, item->prompt) ? cc_get(self->saved, item->name) : NULL;
    if (!value || (!is_bool && strcmp(value, "n") == 0)) {
        value = default_of(self, item);
        if (is_bool)
            return holds(self, value) ? "y" : "n";
        value = value ? value_of(self, read_word(&value)) : "";
    }
    if (strcmp(item->type, "string") == 0)
        return *value == '"' ? value : cc_text("\"%s\"", value);
    value = *value == '"' ? cc_text("%.*s", (int)strcspn(value + 1, "\""), value + 1) : value;
    bool lacks_prefix = strcmp(item->type, "hex") == 0 && *value && !vp_starts_with(value, "0x");
    return lacks_prefix ? cc_text("0x%s", value) : value;
}

/* A word that names no option stands for itself. An option may be defined more than once. */
static const char *value_of(kconfig *self, const char *name)
{
    const char *value = NULL;
    for (option *item = self->first; item; item = item->next) {
        if (item->is_choice || strcmp(item->name, name) != 0)
            continue;
        if (!item->value) {
            item->value = ""; /* ends a circle of dependencies */
            item->value = evaluate(self, item);
        }
        if (!value || !*value || strcmp(value, "n") == 0)
            value = item->value;
    }
    value = value ? value : cc_get(self->saved, name);
    return value ? value : cc_is_like(name, "SOC_*_SUPPORTED") ? "y" : name;
}

/* Reading. */

static option *new_option(kconfig *self, const char *name)
{
    option *item = cc_keep(vp_alloc(sizeof *item));
    const option *outer = self->depth ? self->blocks[self->depth - 1] : NULL;
    *item = (option){name, "", outer ? outer->depends : "y"};
    return self->current = item;
}

static void add_option(kconfig *self, const char *name, bool is_choice)
{
    option *item = new_option(self, name);
    item->is_choice = is_choice;
    item->choice = self->choice;
    *(self->last ? &self->last->next : &self->first) = item;
    self->last = item;
    self->choice = is_choice ? item : self->choice;
}

/* Cuts "if CONDITION" and a comment from the end of `text`, and returns the condition. */
static const char *cut_condition(char *text)
{
    const char *condition = "y";
    for (const char *at = text; *at;) {
        char *start = text + (at - text) + strspn(at, " \t");
        if (*start == '#') {
            *start = '\0';
            break;
        }
        const char *word = read_word(&at);
        at += !*word && *at;
        if (strcmp(word, "if") == 0) {
            *start = '\0';
            condition = at;
        }
    }
    return condition;
}

static void take_property(kconfig *self, option *item, const char *key, char *rest)
{
    const char *condition = cut_condition(rest), *at = rest;
    if (cc_is_like(key, "bool boolean tristate def_bool"))
        item->type = "bool";
    else if (cc_is_like(key, "int hex string"))
        item->type = key;
    if (cc_is_like(key, "bool boolean tristate int hex string prompt") && *read_word(&at))
        item->prompt = condition;
    else if (cc_is_like(key, "default def_bool"))
        cc_set(&item->defaults, rest, condition);
    else if (strcmp(key, "select") == 0)
        cc_set(&self->selections, read_word(&at), cc_text("%s && (%s)", item->name, condition));
    else if (strcmp(key, "depends") == 0 && accept(&at, "on"))
        item->depends = cc_text("%s && (%s)", item->depends, at);
}

static size_t indent_of(const char *line)
{
    size_t width = 0;
    for (; *line == ' ' || *line == '\t'; line++)
        width = *line == '\t' ? width / 8 * 8 + 8 : width + 1;
    return *line ? width : SIZE_MAX;
}

/* Help ends at the first line that is indented less than its own first line. */
static size_t skip_help(const cc_list *lines, size_t at)
{
    size_t least = SIZE_MAX;
    for (; at + 1 < lines->count; at++) {
        size_t indent = indent_of(lines->items[at + 1]);
        least = least == SIZE_MAX ? indent : least;
        if (!indent || indent < least)
            break;
    }
    return at;
}

static bool read_file(kconfig *self, const char *path, vp_error *error)
{
    char *text;
    if (++self->files > 1000)
        return VP_FAIL(error, "%s: Kconfig files include each other without end", path);
    if (!cc_read(path, &text, error))
        return false;
    for (char *at = text; (at = strstr(at, "\\\n"));)
        at[0] = at[1] = ' ';
    cc_list lines = cc_split(text, "\n");
    for (size_t i = 0; i < lines.count; i++) {
        const char *at = lines.items[i], *key = read_word(&at);
        char *rest = cc_text("%s", at);
        if (cc_is_like(key, "config menuconfig choice")) {
            add_option(self, read_word(&at), strcmp(key, "choice") == 0);
        } else if (cc_is_like(key, "menu if comment")) {
            option *block = new_option(self, "");
            if (strcmp(key, "if") == 0)
                take_property(self, block, "depends", cc_text("on %s", rest));
        } else if (cc_is_like(key, "endmenu endif endchoice")) {
            self->depth -= self->depth > 0;
            self->choice = strcmp(key, "endchoice") == 0 ? NULL : self->choice;
        } else if (cc_is_like(key, "help ---help---")) {
            i = skip_help(&lines, i);
        } else if (cc_is_like(key, "source rsource osource orsource")) {
            cc_list words = cc_shell_words(rest);
            const char *other = words.count ? cc_resolve(cc_folder_of(path), *words.items) : NULL;
            if (other && !read_file(self, other, error))
                return false;
        } else if (self->current) {
            take_property(self, self->current, key, rest);
        }
        if (cc_is_like(key, "menu if choice")) {
            if (self->depth == MAX_NESTING)
                return VP_FAIL(error, "%s: menus are nested more than %d deep", path, MAX_NESTING);
            self->blocks[self->depth++] = self->current;
        }
    }
    return true;
}

bool cc_read_sdkconfig(const char *path, cc_list *values, vp_error *error)
{
    char *text = "";
    if (cc_is_file(path) && !cc_read(path, &text, error))
        return false;
    cc_list lines = cc_split(text, "\n");
    for (size_t i = 0; i < lines.count; i++) {
        const char *at = lines.items[i];
        bool comment = accept(&at, "#");
        if (!accept(&at, "CONFIG_"))
            continue;
        const char *name = read_word(&at);
        if (comment ? accept(&at, "is not set") : accept(&at, "=")) {
            const char *value = comment ? "" : read_word(&at);
            cc_set(values, name, *value ? value : "n");
        }
    }
    return true;
}

bool cc_evaluate_kconfig(const cc_list *files, const cc_list *saved, cc_list *values,
                         vp_error *error)
{
    kconfig self = {saved};
    for (size_t i = 0; i < files->count; i++)
        if (!read_file(&self, files->items[i], error))
            return false;
    *values = (cc_list){0};
    cc_add_all(values, saved);
    for (const option *item = self.first; item; item = item->next)
        if (!item->is_choice)
            cc_set(values, item->name, value_of(&self, item->name));
    return true;
}
