#include "capture/shell.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST = 1 << 16, NESTING = 12, MOST_KEPT = 1 << 16, MOST_WORK = 64 << 20 };

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

static void run(vp_shell *shell, size_t first, size_t end, const vp_shell_command *call);

static int name_index(vp_shell *shell, const char *name, size_t length, bool adds)
{
    for (int i = 0; i < shell->name_count; i++)
        if (!strncmp(shell->names[i].name.text, name, length) &&
            strlen(shell->names[i].name.text) == length)
            return i;
    if (!adds || shell->name_count == VP_SHELL_NAMES)
        return -1;
    shell->names[shell->name_count].name = vp_label_of("%.*s", (int)length, name);
    return shell->name_count++;
}

static void set(vp_shell *shell, const char *name, size_t length, const char *value)
{
    int index = name_index(shell, name, length, true);
    if (index < 0)
        return;
    free(shell->names[index].value);
    shell->names[index].value = vp_copy_text(value);
}

static bool begins(const char *text, const char *word)
{
    size_t length = strlen(word);
    return *text == *word && !strncmp(text, word, length) && (!text[length] || text[length] == ' ');
}

static bool is_function(const char *text)
{
    text += strspn(text, NAME_CHARACTERS "-");
    return !strncmp(text + (*text == ' '), "()", 2);
}

/* +1 where a loop or a function begins, and -1 where it ends. */
static int block_change(const char *text)
{
    if (begins(text, "done") || *text == '}')
        return -1;
    return begins(text, "for") || begins(text, "while") || begins(text, "function") ||
           is_function(text);
}

static void put(char *out, size_t *length, const char *text)
{
    for (; *text && *length + 1 < LONGEST; text++)
        out[(*length)++] = *text;
}

/* A variable that is not known stays as it is. Quotes and the brackets of an array are dropped. */
static void expand(vp_shell *shell, const char *at, const vp_shell_command *call, char *out)
{
    size_t length = 0;
    while (*at && length + 1 < LONGEST) {
        size_t plain = VP_MIN(strcspn(at, "$\"'"), LONGEST - 1 - length);
        if (plain) {
            memcpy(out + length, at, plain);
            length += plain;
            at += plain;
            continue;
        }
        const char *name = at + 1 + (*at == '$' && at[1] == '{');
        size_t size = *at != '$'                     ? 0
                      : *name == '@' || *name == '*' ? 1
                                                     : strspn(name, NAME_CHARACTERS);
        int index = size ? name_index(shell, name, size, false) : -1;
        if (index >= 0 && shell->names[index].value) {
            put(out, &length, shell->names[index].value);
        } else if (size == 1 && call && !isalpha((uint8_t)*name)) {
            for (int i = 1; i < call->count; i++)
                if (!isdigit((uint8_t)*name) || i == *name - '0') {
                    put(out, &length, isdigit((uint8_t)*name) ? "" : " ");
                    put(out, &length, call->words[i]);
                }
        } else {
            out[length] = *at;
            length += *at != '"' && *at != '\'';
            at++;
            continue;
        }
        at = name + size;
        at += name[-1] == '{' ? strcspn(at, "}") : 0;
        at += name[-1] == '{' && *at;
    }
    out[length] = '\0';
    shell->work += (long)length + 16;
}

static int split(char *text, char **words)
{
    int count = 0;
    while (count < VP_SHELL_WORDS) {
        while (*text == ' ' || *text == '\t')
            text++;
        if (!*text)
            break;
        words[count++] = text;
        while (*text && *text != ' ' && *text != '\t')
            text++;
        if (*text)
            *text++ = '\0';
    }
    return count;
}

/* {0..7}, $(seq 8), `seq 0 7` or ((i=0; i<8; i++)) */
static bool read_range(const char *text, long *first, long *last)
{
    long numbers[3];
    int count = 0;
    bool is_counted = strstr(text, "((");
    const char *at = is_counted           ? strchr(text, '=')
                     : strstr(text, "..") ? strchr(text, '{')
                                          : strstr(text, "seq ");
    for (char *end; at && count < 3 && *(at += strcspn(at, "0123456789$")); at = end) {
        if (*at == '$')
            return false;
        numbers[count++] = strtol(at, &end, 0) & INT32_MAX;
    }
    if (count < 1 + is_counted || count > 2)
        return false;
    *first = count == 1 ? 1 : numbers[0];
    *last = numbers[count - 1] - (is_counted && !strstr(text, "<="));
    return true;
}

static void run_loop(vp_shell *shell, char *head, size_t first, size_t end,
                     const vp_shell_command *call)
{
    char *name = head + strcspn(head, " "), *list = strstr(head, " in ");
    name += strspn(name, " (");
    size_t length = strspn(name, NAME_CHARACTERS);
    long from, to;
    if (*head == 'f' && read_range(head, &from, &to)) {
        for (; from <= to && shell->work++ < MOST_WORK; from++) {
            set(shell, name, length, vp_label_of("%ld", from).text);
            run(shell, first, end, call);
        }
    } else if (*head == 'f' && list && !strpbrk(list, "$`{")) {
        list += strlen(" in");
        for (char *word; (word = strsep(&list, " \t"));) {
            if (*word) {
                set(shell, name, length, word);
                run(shell, first, end, call);
            }
        }
    } else {
        shell->conditions++;
        run(shell, first, end, call);
        shell->conditions--;
    }
}

static void run_simple(vp_shell *shell, char *text, uint64_t line)
{
    for (const char *word = "local\0export\0readonly\0"; *word; word += strlen(word) + 1)
        text += begins(text, word) ? strlen(word) + strspn(text + strlen(word), " ") : 0;
    size_t length = strspn(text, NAME_CHARACTERS);
    if (length && text[length] == '=') {
        char *value = text + length + 1;
        if (*value == '(')
            value[strcspn(value, ")")] = *value = ' ';
        set(shell, text, length, vp_trim(value));
        return;
    }
    shell->conditions -= (begins(text, "fi") || begins(text, "esac")) && shell->conditions;
    bool opens_condition = begins(text, "if") || begins(text, "case");
    char **words = vp_reserve(VP_MIN(strlen(text) / 2 + 1, VP_SHELL_WORDS) * sizeof *words);
    vp_shell_command command = {words, split(text, words), line, shell->conditions > 0};
    int index = command.count ? name_index(shell, words[0], strlen(words[0]), false) : -1;
    shell->has_called |= index >= 0 && shell->names[index].end;
    if (index >= 0 && shell->names[index].end)
        run(shell, shell->names[index].first, shell->names[index].end, &command);
    else
        shell->take(shell->context, &command);
    shell->conditions += opens_condition;
    free((void *)words);
}

static void run(vp_shell *shell, size_t first, size_t end, const vp_shell_command *call)
{
    shell->is_cut |= shell->depth == NESTING || shell->work >= MOST_WORK;
    if (shell->depth == NESTING || shell->work >= MOST_WORK)
        return;
    shell->depth++;
    for (size_t at = first; at < end && shell->work < MOST_WORK; at++) {
        const vp_shell_statement *statement = &shell->statements[at];
        char *text = vp_reserve(LONGEST);
        expand(shell, statement->text, call, text);
        size_t body = at + 1;
        for (int open = VP_MAX(block_change(statement->text), 0); open && ++at < end; shell->work++)
            open += block_change(shell->statements[at].text);
        at = VP_MIN(at, end);
        if (at < body) {
            run_simple(shell, text, statement->line);
        } else if (begins(text, "for") || begins(text, "while")) {
            run_loop(shell, text, body, at, call);
        } else {
            const char *name = text + (begins(text, "function") ? strcspn(text, " ") : 0);
            name += strspn(name, " ");
            int index = name_index(shell, name, strspn(name, NAME_CHARACTERS "-"), true);
            shell->keeps_statements = true;
            if (index >= 0) {
                shell->names[index].first = body;
                shell->names[index].end = at;
            }
        }
        free(text);
    }
    shell->depth--;
}

static void run_new_statements(vp_shell *shell)
{
    shell->keeps_statements = false;
    run(shell, shell->done, shell->count, NULL);
    while (!shell->keeps_statements && shell->count > shell->done)
        free(shell->statements[--shell->count].text);
    shell->done = shell->count;
    shell->open_blocks = 0;
}

static void add_statement(vp_shell *shell, char *text, uint64_t line)
{
    text = vp_trim(text);
    for (const char *word = "do\0then\0else\0{\0$\0"; *word; word += strlen(word) + 1)
        text += begins(text, word) ? strlen(word) + strspn(text + strlen(word), " \t") : 0;
    shell->is_cut |= shell->count == MOST_KEPT;
    if (!*text || shell->count == MOST_KEPT)
        return;
    shell->work -= shell->work > 0 ? (long)strlen(text) + 16 : 0; /* only repeats count */
    shell->statements =
        vp_grow(shell->statements, &shell->capacity, shell->count + 1, sizeof *shell->statements);
    shell->statements[shell->count++] = (vp_shell_statement){vp_copy_text(text), line};
    shell->open_blocks += block_change(text);
}

/* Appends the line to the last statement, which ended in a backslash or in an open array. */
static char *join(vp_shell *shell, const char *line, uint64_t *number)
{
    vp_shell_statement last = shell->statements[--shell->count];
    size_t size = strlen(last.text) + strlen(line) + 2;
    char *text = vp_alloc(size);
    snprintf(text, size, "%s %s", last.text, line);
    shell->open_blocks -= block_change(last.text);
    *number = last.line;
    free(last.text);
    return text;
}

void vp_shell_line(vp_shell *shell, char *line, uint64_t number)
{
    char *joined =
        shell->joins_next && shell->count > shell->done ? join(shell, line, &number) : NULL;
    char *start = joined ? joined : line, *at = start;
    /* A '#' before a command is root's prompt only after a name, as in "root@pi:~# i2cset". */
    for (; *(at += strcspn(at, ";&|#({")); at++) {
        if (*at == '#' && (at == start || at[-1] == ' ' || at[-1] == '\t'))
            break;
        if (*at == '(' && at[1] == '(') {
            at += strcspn(at, ")") - 1;
        } else if (strchr(";&|", *at) ||
                   (*at == '{' && at > start && strchr(" )", at[-1]) && (!at[1] || at[1] == ' '))) {
            *at = '\0';
            add_statement(shell, start, number);
            start = at + 1;
        }
    }
    *at = '\0';
    start = vp_trim(start);
    size_t length = strlen(start);
    bool has_backslash = length && start[length - 1] == '\\';
    start[length - has_backslash] = '\0';
    shell->joins_next =
        length < LONGEST && (has_backslash || (strstr(start, "=(") && !strchr(start, ')')));
    add_statement(shell, start, number);
    free(joined);
    if (!shell->joins_next && shell->open_blocks <= 0)
        run_new_statements(shell);
}

void vp_shell_finish(vp_shell *shell)
{
    run_new_statements(shell);
    /* A paste may have only the functions. Those for the init then run. */
    for (int i = 0; i < shell->name_count && !shell->has_called; i++)
        if (vp_find_text(shell->names[i].name.text, "init"))
            run(shell, shell->names[i].first, shell->names[i].end, NULL);
    while (shell->count)
        free(shell->statements[--shell->count].text);
    for (int i = 0; i < shell->name_count; i++)
        free(shell->names[i].value);
    free(shell->statements);
    *shell = (vp_shell){.is_cut = shell->is_cut};
}
