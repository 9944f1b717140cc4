/* A whole file in memory, so that its kind can be told before it is decoded. */
#ifndef VP_PACKING_FILE_H
#define VP_PACKING_FILE_H

#include "base/input.h"

typedef enum { VP_FILE_BINARY, VP_FILE_TEXT, VP_FILE_PNG, VP_FILE_BMP, VP_FILE_JPEG } vp_file_kind;

typedef struct {
    const char *name; /* for messages */
    uint8_t *bytes;   /* the caller frees it */
    size_t size;
    vp_file_kind kind;
} vp_file;

/* "-" is standard input. */
bool vp_file_read(const char *path, int limit_in_mib, vp_file *file, vp_error *error);

/* For vp_input_close. Text comes as UTF-8. */
void vp_file_open(const vp_file *file, vp_input *input);

bool vp_has_extension(const char *path, const char *extension);

#endif
