/* The virtual files: the devices, and the few files in sysfs that i2c-tools,
 * libgpiod and spidev's users look at. */
#include "preload.h"

#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

enum { BUS_LIMIT = 4096, CHIP_LIMIT = 16 };

#define LIKE_A_DEVICE "/dev/null"
#define LIKE_AN_ATTRIBUTE "/proc/version"
#define LIKE_A_FOLDER "/proc/sys"
#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Any bus number opens. These are the ones that a Raspberry Pi lists. */
static const char *const *const listed = NAMES("gpiochip0", "i2c-1", "spidev0.0", "spidev0.1");
static const char *const *const adapters = NAMES("i2c-1");

/* Each # in the pattern stands for a number, written as the kernel writes it. */
static bool matches(const char *text, const char *pattern, unsigned *numbers)
{
    for (; *pattern; pattern++) {
        if (*pattern != '#') {
            if (*text++ != *pattern)
                return false;
            continue;
        }
        size_t digits = strspn(text, "0123456789");
        if (digits == 0 || digits > 6 || (digits > 1 && *text == '0'))
            return false;
        for (*numbers = 0; digits--; text++)
            *numbers = *numbers * 10 + (unsigned)(*text - '0');
        numbers++;
    }
    return !*text;
}

static dev_t device_named(const char *name)
{
    unsigned n[2];
    if (matches(name, "i2c-#", n))
        return makedev(I2C_MAJOR, n[0]);
    if (matches(name, "spidev#.#", n) && n[0] < BUS_LIMIT && n[1] < SPI_SELECTS_ON_A_BUS)
        return makedev(SPI_MAJOR, n[0] * SPI_SELECTS_ON_A_BUS + n[1]);
    if (matches(name, "gpiochip#", n) && n[0] < CHIP_LIMIT)
        return makedev(GPIO_MAJOR, n[0]);
    return 0;
}

static bool is_dev(int folder, const char *path)
{
    struct stat found, dev;
    int saved = errno;
    bool same = REAL(fstatat)(folder, path, &found, AT_EMPTY_PATH) == 0 &&
                REAL(fstatat)(AT_FDCWD, "/dev", &dev, 0) == 0 && found.st_ino == dev.st_ino &&
                found.st_dev == dev.st_dev;
    errno = saved;
    return same;
}

static node sysfs_node(const char *path)
{
    node found = {LIKE_AN_ATTRIBUTE};
    unsigned n[2];
    if (matches(path, "/sys/module/spidev/parameters/bufsiz", n))
        snprintf(found.text, sizeof found.text, "%s\n", spi_buffer_size());
    else if (matches(path, "/sys/bus/gpio/devices/gpiochip#/dev", n) && n[0] < CHIP_LIMIT)
        snprintf(found.text, sizeof found.text, "%d:%u\n", GPIO_MAJOR, n[0]);
    else if (matches(path, "/sys/class/i2c-dev/i2c-#/name", n))
        snprintf(found.text, sizeof found.text, "vpanel\n");
    else if (matches(path, "/sys/class/i2c-dev", n) || matches(path, "/sys/class/i2c-dev/", n))
        found = (node){LIKE_A_FOLDER, .names = adapters};
    else if (matches(path, "/sys/dev/char/#:#/subsystem", n) && n[0] == GPIO_MAJOR &&
             n[1] < CHIP_LIMIT)
        found = (node){LIKE_A_FOLDER, .target = "/sys/bus/gpio"};
    else
        found.substitute = NULL;
    return found;
}

node node_at(int folder, const char *path)
{
    if (!path || !under_vpanel())
        return (node){0};
    if (strncmp(path, "/sys/", strlen("/sys/")) == 0)
        return sysfs_node(path);
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    dev_t device = device_named(name);
    char parent[PATH_MAX];
    if (!device || name - path >= PATH_MAX)
        return (node){0};
    snprintf(parent, sizeof parent, "%.*s", (int)(name - path), path);
    return is_dev(folder, parent) ? (node){LIKE_A_DEVICE, device} : (node){0};
}

const char *const *names_added_to(int folder)
{
    return under_vpanel() && is_dev(folder, "") ? listed : NULL;
}
