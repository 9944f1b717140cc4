/* Reads DWARF and symbols with libdw. The library is loaded at the first use, because loading it
 * would slow the start of every replay. */
#ifndef VP_DEBUG_INFO_H
#define VP_DEBUG_INFO_H

#include "vpanel.h"

/* The ELF files that have been opened. Empty when zeroed. */
typedef struct {
    struct vp_elf_file *items;
    size_t count, capacity;
} vp_elf_files;

/* Fills in the line at an address, and then the lines from which its function was inlined. Without
 * debug information, only the function is known. Returns how many lines there are. */
int vp_lines_at_address(vp_elf_files *files, const char *path, uint64_t address,
                        vp_source_line *lines, int most);

/* Calls `visit` with the main source file of each compilation unit in the open files. */
void vp_each_source_file(const vp_elf_files *files, void (*visit)(void *context, const char *path),
                         void *context);

/* What the user can do when an address gives no line. */
const char *vp_debug_info_advice(void);

void vp_elf_files_free(vp_elf_files *files);

#endif
