/* Pictures to a panel's bytes, and such bytes back to its glass: docs/pack.md. */
#ifndef VPANEL_PACK_H
#define VPANEL_PACK_H

#include "vpanel.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Each is written as on the command line, or is NULL for the default. */
typedef struct {
    const char *name, *layout, *size;
    bool invert;
    const char *output, *format, *bus, *fit, *rotate, *dither, *threshold; /* vp_pack only */
    const char *depth, *skip, *frame;                                      /* vp_unpack only */
} vp_pack_options;

/* Both take a session without traffic, and leave the picture on its glass. If it has no panel and
 * is not started, it gets the first that suits the file. A path of "-" is standard input. */

/* Writes the bytes to the output, or to standard output. */
VP_API bool vp_pack(vp_session *session, const char *path, const vp_pack_options *options,
                    vp_error *error);

/* Says what it found in the session's results. */
VP_API bool vp_unpack(vp_session *session, const char *path, const vp_pack_options *options,
                      vp_error *error);

#ifdef __cplusplus
}
#endif

#endif
