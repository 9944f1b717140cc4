#include "code/values.h"

#include "base/memory.h"

enum { NESTING = 64 };

typedef struct {
    const vp_constants *constants;
    const vp_token *first;
    vp_value_list list;
    int depth;
} lister;

static void search(lister *l, vp_phrase phrase, vp_listed_value place);

static bool list_value(lister *l, vp_phrase item, vp_listed_value place)
{
    vp_value value = vp_constants_evaluate(l->constants, item);
    if (value.certainty == VP_UNKNOWN)
        return false;
    vp_value_list *list = &l->list;
    place.number = value.number;
    place.line = item.first->line;
    list->items = vp_grow(list->items, &list->capacity, list->count + 1, sizeof place);
    list->items[list->count++] = place;
    return true;
}

static void list_items(lister *l, vp_listed_value place, const vp_token *bracket)
{
    for (vp_phrase list = vp_inside(bracket), item; vp_next_item(&list, &item);) {
        const vp_token *equals = vp_phrase_find(item, "="); /* .rows = 64 */
        item.first = equals < item.end ? equals + 1 : item.first;
        const vp_token *choice = vp_phrase_find(item, "? if"),
                       *other = vp_phrase_find(item, ": else");
        if (item.first < choice && choice < other && other < item.end &&
            vp_constants_evaluate(l->constants, item).certainty != VP_KNOWN) {
            list_value(l,
                       *choice->text == '?' ? (vp_phrase){choice + 1, other}
                                            : (vp_phrase){item.first, choice},
                       place);
            item.first = other + 1;
        }
        if (!list_value(l, item, place))
            search(l, item, place);
    }
}

static void search(lister *l, vp_phrase phrase, vp_listed_value place)
{
    if (l->depth == NESTING)
        return;
    l->depth++;
    for (const vp_token *at = phrase.first; at < phrase.end; at = vp_token_after(at, phrase.end)) {
        if (vp_token_is(at, "=") && !place.group) {
            vp_phrase value = vp_assigned_value(at, phrase.end);
            const vp_token *table = vp_table_literal(value);
            if (table) {
                list_items(l, (vp_listed_value){0, 0, true, table, vp_assigned_name(l->first, at)},
                           table);
                at = value.end - 1;
            }
            continue;
        }
        if (at->kind != VP_TOKEN_OPEN)
            continue;
        bool after_name =
            at > l->first && at[-1].kind == VP_TOKEN_NAME &&
            !vp_token_in(at - 1, "if while for switch in return bytes bytearray const");
        bool is_block = *at->text == '{' && !place.group;
        if (after_name && *at->text == '(')
            list_items(l, place.in_table ? place : (vp_listed_value){.group = at, .owner = at - 1},
                       at);
        else if (!after_name && !is_block &&
                 vp_table_literal((vp_phrase){at, vp_token_after(at, phrase.end)}) == at)
            list_items(l, place.in_table ? place : (vp_listed_value){0, 0, true, at, place.owner},
                       at);
        else
            search(l, vp_inside(at), place);
    }
    l->depth--;
}

vp_value_list vp_list_values(const vp_constants *constants, vp_phrase code)
{
    lister l = {constants, code.first};
    search(&l, code, (vp_listed_value){0});
    return l.list;
}
