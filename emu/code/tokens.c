#include "code/tokens.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>

enum { LONGEST_CHARACTER = 6, TAB = 8 };

typedef struct {
    const char *at, *line_start;
    int line, tabs;
    bool starts_line;
    vp_language language;
    vp_token_list *tokens;
    size_t after_bytes; /* the count of tokens behind the last literal of bytes */
} lexer;

static bool is_name_character(char c)
{
    return isalnum((uint8_t)c) || c == '_';
}

static bool line_has(const char *line, size_t length, const char *part)
{
    return memmem(line, length, part, strlen(part));
}

vp_language vp_language_of(const char *text)
{
    int c = 0, python = 0, rust = 0;
    while (*(text += strspn(text, " \t\r\n"))) {
        size_t length = strcspn(text, "\r\n"), code = strcspn(text, "#\r\n");
        bool directive =
            *text == '#' && (!strncmp(text + 1, "define", 6) || !strncmp(text + 1, "include", 7) ||
                             !strncmp(text + 1, "endif", 5));
        c += directive || memchr(text, ';', code) || line_has(text, code, "/*") ||
             line_has(text, code, ", //") || !strncmp(text, "//", 2);
        python += !strncmp(text, "def ", 4) || line_has(text, code, "self.") ||
                  line_has(text, code, "const(") || line_has(text, code, "b\"\\x") ||
                  line_has(text, code, "b'\\x") || (!directive && line_has(text, length, "# "));
        rust += line_has(text, code, "fn ") || !strncmp(text, "let ", 4) ||
                line_has(text, code, ": u8") || line_has(text, code, "&[") ||
                line_has(text, code, ")?;") || line_has(text, code, "[u8");
        text += length;
    }
    if (rust && c)
        return VP_LANGUAGE_RUST;
    return python > c || !c ? VP_LANGUAGE_PYTHON : VP_LANGUAGE_C;
}

void vp_add_token(vp_token_list *tokens, vp_token token)
{
    tokens->items = vp_grow(tokens->items, &tokens->capacity, tokens->count + 2, sizeof token);
    tokens->items[tokens->count] = token;
    tokens->count += token.kind != VP_TOKEN_END;
    tokens->items[tokens->count] = (vp_token){"", .line = token.line, .starts_line = true};
}

static void add(lexer *l, vp_token_kind kind, const char *text, size_t length, int64_t number)
{
    int column = (int)(l->at - l->line_start) + l->tabs * (TAB - 1);
    vp_add_token(l->tokens, (vp_token){text, number, (int)length, l->line, column, .kind = kind,
                                       .language = l->language, .starts_line = l->starts_line});
    l->starts_line = false;
}

/* Moves on, and counts the lines on the way. */
static void skip_to(lexer *l, const char *end)
{
    for (; l->at < end; l->at++) {
        l->tabs += *l->at == '\t';
        if (*l->at == '\n' || (*l->at == '\r' && l->at[1] != '\n')) {
            l->line++;
            l->line_start = l->at + 1;
            l->tabs = 0;
        }
    }
}

static const char *behind(const char *text, const char *closer)
{
    const char *found = strstr(text, closer);
    return found ? found + strlen(closer) : text + strlen(text);
}

static int take_digits(const char **text, int radix, int most)
{
    int value = 0;
    for (int digit; most-- && (digit = vp_hex_digit(**text)) >= 0 && digit < radix; ++*text)
        value = value * radix + digit;
    return value;
}

static int take_character(const char **text)
{
    static const char letters[] = "abtnvfr";
    char c = *(*text)++;
    if (c != '\\')
        return (uint8_t)c;
    if (**text >= '0' && **text <= '7')
        return take_digits(text, 8, 3) & 0xFF;
    c = *(*text)++;
    const char *letter = strchr(letters, c);
    return c == 'x' ? take_digits(text, 16, 2)
           : letter ? '\a' + (int)(letter - letters)
                    : (uint8_t)c;
}

/* Literals that stand side by side are one. */
static void add_bytes(lexer *l, const char *text, const char *end)
{
    if (l->after_bytes && l->after_bytes == l->tokens->count)
        l->tokens->count--;
    else
        add(l, VP_TOKEN_OPEN, "[", 1, 0);
    l->starts_line = false;
    while (text < end) {
        const char *start = text;
        int byte = take_character(&text);
        add(l, VP_TOKEN_INTEGER, start, (size_t)(text - start), byte);
        add(l, VP_TOKEN_MARK, ",", 1, 0);
    }
    add(l, VP_TOKEN_CLOSE, "]", 1, 0);
    l->after_bytes = l->tokens->count;
}

/* False for a quote with no partner, such as an apostrophe or a lifetime of Rust. */
static bool read_quoted(lexer *l, bool is_bytes)
{
    const char *quote = l->at + is_bytes, *text = quote + 1, *end = text;
    bool python = l->language == VP_LANGUAGE_PYTHON, is_character = *quote == '\'' && !python;
    if (python && text[0] == *quote && text[1] == *quote) {
        add(l, VP_TOKEN_LITERAL, quote, 3, 0);
        skip_to(l, behind(quote + 3, *quote == '"' ? "\"\"\"" : "'''"));
        return true;
    }
    while (*end != *quote) {
        end += *end == '\\';
        if (!*end || *end == '\n' || *end == '\r' ||
            (is_character && end - text > LONGEST_CHARACTER))
            return false;
        end++;
    }
    if (is_character && end > text)
        add(l, VP_TOKEN_INTEGER, quote, (size_t)(end + 1 - quote), take_character(&text));
    else if (is_bytes || (text[0] == '\\' && text[1] == 'x'))
        add_bytes(l, text, end);
    else
        add(l, VP_TOKEN_LITERAL, quote, (size_t)(end + 1 - quote), 0);
    l->at = end + 1;
    return true;
}

static void read_number(lexer *l)
{
    const char *at = l->at;
    int letter = *at == '0' ? at[1] | 0x20 : 0;
    int radix = letter == 'x' ? 16 : letter == 'b' ? 2 : letter == 'o' ? 8 : 10;
    at += radix == 10 ? 0 : 2;
    if (radix == 10 && *at == '0' && l->language == VP_LANGUAGE_C)
        radix = 8;
    const char *digits = at;
    uint64_t number = 0;
    for (int digit;; at++) {
        if ((digit = vp_hex_digit(*at)) >= 0 && digit < radix)
            number = number * (unsigned)radix + (unsigned)digit;
        else if (*at != '_' && !(*at == '\'' && vp_hex_digit(at[1]) >= 0))
            break;
    }
    bool is_integer = at > digits && (!(is_name_character(*at) || *at == '.') ||
                                      strchr("uUlLi", *at) || (at[0] == '.' && at[1] == '.'));
    while (is_name_character(*at) || (*at == '.' && !is_integer))
        at++;
    add(l, is_integer ? VP_TOKEN_INTEGER : VP_TOKEN_LITERAL, l->at, (size_t)(at - l->at),
        (int64_t)number);
    l->at = at;
}

static void read_name(lexer *l)
{
    size_t length = 1;
    while (is_name_character(l->at[length]))
        length++;
    /* Arduino has a name for each byte, such as B00101111. */
    if (*l->at == 'B' && length > 4 && length <= 9 && strspn(l->at + 1, "01") == length - 1)
        add(l, VP_TOKEN_INTEGER, l->at, length, strtol(l->at + 1, NULL, 2));
    else
        add(l, VP_TOKEN_NAME, l->at, length, 0);
    l->at += length;
}

static void read_mark(lexer *l)
{
    static const char *const marks[] = {
        "<<=", ">>=", "..=", "...", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "::", "->",
        "=>",  "++",  "--",  "+=",  "-=", "*=", "/=", "|=", "&=", "^=", "%=", "//", ".."};
    size_t length = 1;
    for (size_t i = 0; i < VP_COUNT(marks) && length == 1; i++)
        if (*marks[i] == *l->at && !strncmp(l->at, marks[i], strlen(marks[i])))
            length = strlen(marks[i]);
    add(l,
        strchr("([{", *l->at)   ? VP_TOKEN_OPEN
        : strchr(")]}", *l->at) ? VP_TOKEN_CLOSE
                                : VP_TOKEN_MARK,
        l->at, length, 0);
    l->at += length;
}

static bool skip_space(lexer *l)
{
    const char *at = l->at;
    bool python = l->language == VP_LANGUAGE_PYTHON;
    if (python ? *at == '#' : at[0] == '/' && at[1] == '/') {
        l->at += strcspn(at, "\r\n");
    } else if (!python && at[0] == '/' && at[1] == '*') {
        skip_to(l, behind(at + 2, "*/"));
    } else if (*at == '\\' && (at[1] == '\n' || at[1] == '\r')) {
        skip_to(l, at + 2 + (at[1] == '\r' && at[2] == '\n'));
    } else if ((uint8_t)*at <= ' ' || (uint8_t)*at > '~') {
        l->starts_line |= *at == '\n' || *at == '\r';
        skip_to(l, at + 1);
    }
    return l->at != at;
}

void vp_tokenize(const char *text, vp_language language, vp_token_list *tokens)
{
    lexer l = {text, text, 1, .starts_line = true, .language = language, .tokens = tokens};
    *tokens = (vp_token_list){0};
    while (*l.at) {
        if (skip_space(&l))
            continue;
        bool is_bytes = *l.at == 'b';
        if ((l.at[is_bytes] == '"' || l.at[is_bytes] == '\'') && read_quoted(&l, is_bytes))
            continue;
        if (isdigit((uint8_t)*l.at))
            read_number(&l);
        else if (is_name_character(*l.at))
            read_name(&l);
        else
            read_mark(&l);
    }
    add(&l, VP_TOKEN_END, "", 0, 0);
}

void vp_match_brackets(vp_token *first, const vp_token *end)
{
    /* While a bracket is open, its span leads back to the bracket around it. */
    vp_token *open = NULL;
    for (vp_token *at = first; at < end || open; at += at < end) {
        if (at < end && at->kind == VP_TOKEN_OPEN) {
            at->span = open ? (int)(at - open) : 0;
            open = at;
        } else if (open && (at == end || at->kind == VP_TOKEN_CLOSE)) {
            vp_token *outer = open->span ? open - open->span : NULL;
            open->span = (int)(at - open);
            open = outer;
        }
    }
}

bool vp_token_in(const vp_token *token, const char *words)
{
    for (const char *at = words; token->length && (at = strchr(at, *token->text)); at++)
        if ((at == words || at[-1] == ' ') && !strncmp(at, token->text, (size_t)token->length) &&
            (at[token->length] == ' ' || !at[token->length]))
            return true;
    return false;
}

vp_label vp_token_label(const vp_token *token)
{
    vp_label label = {""};
    memcpy(label.text, token->text, VP_MIN((size_t)token->length, sizeof label.text - 1));
    return label;
}

const vp_token *vp_phrase_find(vp_phrase phrase, const char *words)
{
    const vp_token *at = phrase.first;
    while (at < phrase.end && (at->kind == VP_TOKEN_INTEGER || !vp_token_in(at, words)))
        at = vp_token_after(at, phrase.end);
    return at;
}

bool vp_next_item(vp_phrase *list, vp_phrase *item)
{
    if (list->first >= list->end)
        return false;
    *item = (vp_phrase){list->first, vp_phrase_find(*list, ",")};
    list->first = item->end + (item->end < list->end);
    return true;
}
