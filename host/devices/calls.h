/* How the preloaded library hands a system call to vpanel-devices, which emulates the kernel.
 *
 * An open device is a SOCK_SEQPACKET connection to that process, so the real kernel looks after
 * dup, fork, exec, poll and the last close. A call is one packet on it that carries a fresh socket,
 * on which the steps of the call follow. A packet without a socket is a write() that bypassed
 * the library, as those of stdio do. */
#ifndef CALLS_H
#define CALLS_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/un.h>

enum { I2C_MAJOR = 89, SPI_MAJOR = 153, GPIO_MAJOR = 254 };
enum { MEMORY_MAJOR = 245, GPIOMEM_MINOR = 0, MEM_MINOR = 1 };

/* The files of /sys/class/gpio. The minor number is the line * SYSFS_FILES + the file. */
enum { SYSFS_MAJOR = 4000, SYSFS_FILES = 8, HEADER_LINES = 54 };
enum { SYSFS_EXPORT, SYSFS_UNEXPORT, SYSFS_VALUE, SYSFS_DIRECTION, SYSFS_EDGE, SYSFS_ACTIVE_LOW };

/* Requests of our own on /dev/gpiomem, for one GPIO register. RPi/_registers.py makes them too. */
typedef struct {
    uint32_t offset, value;
} register_access;
#define REGISTER_READ _IOWR(0xB4, 0xF0, register_access)
#define REGISTER_WRITE _IOW(0xB4, 0xF1, register_access)

enum { SPI_SELECTS_ON_A_BUS = 256 }; /* the minor number of spidevB.C is B * 256 + C */
enum { CALL_PREFIX_LIMIT = 8192, CHAIN_LIMIT = 4096, AT_POSITION = -1 };

#define SPI_BUFFER_VARIABLE "VPANEL_SPI_BUFSIZ"
#define SPI_BUFFER_DEFAULT "4096"
#define I2C_CLOCK_VARIABLE "VPANEL_I2C_CLOCK"
#define NO_PI_VARIABLE "VPANEL_NO_PI"

typedef enum { CALL_OPEN, CALL_STAT, CALL_READ, CALL_WRITE, CALL_SEEK, CALL_IOCTL } call_kind;

/* A new call chain follows in the packet. The bytes at `address` may follow that, to save a step.
 */
typedef struct {
    uint64_t kind;
    uint64_t number;  /* the device number, the count of bytes, the ioctl request, or whence */
    uint64_t address; /* in the caller's memory; for an open, its flags */
    int64_t offset;   /* of pread, pwrite or lseek; else AT_POSITION */
    uint32_t site;    /* the number of a call chain that was sent before, or 0 */
    uint32_t chain_size;
} call_packet;

typedef enum {
    STEP_FETCH,   /* send `size` bytes from `address`; one byte too many or few means EFAULT */
    STEP_STORE,   /* take the next packet to `address` */
    STEP_INSTALL, /* write the number of the attached descriptor to `address` */
    STEP_UNREADY, /* take the packet that makes the device readable */
    STEP_RETURN   /* wait until the monotonic time `address`, and return `size` */
} step_kind;

typedef struct {
    uint64_t kind, address;
    int64_t size;
    uint64_t site; /* with STEP_RETURN, the number of the call's chain */
} step_packet;

typedef union {
    struct cmsghdr header;
    char space[CMSG_SPACE(sizeof(int))];
} attachment;

static inline void attach(struct msghdr *message, attachment *room, int descriptor)
{
    *room = (attachment){.space = {0}};
    room->header.cmsg_len = CMSG_LEN(sizeof(int));
    room->header.cmsg_level = SOL_SOCKET;
    room->header.cmsg_type = SCM_RIGHTS;
    __builtin_memcpy(CMSG_DATA(&room->header), &descriptor, sizeof descriptor);
    message->msg_control = room;
    message->msg_controllen = sizeof *room;
}

/* The descriptor that came with a message, or -1. */
static inline int attached(const struct msghdr *message)
{
    int descriptor = -1;
    const struct cmsghdr *header = CMSG_FIRSTHDR(message);
    if (header && header->cmsg_type == SCM_RIGHTS && header->cmsg_len > CMSG_LEN(0))
        __builtin_memcpy(&descriptor, CMSG_DATA(header), sizeof descriptor);
    return descriptor;
}

/* The far end of every open device has an abstract name with this prefix. */
#define DEVICES_NAME "vpanel-devices/"

static inline socklen_t devices_address(struct sockaddr_un *address, uint64_t number)
{
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    int length = snprintf(address->sun_path + 1, sizeof address->sun_path - 1,
                          DEVICES_NAME "%016llx", (unsigned long long)number);
    return (socklen_t)(offsetof(struct sockaddr_un, sun_path) + 1 + (size_t)length);
}

/* FNV-1a. The number in the listening address is this hash of the panel's address. */
static inline uint64_t hash_bytes(const void *bytes, size_t size)
{
    uint64_t hash = 0xCBF29CE484222325;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * 0x100000001B3;
    return hash;
}

static inline uint64_t devices_number(const char *text)
{
    return hash_bytes(text, __builtin_strlen(text));
}

#endif
