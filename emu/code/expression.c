#include "code/expression.h"

#include "base/memory.h"

#define BYTE_TYPES "uint8_t u8 byte char uchar BYTE UBYTE uint8 U8 INT8U u8_t"
#define TYPES                                                                                      \
    BYTE_TYPES " const unsigned signed int short long int8_t uint16_t int16_t uint32_t int32_t "   \
               "size_t u16 u32 i32 usize"

typedef struct {
    const vp_token *at, *end;
    const vp_scope *scope;
} parser;

static vp_value parse_choice(parser *p);

static bool take(parser *p, const char *words)
{
    bool found = p->at < p->end && p->at->kind != VP_TOKEN_INTEGER && vp_token_in(p->at, words);
    p->at += found;
    return found;
}

static vp_value give_up(parser *p)
{
    const vp_token *cause = p->at < p->end ? p->at : NULL;
    p->at = p->end;
    return vp_unknown(cause);
}

static vp_value take_bracket(parser *p)
{
    if (p->at >= p->end || p->at->kind != VP_TOKEN_OPEN)
        return give_up(p);
    vp_phrase inside = vp_inside(p->at);
    p->at = vp_token_after(p->at, p->end);
    return vp_evaluate(inside, p->scope);
}

static vp_value cast(vp_value value, const vp_token *type)
{
    value.number &= vp_token_in(type, BYTE_TYPES) ? 0xFF : -1;
    return value;
}

static vp_value choose(vp_value condition, vp_value yes, vp_value no)
{
    /* Drivers test for the unusual case, so an unknown condition counts as false. */
    vp_value chosen = condition.certainty != VP_UNKNOWN && condition.number ? yes : no;
    return condition.certainty == VP_KNOWN ? chosen : vp_guessed(chosen, condition.cause);
}

static int64_t compute(int64_t a, const char *operation, int64_t b)
{
    bool doubled = operation[1] == operation[0], or_equal = operation[1] == '=';
    switch (*operation) {
    case '+': return (int64_t)((uint64_t)a + (uint64_t)b);
    case '-': return (int64_t)((uint64_t)a - (uint64_t)b);
    case '*': return (int64_t)((uint64_t)a * (uint64_t)b);
    case '/': return a / b;
    case '%': return a % b;
    case '^': return a ^ b;
    case '&': return doubled ? a && b : a & b;
    case '|': return doubled ? a || b : a | b;
    case '<': return doubled ? (int64_t)((uint64_t)a << (b & 63)) : or_equal ? a <= b : a < b;
    case '>': return doubled ? a >> (b & 63) : or_equal ? a >= b : a > b;
    case '=': return a == b;
    default: return a != b;
    }
}

vp_value vp_operate(vp_value left, const char *operation, vp_value right)
{
    bool is_or = !strcmp(operation, "||");
    if (is_or || !strcmp(operation, "&&")) /* one side may decide alone */
        if ((left.certainty == VP_KNOWN && !left.number != is_or) ||
            (right.certainty == VP_KNOWN && !right.number != is_or))
            return (vp_value){is_or};
    vp_value result = right.certainty > left.certainty ? right : left;
    if (strchr("/%", *operation) && right.number <= 0)
        return vp_unknown(result.cause);
    result.number = compute(left.number, operation, right.number);
    return result;
}

static vp_value parse_name(parser *p)
{
    const vp_token *name = p->at++;
    if (vp_token_in(name, "false False LOW NULL true True HIGH"))
        return (vp_value){vp_token_in(name, "true True HIGH")};
    if (vp_token_is(name, "static_cast") && p->end - p->at > 3) {
        const vp_token *close = vp_phrase_find((vp_phrase){p->at, p->end}, ">");
        p->at = close + (close < p->end);
        return cast(take_bracket(p), close - 1);
    }
    if (vp_token_is(name, "if")) { /* Rust */
        const vp_token *brace = vp_phrase_find((vp_phrase){p->at, p->end}, "{");
        vp_value condition = vp_evaluate((vp_phrase){p->at, brace}, p->scope);
        p->at = brace;
        vp_value yes = take_bracket(p);
        return take(p, "else") ? choose(condition, yes, parse_choice(p)) : give_up(p);
    }
    for (; p->end - p->at > 1 && p->at[1].kind == VP_TOKEN_NAME && take(p, ". :: ->"); p->at++)
        name = p->at;
    if (p->at == p->end || !vp_token_in(p->at, "( ["))
        return p->scope->look_up(p->scope, name, NULL);
    if (vp_token_in(name, TYPES))
        return cast(take_bracket(p), name);
    if (vp_token_in(name, "_BV BIT bit"))
        return vp_operate((vp_value){1}, "<<", take_bracket(p));
    const vp_token *bracket = p->at;
    p->at = vp_token_after(bracket, p->end);
    return p->scope->look_up(p->scope, name, bracket);
}

static vp_value parse_operand(parser *p)
{
    const vp_token *token = p->at;
    if (token >= p->end || --*p->scope->fuel < 0)
        return give_up(p);
    if (token->kind == VP_TOKEN_INTEGER)
        return (vp_value){p->at++->number};
    if (take(p, "- + ~ !")) {
        vp_value value = parse_operand(p);
        if (*token->text == '!')
            return vp_operate(value, "==", (vp_value){0});
        return *token->text == '~' ? vp_operate(value, "^", (vp_value){-1})
                                   : vp_operate((vp_value){0}, vp_token_label(token).text, value);
    }
    if (token->kind == VP_TOKEN_NAME)
        return parse_name(p);
    if (*token->text == '(' && token->span > 1 && token->span < 5 &&
        vp_token_in(token + 1, TYPES) && vp_token_in(token + token->span - 1, TYPES)) {
        p->at = vp_token_after(token, p->end);
        return cast(parse_operand(p), token + token->span - 1);
    }
    bool is_block = *token->text == '{' && token->language == VP_LANGUAGE_RUST;
    return *token->text == '(' || is_block ? take_bracket(p) : give_up(p);
}

/* 0 for a token that is no binary operator. Only C compares before it combines bits. */
static int precedence(const vp_token *token)
{
    static const char *const levels[] = {"|| or", "&& and",    "",      "|",   "^",       "&",
                                         "== !=", "< > <= >=", "<< >>", "+ -", "* / // %"};
    for (int i = 0; token->kind != VP_TOKEN_INTEGER && i < (int)VP_COUNT(levels); i++)
        if (vp_token_in(token, levels[i]))
            return (i == 6 || i == 7) && token->language != VP_LANGUAGE_C ? 3 : i + 1;
    return 0;
}

static vp_value parse_binary(parser *p, int least)
{
    if (--*p->scope->fuel < 0)
        return give_up(p);
    vp_value left =
        take(p, "not") ? vp_operate(parse_binary(p, 3), "==", (vp_value){0}) : parse_operand(p);
    while (p->end - p->at > 1 && take(p, "as"))
        left = cast(left, p->at++);
    for (int level; p->at < p->end && (level = precedence(p->at)) >= least;) {
        vp_label operation = vp_token_label(p->at++);
        vp_value right = parse_binary(p, level + 1);
        left = vp_operate(left, level == 1 ? "||" : level == 2 ? "&&" : operation.text, right);
    }
    return left;
}

static vp_value parse_choice(parser *p)
{
    vp_value first = parse_binary(p, 1);
    if (take(p, "?")) {
        vp_value yes = parse_choice(p);
        return take(p, ":") ? choose(first, yes, parse_choice(p)) : give_up(p);
    }
    if (!take(p, "if"))
        return first;
    vp_value condition = parse_binary(p, 1);
    return take(p, "else") ? choose(condition, first, parse_choice(p)) : give_up(p);
}

vp_value vp_evaluate(vp_phrase phrase, const vp_scope *scope)
{
    parser p = {phrase.first, phrase.end, scope};
    vp_value value = parse_choice(&p);
    return p.at < p.end && value.certainty != VP_UNKNOWN ? give_up(&p) : value;
}

const vp_token *vp_table_literal(vp_phrase phrase)
{
    const vp_token *at = phrase.first;
    while (at < phrase.end) {
        const vp_token *after = vp_token_after(at, phrase.end);
        bool is_cast = *at->text == '(' && after < phrase.end && after->kind == VP_TOKEN_OPEN &&
                       at[1].kind == VP_TOKEN_NAME;
        if (is_cast || vp_token_in(at, "& * mut vec ! bytes bytearray list const new byte") ||
            (*at->text == '[' && at->span == 1 && after < phrase.end)) {
            at = after;
        } else if (at->kind != VP_TOKEN_OPEN || after != phrase.end) {
            break;
        } else if (*at->text != '(' || vp_phrase_find(vp_inside(at), ",") < at + at->span) {
            return at;
        } else {
            phrase = vp_inside(at++);
        }
    }
    return NULL;
}
