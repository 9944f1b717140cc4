/* A sketch may call a function before it is declared. Each such function gets a prototype just
 * before the code that uses it, because the types that it needs are defined by then. */
#include "cc/sketch.h"

#include "base/memory.h"
#include "base/output.h"
#include "cc/files.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* A branch of an #if. */
typedef struct branch {
    const struct branch *outer;
    size_t group;      /* the same for all branches of one #if */
    const char *lines; /* the directives that lead into it */
    struct branch *next_made;
} branch;

typedef struct {
    const char *text, *path;
    int length, line;
    bool spaced;
    const branch *inside;
} token;

/* A declaration or definition at the top level. */
typedef struct {
    size_t first, end;
    size_t name, body; /* of a function; else 0. A mere declaration has no body. */
} item;

typedef struct {
    token *tokens;
    item *items;
    size_t token_count, token_capacity, item_count, item_capacity, groups;
    branch *branches;
} sketch;

static const char *skip_past(const char *text, const char *ending)
{
    const char *found = strstr(text, ending);
    return found ? found + strlen(ending) : text + strlen(text);
}

static const char *skip_comment(const char *at)
{
    if (at[0] != '/')
        return at;
    return at[1] == '*' ? skip_past(at + 2, "*/") : at[1] == '/' ? at + strcspn(at, "\n") : at;
}

static const char *skip_token(const char *at)
{
    if (at[0] == 'R' && at[1] == '"')
        return skip_past(at, cc_text(")%.*s\"", (int)strcspn(at + 2, "(\n"), at + 2));
    if (*at == '"' || *at == '\'') {
        char quote = *at++;
        for (; *at && *at != quote && *at != '\n'; at++)
            at += *at == '\\' && at[1];
        return at + (*at == quote);
    }
    if (!cc_is_word_letter(*at))
        return at + (strncmp(at, "::", 2) == 0 || strncmp(at, "->", 2) == 0 ? 2 : 1);
    bool number = isdigit((unsigned char)*at);
    while (cc_is_word_letter(*at) || (number && *at == '\'' && cc_is_word_letter(at[1])))
        at++;
    return at;
}

static const char *skip_directive(const char *at)
{
    while (*at && *at != '\n')
        at = skip_comment(at) > at         ? skip_comment(at)
             : strncmp(at, "\\\n", 2) == 0 ? at + 2
                                           : skip_token(at);
    return at;
}

static const branch *after_directive(sketch *self, const branch *inside, const char *line)
{
    const char *word = line + 1 + strspn(line + 1, " \t");
    bool opens = strncmp(word, "if", 2) == 0, is_else = inside && strncmp(word, "el", 2) == 0;
    if (!opens && !is_else)
        return inside && strncmp(word, "endif", 5) == 0 ? inside->outer : inside;
    branch *made = vp_alloc(sizeof *made);
    *made = opens ? (branch){inside, ++self->groups, line}
                  : (branch){inside->outer, inside->group, cc_text("%s\n%s", inside->lines, line)};
    made->next_made = self->branches;
    return self->branches = made;
}

static void read_tokens(sketch *self, const char *path, const char *text)
{
    token next = {.path = path, .line = 1};
    for (const char *at = text, *end; *at; at = end) {
        bool is_token = false;
        if (*at == '#') {
            end = skip_directive(at);
            next.inside = after_directive(self, next.inside, cc_text("%.*s", (int)(end - at), at));
        } else if ((end = skip_comment(at)) == at) {
            end = skip_token(at);
            is_token = !isspace((unsigned char)*at);
        }
        if (is_token) {
            next.text = at;
            next.length = (int)(end - at);
            self->tokens =
                vp_grow(self->tokens, &self->token_capacity, self->token_count + 1, sizeof next);
            self->tokens[self->token_count++] = next;
        }
        next.spaced = !is_token;
        for (; at < end; at++)
            next.line += *at == '\n';
    }
}

static bool is(const token *word, const char *choices)
{
    for (const char *at = choices; *at; at += strspn(at, " ")) {
        size_t length = strcspn(at, " ");
        if (length == (size_t)word->length && strncmp(at, word->text, length) == 0)
            return true;
        at += length;
    }
    return false;
}

static item read_item(const sketch *self, size_t first)
{
    item found = {first};
    bool plain = true; /* nothing so far rules out a free function */
    bool has_arguments = false, is_block = false, is_value = false;
    for (int depth = 0; first < self->token_count; first++) {
        const token *word = &self->tokens[first];
        if (!depth && is(word, "(") && first > found.first &&
            !is(word - 1, "__attribute__ decltype alignas") && !has_arguments) {
            has_arguments = true;
            if (plain && first >= found.first + 2 && cc_is_word_letter(*word[-1].text) &&
                !is(word - 2, ":: ~"))
                found.name = first - 1;
        }
        if (!depth && is(word, "{")) {
            is_block = !is_value && (has_arguments || is(&self->tokens[found.first], "namespace") ||
                                     (first > found.first && *word[-1].text == '"'));
            found.body = is_block && found.name ? first : 0;
        }
        is_value |= !depth && plain && is(word, "=");
        plain &= depth || !is(word, "= operator typedef");
        depth += is(word, "( [ {") - (depth && is(word, ") ] }"));
        if (!depth && (is(word, ";") || (is_block && is(word, "}"))))
            break;
    }
    found.end = VP_MIN(first + 1, self->token_count);
    return found;
}

static bool is_same_word(const token *a, const token *b)
{
    return a->length == b->length && strncmp(a->text, b->text, (size_t)a->length) == 0;
}

static bool uses(const sketch *self, const item *user, const token *name)
{
    for (size_t i = user->first; i < user->end; i++)
        if (is_same_word(&self->tokens[i], name) && (!user->name || i != user->name) &&
            (i == user->first || !is(&self->tokens[i - 1], ". ->")))
            return true;
    return false;
}

static const branch *in_group(const branch *inside, size_t group)
{
    while (inside && inside->group != group)
        inside = inside->outer;
    return inside;
}

/* Writes the #if lines of `wanted` that are not already open at `here`. Returns their count. */
static int open_conditions(FILE *file, const branch *wanted, const branch *here)
{
    const branch *shared = wanted ? in_group(here, wanted->group) : NULL;
    if (shared == wanted)
        return 0;
    int count = open_conditions(file, wanted->outer, here);
    fprintf(file, "%s\n", shared ? "#if 0" : wanted->lines);
    return count + 1;
}

static void write_line_directive(FILE *file, const char *path, int line)
{
    fprintf(file, "#line %d \"", line);
    for (; *path; path++)
        fprintf(file, strchr("\"\\\n", *path) ? "\\%03o" : "%c", *path);
    fputs("\"\n", file);
}

static void write_prototype(FILE *file, const sketch *self, const item *function, const token *here)
{
    const token *first = &self->tokens[function->first];
    fputc('\n', file);
    int conditions = open_conditions(file, first->inside, here->inside);
    write_line_directive(file, first->path, first->line);
    for (const token *word = first; word < &self->tokens[function->body]; word++)
        fprintf(file, "%s%.*s", word->spaced && word > first ? " " : "", word->length, word->text);
    fputs(";\n", file);
    while (conditions--)
        fputs("#endif\n", file);
    write_line_directive(file, here->path, here->line);
}

static void write_sketch(FILE *file, const sketch *self, const cc_list *paths, const cc_list *texts)
{
    size_t next = 0;
    fputs("#include <Arduino.h>\n", file);
    for (size_t i = 0; i < paths->count; i++) {
        const char *rest = texts->items[i];
        write_line_directive(file, paths->items[i], 1);
        for (; next < self->item_count; next++) {
            const item *user = &self->items[next];
            const token *here = &self->tokens[user->first];
            if (here->path != paths->items[i])
                break;
            fwrite(rest, 1, (size_t)(here->text - rest), file);
            rest = here->text;
            for (const item *later = user + 1; later < self->items + self->item_count; later++)
                if (later->body && uses(self, user, &self->tokens[later->name]))
                    write_prototype(file, self, later, here);
        }
        fputs(rest, file);
    }
}

static void read_items(sketch *self)
{
    for (size_t at = 0; at < self->token_count; at = self->items[self->item_count++].end) {
        self->items =
            vp_grow(self->items, &self->item_capacity, self->item_count + 1, sizeof(item));
        self->items[self->item_count] = read_item(self, at);
    }
}

static void release(sketch *self)
{
    for (branch *next; self->branches; self->branches = next) {
        next = self->branches->next_made;
        free(self->branches);
    }
    free(self->tokens);
    free(self->items);
}

/* A definition inside an #if does not count. */
static bool defines_setup(const char *path)
{
    sketch self = {0};
    bool found = false;
    read_tokens(&self, path, cc_contents(path));
    read_items(&self);
    for (size_t i = 0; i < self.item_count; i++) {
        const token *name = &self.tokens[self.items[i].name];
        found |= self.items[i].body && is(name, "setup") && !name->inside;
    }
    release(&self);
    return found;
}

bool cc_order_sketch(cc_list *paths, vp_error *error)
{
    cc_list ordered = {0};
    for (size_t i = 0; i < paths->count; i++)
        if (defines_setup(paths->items[i]))
            cc_add(&ordered, paths->items[i]);
    if (ordered.count > 1)
        return VP_FAIL(error, "%s and %s are two sketches; name one of the files", ordered.items[0],
                       ordered.items[1]);
    for (size_t i = 0; i < paths->count; i++)
        cc_add_new(&ordered, paths->items[i]);
    *paths = ordered;
    return true;
}

bool cc_join_sketch(const cc_list *paths, const char *output, vp_error *error)
{
    cc_list texts = {0};
    for (size_t i = 0; i < paths->count; i++) {
        char *text;
        if (!cc_read(paths->items[i], &text, error))
            return false;
        cc_add(&texts, text);
    }
    vp_output joined;
    if (!vp_output_open(&joined, output, error))
        return false;

    sketch self = {0};
    for (size_t i = 0; i < texts.count; i++)
        read_tokens(&self, paths->items[i], texts.items[i]);
    read_items(&self);
    write_sketch(joined.file, &self, paths, &texts);
    release(&self);
    return vp_output_commit(&joined, error);
}
