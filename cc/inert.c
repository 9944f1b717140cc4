#include "cc/inert.h"

#include "cc/diagnosis.h"
#include "cc/files.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { FIRST_VALUE = 0x7000, MOST_SHOWN = 6 };

static const char *header_of(const cc_build *build)
{
    return cc_text("%s/vpanel_inert.h", build->folder);
}

void cc_inert_start(const cc_build *build)
{
    if (!build->print_only)
        unlink(header_of(build));
}

static cc_list patterns_of(const cc_build *build)
{
    cc_list lines = cc_split(cc_contents(cc_text("%s/gaps.txt", build->platform.home)), "\n"),
            patterns = {0};
    for (size_t part = 0; part < build->platform.parts.count; part++) {
        const char *key = cc_text("%s-inert ", build->platform.parts.items[part]);
        for (size_t i = 0; i < lines.count; i++)
            if (vp_starts_with(lines.items[i], key))
                cc_add_words(&patterns, lines.items[i] + strlen(key));
    }
    return patterns;
}

static bool is_function(const char *name)
{
    return cc_is_like(name, "__HAL_* HAL_*[a-z]* [a-z]*") &&
           !cc_is_like(name, "*TypeDef* *_t *_t::* *_hw");
}

/* Other names with small letters belong to LL or StdPeriph, which do the real work. */
static bool has_a_known_form(const char *name)
{
    return is_function(name) || !cc_is_like(name, "*[a-z]*") ||
           cc_is_like(name, "*TypeDef* *_Msk *_Pos *_IRQn *DMA*_Channel* *DMA*_Stream*");
}

/* A struct of the stand-in ends in a union of the macro VPS_MORE_TYPE, so its layout stays. */
static const char *members_of(const cc_list *names, const char *type)
{
    cc_list members = {0};
    const char *prefix = cc_text("%s::", type);
    for (size_t i = 0; i < names->count; i++)
        if (strncmp(names->items[i], prefix, strlen(prefix)) == 0)
            cc_add(&members, names->items[i] + strlen(prefix));
    return cc_text("#define VPS_MORE_%s %s", type, cc_join(&members, ", "));
}

static const char *header_text(const cc_list *names)
{
    cc_list lines = {0};
    for (size_t i = 0; i < names->count; i++)
        if (strchr(names->items[i], ':'))
            cc_add_new(&lines, members_of(names, cc_split(names->items[i], ":").items[0]));
    cc_add(&lines,
           "#if __has_include(<standin/inert_units.h>)\n#include <standin/inert_units.h>\n#endif");
    for (size_t i = 0; i < names->count; i++) {
        const char *name = names->items[i];
        if (strchr(name, ':'))
            continue;
        if (is_function(name))
            cc_add(&lines, cc_text("#define %s(...) VPS_INERT_CALL()", name));
        else if (cc_is_like(name, "HAL_*TypeDef"))
            cc_add(&lines, cc_text("typedef int %s;", name));
        else if (cc_is_like(name, "*TypeDef"))
            cc_add(&lines, cc_text("typedef struct { vps_inert_TypeDef *Instance; VPS_MORE(%s);\n"
                                   "    struct %s_Init { VPS_MORE(%s_Init); } Init; } %s;",
                                   name, name, name, name));
        else if (!strchr(name, '_') || cc_is_like(name, "*_Channel? *_Stream?")) /* a peripheral */
            cc_add(&lines,
                   cc_text("#define %s (&vps_inert_units[%zu %% VPS_INERT_UNITS])", name, i));
        else
            cc_add(&lines, cc_text("#define %s %zuU", name, FIRST_VALUE + i));
    }
    return cc_text("%s\n", cc_join(&lines, "\n"));
}

bool cc_inert_add(cc_inert *inert, const cc_build *build, const char *messages)
{
    cc_list patterns = patterns_of(build), definitions = {0};
    cc_list gaps = patterns.count ? cc_find_gaps(build, messages) : patterns;
    bool is_link = strstr(messages, "undefined reference") || strstr(messages, "undefined symbol");
    cc_list *list = is_link ? &inert->unlinked : &inert->names;
    size_t before = list->count;
    for (size_t i = 0; i < gaps.count; i++) {
        const char *name = gaps.items[i];
        if (cc_matches(&patterns, name) && (is_link ? is_function(name) : has_a_known_form(name)))
            cc_add_new(list, name);
    }
    if (list->count == before)
        return false;
    if (!is_link)
        return cc_write(header_of(build), header_text(list), &(vp_error){0});
    for (size_t i = 0; i < list->count; i++)
        cc_add(&definitions, cc_text("int %s(void) { return 0; }\n", list->items[i]));
    inert->source = cc_text("%s/vpanel_inert_%zu.c", build->folder, list->count);
    return cc_write(inert->source, cc_join(&definitions, ""), &(vp_error){0});
}

/* Constants and settings go without saying. */
void cc_inert_report(const cc_inert *inert)
{
    cc_list calls = {0}, all = {0};
    size_t count = 0;
    cc_add_all(&all, &inert->unlinked);
    cc_add_all(&all, &inert->names);
    for (size_t i = 0; i < all.count; i++)
        if (is_function(all.items[i]) && count++ < MOST_SHOWN)
            cc_add(&calls, all.items[i]);
    if (count)
        fprintf(stderr, "vpanel: on the stand-in, these calls do nothing and return 0: %s%s\n",
                cc_join(&calls, ", "),
                count > MOST_SHOWN ? cc_text(" and %zu more", count - MOST_SHOWN) : "");
}
