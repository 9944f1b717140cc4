#include "capture/program/outline.h"

#include "base/memory.h"

enum { LONGEST_HEAD = 200, NESTING = 32 };

static vp_block indented_block(const vp_token *keyword, const vp_token *end)
{
    const vp_token *colon = vp_phrase_find((vp_phrase){keyword + 1, end}, ": def for while");
    if (colon == end || *colon->text != ':')
        return (vp_block){{keyword + 1, keyword + 1}, {keyword + 1, keyword + 1}, keyword + 1};
    /* A forum may have removed the indentation. Then only the next line counts. */
    const vp_token *at = colon + 1;
    bool takes_first = !vp_token_is(keyword, "def");
    while (at < end &&
           (!at->starts_line || at->column > keyword->column || (takes_first && at == colon + 1)))
        at = vp_token_after(at, end);
    return (vp_block){{keyword + 1, colon}, {colon + 1, at}, at};
}

static vp_block braced_block(const vp_token *keyword, const vp_token *end, int depth)
{
    const vp_token *at = keyword + 1;
    vp_block block = {{at, at}};
    if (at < end && !vp_token_in(keyword, "else do loop")) {
        if (keyword->language == VP_LANGUAGE_RUST) {
            at = block.head.end = vp_phrase_find((vp_phrase){at, end}, "{ ;");
        } else if (*at->text == '(') {
            block.head = vp_inside(at);
            at = vp_token_after(at, end);
        } else { /* a word of prose */
            return (vp_block){block.head, block.head, at};
        }
    }
    if (at < end && *at->text == '{') {
        block.body = vp_inside(at);
        block.after = vp_token_after(at, end);
        return block;
    }
    if (at < end && depth < NESTING && vp_token_in(at, "if for while")) {
        block.after = braced_block(at, end, depth + 1).after;
        if (block.after < end && vp_token_is(at, "if") && vp_token_is(block.after, "else"))
            block.after = braced_block(block.after, end, depth + 1).after;
    } else {
        block.after = vp_phrase_find((vp_phrase){at, end}, ";");
        block.after += block.after < end;
    }
    block.body = (vp_phrase){at, block.after};
    return block;
}

vp_block vp_block_at(const vp_token *keyword, const vp_token *end)
{
    return keyword->language == VP_LANGUAGE_PYTHON ? indented_block(keyword, end)
                                                   : braced_block(keyword, end, 0);
}

bool vp_function_at(const vp_token *name, vp_phrase code, vp_function *function)
{
    if (!vp_is_call(name))
        return false;
    *function = (vp_function){name, name + 1};
    bool has_keyword = name > code.first && vp_token_in(name - 1, "def fn");
    if (name->language == VP_LANGUAGE_PYTHON) {
        if (has_keyword)
            function->body = indented_block(name - 1, code.end).body;
        return has_keyword;
    }
    const vp_token *brace = vp_token_after(name + 1, code.end);
    if (has_keyword)
        brace = vp_phrase_find((vp_phrase){brace, VP_MIN(code.end - brace, LONGEST_HEAD) + brace},
                               "{ ;");
    else if (name->language == VP_LANGUAGE_RUST || vp_token_in(name, "if for while switch catch"))
        return false;
    while (brace < code.end && vp_token_in(brace, "const override noexcept"))
        brace++;
    if (brace == code.end || *brace->text != '{')
        return false;
    function->body = vp_inside(brace);
    return true;
}

const vp_function *vp_function_named(const vp_outline *outline, const vp_token *name)
{
    for (int i = 0; i < outline->count; i++)
        if (vp_same_token(outline->items[i].name, name))
            return &outline->items[i];
    return NULL;
}

void vp_outline_code(vp_outline *outline, vp_phrase code)
{
    for (const vp_token *at = code.first; at < code.end && outline->count < VP_FUNCTION_LIMIT; at++)
        outline->count += vp_function_at(at, code, &outline->items[outline->count]);
    for (int i = 0; i < outline->count; i++) {
        vp_phrase body = outline->items[i].body;
        bool is_nested = i && body.first < outline->items[i - 1].body.end;
        for (const vp_token *at = body.first; at < body.end && !is_nested; at++) {
            const vp_function *called = vp_is_call(at) ? vp_function_named(outline, at) : NULL;
            if (called && called != &outline->items[i])
                outline->items[called - outline->items].is_called = true;
        }
    }
}
