#include "capture/table.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool is_padding(const vp_table *table, char c)
{
    return (c == ' ' || c == '\t') && c != table->separator;
}

/* Where the cell that opens with a quote ends; NULL if that quote is only a character. */
static char *quoted_end(const vp_table *table, char *at)
{
    for (at++; (at = strchr(at, '"')) && at[1] == '"';)
        at += 2;
    if (!at)
        return NULL;
    while (is_padding(table, *++at)) {
    }
    return !*at || *at == table->separator ? at : NULL;
}

static void unquote(char *cell)
{
    char *out = cell;
    for (const char *at = cell + 1; *at != '"' || at[1] == '"'; at += 1 + (*at == '"'))
        *out++ = *at;
    *out = '\0';
}

static char *trim(char *cell)
{
    if ((uint8_t)cell[0] > ' ' && !cell[1])
        return cell;
    bool has_space = cell[0] == ' ';
    char *text = vp_trim(cell), *out = text;
    for (const char *at = text; *at; at++) /* no-break spaces have become two */
        if (*at != ' ' || at[1] != ' ')
            *out++ = *at;
    *out = '\0';
    if (*text || !has_space)
        return text;
    cell[0] = ' ';
    cell[1] = '\0';
    return cell;
}

void vp_table_join_time(vp_table *table)
{
    if (table->separator != ',' || table->time_column < 0 || table->time_column >= table->columns ||
        table->count != table->columns + 1)
        return;
    char **time = table->cells + table->time_column;
    if (strchr(time[0], '.') || time[0] + strlen(time[0]) + 1 != time[1] ||
        !isdigit((uint8_t)*time[1]))
        return;
    time[1][-1] = '.';
    table->count--;
    memmove(time + 1, time + 2, (size_t)(table->count - table->time_column - 1) * sizeof *time);
}

void vp_table_split(vp_table *table, char *line)
{
    int cells = 0;
    table->count = 0;
    table->overflows = false;
    for (char *at = line; at && !table->overflows;) {
        if (table->separator == ' ')
            at += strspn(at, " ");
        char *text = at;
        while (is_padding(table, *text))
            text++;
        char *end = *text == '"' ? quoted_end(table, text) : NULL;
        bool quoted = end;
        if (!quoted)
            end = strchrnul(at, table->separator);
        char *next = *end ? end + 1 : NULL;
        *end = '\0';
        if (quoted)
            unquote(text);
        text = trim(quoted ? text : at);
        if (cells < VP_COLUMN_LIMIT)
            table->cells[cells++] = text;
        else
            table->overflows = *text;
        if (*text && (quoted || *text != ' ' || cells <= table->columns))
            table->count = cells;
        at = next;
    }
    vp_table_join_time(table);
}

static bool is_blank(const char *line)
{
    return !line[strspn(line, " \t,;|\"\xC2\xA0")];
}

/* Not "#DIV/0!", and not a first cell that is the character '#'. */
static bool is_comment(const vp_table *table, const char *line)
{
    return (*line == '#' || *line == ';') && *line != table->separator &&
           (!strchr(line, table->separator) || (line[1] == ' ' && isalpha((uint8_t)line[2])));
}

static bool within_limit(const vp_table *table)
{
    return !table->overflows ||
           VP_REFUSE_LINE(table->reading,
                          "it has more than the limit of %d columns; export only the display's "
                          "channels",
                          VP_COLUMN_LIMIT);
}

bool vp_table_seek(vp_table *table, vp_row_test *test)
{
    char *line;
    for (int titles = 0; titles < VP_TITLE_LIMIT;) {
        table->count = 0;
        if (!vp_input_line(table->reading->input, &line, table->reading->error))
            return false;
        if (!line)
            break;
        if (is_blank(line))
            continue;
        /* The comma comes late because it may be a decimal mark. */
        for (const char *separator = "\t;|, "; *separator; separator++) {
            if (!strchr(line, *separator))
                continue;
            free(table->found);
            table->separator = *separator;
            vp_table_split(table, table->found = vp_copy_text(line));
            if (test(table))
                return within_limit(table);
        }
        if (table->title)
            table->title(table->context, line);
        titles++;
    }
    table->count = 0;
    return true;
}

void vp_table_close(vp_table *table)
{
    free(table->found);
    table->found = NULL;
}

bool vp_table_next(vp_table *table)
{
    char *line;
    table->count = 0;
    while (vp_input_line(table->reading->input, &line, table->reading->error)) {
        if (!line)
            return true;
        if (is_blank(line) || is_comment(table, line))
            continue;
        vp_table_split(table, line);
        if (table->count)
            return within_limit(table);
    }
    return false;
}

bool vp_table_in(const char *head, size_t size, vp_row_test *test)
{
    vp_input input;
    vp_error ignored;
    vp_input_open_memory(&input, "", head, size);
    vp_table table = {&(vp_reading){.input = &input, .error = &ignored}};
    bool passes = (vp_table_seek(&table, test) || table.overflows) && table.count;
    vp_table_close(&table);
    vp_input_close(&input);
    return passes;
}

const char *vp_table_cell(const vp_table *table, int column)
{
    return column >= 0 && column < table->count ? table->cells[column] : "";
}

vp_label vp_heading_key(const char *cell)
{
    vp_label key = {""};
    for (size_t length = 0; *cell && length + 1 < sizeof key.text; cell++)
        if (isalnum((uint8_t)*cell))
            key.text[length++] = (char)tolower((uint8_t)*cell);
        else if (*cell == '\xB5' || *cell == '\xBC') /* the end of a micro sign or of a mu */
            key.text[length++] = 'u';
    return key;
}

int vp_table_column(const vp_table *table, const char *keys)
{
    for (int column = 0; column < table->count; column++)
        if (vp_word_index(vp_heading_key(table->cells[column]).text, keys) >= 0)
            return column;
    return -1;
}
