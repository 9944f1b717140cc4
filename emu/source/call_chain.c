#include "source/call_chain.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

bool vp_is_users_file(const char *path)
{
    static const char *const others[] = {"lib/vpanel/",   "host/standins/", "/vpanel_client.",
                                         "/usr/include/", "/libc.so",       "/libstdc++.so",
                                         "<frozen ",      "/runpy.py",      "/threading.py"};
    for (size_t i = 0; i < VP_COUNT(others); i++)
        if (strstr(path, others[i]))
            return false;
    return true;
}

/* "PATH:LINE:FUNCTION". The path may have colons in it. */
static int parse_script_frame(char *frame, vp_source_line *line)
{
    for (char *colon = frame, *end; (colon = strchr(colon, ':')); colon++) {
        long number = strtol(colon + 1, &end, 10);
        if (number <= 0 || number > INT32_MAX || *end != ':')
            continue;
        *line = (vp_source_line){.line = (int)number};
        snprintf(line->file, sizeof line->file, "%.*s", (int)(colon - frame), frame);
        snprintf(line->function, sizeof line->function, "%s", end + 1);
        return 1;
    }
    return 0;
}

static int resolve_frame(vp_elf_files *files, char *frame, vp_source_line *lines, uint64_t *address)
{
    char *plus = strrchr(frame, '+'), *end = NULL;
    *address = plus && vp_starts_with(plus, "+0x") ? strtoull(plus + 1, &end, 16) : 0;
    if (!end || *end)
        return parse_script_frame(frame, lines);
    *plus = '\0';
    return vp_is_users_file(frame)
               ? vp_lines_at_address(files, frame, *address, lines, VP_MOST_CALLS)
               : 0;
}

static void add_call(vp_call_chain *chain, vp_source_line call, uint64_t address)
{
    bool has_lines = chain->count && chain->calls[0].line;
    if (!vp_is_users_file(call.file) || (has_lines && !call.line) ||
        vp_starts_with(call.function, "vps_") || (!call.line && !strcmp(call.function, "_start")))
        return;
    if (call.line && !has_lines)
        chain->count = 0;
    vp_make_printable(call.function);
    if (chain->count == VP_MOST_CALLS)
        return;
    chain->addresses[chain->count] = address;
    chain->calls[chain->count++] = call;
}

void vp_resolve_chain(vp_elf_files *files, const char *text, vp_call_chain *chain)
{
    enum { MOST_FRAMES = 4 * VP_MOST_CALLS };
    char *copy = vp_copy_text(text), *rest = copy;
    vp_source_line lines[VP_MOST_CALLS];
    uint64_t address;
    chain->count = 0;
    for (int frames = 0; rest && frames < MOST_FRAMES; frames++)
        for (int i = 0, count = resolve_frame(files, strsep(&rest, "\t"), lines, &address);
             i < count; i++)
            add_call(chain, lines[i], address);
    free(copy);
}
