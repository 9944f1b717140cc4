#include "capture/program/walk.h"

#include "base/memory.h"

enum { NESTING = 40, MOST_TURNS = 1 << 15 };

typedef enum { GOES_ON, CONTINUES, BREAKS, RETURNS } flow;

typedef struct {
    vp_caller *caller;
    vp_variables *variables;
    const vp_outline *outline;
    int depth;
    bool is_running[VP_FUNCTION_LIMIT];
} walker;

static flow run(walker *w, vp_phrase code);

static bool has_steps(const walker *w)
{
    return w->variables->steps_left > 0 && w->caller->sends.count < VP_SEND_LIMIT;
}

static void assign(walker *w, const vp_token *name, vp_variable meaning, bool is_new)
{
    if (w->caller->doubt)
        meaning.cell.value = vp_guessed(meaning.cell.value, w->caller->doubt);
    meaning.name = name;
    *vp_variable_named(w->variables, name, is_new) = meaning;
}

static vp_value value_of_name(walker *w, const vp_token *name)
{
    return vp_value_of(w->variables, (vp_phrase){name, name + 1});
}

static bool may_send(walker *w, vp_phrase code)
{
    for (const vp_token *at = code.first; at < code.end && w->variables->steps_left-- > 0; at++) {
        if (!vp_is_call(at))
            continue;
        vp_call_kind kind = vp_kind_of_call(at, w->variables->code);
        if (kind == VP_CALL_OTHER ? vp_function_named(w->outline, at) != NULL
                                  : kind <= VP_CALL_WRITE)
            return true;
    }
    return false;
}

/* What code that may or may not run assigns to is no longer sure. */
static void doubt_assignments(walker *w, vp_phrase code, const vp_token *cause)
{
    for (const vp_token *at = code.first; at < code.end && w->variables->steps_left-- > 0; at++)
        if (at->kind == VP_TOKEN_NAME && vp_token_in(at + 1, "= |= += -= &="))
            assign(w, at, (vp_variable){.cell = {vp_guessed(value_of_name(w, at), cause), at}},
                   false);
}

static flow run_in_doubt(walker *w, vp_phrase code, const vp_token *cause)
{
    const vp_token *outer = w->caller->doubt;
    w->caller->doubt = outer ? outer : cause;
    run(w, code); /* a return under such a condition is most often the way out after an error */
    w->caller->doubt = outer;
    return GOES_ON;
}

static flow run_if(walker *w, const vp_token **at, const vp_token *end)
{
    const vp_token *keyword = *at, *doubt = NULL;
    vp_phrase chosen = {NULL}, possible = {NULL};
    const vp_token *first = keyword;
    for (bool is_last = false; !is_last && has_steps(w);) {
        bool is_else = vp_token_is(keyword, "else");
        if (is_else && keyword + 1 < end && vp_token_is(keyword + 1, "if") &&
            keyword->language != VP_LANGUAGE_PYTHON) {
            keyword++;
            is_else = false;
        }
        vp_block block = vp_block_at(keyword, end);
        if (!chosen.first) {
            run(w, block.head);
            vp_value condition = is_else ? (vp_value){1} : vp_value_of(w->variables, block.head);
            if (condition.certainty != VP_KNOWN && !doubt)
                doubt = keyword;
            if (condition.certainty != VP_UNKNOWN && condition.number)
                chosen = block.body;
            else if (condition.certainty == VP_UNKNOWN && !possible.first &&
                     may_send(w, block.body))
                possible = block.body;
        }
        *at = keyword = block.after;
        is_last = is_else || keyword == end || !vp_token_in(keyword, "else elif") ||
                  (keyword->language == VP_LANGUAGE_PYTHON && keyword->column != first->column);
    }
    if (!doubt)
        return chosen.first ? run(w, chosen) : GOES_ON;
    doubt_assignments(w, (vp_phrase){first, *at}, doubt);
    if (possible.first && (!chosen.first || !may_send(w, chosen)))
        chosen = possible;
    return chosen.first ? run_in_doubt(w, chosen, doubt) : GOES_ON;
}

static flow run_switch(walker *w, const vp_token *keyword, vp_block block)
{
    vp_value value = vp_value_of(w->variables, block.head);
    const vp_token *chosen = NULL, *end = block.body.end;
    for (const vp_token *at = block.body.first; at < end && has_steps(w);) {
        const vp_token *label = vp_phrase_find((vp_phrase){at, end}, "case default");
        at = vp_phrase_find((vp_phrase){label, end}, ":");
        if (at == end)
            break;
        vp_value own = vp_value_of(w->variables, (vp_phrase){label + 1, at});
        if (value.certainty == VP_KNOWN && own.certainty == VP_KNOWN && own.number == value.number)
            return run(w, (vp_phrase){at, end}) == RETURNS ? RETURNS : GOES_ON;
        if (!chosen || (*label->text == 'd' && value.certainty == VP_KNOWN))
            chosen = at;
    }
    return chosen ? run_in_doubt(w, (vp_phrase){chosen, end}, keyword) : GOES_ON;
}

/* range(8), range(0, 64, 8), 0..8 or 0..=7 */
static bool read_range(walker *w, vp_phrase phrase, int64_t range[3])
{
    const vp_token *dots = vp_phrase_find(phrase, ".. ..=");
    vp_phrase parts[3] = {{phrase.first, dots}, {dots + 1, phrase.end}};
    int count = dots < phrase.end ? 2 : 0;
    if (phrase.end - phrase.first > 2 && vp_token_is(phrase.first, "range")) {
        vp_phrase list = vp_inside(phrase.first + 1);
        for (count = 0; count < 3 && vp_next_item(&list, &parts[count]);)
            count++;
    }
    for (int i = 0; i < count; i++) {
        vp_value value = vp_value_of(w->variables, parts[i]);
        if (value.certainty == VP_UNKNOWN || value.number < 0 || value.number > MOST_TURNS)
            return false;
        range[count == 1 ? 1 : i] = value.number;
    }
    range[1] += dots < phrase.end && dots->length == 3;
    return count && range[2];
}

static flow run_for_each(walker *w, vp_block block, const vp_token *in)
{
    vp_phrase source = {in + 1, block.head.end};
    const vp_token *name = in - 1;
    int64_t range[3] = {0, 0, 1};
    vp_variable list = vp_meaning_of(w->variables, source);
    bool is_single = vp_phrase_find((vp_phrase){block.head.first, in}, ", (") == in;
    if (list.is_table && is_single) {
        range[1] = (int64_t)list.table.count;
    } else if (!read_range(w, source, range)) {
        for (const vp_token *at = block.head.first; at < in; at++)
            if (at->kind == VP_TOKEN_NAME)
                assign(w, at, (vp_variable){.cell = {vp_unknown(in + 1), at}}, false);
        return run_in_doubt(w, block.body, block.head.first);
    }
    flow result = GOES_ON;
    for (int64_t i = range[0]; i < range[1] && result < BREAKS && has_steps(w); i += range[2]) {
        vp_cell cell = list.is_table ? w->variables->cells[list.table.first + (size_t)i]
                                     : (vp_cell){{i}, name};
        assign(w, name, (vp_variable){.cell = cell}, false);
        result = run(w, block.body);
    }
    return result == RETURNS ? RETURNS : GOES_ON;
}

/* A loop whose bound is unknown goes over the table that its counter indexes. */
static vp_value is_within_table(walker *w, vp_phrase condition, vp_phrase body)
{
    for (const vp_token *at = body.first; at + 3 < body.end && w->variables->steps_left-- > 0;
         at++) {
        if (*at[1].text != '[' || !vp_same_token(at + 2, condition.first) || *at[3].text != ']')
            continue;
        vp_variable table = vp_meaning_of(w->variables, (vp_phrase){at, at + 1});
        if (table.is_table)
            return vp_operate(value_of_name(w, at + 2), "<",
                              (vp_value){(int64_t)table.table.count});
    }
    return vp_unknown(condition.first);
}

static flow run_loop(walker *w, const vp_token *keyword, vp_block block)
{
    vp_phrase condition = block.head, step = {condition.end, condition.end};
    const vp_token *mark = vp_phrase_find(block.head, "; in :");
    if (*keyword->text == 'f' && mark < block.head.end) {
        if (*mark->text != ';')
            return mark > block.head.first ? run_for_each(w, block, mark) : GOES_ON;
        run(w, (vp_phrase){block.head.first, mark});
        condition.first = mark + 1;
        condition.end = vp_phrase_find(condition, ";");
        step.first = VP_MIN(condition.end + 1, step.end);
    }
    if (condition.first == condition.end ||
        (condition.end - condition.first == 1 && vp_token_in(condition.first, "1 true True")))
        return run(w, block.body) == RETURNS ? RETURNS : GOES_ON; /* for ever, so once is enough */
    flow result = GOES_ON;
    for (int turn = 0; turn < MOST_TURNS && result < BREAKS && has_steps(w); turn++) {
        vp_value goes_on = vp_value_of(w->variables, condition);
        if (goes_on.certainty == VP_UNKNOWN)
            goes_on = is_within_table(w, condition, block.body);
        if (goes_on.certainty == VP_UNKNOWN) {
            if (condition.first->kind == VP_TOKEN_NAME)
                assign(w, condition.first, (vp_variable){.cell = {goes_on, keyword}}, false);
            return run_in_doubt(w, block.body, keyword);
        }
        if (!goes_on.number ||
            (!turn && !may_send(w, block.body) && block.body.end - block.body.first < 3))
            break;
        result = run(w, block.body);
        run(w, step);
    }
    return result == RETURNS ? RETURNS : GOES_ON;
}

static const vp_token *parameter_name(vp_phrase parameter)
{
    const vp_token *end = vp_phrase_find(parameter, "= : [");
    return end > parameter.first && end[-1].kind == VP_TOKEN_NAME ? end - 1 : NULL;
}

/* Without `call`, a parameter has at most its default value. */
static void enter(walker *w, const vp_function *function, const vp_token *call)
{
    enum { MOST = 12 };
    vp_variable bound[MOST];
    int count = 0, outer = w->variables->count;
    vp_phrase given = call ? vp_inside(call + 1) : (vp_phrase){NULL}, argument;
    for (vp_phrase list = vp_inside(function->parameters), one;
         count < MOST && vp_next_item(&list, &one);) {
        const vp_token *name = parameter_name(one), *equals = vp_phrase_find(one, "=");
        if (!name || vp_token_in(name, "self void"))
            continue;
        bound[count] = (vp_variable){.cell = {vp_unknown(name), name}};
        if (vp_next_item(&given, &argument))
            bound[count] = vp_meaning_of(w->variables, argument);
        else if (equals < one.end)
            bound[count].cell.value =
                vp_guessed(vp_value_of(w->variables, (vp_phrase){equals + 1, one.end}), name);
        bound[count++].name = name;
    }
    for (int i = 0; i < count; i++)
        assign(w, bound[i].name, bound[i], true);
    w->is_running[function - w->outline->items] = true;
    run(w, function->body);
    w->is_running[function - w->outline->items] = false;
    w->variables->count = outer;
}

/* A function that draws something which cannot be worked out is passed over as a whole. */
static void follow_call(walker *w, const vp_function *function, const vp_token *name)
{
    vp_caller *c = w->caller;
    size_t before = c->sends.count;
    vp_bus_state bus = c->bus;
    enter(w, function, name);
    vp_send_counts counts = vp_count_sends(&c->sends, before);
    w->variables->steps_left -= (long)(c->sends.count - before) / 8;
    bool is_one_byte = counts.commands + counts.data <= 2 && !counts.data;
    bool is_unsure = counts.unknown || (counts.guessed && counts.data) || !has_steps(w);
    if (!is_unsure || counts.score >= VP_INIT_SCORE)
        return;
    size_t after = c->sends.count;
    c->sends.count = before;
    if (vp_read_table_argument(c, name))
        return;
    if (is_one_byte && c->sends.count == before && vp_kind_of_call(name, w->variables->code)) {
        c->sends.count = after;
        return;
    }
    c->bus = bus;
    vp_add_send(&c->sends, (vp_send){VP_SEND_NOTHING, {.at = name}, name});
}

static bool has_switch(walker *w, vp_phrase code)
{
    while (code.first < code.end && w->variables->steps_left-- > 0)
        if (vp_token_in(code.first++, "switch match"))
            return true;
    return false;
}

static void run_call(walker *w, const vp_token *name)
{
    vp_call_kind kind = vp_kind_of_call(name, w->variables->code);
    const vp_function *function = vp_function_named(w->outline, name);
    w->variables->steps_left -= 8 + w->outline->count / 16;
    /* Wire.begin() within begin() is another function of the same name. */
    if (function && w->is_running[function - w->outline->items])
        function = NULL;
    bool has_arguments = name[1].span > 1;
    /* With a switch in it, the function takes a number of its own, and not the command's byte. */
    bool translates = function && kind == VP_CALL_COMMAND && has_switch(w, function->body);
    bool is_open = kind == VP_CALL_OTHER || translates ||
                   (!has_arguments && kind != VP_CALL_START && kind != VP_CALL_STOP);
    size_t before = w->caller->sends.count;
    if (function &&
        (is_open || (kind == VP_CALL_WRITE && !vp_call_has_flag(name) &&
                     w->caller->bus.i2c == VP_NO_TRANSFER && may_send(w, function->body))))
        follow_call(w, function, name);
    else
        vp_read_call(w->caller, name, kind);
    /* A check of errors may be around the call that sends. */
    vp_sends *sends = &w->caller->sends;
    if (!function && (kind == VP_CALL_OTHER || kind == VP_CALL_HARMLESS) &&
        may_send(w, vp_inside(name + 1))) {
        sends->count = before;
        run(w, vp_inside(name + 1));
    }
}

static const vp_token *run_assignment(walker *w, const vp_token *sign, vp_phrase code)
{
    vp_phrase value = vp_assigned_value(sign, code.end);
    const vp_token *name = vp_assigned_name(w->variables->code.first, sign);
    if (may_send(w, value))
        run(w, value);
    if (!name || value.first == value.end)
        return value.end;
    vp_variable meaning = vp_meaning_of(w->variables, value);
    if (sign->length > 1) {
        vp_label operation = vp_label_of("%.*s", sign->length - 1, sign->text);
        meaning =
            (vp_variable){.cell = {vp_operate(vp_value_of(w->variables, (vp_phrase){name, sign}),
                                              operation.text, meaning.cell.value),
                                   name}};
    }
    if (*name[1].text != '[' || meaning.is_table) {
        assign(w, name, meaning, false);
        return value.end;
    }
    vp_phrase index = vp_inside(name + 1);
    bool counts = index.end - index.first == 2 && vp_token_is(index.first + 1, "++");
    vp_value place = vp_value_of(w->variables, (vp_phrase){index.first, index.end - counts});
    if (w->caller->doubt)
        meaning.cell.value = vp_guessed(meaning.cell.value, w->caller->doubt);
    vp_set_element(w->variables, name, place, meaning.cell);
    if (counts)
        run(w, index);
    return value.end;
}

static void run_count(walker *w, const vp_token *sign, vp_phrase code)
{
    const vp_token *name =
        sign > code.first && sign[-1].kind == VP_TOKEN_NAME ? sign - 1 : sign + 1;
    vp_value value =
        vp_operate(value_of_name(w, name), *sign->text == '+' ? "+" : "-", (vp_value){1});
    if (name->kind == VP_TOKEN_NAME)
        assign(w, name, (vp_variable){.cell = {value, name}}, false);
}

/* Reads what begins at `*at`, and moves past it. Anything that is not understood is skipped. */
static flow step(walker *w, const vp_token **at, vp_phrase code)
{
    const vp_token *token = (*at)++;
    vp_function function;
    bool begins = token->language != VP_LANGUAGE_PYTHON || token->starts_line;
    if (token->kind == VP_TOKEN_MARK) {
        if (vp_token_in(token, "= += -= |= &= *= <<= >>="))
            *at = run_assignment(w, token, code);
        else if (vp_token_in(token, "++ --"))
            run_count(w, token, code);
    } else if (token->kind != VP_TOKEN_NAME) {
        return GOES_ON;
    } else if (begins && vp_token_is(token, "if")) {
        *at = token;
        return run_if(w, at, code.end);
    } else if (begins && vp_token_in(token, "for while switch match except")) {
        vp_block block = vp_block_at(token, code.end);
        *at = block.after;
        w->variables->steps_left -= (block.after - token) / 16;
        if (*token->text == 'm' && token->language == VP_LANGUAGE_RUST)
            return run_in_doubt(w, block.body, token);
        if (vp_token_in(token, "for while"))
            return run_loop(w, token, block);
        return *token->text == 's' ? run_switch(w, token, block) : GOES_ON;
    } else if (vp_token_in(token, "return break continue") && w->depth > 1) {
        if (*token->text == 'r' && !token[1].starts_line)
            run(w, vp_assigned_value(token, code.end));
        return *token->text == 'r' ? RETURNS : *token->text == 'b' ? BREAKS : CONTINUES;
    } else if (vp_function_at(token, w->variables->code, &function)) {
        *at = VP_MIN(function.body.end, code.end);
    } else if (vp_is_call(token)) {
        *at = vp_token_after(token + 1, code.end);
        if (token == w->variables->code.first ||
            !vp_token_in(token - 1, "void int bool uint8_t esp_err_t class char"))
            run_call(w, token);
    }
    return GOES_ON;
}

static flow run(walker *w, vp_phrase code)
{
    flow result = GOES_ON;
    w->variables->steps_left--;
    w->depth++;
    for (const vp_token *at = code.first;
         at < code.end && !result && w->depth < NESTING && has_steps(w); w->variables->steps_left--)
        result = step(w, &at, code);
    w->depth--;
    return result;
}

void vp_walk(vp_caller *caller, const vp_outline *outline, const vp_function *function)
{
    walker w = {caller, &caller->variables, outline, .depth = function != NULL};
    caller->variables.count = 0;
    caller->variables.cell_count = caller->sends.count = 0;
    caller->sends.has_command_lists = false;
    caller->bus = (vp_bus_state){0};
    if (function)
        enter(&w, function, NULL);
    else
        run(&w, caller->variables.code);
}
