/* The stand-in runs no PIO program, so a header has the names and the C code, and no instruction.
 */
#include "cc/pio.h"

#include "cc/files.h"

#include <string.h>

enum { MAX_DEPTH = 4 };

static const char *program_text(const char *name)
{
    return cc_text("static const pio_program_t %s_program = {NULL, 0, -1, 0, 0};\n"
                   "#define %s_program_get_default_config(offset) pio_get_default_sm_config()\n",
                   name, name);
}

/* The C text for a line outside a block of code. `prefix` is that of the present program. */
static const char *translate(char *line, const char **prefix)
{
    line[strcspn(line, ";")] = '\0';
    cc_list words = cc_split(line, " \t\r:");
    if (words.count >= 2 && vp_same_word(words.items[0], ".program")) {
        *prefix = cc_text("%s_", words.items[1]);
        return program_text(words.items[1]);
    }
    if (words.count >= 2 && vp_same_word(words.items[0], "public"))
        return cc_text("#define %soffset_%s 0u\n", *prefix, words.items[1]);
    if (words.count >= 4 && vp_same_word(words.items[0], ".define") &&
        vp_same_word(words.items[1], "public")) {
        bool is_number = *words.items[3] >= '0' && *words.items[3] <= '9';
        return cc_text("#define %s%s %s\n", *prefix, words.items[2],
                       is_number ? words.items[3] : "1");
    }
    return "";
}

static const char *header_for(const char *path)
{
    cc_list parts = {0};
    const char *prefix = "";
    bool in_block = false, is_c = false;
    cc_add(&parts, "#pragma once\n#include <hardware/pio.h>\n");
    for (char *text = cc_contents(path); text;) {
        char *line = strsep(&text, "\n"), *start = line + strspn(line, " \t");
        if (*start == '%') {
            in_block = start[1] != '}';
            is_c = strstr(start, "c-sdk");
        } else if (!in_block) {
            cc_add(&parts, translate(line, &prefix));
        } else if (is_c) {
            cc_add(&parts, cc_text("%s\n", line));
        }
    }
    return cc_join(&parts, "");
}

bool cc_write_pio_headers(const char *folder, const char *output, vp_error *error)
{
    cc_list paths = cc_find(folder, "*.pio", MAX_DEPTH);
    /* Of two with one name, the nearer is written last. */
    for (size_t i = paths.count; i-- > 0;)
        if (!cc_write(cc_text("%s/%s.h", output, cc_base_name(paths.items[i])),
                      header_for(paths.items[i]), error))
            return false;
    return true;
}
