#include "code/constants.h"

#include "base/memory.h"

#include <stdlib.h>

enum { BUCKETS = 4096, MOST_DEFINITIONS = 8, NESTING = 64, LONGEST_DECLARATOR = 16 };
enum { LONGEST_CHOICE = 2000 }; /* tokens */

typedef struct definition {
    struct definition *next;
    const vp_token *name, *parameters; /* a macro's opening bracket, or NULL */
    vp_phrase value;
    int offset; /* of an enumerator, from the last one with a value */
    bool is_macro, is_enumerator, is_guess, varies;
} definition;

typedef struct source {
    struct source *next;
    char *text;
    vp_token_list raw, code;
} source;

struct vp_constants {
    definition *buckets[BUCKETS];
    source *sources;
};

/* The arguments of the macro that is being evaluated. */
typedef struct {
    const vp_constants *constants;
    const vp_token *parameters, *arguments;
    const vp_scope *caller;
} expansion;

/* One #if with its branches. */
typedef struct {
    bool active, was_taken, is_settled, has_skipped_code;
    int doubt;
} conditional;

vp_constants *vp_constants_new(void)
{
    return vp_alloc(sizeof(vp_constants));
}

void vp_constants_free(vp_constants *constants)
{
    if (!constants)
        return;
    for (size_t i = 0; i < BUCKETS; i++)
        for (definition *d = constants->buckets[i], *next; d; d = next) {
            next = d->next;
            free(d);
        }
    for (source *s = constants->sources, *next; s; s = next) {
        next = s->next;
        free(s->text);
        free(s->raw.items);
        free(s->code.items);
        free(s);
    }
    free(constants);
}

static size_t bucket_of(const vp_token *name)
{
    size_t hash = 0;
    for (int i = 0; i < name->length; i++)
        hash = hash * 31 + (uint8_t)name->text[i];
    return hash % BUCKETS;
}

static definition *next_of(definition *d, const vp_token *name)
{
    while (d && !vp_same_token(d->name, name))
        d = d->next;
    return d;
}

static definition *latest(const vp_constants *constants, const vp_token *name)
{
    return next_of(constants->buckets[bucket_of(name)], name);
}

static void define(vp_constants *constants, definition new)
{
    int count = 0;
    for (definition *d = latest(constants, new.name); d; d = next_of(d->next, new.name))
        if (++count == MOST_DEFINITIONS) {
            latest(constants, new.name)->varies = true;
            return;
        }
    definition **bucket = &constants->buckets[bucket_of(new.name)];
    new.next = *bucket;
    new.is_guess |= new.name->doubt != 0;
    *bucket = vp_alloc(sizeof new);
    **bucket = new;
}

static vp_value look_up(const vp_scope *scope, const vp_token *name, const vp_token *bracket)
{
    const expansion *e = scope->context;
    if (e->parameters) {
        vp_phrase names = vp_inside(e->parameters), values = vp_inside(e->arguments), one, value;
        while (vp_next_item(&names, &one) && vp_next_item(&values, &value))
            if (vp_same_token(one.first, name))
                return vp_evaluate(value, e->caller);
    }
    return vp_constants_look_up(e->constants, scope, name, bracket);
}

static vp_value element_of(const vp_token *table, vp_value index, const vp_scope *scope)
{
    vp_phrase list = vp_inside(table), item;
    for (int64_t i = 0; index.certainty == VP_KNOWN && vp_next_item(&list, &item); i++)
        if (i == index.number)
            return vp_evaluate(item, scope);
    return vp_unknown(index.cause);
}

vp_value vp_constants_look_up(const vp_constants *constants, const vp_scope *scope,
                              const vp_token *name, const vp_token *bracket)
{
    vp_value result = vp_unknown(name);
    if (bracket && *bracket->text == '[') {
        const vp_token *table = vp_constants_table(constants, name);
        return table ? element_of(table, vp_evaluate(vp_inside(bracket), scope), scope) : result;
    }
    for (definition *d = latest(constants, name); d; d = next_of(d->next, name)) {
        if (d->varies || !d->parameters != !bracket)
            return vp_unknown(name);
        expansion e = {constants, d->parameters, bracket, scope};
        vp_value value = d->is_enumerator && !d->value.first
                             ? (vp_value){0}
                             : vp_evaluate(d->value, &(vp_scope){look_up, &e, scope->fuel});
        value = vp_operate(value, "+", (vp_value){d->offset});
        if (value.certainty == VP_UNKNOWN)
            return vp_unknown(d->is_macro && value.cause ? value.cause : name);
        if (result.certainty != VP_UNKNOWN && result.number != value.number)
            return vp_unknown(name);
        result = d->is_guess ? vp_guessed(value, name) : value;
    }
    return result;
}

vp_value vp_constants_evaluate(const vp_constants *constants, vp_phrase phrase)
{
    int fuel = VP_EXPRESSION_FUEL;
    return vp_evaluate(phrase, &(vp_scope){look_up, &(expansion){constants}, &fuel});
}

const vp_token *vp_constants_table(const vp_constants *constants, const vp_token *name)
{
    const definition *d = latest(constants, name);
    return d && d->value.first && !d->parameters ? vp_table_literal(d->value) : NULL;
}

/* ---- Directives ---- */

/* A name that no file defines may come from a header or from the compiler's command line. */
static vp_value is_defined(const vp_constants *constants, const vp_token *name)
{
    const definition *d = latest(constants, name);
    return (vp_value){d && d->is_macro, d && !d->is_guess ? VP_KNOWN : VP_GUESSED, name};
}

static vp_value look_up_in_condition(const vp_scope *scope, const vp_token *name,
                                     const vp_token *bracket)
{
    if (vp_token_is(name, "defined") && bracket)
        return is_defined(scope->context, bracket + 1);
    return vp_constants_look_up(scope->context, scope, name, bracket);
}

static vp_value condition_of(const vp_constants *constants, vp_token *word, const vp_token *end)
{
    if (vp_token_is(word, "else"))
        return (vp_value){1};
    if (vp_token_in(word, "ifdef ifndef")) {
        vp_value value = is_defined(constants, word + 1);
        value.number ^= vp_token_is(word, "ifndef");
        /* An include guard, or a default value. */
        if (vp_token_is(end, "#") && vp_token_is(end + 1, "define") &&
            vp_same_token(end + 2, word + 1))
            value.certainty = VP_KNOWN;
        return value;
    }
    /* "defined NAME" gets brackets. */
    vp_token_list copy = {0};
    for (const vp_token *at = word; at < end; at++) {
        bool is_bare = vp_token_is(at, "defined") && at[1].kind == VP_TOKEN_NAME;
        vp_add_token(&copy, *at);
        if (is_bare) {
            vp_add_token(&copy, (vp_token){"(", .length = 1, .kind = VP_TOKEN_OPEN});
            vp_add_token(&copy, *++at);
            vp_add_token(&copy, (vp_token){")", .length = 1, .kind = VP_TOKEN_CLOSE});
        }
    }
    vp_value value = vp_unknown(NULL);
    int fuel = VP_EXPRESSION_FUEL;
    if (copy.count) {
        vp_match_brackets(copy.items, copy.items + copy.count);
        value = vp_evaluate((vp_phrase){copy.items + 1, copy.items + copy.count},
                            &(vp_scope){look_up_in_condition, constants, &fuel});
    }
    free(copy.items);
    return (vp_value){value.certainty != VP_UNKNOWN && value.number, value.certainty};
}

/* Whether to take an unsettled branch of #if and #elif that has no #else, or only one with #error.
 * One of them has to be right. Such branches mostly go by the size, and 64 rows are usual. */
static bool is_best_guess(const vp_token *word, const vp_token *end)
{
    bool has_choice = vp_token_is(word, "elif"), has_64 = false, other_has_64 = false;
    for (const vp_token *at = word; at < end; at++)
        has_64 |= memmem(at->text, (size_t)at->length, "64", 2) != NULL;
    int depth = 0;
    for (const vp_token *at = end; at->kind != VP_TOKEN_END && at - end < LONGEST_CHOICE; at++) {
        if (!at->starts_line || *at->text != '#')
            continue;
        depth += vp_token_in(at + 1, "if ifdef ifndef") - vp_token_is(at + 1, "endif");
        if (depth < 0)
            break;
        if (!depth && vp_token_is(at + 1, "else") &&
            !(vp_token_is(at + 2, "#") && vp_token_is(at + 3, "error")))
            return false;
        if (depth || !vp_token_in(at + 1, "elif else"))
            continue;
        has_choice = true;
        for (const vp_token *part = at + 2; !part->starts_line; part++)
            other_has_64 |= memmem(part->text, (size_t)part->length, "64", 2) != NULL;
    }
    return has_choice && (has_64 || !other_has_64);
}

static void enter_branch(conditional *c, vp_value condition, int line, bool keeps_doubtful)
{
    bool is_known = condition.certainty == VP_KNOWN;
    if (!is_known && !c->is_settled && !c->doubt)
        c->doubt = line;
    c->active = c[-1].active && (keeps_doubtful ? !c->is_settled && (condition.number || !is_known)
                                                : !c->was_taken && condition.number);
    c->was_taken |= c->active;
    c->is_settled |= is_known && condition.number;
}

static void define_macro(vp_constants *constants, vp_token *name, const vp_token *end, int doubt)
{
    const vp_token *next = name + 1;
    bool has_parameters =
        next < end && next->text == name->text + name->length && *next->text == '(';
    name->doubt = doubt;
    vp_match_brackets(name, end);
    define(constants,
           (definition){.name = name,
                        .parameters = has_parameters ? next : NULL,
                        .value = {has_parameters ? vp_token_after(next, end) : next, end},
                        .is_macro = true});
}

static void preprocess(vp_constants *constants, source *s, bool keeps_doubtful)
{
    conditional stack[NESTING] = {{.active = true}}, *top = stack;
    int gap = 0; /* the line of an unsettled #if that was left out; the next line is in doubt */
    for (vp_token *at = s->raw.items, *end; at->kind != VP_TOKEN_END; at = end) {
        end = at + 1;
        if (!at->starts_line || *at->text != '#') {
            at->doubt = top->doubt ? top->doubt : gap;
            gap = end->starts_line ? 0 : gap;
            top->has_skipped_code |= !top->active;
            if (top->active)
                vp_add_token(&s->code, *at);
            continue;
        }
        while (!end->starts_line)
            end++;
        vp_token *word = at + 1;
        if (word == end)
            continue;
        bool opens = vp_token_in(word, "if ifdef ifndef") && top + 1 < stack + NESTING;
        if (opens) {
            top[1] = (conditional){.doubt = top->doubt};
            top++;
        }
        if (opens || (top > stack && vp_token_in(word, "elif else"))) {
            vp_value condition = condition_of(constants, word, end);
            if (condition.certainty != VP_KNOWN && !condition.number)
                condition.number = is_best_guess(word, end);
            enter_branch(top, condition, at->line, keeps_doubtful);
        } else if (top > stack && vp_token_is(word, "endif")) {
            if (top->has_skipped_code && !top->was_taken && top[-1].active && top->doubt)
                gap = top->doubt;
            top--;
        } else if (top->active && vp_token_is(word, "define") && word + 1 < end) {
            define_macro(constants, word + 1, end, top->doubt);
        }
    }
    vp_add_token(&s->code, s->raw.items[s->raw.count]);
    vp_match_brackets(s->code.items, s->code.items + s->code.count);
}

/* ---- Declarations ---- */

const vp_token *vp_assigned_name(const vp_token *first, const vp_token *equals)
{
    const vp_token *name = NULL, *at = equals;
    for (int depth = 0; at > first && equals - at < LONGEST_DECLARATOR;) {
        at--;
        depth += (at->kind == VP_TOKEN_CLOSE) - (at->kind == VP_TOKEN_OPEN);
        if (depth < 0 || (!depth && vp_token_in(at, "; , = {")))
            break;
        if (!depth && at > first && vp_token_is(at, ":") && at->language != VP_LANGUAGE_C &&
            at->line == equals->line && !vp_token_is(at - 1, "else"))
            return at[-1].kind == VP_TOKEN_NAME ? at - 1 : name;
        if (!depth && !name && at->kind == VP_TOKEN_NAME &&
            !vp_token_in(at, "PROGMEM __attribute__ U8X8_PROGMEM U8G_PROGMEM"))
            name = at;
        if (name && at->starts_line)
            break;
    }
    return name;
}

vp_phrase vp_assigned_value(const vp_token *equals, const vp_token *end)
{
    const vp_token *at = equals + 1;
    while (at < end && at->kind != VP_TOKEN_CLOSE &&
           !(at->kind == VP_TOKEN_MARK && vp_token_in(at, "; , =")) &&
           !(at->starts_line && at > equals + 1 && at->language == VP_LANGUAGE_PYTHON)) {
        bool is_table = *at->text == '{' && at == equals + 1; /* its ';' may be missing */
        at = vp_token_after(at, end);
        if (is_table)
            break;
    }
    return (vp_phrase){equals + 1, at};
}

static const vp_token *define_enumerators(vp_constants *constants, const vp_token *word,
                                          const vp_token *end)
{
    const vp_token *brace = vp_phrase_find((vp_phrase){word, VP_MIN(word + 8, end)}, "{ ;");
    if (*brace->text != '{')
        return word;
    definition d = {.is_enumerator = true};
    for (vp_phrase list = vp_inside(brace), item; vp_next_item(&list, &item); d.offset++) {
        d.name = item.first;
        if (item.end - item.first > 2 && vp_token_is(item.first + 1, "=")) {
            d.value = (vp_phrase){item.first + 2, item.end};
            d.offset = 0;
        }
        if (d.name->kind == VP_TOKEN_NAME)
            define(constants, d);
    }
    return brace + brace->span - 1;
}

static void define_assigned(vp_constants *constants, vp_phrase code, const vp_token *equals)
{
    const vp_token *name = vp_assigned_name(code.first, equals);
    vp_phrase value = vp_assigned_value(equals, code.end);
    if (!name || value.first >= value.end ||
        (value.end - value.first == 1 && vp_same_token(value.first, name))) /* self.rows = rows */
        return;
    bool is_element = *name[1].text == '[' && !vp_table_literal(value);
    /* A default value, or a keyword argument. */
    bool is_argument = name > code.first && vp_token_in(name - 1, "( ,");
    if (!is_element)
        define(constants, (definition){.name = name, .value = value, .is_guess = is_argument});
}

static void find_declarations(vp_constants *constants, vp_phrase code)
{
    for (const vp_token *at = code.first; at < code.end; at++) {
        if (at->kind == VP_TOKEN_MARK && vp_token_is(at, "="))
            define_assigned(constants, code, at);
        else if (at->kind != VP_TOKEN_NAME)
            continue;
        else if (vp_token_is(at, "enum"))
            at = define_enumerators(constants, at, code.end);
        else if (vp_token_in(at + 1, "++ -- += -= *= /= |= &= ^= <<= >>= in") ||
                 (at > code.first && vp_token_in(at - 1, "++ --")))
            define(constants, (definition){.name = at, .varies = true});
    }
}

vp_phrase vp_constants_read(vp_constants *constants, const char *text, vp_language language,
                            bool keeps_doubtful)
{
    source *s = vp_alloc(sizeof *s);
    *s = (source){constants->sources, vp_copy_text(text)};
    constants->sources = s;
    vp_tokenize(s->text, language, &s->raw);
    preprocess(constants, s, keeps_doubtful);
    vp_phrase code = {s->code.items, s->code.items + s->code.count};
    find_declarations(constants, code);
    return code;
}
