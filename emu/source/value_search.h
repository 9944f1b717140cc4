/* Searches the user's source files for the place that holds a byte which was sent. */
#ifndef VP_VALUE_SEARCH_H
#define VP_VALUE_SEARCH_H

#include "source/call_chain.h"
#include "source/sent_bytes.h"

typedef struct vp_source_files vp_source_files;

vp_source_files *vp_source_files_new(void);
void vp_source_files_free(vp_source_files *files);

/* Reads a file, and the headers or modules near it for their constants. */
void vp_source_files_add(vp_source_files *files, const char *path);

/* Finds the argument or the row of a table that holds the byte, among values that agree with the
 * bytes around it. The calls of `chain` before `caller` only pass bytes on. */
bool vp_find_sent_value(vp_source_files *files, const vp_sent_bytes *sent,
                        const vp_call_chain *chain, int caller, vp_source_line *line);

#endif
