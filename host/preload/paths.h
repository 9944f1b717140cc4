#ifndef PATHS_H
#define PATHS_H

#include "nodes.h"

/* find_node for this process, whose current folder may be a virtual one. */
bool find_own_node(int folder, const char *path, bool follows_links, node *found);

#endif
