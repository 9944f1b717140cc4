/* Lists the tags of an XML file. It checks nothing, because IDEs save project files in the local
 * code page whatever their heading says, and a strict parser refuses those. */
#ifndef CC_XML_H
#define CC_XML_H

#include "cc/lists.h"

typedef struct {
    const char *name;   /* "/name" for a closing tag */
    cc_list attributes; /* pairs of a name and a value */
    const char *text;   /* up to the next tag, trimmed */
} cc_tag;

/* Moves *at past the next tag. Returns false at the end of the text. */
bool cc_next_tag(const char **at, cc_tag *tag);

const char *cc_attribute(const cc_tag *tag, const char *name); /* empty if it has none */

#endif
