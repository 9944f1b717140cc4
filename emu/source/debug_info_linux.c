#include "source/debug_info.h"

#include "base/memory.h"

#include <dlfcn.h>
#include <dwarf.h>
#include <elfutils/libdwfl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_FILES = 64, MOST_DEPTH = 48 };

/* clang-format off */
#define FUNCTIONS(F) \
    F(dwfl_begin) F(dwfl_end) F(dwfl_report_elf) F(dwfl_report_end) F(dwfl_module_nextcu) \
    F(dwfl_module_addrinfo) F(dwarf_haspc) F(dwarf_lowpc) F(dwarf_child) F(dwarf_siblingof) \
    F(dwarf_tag) F(dwarf_diename) F(dwarf_attr) F(dwarf_formudata) F(dwarf_formstring) \
    F(dwarf_getsrc_die) F(dwarf_lineno) F(dwarf_linesrc) F(dwarf_getsrcfiles) F(dwarf_filesrc)
#define DECLARE(name) __typeof__(name) *(name);
#define LOAD(name) loaded &= (*(void **)&dw.name = dlsym(library, #name)) != NULL;
/* clang-format on */

static _Thread_local struct {
    FUNCTIONS(DECLARE)
    bool is_loaded;
} dw;

typedef struct vp_elf_file {
    char *path;
    Dwfl *session;
    Dwfl_Module *module; /* NULL if the file cannot be read */
} elf_file;

/* A function, and the functions that are inlined into it, from the outermost. */
typedef struct {
    Dwarf_Die entries[MOST_DEPTH];
    int count;
} scopes;

static bool load_libdw(void)
{
    void *library = dw.is_loaded ? NULL : dlopen("libdw.so.1", RTLD_NOW);
    bool loaded = library != NULL;
    if (loaded) {
        FUNCTIONS(LOAD)
    }
    return dw.is_loaded |= loaded;
}

/* The standard search for a separate file with debug information may use the network. */
static int find_nothing(Dwfl_Module *module, void **user, const char *name, Dwarf_Addr base,
                        const char *file, const char *link, GElf_Word checksum, char **found)
{
    return -1;
}

static Dwfl_Module *open_module(vp_elf_files *files, const char *path)
{
    static const Dwfl_Callbacks callbacks = {.find_debuginfo = find_nothing};
    struct stat status;
    for (size_t i = 0; i < files->count; i++)
        if (strcmp(files->items[i].path, path) == 0)
            return files->items[i].module;
    if (files->count == MOST_FILES || stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        !load_libdw())
        return NULL;
    files->items = vp_grow(files->items, &files->capacity, files->count + 1, sizeof(elf_file));
    elf_file *file = &files->items[files->count++];
    *file = (elf_file){vp_copy_text(path), dw.dwfl_begin(&callbacks)};
    file->module = dw.dwfl_report_elf(file->session, path, path, -1, 0, true);
    dw.dwfl_report_end(file->session, NULL, NULL);
    return file->module;
}

/* The linker leaves functions that it has removed at address 0, where they may cover real code. */
static bool covers(Dwarf_Die *entry, Dwarf_Addr address)
{
    Dwarf_Addr start;
    return dw.dwarf_haspc(entry, address) > 0 && (dw.dwarf_lowpc(entry, &start) != 0 || start);
}

/* dwarf_getscopes fails on code that was optimised at link time. */
static bool find_scopes(Dwarf_Die *parent, Dwarf_Addr address, scopes *found, int depth)
{
    Dwarf_Die entry;
    for (int end = depth < MOST_DEPTH ? dw.dwarf_child(parent, &entry) : 1; !end;
         end = dw.dwarf_siblingof(&entry, &entry)) {
        int tag = dw.dwarf_tag(&entry);
        bool is_function = tag == DW_TAG_subprogram || tag == DW_TAG_inlined_subroutine;
        if (is_function && covers(&entry, address)) {
            found->entries[found->count++] = entry;
            find_scopes(&entry, address, found, depth + 1);
            return true;
        }
        if (find_scopes(&entry, address, found, depth + 1))
            return true;
    }
    return false;
}

static void set_file(vp_source_line *line, Dwarf_Die *unit, const char *name)
{
    Dwarf_Attribute attribute;
    const char *folder = dw.dwarf_formstring(dw.dwarf_attr(unit, DW_AT_comp_dir, &attribute));
    bool is_relative = name && *name != '/' && name[0] && name[1] != ':' && folder;
    snprintf(line->file, sizeof line->file, "%s%s%s", is_relative ? folder : "",
             is_relative ? "/" : "", name ? name : "");
    if (!*line->file)
        line->line = 0;
}

static Dwarf_Word number_of(Dwarf_Die *entry, unsigned name)
{
    Dwarf_Attribute attribute;
    Dwarf_Word number;
    return dw.dwarf_formudata(dw.dwarf_attr(entry, name, &attribute), &number) == 0 ? number : 0;
}

static int lines_in_unit(Dwarf_Die *unit, Dwarf_Addr address, vp_source_line *lines, int most)
{
    scopes found = {.count = 0};
    Dwarf_Files *names = NULL;
    Dwarf_Line *row = dw.dwarf_haspc(unit, address) > 0 && find_scopes(unit, address, &found, 0)
                          ? dw.dwarf_getsrc_die(unit, address)
                          : NULL;
    int count = row ? VP_MIN(found.count, most) : 0;
    for (int i = 0; i < count; i++) {
        Dwarf_Die *scope = &found.entries[found.count - 1 - i];
        const char *function = dw.dwarf_diename(scope);
        lines[i] = (vp_source_line){.line = 0};
        snprintf(lines[i].function, sizeof lines[i].function, "%s", function ? function : "");
        if (i == 0) {
            dw.dwarf_lineno(row, &lines[i].line);
            set_file(&lines[i], unit, dw.dwarf_linesrc(row, NULL, NULL));
        } else if (dw.dwarf_getsrcfiles(unit, &names, NULL) == 0) {
            lines[i].line = (int)number_of(scope + 1, DW_AT_call_line);
            set_file(&lines[i], unit,
                     dw.dwarf_filesrc(names, number_of(scope + 1, DW_AT_call_file), NULL, NULL));
        }
    }
    return count;
}

static void set_symbol(vp_source_line *line, const char *symbol)
{
    char *(*demangle)(const char *, char *, size_t *, int *) = NULL;
    void *library = strncmp(symbol, "_Z", 2) == 0 ? dlopen("libstdc++.so.6", RTLD_LAZY) : NULL;
    if (library)
        *(void **)&demangle = dlsym(library, "__cxa_demangle");
    char *plain = demangle ? demangle(symbol, NULL, NULL, NULL) : NULL;
    const char *name = plain ? plain : symbol;
    *line = (vp_source_line){.line = 0};
    snprintf(line->function, sizeof line->function, "%.*s", (int)strcspn(name, "(."), name);
    free(plain);
}

int vp_lines_at_address(vp_elf_files *files, const char *path, uint64_t address,
                        vp_source_line *lines, int most)
{
    Dwfl_Module *module = open_module(files, path);
    Dwarf_Addr bias;
    if (!module)
        return 0;
    /* Not every compiler writes the index from addresses to units. */
    for (Dwarf_Die *unit = NULL; (unit = dw.dwfl_module_nextcu(module, unit, &bias));) {
        int count = lines_in_unit(unit, address - bias, lines, most);
        if (count)
            return count;
    }
    GElf_Off offset;
    GElf_Sym symbol;
    const char *name = dw.dwfl_module_addrinfo(module, address, &offset, &symbol, NULL, NULL, NULL);
    if (!name || offset >= symbol.st_size) /* a stripped file keeps a few labels */
        return 0;
    set_symbol(lines, name);
    return 1;
}

void vp_each_source_file(const vp_elf_files *files, void (*visit)(void *context, const char *path),
                         void *context)
{
    Dwarf_Addr bias;
    vp_source_line source;
    for (size_t i = 0; i < files->count; i++) {
        Dwfl_Module *module = files->items[i].module;
        for (Dwarf_Die *unit = NULL;
             module && (unit = dw.dwfl_module_nextcu(module, unit, &bias));) {
            set_file(&source, unit, dw.dwarf_diename(unit));
            visit(context, source.file);
        }
    }
}

const char *vp_debug_info_advice(void)
{
    return load_libdw() ? "build with -g, and run the ELF file without stripping it"
                        : "install libdw (the package libdw1), and build with -g";
}

void vp_elf_files_free(vp_elf_files *files)
{
    for (size_t i = 0; i < files->count; i++) {
        dw.dwfl_end(files->items[i].session);
        free(files->items[i].path);
    }
    free(files->items);
}
