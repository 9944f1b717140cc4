/* The part of newlib's header that drivers use. */
#ifndef VPS_ANSI_H
#define VPS_ANSI_H

#include <sys/cdefs.h>

#define _BEGIN_STD_C __BEGIN_DECLS
#define _END_STD_C __END_DECLS
#define _ATTRIBUTE(attributes) __attribute__(attributes)

#endif
