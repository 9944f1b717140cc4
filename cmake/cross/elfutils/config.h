/* Configures libelf and libdw for Windows, where they only read files that are in memory. It also
 * stands in for the headers of glibc, which scripts/windows-libraries provides as empty files. */
#ifndef ELFUTILS_CONFIG_H
#define ELFUTILS_CONFIG_H

#include <errno.h>
#include <search.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#define PACKAGE_VERSION ""
#define HAVE_ERROR_H 1
#define HAVE_GCC_STRUCT 1
#define HAVE_STDATOMIC_H 1
#define HAVE_DECL_MEMPCPY 1
#define CHECK_UNDEFINED 0

#define dgettext(domain, text) (text)
#define bswap_16 __builtin_bswap16
#define bswap_32 __builtin_bswap32
#define bswap_64 __builtin_bswap64
#define be32toh bswap_32
#define be64toh bswap_64
#define htobe32 bswap_32
#define htobe64 bswap_64
#define stpcpy(to, from) ((char *)mempcpy(to, from, strlen(from) + 1) - 1)
#define rawmemchr(text, zero) strchr(text, zero)
#define tdestroy(root, release) ((void)0) /* the trees last as long as the process */
#define sysconf(name) 4096                /* the size of a page */

#define ARMAG "!<arch>\n"
#define SARMAG 8
#define ARFMAG "`\n"
struct ar_hdr {
    char ar_name[16], ar_date[12], ar_uid[6], ar_gid[6], ar_mode[8], ar_size[10], ar_fmag[2];
};
typedef int uid_t, gid_t;

#define MAP_FAILED ((void *)-1)
#define mmap(...) MAP_FAILED
#define munmap(...) 0
#define pread(...) (errno = ENOSYS, -1)
#define pwrite(...) (errno = ENOSYS, -1)
#define fcntl(...) (errno = ENOSYS, -1)
#define realpath(...) NULL

#include "eu-config.h"

#endif
