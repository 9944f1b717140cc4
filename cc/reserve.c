#include "cc/reserve.h"

#include "cc/files.h"

#include <string.h>

cc_list cc_undefined_names(const char *errors)
{
    static const char sign[] = "undefined reference to `";
    cc_list names = {0};
    for (const char *at = errors; (at = strstr(at, sign));) {
        at += strlen(sign);
        cc_add_new(&names, cc_text("%.*s", (int)strcspn(at, "'\n"), at));
    }
    return names;
}

/* Definitions start at the left margin. */
static bool seems_to_define(const char *text, const char *name)
{
    for (const char *at = text; (at = cc_find_word(at, name)); at += strlen(name)) {
        const char *line = at;
        while (line > text && line[-1] != '\n')
            line--;
        if (cc_is_word_letter(*line) && !vp_starts_with(line, "extern"))
            return true;
    }
    return false;
}

bool cc_queue_from_reserve(cc_reserve *reserve, const char *errors, cc_list *queue)
{
    cc_list names = cc_undefined_names(errors), left = {0};
    size_t before = queue->count;
    for (size_t i = 0; i < reserve->sources.count; i++) {
        const char *source = reserve->sources.items[i];
        if (cc_has(queue, source))
            continue;
        if (!cc_get(&reserve->texts, source))
            cc_set(&reserve->texts, source, cc_contents(source));
        bool wanted = false;
        for (size_t k = 0; k < names.count && !wanted; k++)
            wanted = seems_to_define(cc_get(&reserve->texts, source), names.items[k]);
        cc_add(wanted ? queue : &left, source);
    }
    if (queue->count == before)
        cc_add_all(queue, &left);
    return queue->count > before;
}
