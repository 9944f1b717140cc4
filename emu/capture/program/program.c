/* Each function, the code outside functions, and each table is read by itself. The one that sends
 * the most of an init wins. */
#include "capture/program/program.h"

#include "base/memory.h"
#include "capture/display_bytes.h"
#include "capture/program/walk.h"

#include <stdlib.h>

enum { STEPS_FOR_ONE = 3000000, STEPS_FOR_ALL = 12000000, MOST_INITS = 16 };

typedef struct {
    vp_program *program;
    vp_caller caller;
    vp_outline outline;
    long steps_left;
    int init_lines[MOST_INITS], init_count; /* where each candidate with an init has its middle */
} search;

static bool is_for_display(const search *s, vp_send_counts counts)
{
    size_t named = 0, usual = 0, high = 0;
    for (size_t i = 0; i < VP_MIN(s->caller.sends.count, 200); i++) {
        const vp_send *send = &s->caller.sends.items[i];
        named += send->kind == VP_SEND_I2C_COMMAND ||
                 (send->kind == VP_SEND_COMMAND && send->by &&
                  vp_kind_of_call(send->by, (vp_phrase){send->by}) == VP_CALL_COMMAND);
        if (send->kind == VP_SEND_I2C_START && send->cell.value.certainty == VP_KNOWN &&
            vp_is_display_address(send->cell.value.number) && i + 4 < s->caller.sends.count &&
            send[1].cell.value.certainty == VP_KNOWN && send[1].cell.value.number == 0x40)
            return true;
        usual +=
            send->kind == VP_SEND_COMMAND && vp_is_usual_command((uint8_t)send->cell.value.number);
        high += send->kind == VP_SEND_COMMAND && send->cell.value.number >> 7 == 1;
    }
    return counts.score >= VP_INIT_SCORE ||
           (named &&
            (counts.score >= 2 ||
             (usual && named >= 3 && counts.distinct >= 3 && (counts.score || usual > 1)) ||
             (counts.distinct >= 6 && high)));
}

static void consider(search *s, const vp_token *function, bool is_table)
{
    vp_program *p = s->program;
    vp_sends *sends = &s->caller.sends;
    vp_send_counts counts = vp_count_sends(sends, 0);
    s->steps_left -= STEPS_FOR_ONE - s->caller.variables.steps_left;
    const vp_token *missing = NULL;
    size_t unknown = 0;
    int middle = 0;
    for (size_t i = 0, seen = 0; i < sends->count; i++) {
        const vp_cell *cell = &sends->items[i].cell;
        if (sends->items[i].kind != VP_SEND_COMMAND && sends->items[i].kind != VP_SEND_I2C_COMMAND)
            continue;
        unknown += cell->value.certainty == VP_UNKNOWN;
        missing = missing || cell->value.certainty != VP_UNKNOWN ? missing : cell->value.cause;
        middle = ++seen <= 6 ? cell->at->line : middle;
    }
    if (unknown >= VP_INIT_SCORE && 3 * unknown > counts.commands) {
        p->missing = p->missing ? p->missing : missing;
        return;
    }
    if (!is_table && !is_for_display(s, counts))
        return;
    if (counts.score > VP_INIT_SCORE + 1 && s->init_count < MOST_INITS)
        s->init_lines[s->init_count++] = middle;
    if (p->sends.count && counts.score <= p->counts.score)
        return;
    vp_sends spare = p->sends;
    p->sends = *sends;
    *sends = spare;
    p->counts = counts;
    p->function = function;
    p->is_table = is_table;
    p->is_cut = s->caller.variables.steps_left <= 0 || p->sends.count == VP_SEND_LIMIT;
}

static void try_code(search *s, const vp_function *function)
{
    if (s->steps_left <= 0)
        return;
    s->caller.variables.steps_left = STEPS_FOR_ONE;
    vp_walk(&s->caller, &s->outline, function);
    consider(s, function ? function->name : NULL, false);
}

static void try_tables(search *s, vp_phrase code)
{
    vp_variables *variables = &s->caller.variables;
    for (const vp_token *at = code.first; at < code.end && s->steps_left > 0; at++) {
        vp_phrase literal = {at, vp_token_after(at, code.end)};
        const vp_token *before = at > code.first ? at - 1 : NULL;
        if (at->kind != VP_TOKEN_OPEN || at->span < 5 ||
            (before && before->kind == VP_TOKEN_NAME && !vp_token_is(before, "in") &&
             !at->starts_line))
            continue;
        s->steps_left -= 2L * at->span;
        if (vp_table_literal(literal) != at || vp_phrase_find(vp_inside(at), ";") < at + at->span)
            continue;
        variables->steps_left = STEPS_FOR_ONE;
        variables->count = 0;
        variables->cell_count = s->caller.sends.count = 0;
        vp_slice table = vp_meaning_of(variables, literal).table;
        for (int i = 0; before && before > code.first && i < 3 && !vp_token_is(before, "="); i++)
            before--;
        if (before && vp_token_is(before, "="))
            table.name = vp_assigned_name(code.first, before);
        if (vp_add_init_table(&s->caller.sends, variables, table)) {
            consider(s, NULL, true);
            at = literal.end - 1;
        } else {
            s->steps_left -= STEPS_FOR_ONE - variables->steps_left;
        }
    }
}

/* The inside of a table, pasted without its brackets. */
static void try_bare_list(search *s, vp_phrase code)
{
    vp_variables *variables = &s->caller.variables;
    vp_phrase list = {code.first, vp_phrase_find(code, "} ] ) ;")};
    while (list.first < list.end &&
           !(list.first->starts_line && list.first->kind == VP_TOKEN_INTEGER))
        list.first++;
    variables->steps_left = STEPS_FOR_ONE;
    variables->count = 0;
    variables->cell_count = s->caller.sends.count = 0;
    vp_slice table = vp_read_list(variables, list);
    int transfers = 0; /* a dump may have commas too */
    for (size_t i = 0; i + 1 < table.count; i++)
        transfers += vp_is_display_address(variables->cells[i].value.number) &&
                     vp_is_control_byte(variables->cells[i + 1].value.number);
    if (transfers < 2 && vp_add_init_table(&s->caller.sends, variables, table) &&
        vp_count_sends(&s->caller.sends, 0).unknown <= table.count / 8)
        consider(s, NULL, true);
}

static void find_other_init(const search *s)
{
    vp_program *p = s->program;
    for (int i = 0; i < s->init_count && !p->other_init_line; i++) {
        size_t at = 0;
        while (at < p->sends.count && p->sends.items[at].cell.at->line != s->init_lines[i])
            at++;
        p->other_init_line = at == p->sends.count ? s->init_lines[i] : 0;
    }
}

void vp_program_read(vp_program *program, const char *text)
{
    *program = (vp_program){vp_constants_new(), vp_language_of(text)};
    vp_phrase code = vp_constants_read(program->constants, text, program->language, false);
    search *s = vp_alloc(sizeof *s);
    s->program = program;
    s->steps_left = STEPS_FOR_ALL;
    s->caller.variables.constants = program->constants;
    s->caller.variables.code = code;
    vp_outline_code(&s->outline, code);
    try_code(s, NULL);
    for (int called = 0; called < 2; called++)
        for (int i = 0; i < s->outline.count; i++)
            if (s->outline.items[i].is_called == called)
                try_code(s, &s->outline.items[i]);
    s->steps_left = VP_MAX(s->steps_left, STEPS_FOR_ONE);
    try_tables(s, code);
    program->has_other_code = !program->sends.count && !program->missing;
    if (program->has_other_code)
        try_bare_list(s, code);
    for (const vp_token *at = code.first; at < code.end && program->is_table; at++)
        program->has_other_code |=
            vp_is_call(at) && vp_kind_of_call(at, code) <= VP_CALL_WRITE && *at->text != 'U';
    find_other_init(s);
    free(s->caller.sends.items);
    free(s->caller.variables.cells);
    free(s);
}

void vp_program_free(vp_program *program)
{
    free(program->sends.items);
    vp_constants_free(program->constants);
}
