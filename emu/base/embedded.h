/* Text files that the build puts into the library (cmake/Embedding.cmake). */
#ifndef VP_EMBEDDED_H
#define VP_EMBEDDED_H

typedef struct {
    const char *name; /* NULL ends a list */
    const char *text;
} vp_embedded;

#endif
