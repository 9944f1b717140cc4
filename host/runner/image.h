/* Reads a firmware file: ELF, Intel HEX or raw binary. */
#ifndef RUNNER_IMAGE_H
#define RUNNER_IMAGE_H

#include "base/input.h"

#include <gelf.h>

typedef struct {
    const char *name;
    uint32_t start, size; /* without the Thumb bit */
} image_function;

typedef struct {
    const char *name; /* for messages */
    uint8_t *bytes;
    size_t size;
    Elf *elf;                  /* NULL for the other formats */
    image_function *functions; /* sorted by address */
    size_t function_count;
    const char **sources; /* the names of the source files, as the symbol table has them */
    size_t source_count;
} image_file;

/* The kind of MCU that the file is loaded into. */
typedef struct {
    int machine;      /* EM_AVR or EM_ARM */
    const char *name; /* "AVR" */
    bool (*is_raw_binary)(const uint8_t *bytes, size_t size);
    uint32_t (*raw_address)(const uint8_t *bytes, size_t size); /* NULL stands for 0 */
    /* False if no such MCU has memory there. */
    bool (*place)(void *memory, uint64_t address, const uint8_t *bytes, size_t count);
} image_target;

#define IMAGE_HINT "give the .elf, .hex or .bin that would be flashed"

/* Call image_close after a failure too. */
bool image_read(image_file *image, vp_input *input, const image_target *target, void *memory,
                vp_error *error);
void image_close(image_file *image);

/* NULL if the image has no symbol for it. */
const image_function *image_function_at(const image_file *image, uint32_t address);

#endif
