#include "file_kind.h"

#include "base/input.h"

#include <string.h>
#include <sys/stat.h>

enum { ELF_CLASS = 4, ELF_32_BITS = 1, SHORTEST_HEX_RECORD = 10, HEAD = 16 };

/* A Cortex-M image starts with the stack's address in RAM, and an odd address of code in flash. */
static bool has_vector_table(const uint8_t *head)
{
    return (head[3] == 0x20 || head[3] == 0x10) && head[0] % 4 == 0 && head[7] == 0x08 &&
           head[4] % 2 == 1;
}

static bool is_firmware(const char *head)
{
    return (memcmp(head, "\177ELF", 4) == 0 && head[ELF_CLASS] == ELF_32_BITS) ||
           (*head == ':' && strspn(head + 1, "0123456789ABCDEFabcdef") >= SHORTEST_HEX_RECORD) ||
           has_vector_table((const uint8_t *)head);
}

const char *cli_command_for_file(const char *path)
{
    struct stat status;
    vp_input input;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        !vp_input_open(&input, path, &(vp_error){0}))
        return "replay";
    bool is_image = vp_input_fill(&input, HEAD) >= HEAD && is_firmware(vp_input_data(&input));
    vp_input_close(&input);
    return is_image ? "firmware" : "replay";
}
