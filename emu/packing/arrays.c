#include "packing/arrays.h"

#include "base/memory.h"
#include "packing/tokens.h"

#include <stdlib.h>
#include <string.h>

#define BYTE_TYPES "char|byte|uint8_t|int8_t|u8|uint8|uchar|prog_char|prog_uchar|u8g_pgm_uint8_t"
#define WORD_TYPES "short|uint16_t|int16_t|u16|uint16"
#define LONG_TYPES "uint32_t|int32_t|u32|uint32"

/* The values between one pair of braces, or of a file that has no braces. */
typedef struct {
    vp_array array;
    uint32_t *values;
    size_t count, capacity;
    int type_size, literal_size;
    bool compressed;
    size_t flaws; /* tokens that are no number */
    vp_error first_flaw;
} list;

typedef struct {
    vp_tokens tokens;
    const char *wanted;
    list bare, present, chosen;
    uint8_t *hex_dump; /* the file's words, for as long as each is two hex digits */
    size_t hex_count, hex_capacity;
    bool is_hex_dump, has_chosen, negative;
    int arrays;
    vp_label names;
} parser;

static int size_of_type(const char *word)
{
    return vp_word_index(word, BYTE_TYPES) >= 0   ? 1
           : vp_word_index(word, WORD_TYPES) >= 0 ? 2
           : vp_word_index(word, LONG_TYPES) >= 0 ? 4
                                                  : 0;
}

static void note_flaw(const parser *p, list *into, const char *what)
{
    vp_label token = p->tokens.sign ? vp_label_of("%c", p->tokens.sign) : p->tokens.word;
    if (!into->flaws++)
        (void)VP_FAIL_AT_LINE(p->tokens.input, &into->first_flaw, "%s %s",
                              vp_quote(token.text).text, what);
}

/* The size that was stated last before its first value belongs to a list. */
static void note_hints(const vp_tokens *tokens, list *into)
{
    size_t length = strlen(into->array.name.text);
    into->array.is_xbm = tokens->defined.width && tokens->defined.height && length >= 4 &&
                         vp_same_word(into->array.name.text + length - 4, "bits");
    bool remarked = tokens->remarked.width && tokens->remarked.height && !into->array.is_xbm;
    vp_rect size = remarked ? tokens->remarked : tokens->defined;
    into->array.width = size.width;
    into->array.height = size.height;
    into->array.depth = tokens->depth;
    into->compressed = tokens->compressed;
}

static void take_value(parser *p, list *into)
{
    const vp_tokens *tokens = &p->tokens;
    bool negative = p->negative;
    uint32_t value;
    int size;
    p->negative = tokens->sign == '-';
    if (tokens->sign ? strchr(",-(){}[];", tokens->sign) != NULL : size_of_type(tokens->word.text))
        return;
    if (!vp_parse_literal(tokens->word.text, &value, &size)) {
        note_flaw(p, into, "is not a number; write values such as 0x1F, with commas between");
        return;
    }
    if (into->type_size && (uint64_t)value >> 8 * into->type_size)
        note_flaw(p, into, "is too large for the array's type; correct the one or the other");
    if (!into->count)
        note_hints(tokens, into);
    into->values = vp_grow(into->values, &into->capacity, into->count + 1, sizeof *into->values);
    into->values[into->count++] = negative ? -value : value;
    into->literal_size = VP_MAX(into->literal_size, size);
}

static void take_hex_pair(parser *p)
{
    const char *word = p->tokens.word.text;
    uint8_t byte;
    if (p->tokens.sign == ',')
        return;
    p->is_hex_dump = p->is_hex_dump && strlen(word) == 2 && vp_hex_digit(word[1]) >= 0 &&
                     vp_parse_byte(word, &byte);
    if (!p->is_hex_dump)
        return;
    p->hex_dump = vp_grow(p->hex_dump, &p->hex_capacity, p->hex_count + 1, 1);
    p->hex_dump[p->hex_count++] = byte;
}

/* Structs and lists of pointers contain many names. An array with a typing error has few. */
static bool is_data(const list *candidate)
{
    return candidate->count > 3 * candidate->flaws;
}

static void close_list(parser *p, const char *first_word)
{
    list *closed = &p->present, *chosen = &p->chosen;
    /* LCD Image Converter follows its array with {array, width, height, bits}. */
    if (p->has_chosen && strcmp(first_word, chosen->array.name.text) == 0 && closed->count >= 2 &&
        closed->values[0] <= UINT16_MAX && closed->values[1] <= UINT16_MAX) {
        chosen->array.width = (int)closed->values[0];
        chosen->array.height = (int)closed->values[1];
    }
    if (is_data(closed))
        vp_append(p->names.text, sizeof p->names.text, "%s%s", p->arrays++ ? ", " : "",
                  closed->array.name.text);
    if (is_data(closed) && (p->wanted ? strcmp(p->wanted, closed->array.name.text) == 0
                                      : closed->count > chosen->count)) {
        free(chosen->values);
        *chosen = *closed;
        p->has_chosen = true;
    } else {
        free(closed->values);
    }
    *closed = (list){0};
}

static bool read_list(parser *p, vp_error *error)
{
    vp_tokens *tokens = &p->tokens;
    vp_label first_word = {""};
    unsigned long long first_line = tokens->input->line;
    for (int depth = 1; depth;) {
        if (!vp_next_token(tokens, error))
            return false;
        if (vp_tokens_ended(tokens))
            return VP_FAIL_AT_LINE(tokens->input, error,
                                   "the file ends inside the array that begins in line %llu; copy "
                                   "it again, up to its closing brace",
                                   first_line);
        depth += tokens->sign == '{' || tokens->sign == '[';
        depth -= tokens->sign == '}' || tokens->sign == ']';
        if (!first_word.text[0])
            first_word = tokens->word;
        take_value(p, &p->present);
    }
    close_list(p, first_word.text);
    return true;
}

/* Between lists: finds the name and the type in "const uint8_t logo[] PROGMEM =". */
static bool read_source(parser *p, vp_error *error)
{
    vp_tokens *tokens = &p->tokens;
    vp_label last_word = {""};
    bool named = false;
    for (char before = '\0'; vp_next_token(tokens, error); before = tokens->sign) {
        char sign = tokens->sign;
        if (vp_tokens_ended(tokens))
            return true;
        take_hex_pair(p);
        if (!p->arrays)
            take_value(p, &p->bare);
        if ((sign == '{' && (before == '=' || before == ']')) ||
            (sign == '[' && (before == '=' || before == '('))) {
            if (!read_list(p, error))
                return false;
            named = false;
        } else if ((sign == '[' || sign == '=') && !named) {
            p->present.array.name = last_word;
            named = true;
        } else if (sign == ';' || sign == '{' || sign == '}') {
            p->present = (list){0};
            named = false;
        } else if (!sign) {
            last_word = tokens->word;
            p->present.type_size = VP_MAX(p->present.type_size, size_of_type(last_word.text));
        }
    }
    return false;
}

/* Converters put the first pixels into a word's high byte, but an X10 bitmap into its low one. */
static void spell_out(const list *from, vp_array *array)
{
    size_t size = (size_t)(from->type_size ? from->type_size : from->literal_size);
    *array = from->array;
    array->word_size = (int)size;
    array->count = from->count * size;
    array->bytes = vp_alloc(array->count);
    for (size_t i = 0; i < array->count; i++)
        array->bytes[i] = (uint8_t)(from->values[i / size] >>
                                    8 * (array->is_xbm ? i % size : size - 1 - i % size));
}

static bool choose(parser *p, vp_array *array, vp_error *error)
{
    const char *file = p->tokens.input->name;
    const list *chosen = p->has_chosen ? &p->chosen : &p->bare;
    if (p->wanted && !p->has_chosen)
        return VP_FAIL(error, "%s: no array is called %s; %s%s", file, vp_quote(p->wanted).text,
                       p->arrays ? "choose among " : "leave --name out", p->names.text);
    if (p->is_hex_dump && p->hex_count) {
        *array = (vp_array){p->hex_dump, p->hex_count, .word_size = 1};
        p->hex_dump = NULL;
        return true;
    }
    array->is_absent = !is_data(chosen);
    if (array->is_absent)
        return VP_FAIL(error, "%s: it holds no array of numbers; give one such as {0x00, 0x1F}",
                       file);
    if (chosen->flaws) {
        *error = chosen->first_flaw;
        return false;
    }
    if (chosen->compressed)
        return VP_FAIL(error, "%s: the array is RLE compressed; export it without compression",
                       file);
    spell_out(chosen, array);
    array->arrays = p->arrays;
    return true;
}

bool vp_array_parse(const vp_file *text, const char *name, vp_array *array, vp_error *error)
{
    vp_input input;
    vp_file_open(text, &input);
    parser p = {.tokens = {&input}, .wanted = name, .is_hex_dump = true};
    *array = (vp_array){0};
    bool ok = read_source(&p, error) && choose(&p, array, error);
    free(p.bare.values);
    free(p.present.values);
    free(p.chosen.values);
    free(p.hex_dump);
    vp_input_close(&input);
    return ok;
}
