/* Says what a file that no reader takes looks like, and how to get one that is read. */
#ifndef VP_REFUSAL_H
#define VP_REFUSAL_H

#include <stddef.h>

/* `head` ends in a zero byte. The text follows "it looks like ". */
const char *vp_describe_unread(const char *head, size_t size);

#endif
