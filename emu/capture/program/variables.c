#include "capture/program/variables.h"

#include "base/memory.h"
#include "capture/program/customary_names.h"

enum { NESTING = 12, UNDECLARED_SIZE = 64, LARGEST_TABLE = 1 << 16 };

static bool table_of(vp_variables *v, vp_phrase phrase, vp_slice *table);

static vp_variable *find(vp_variables *v, const vp_token *name)
{
    v->steps_left -= v->count / 16;
    for (int i = v->count; i--;)
        if (vp_same_token(v->items[i].name, name))
            return &v->items[i];
    return NULL;
}

vp_variable *vp_variable_named(vp_variables *v, const vp_token *name, bool is_new)
{
    vp_variable *variable = is_new ? NULL : find(v, name);
    if (variable)
        return variable;
    if (v->count == VP_VARIABLE_LIMIT)
        v->steps_left = 0;
    else
        v->count++;
    variable = &v->items[v->count - 1];
    *variable = (vp_variable){name, {vp_unknown(name), name}};
    return variable;
}

static void add_cell(vp_variables *v, vp_cell cell)
{
    if (v->cell_count == VP_CELL_LIMIT) {
        v->steps_left = 0;
        return;
    }
    v->steps_left--;
    v->cells = vp_grow(v->cells, &v->cell_capacity, v->cell_count + 1, sizeof cell);
    v->cells[v->cell_count++] = cell;
}

static void add_items(vp_variables *v, vp_phrase list, vp_slice *table);

/* A row may state how many bytes or arguments it has: {2, 0xD5, 0x80}, {0xD5, {0x80}, 1}. */
static void add_row(vp_variables *v, const vp_token *bracket, vp_slice *table)
{
    vp_phrase row = vp_inside(bracket);
    const vp_token *arguments = vp_phrase_find(row, "{");
    size_t first = v->cell_count;
    table->has_rows = true;
    if (arguments > row.first && arguments < row.end) {
        vp_phrase rest = {vp_token_after(arguments, row.end), row.end}, count;
        add_items(v, (vp_phrase){row.first, rest.first}, table);
        vp_next_item(&rest, &count); /* the count is the second item */
        if (vp_next_item(&rest, &count))
            v->cell_count =
                VP_MIN(v->cell_count, first + 1 + (size_t)(vp_value_of(v, count).number & 0x1F));
    } else {
        add_items(v, row, table);
    }
}

static void add_items(vp_variables *v, vp_phrase list, vp_slice *table)
{
    v->depth++;
    for (vp_phrase item; v->depth < NESTING && v->steps_left > 0 && vp_next_item(&list, &item);) {
        const vp_token *at = item.first, *row = vp_table_literal(item);
        bool is_macro = item.end - at > 2 && *at[1].text == '(';
        /* The tables of u8g2 are made of macros, of which only some stand for bytes. */
        if (is_macro && vp_starts_with(at->text, "U8X8_") &&
            at->length == 5 + (int)strspn(at->text + 5, "CA468"))
            add_items(v, vp_inside(at + 1), table);
        else if (row)
            add_row(v, row, table);
        else if (at < item.end && !vp_starts_with(at->text, "U8X8_") &&
                 !vp_starts_with(at->text, "U8G_ESC_"))
            add_cell(v, (vp_cell){vp_value_of(v, item), at});
    }
    v->depth--;
}

static void repeat(vp_variables *v, vp_slice *table, int64_t size, vp_cell cell)
{
    while (size <= LARGEST_TABLE && (int64_t)(v->cell_count - table->first) < size &&
           v->steps_left > 0)
        add_cell(v, cell);
    table->count = v->cell_count - table->first;
}

vp_slice vp_read_list(vp_variables *v, vp_phrase list)
{
    vp_slice table = {v->cell_count};
    add_items(v, list, &table);
    table.count = v->cell_count - table.first;
    return table;
}

/* In `uint8_t name[64] = {1}`, the other elements are zeros. */
static void fill_to_declared_size(vp_variables *v, const vp_token *bracket, vp_slice *table)
{
    if (bracket->language != VP_LANGUAGE_C || bracket - v->code.first < 4 ||
        bracket >= v->code.end || !vp_token_is(bracket - 1, "=") || table->has_rows)
        return;
    const vp_token *name = vp_assigned_name(v->code.first, bracket - 1);
    if (!name || *name[1].text != '[' || name[1].span < 2)
        return;
    v->depth++;
    vp_value size = vp_value_of(v, vp_inside(name + 1));
    v->depth--;
    if (size.certainty != VP_UNKNOWN)
        repeat(v, table, size.number, (vp_cell){{0}, bracket});
}

static vp_slice read_literal(vp_variables *v, const vp_token *bracket)
{
    vp_phrase list = vp_inside(bracket);
    const vp_token *times = vp_phrase_find(list, ";"); /* [0; 1024] */
    vp_slice table = vp_read_list(v, (vp_phrase){list.first, times});
    if (times < list.end && table.count == 1) {
        vp_cell cell = v->cells[table.first];
        v->depth++;
        repeat(v, &table, vp_value_of(v, (vp_phrase){times + 1, list.end}).number, cell);
        v->depth--;
    }
    fill_to_declared_size(v, bracket, &table);
    return table;
}

/* Elements are evaluated while a table grows, so they must not add cells of their own. */
static bool named_table(vp_variables *v, const vp_token *name, vp_slice *table)
{
    vp_variable *variable = find(v, name);
    const vp_token *bracket = variable || v->depth ? NULL : vp_constants_table(v->constants, name);
    if (bracket) {
        vp_slice read = read_literal(v, bracket);
        variable = vp_variable_named(v, name, true);
        variable->is_table = true;
        variable->table = read;
    }
    if (!variable || !variable->is_table)
        return false;
    *table = variable->table;
    table->name = table->name ? table->name : name;
    return true;
}

static bool skip_cells(vp_slice *table, vp_value count)
{
    if (count.certainty == VP_UNKNOWN || count.number < 0 || (size_t)count.number > table->count)
        return false;
    table->first += (size_t)count.number;
    table->count -= (size_t)count.number;
    return true;
}

/* a + b, a + 1 or a * 128 */
static bool combine(vp_variables *v, vp_phrase phrase, const vp_token *sign, vp_slice *table)
{
    vp_slice left, right = {0};
    vp_phrase second = {sign + 1, phrase.end};
    if (!table_of(v, (vp_phrase){phrase.first, sign}, &left))
        return false;
    *table = left;
    if (*sign->text == '+' && !table_of(v, second, &right))
        return sign->language == VP_LANGUAGE_C && skip_cells(table, vp_value_of(v, second));
    vp_value times = *sign->text == '*' ? vp_value_of(v, second) : (vp_value){1};
    *table = (vp_slice){v->cell_count};
    for (int64_t n = 0; n < times.number && v->steps_left-- > 0; n++)
        for (size_t i = 0; i < left.count; i++)
            add_cell(v, v->cells[left.first + i]);
    for (size_t i = 0; *sign->text == '+' && i < right.count; i++)
        add_cell(v, v->cells[right.first + i]);
    table->count = v->cell_count - table->first;
    return times.certainty != VP_UNKNOWN;
}

static bool table_of(vp_variables *v, vp_phrase phrase, vp_slice *table)
{
    const vp_token *at = phrase.first, *bracket = vp_table_literal(phrase);
    v->steps_left -= 1 + (phrase.end - at) / 16;
    if (at >= phrase.end || v->steps_left <= 0)
        return false;
    if (bracket) {
        *table = v->depth ? (vp_slice){0} : read_literal(v, bracket);
        return !v->depth;
    }
    const vp_token *sign =
        vp_phrase_find((vp_phrase){vp_token_after(at, phrase.end), phrase.end}, "+");
    if (sign == phrase.end && at->language == VP_LANGUAGE_PYTHON)
        sign = vp_phrase_find((vp_phrase){vp_token_after(at, phrase.end), phrase.end}, "*");
    if (sign < phrase.end)
        return !v->depth &&
               vp_phrase_find((vp_phrase){sign + 1, VP_MIN(sign + 400, phrase.end)}, ";") ==
                   phrase.end &&
               combine(v, phrase, sign, table);
    bool is_address = false;
    for (; at + 1 < phrase.end; at = vp_token_after(at, phrase.end)) {
        is_address |= *at->text == '&';
        bool is_cast = *at->text == '(' && vp_token_after(at, phrase.end) < phrase.end;
        if (!is_cast && !vp_token_in(at, "& mut self . -> ::") && !vp_token_in(at + 1, "-> ::") &&
            !(*at->text == '*' && at->language == VP_LANGUAGE_PYTHON))
            break;
    }
    if (at >= phrase.end || at->kind != VP_TOKEN_NAME)
        return false;
    const vp_token *next = at + 1;
    if (next == phrase.end || (phrase.end - next > 1 && vp_token_in(next + 1, "iter data as_ref")))
        return named_table(v, at, table);
    if (vp_token_after(next, phrase.end) != phrase.end || next->span > 1 << 12)
        return false;
    if (*next->text == '[')
        return is_address && named_table(v, at, table) &&
               skip_cells(table, vp_value_of(v, vp_inside(next)));
    return vp_token_in(at, "bytes bytearray list memoryview U8 Command Data") &&
           table_of(v, vp_inside(next), table);
}

static vp_value cell_value(vp_variables *v, vp_slice table, vp_value index, const vp_token *name)
{
    if (table.has_rows || !skip_cells(&table, index) || !table.count)
        return vp_unknown(name);
    vp_value value = v->cells[table.first].value;
    return index.certainty == VP_KNOWN ? value : vp_guessed(value, index.cause);
}

static vp_value look_up(const vp_scope *scope, const vp_token *name, const vp_token *bracket)
{
    vp_variables *v = (vp_variables *)scope->context;
    vp_slice table;
    if (!bracket) {
        const vp_variable *variable = find(v, name);
        if (variable)
            return variable->cell.value;
        vp_value value = vp_constants_look_up(v->constants, scope, name, NULL);
        return value.certainty == VP_UNKNOWN && value.cause == name ? vp_guess_name(name) : value;
    }
    vp_phrase inside = vp_inside(bracket);
    if (*bracket->text == '[' && named_table(v, name, &table))
        return cell_value(v, table, vp_evaluate(inside, scope), name);
    if (vp_token_in(name, "sizeof len ARRAY_SIZE")) {
        if (table_of(v, inside, &table))
            return (vp_value){(int64_t)table.count};
        bool is_element =
            inside.end[-1].kind == VP_TOKEN_CLOSE || vp_token_in(inside.first, "* uint8_t char");
        return is_element && *name->text == 's' ? (vp_value){1} : vp_unknown(name);
    }
    if (vp_token_is(name, "pgm_read_byte") && table_of(v, inside, &table))
        return cell_value(v, table, (vp_value){0}, name);
    return vp_constants_look_up(v->constants, scope, name, bracket);
}

vp_value vp_value_of(vp_variables *v, vp_phrase phrase)
{
    if (v->steps_left <= 0 || phrase.end - phrase.first > VP_EXPRESSION_FUEL)
        return vp_unknown(phrase.first);
    int fuel = VP_EXPRESSION_FUEL;
    vp_value value = vp_evaluate(phrase, &(vp_scope){look_up, v, &fuel});
    v->steps_left -= VP_EXPRESSION_FUEL - fuel;
    return phrase.first->doubt ? vp_guessed(value, phrase.first) : value;
}

/* The cell that a variable or an element was given, so that a finding points at the table's row. */
static const vp_token *origin_of(vp_variables *v, vp_phrase phrase)
{
    vp_slice table;
    const vp_token *at = phrase.first;
    if (phrase.end - at > 2 && vp_token_is(at, "pgm_read_byte"))
        return table_of(v, vp_inside(at + 1), &table) && table.count ? v->cells[table.first].at
                                                                     : at;
    if (phrase.end - at > 2 && *at[1].text == '[' && named_table(v, at, &table) &&
        skip_cells(&table, vp_value_of(v, vp_inside(at + 1))) && table.count)
        return v->cells[table.first].at;
    const vp_variable *variable = phrase.end - at == 1 ? find(v, at) : NULL;
    bool is_constant = at->length > 1 && at->text[at->length - 1] < 'a';
    return variable && !is_constant ? variable->cell.at : at;
}

vp_variable vp_meaning_of(vp_variables *v, vp_phrase phrase)
{
    vp_variable meaning = {.cell = {vp_unknown(phrase.first), phrase.first}};
    meaning.is_table = table_of(v, phrase, &meaning.table);
    phrase.first += phrase.end - phrase.first == 2 && vp_token_in(phrase.first, "& *");
    if (!meaning.is_table)
        meaning.cell = (vp_cell){vp_value_of(v, phrase), origin_of(v, phrase)};
    return meaning;
}

void vp_set_element(vp_variables *v, const vp_token *name, vp_value index, vp_cell cell)
{
    vp_slice table;
    if (!named_table(v, name, &table)) {
        table = (vp_slice){v->cell_count};
        repeat(v, &table, UNDECLARED_SIZE, (vp_cell){vp_unknown(name), name});
        *vp_variable_named(v, name, false) =
            (vp_variable){name, {vp_unknown(name), name}, true, table};
    }
    if (skip_cells(&table, index) && table.count)
        v->cells[table.first] = cell;
    else
        vp_variable_named(v, name, false)->is_table = false;
}
