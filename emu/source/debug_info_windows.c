/* libdwfl is not ported to Windows, so an address in an ELF file has no line here. */
#include "source/debug_info.h"

int vp_lines_at_address(vp_elf_files *files, const char *path, uint64_t address,
                        vp_source_line *lines, int most)
{
    return 0;
}

void vp_each_source_file(const vp_elf_files *files, void (*visit)(void *context, const char *path),
                         void *context)
{
}

const char *vp_debug_info_advice(void)
{
    return "run vpanel on Linux or in WSL; on Windows it cannot read debug information";
}

void vp_elf_files_free(vp_elf_files *files) {}
