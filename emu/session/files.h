/* Every file that a run reads or writes, so that no output replaces an input or another output. */
#ifndef VP_FILES_H
#define VP_FILES_H

#include "vpanel_types.h"

typedef enum { VP_USE_INPUT, VP_USE_OUTPUT } vp_file_use;

typedef struct {
    vp_file_use use;
    const char *user;    /* for messages, such as "--png"; one user may name a file twice */
    const char *pattern; /* if not NULL, the path is a folder and these names in it are meant */
} vp_file_role;

#define VP_EXPECTED_FILE ((vp_file_role){VP_USE_INPUT, "an expected picture"})
#define VP_SCREENSHOT_FILE ((vp_file_role){VP_USE_OUTPUT, "a screenshot"})

typedef struct {
    struct vp_used_file *items;
    size_t count, capacity;
} vp_files;

/* Whether the file can have this role beside the roles that are already known. */
bool vp_files_allow(const vp_files *files, const char *path, vp_file_role role, vp_error *error);

/* The same check. The file is remembered even if the check fails. */
bool vp_files_add(vp_files *files, const char *path, vp_file_role role, vp_error *error);

/* The path of a picture that a script names: as written if that exists, or else beside the script.
 */
const char *vp_locate(const char *name, const char *script, char *path, size_t size);

void vp_files_free(vp_files *files);

/* Whether nothing of value is lost by writing there: there is no file, or the file has `signature`
 * near its start, or it has this extension and is empty. */
bool vp_file_is_replaceable(const char *path, const char *signature, const char *extension);

#endif
