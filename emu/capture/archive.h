/* ZIP files, read as streams: minizip finds the members and ISA-L inflates them. */
#ifndef VP_ARCHIVE_H
#define VP_ARCHIVE_H

#include "base/input.h"

typedef struct vp_archive vp_archive;
typedef struct vp_member vp_member;

vp_archive *vp_archive_open(vp_input *input, vp_error *error);
void vp_archive_close(vp_archive *archive);

bool vp_archive_has(const vp_archive *archive, const char *name);

/* How many members' names start with `prefix`. */
size_t vp_archive_count(const vp_archive *archive, const char *prefix);

/* Any number of members may be open at once. */
vp_member *vp_member_open(vp_archive *archive, const char *name, vp_error *error);
void vp_member_close(vp_member *member);

/* Fills `bytes` unless the member ends first; checks its length and CRC when it does. */
bool vp_member_read(vp_member *member, void *bytes, size_t size, size_t *count, vp_error *error);

/* A whole text member, of 16 MiB at most, for the caller to free. */
char *vp_archive_text(vp_archive *archive, const char *name, vp_error *error);

#endif
