/* What the fuzz targets share. */
#ifndef FUZZ_SUPPORT_H
#define FUZZ_SUPPORT_H

#include "capture/reading.h"
#include "vpanel.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A broken promise is a find, as a crash is. */
#define PROMISE(condition) ((condition) ? (void)0 : fuzz_broken(#condition, __FILE__, __LINE__))
_Noreturn void fuzz_broken(const char *promise, const char *file, int line);

/* The input as a string, for the caller to free. */
char *fuzz_text(const uint8_t *data, size_t size);

/* Reads a capture from a path, or else from memory, and checks its events and its message. */
void fuzz_read(const char *path, const uint8_t *data, size_t size);

/* Several files in one input: each is MEMBER_MARK, a name, a line feed and the content. */
#define MEMBER_MARK "\n=====>"

typedef struct {
    vp_label name;
    const uint8_t *bytes;
    size_t size;
} fuzz_member;

bool fuzz_next_member(const uint8_t **data, const uint8_t *end, fuzz_member *member);

/* A session on the panel that `choice` picks; one choice leaves the panel to be inferred. */
vp_session *fuzz_session(uint8_t choice);

/* Judges and draws what the session has been sent, and closes it. */
void fuzz_finish(vp_session *session);

#endif
