#include "packing/writers.h"

#include "base/system.h"
#include "bus/script_writer.h"
#include "packing/frame.h"

#include <regex.h>
#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
#define NAME_LETTERS LETTERS "0123456789"

enum { BYTES_A_LINE = 16, INIT_BYTES_A_LINE = 28, COMMENT_COLUMN = 24, LONGEST_STEM = 60 };

/* With an underscore for everything else, so that a user's name cannot end a comment. */
static vp_label only(const char *allowed, vp_label label)
{
    for (char *at = label.text; *(at += strspn(at, allowed));)
        *at = '_';
    return label;
}

static vp_label panel_name(const vp_pack_target *target)
{
    return only(NAME_LETTERS "-.", target->panel.name);
}

vp_label vp_array_name_for(const char *path)
{
    const char *stem = vp_file_name(path);
    int length = strcmp(path, "-") == 0 ? 0 : (int)strcspn(stem, ".");
    const char *prefix = length && strchr(LETTERS, *stem) ? "" : length ? "image_" : "image";
    return only(NAME_LETTERS, vp_label_of("%s%.*s_bitmap", prefix,
                                          length < LONGEST_STEM ? length : LONGEST_STEM, stem));
}

/* The reserved words of C and C++, and what <stdint.h> defines. */
static const char reserved_names[] =
    "^(alignas|alignof|and|and_eq|asm|auto|bitand|bitor|bool|break|case|catch|char|"
    "char(8|16|32)_t|class|co_(await|return|yield)|compl|concept|const|const(eval|expr|init)|"
    "(const|dynamic|reinterpret|static)_cast|continue|decltype|default|delete|do|double|else|enum|"
    "explicit|export|extern|false|float|for|friend|goto|if|inline|int|linux|long|main|mutable|"
    "namespace|new|noexcept|not|not_eq|nullptr|operator|or|or_eq|private|protected|public|register|"
    "requires|restrict|return|short|signed|sizeof|static|static_assert|std|struct|switch|template|"
    "this|thread_local|throw|true|try|typedef|typeid|typename|typeof|typeof_unqual|union|unix|"
    "unsigned|using|virtual|void|volatile|wchar_t|while|xor|xor_eq|_[_A-Z].*|"
    "u?int(_least|_fast)?([0-9]+|ptr|max)_t|"
    "(U?INT(_LEAST|_FAST)?([0-9]+|PTR|MAX)|PTRDIFF|SIG_ATOMIC|SIZE|WCHAR|WINT)_(MIN|MAX|WIDTH))$";

bool vp_is_identifier(const char *name)
{
    regex_t reserved;
    if (regcomp(&reserved, reserved_names, REG_EXTENDED | REG_NOSUB) != 0)
        return false;
    bool is_free = regexec(&reserved, name, 0, NULL, 0) == REG_NOMATCH;
    regfree(&reserved);
    return is_free && *name && strchr(LETTERS, *name) && !name[strspn(name, NAME_LETTERS)];
}

void vp_write_array(FILE *file, const vp_pack_target *target, const vp_layout_map *map,
                    const char *name, const uint8_t *bytes)
{
    const vp_setup *setup = &target->setup;
    fprintf(file, "/* For %s: %s.\n * Width %d, height %d, bits per pixel %d.",
            panel_name(target).text,
            vp_layout_describe(map->kind ? map->kind : vp_layout_identify(&target->own),
                               map->shape.depth)
                .text,
            map->shape.width, map->shape.height, map->shape.depth);
    if (map->kind == VP_OWN_LAYOUT) {
        fputs(" It is upright after these commands:", file);
        for (size_t i = 0; i < setup->count; i++)
            fprintf(file, "%s %02X", i % INIT_BYTES_A_LINE ? "" : "\n *", setup->bytes[i]);
        vp_call opener = vp_call_opening_ram(setup->chip.controller);
        if (opener.count)
            fprintf(file, "\n * Send their arguments with D/C high, and %s before the picture.",
                    vp_call_label(opener).text);
    }
    fprintf(file, " */\n#include <stdint.h>\n\nconst uint8_t %s[%zu] = {", name, map->size);
    for (size_t i = 0; i < map->size; i++)
        fprintf(file, "%s0x%02X,", i % BYTES_A_LINE ? " " : "\n    ", bytes[i]);
    fputs("\n};\n", file);
}

typedef struct {
    FILE *file;
    vp_label command, data; /* how their lines begin */
    vp_dc argument_dc;
} script;

static void write_line(void *context, const vp_call *call, const uint8_t *data, size_t count)
{
    const script *self = context;
    size_t on_first_line = !call ? count : self->argument_dc == VP_DATA ? 1 : call->count;
    int used = fprintf(self->file, "%s", call ? self->command.text : self->data.text);
    vp_write_hex(self->file, call ? call->bytes : data, on_first_line);
    if (call) {
        char meaning[256];
        vp_call_describe(call, meaning, sizeof meaning);
        fprintf(self->file, "%*s # %s", COMMENT_COLUMN - used - 3 * (int)on_first_line, "",
                meaning);
    }
    fputc('\n', self->file);
    if (call && on_first_line < call->count)
        write_line(context, NULL, call->bytes + 1, call->count - 1u);
}

void vp_write_frame_script(FILE *file, const vp_pack_target *target, const uint8_t *frame,
                           bool over_i2c)
{
    script self = {file, {"cmd"}, {"data"}, target->setup.chip.controller->argument_dc};
    if (over_i2c) {
        self.command = vp_label_of("i2c %02X 00", target->panel.addresses[0]);
        self.data = vp_label_of("i2c %02X 40", target->panel.addresses[0]);
    }
    fprintf(file, "# A picture for --panel %s\nreset\nwait 1ms\n", panel_name(target).text);
    vp_frame_send(&target->setup, frame, (vp_frame_sink){&self, write_line});
}
