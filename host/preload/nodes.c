#include "nodes.h"

#include "caller.h"
#include "settings.h"

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>

enum { BUS_LIMIT = 4096, CHIP_LIMIT = 16, MOST_LINKS = 8, NEW_SYSFS_BASE = 512 };

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* These stand for the same path below lib/vpanel/sysroot, with all that is in them. */
static const char *const *const device_folders =
    NAMES("/sys/class/i2c-dev", "/sys/class/gpio", "/sys/class/spidev", "/sys/bus/gpio");
static const char *const *const pi_folders = NAMES(
    "/proc/cpuinfo", "/proc/device-tree", "/sys/firmware/devicetree", "/sys/class/thermal",
    "/sys/class/hwmon", "/sys/devices/virtual/thermal", "/sys/devices/system/cpu/cpu0/cpufreq");

static bool is_pi(void)
{
    return !*setting(NO_PI_SETTING);
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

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
    if (matches(name, "gpiomem", n) || (is_pi() && matches(name, "mem", n)))
        return makedev(MEMORY_MAJOR, *name == 'm' ? MEM_MINOR : GPIOMEM_MINOR);
    return 0;
}

static bool is_dev(int folder, const char *path)
{
    struct stat found, dev;
    return REAL(fstatat)(folder, path, &found, AT_EMPTY_PATH) == 0 &&
           REAL(fstatat)(AT_FDCWD, "/dev", &dev, 0) == 0 && found.st_ino == dev.st_ino &&
           found.st_dev == dev.st_dev;
}

static bool substitute(node *found, const char *top, const char *path)
{
    return (size_t)snprintf(found->substitute, sizeof found->substitute, "%s%s%s",
                            top ? shipped_folder() : "", top ? top : "",
                            path) < sizeof found->substitute;
}

static bool find_device(int folder, const char *path, node *found)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    dev_t number = device_named(name);
    if (!number)
        return false;
    snprintf(found->substitute, sizeof found->substitute, "%.*s", (int)(name - path), path);
    if (!is_dev(folder, found->substitute))
        return false;
    found->device = number;
    snprintf(found->name, sizeof found->name, "/dev/%s", name);
    return substitute(found, NULL, "/dev/null");
}

/* `name` is what follows /sys/class/gpio/. A line's folder exists only while it is exported. */
static bool find_gpio_file(const char *name, node *found)
{
    static const char *const files[] = {"export",     "unexport", "/value",
                                        "/direction", "/edge",    "/active_low"};
    unsigned line = 0;
    char folder[16];
    const char *file = name + strcspn(name, "/");
    snprintf(folder, sizeof folder, "%.*s", (int)(file - name), name);
    bool is_line = matches(folder, "gpio#", &line);
    line -= line >= NEW_SYSFS_BASE ? NEW_SYSFS_BASE : 0;
    for (unsigned i = 0; i < sizeof files / sizeof *files; i++)
        if (strcmp(is_line ? file : name, files[i]) == 0)
            found->attribute = makedev(SYSFS_MAJOR, line * SYSFS_FILES + i);
    long value =
        is_line && line < HEADER_LINES
            ? device_open(makedev(SYSFS_MAJOR, line * SYSFS_FILES + SYSFS_VALUE), O_CLOEXEC)
            : -1;
    if (value >= 0)
        SYSCALL(close, value);
    else if (is_line)
        found->attribute = 0;
    return value >= 0 ? substitute(found, "/sysroot/exported-line", file)
                      : substitute(found, "/sysroot/sys/class/gpio/", name);
}

static bool is_below(const char *path, const char *const *folders)
{
    for (; *folders; folders++)
        if (starts_with(path, *folders) && strchr("/", path[strlen(*folders)]))
            return true;
    return false;
}

static bool find_system_file(const char *path, node *found)
{
    unsigned n[2];
    size_t length = 0;
    for (; *path && length < sizeof found->name - 1; path++)
        if (*path != '/' || (path[1] != '/' && path[1]))
            found->name[length++] = *path;
    found->name[length] = '\0';
    path = found->name;
    if (matches(path, "/sys/module/spidev/parameters/bufsiz", n))
        snprintf(found->text, sizeof found->text, "%s\n",
                 *setting(SPI_SETTING) ? setting(SPI_SETTING) : SPI_BUFFER_DEFAULT);
    else if (matches(path, "/sys/bus/gpio/devices/gpiochip#/dev", n) && n[0] < CHIP_LIMIT)
        snprintf(found->text, sizeof found->text, "%d:%u\n", GPIO_MAJOR, n[0]);
    else if (matches(path, "/sys/class/i2c-dev/i2c-#/name", n))
        snprintf(found->text, sizeof found->text, "vpanel\n");
    else if (matches(path, "/sys/dev/char/#:#/subsystem", n) && n[0] == GPIO_MAJOR &&
             n[1] < CHIP_LIMIT)
        snprintf(found->name, sizeof found->name, "/sys/bus/gpio");
    if (found->text[0])
        return substitute(found, NULL, "/proc/version");
    if (starts_with(path, "/sys/class/gpio/"))
        return find_gpio_file(path + strlen("/sys/class/gpio/"), found);
    return (is_below(path, device_folders) || (is_pi() && is_below(path, pi_folders))) &&
           substitute(found, "/sysroot", path);
}

/* Replaces the last part of `path` with what it links to. `room` may hold `path`. */
static bool follow_link(int folder, const char *path, char room[PATH_MAX])
{
    char target[PATH_MAX];
    long size = SYSCALL(readlinkat, folder, path, target, sizeof target);
    const char *slash = size > 0 && *target != '/' ? strrchr(path, '/') : NULL;
    size_t kept = slash ? (size_t)(slash + 1 - path) : 0;
    if (size <= 0 || kept + (size_t)size >= PATH_MAX)
        return false;
    memmove(room, path, kept);
    memcpy(room + kept, target, (size_t)size);
    room[kept + (size_t)size] = '\0';
    return true;
}

bool find_node(int folder, const char *path, bool follows_links, node *found)
{
    char linked[PATH_MAX];
    int saved = errno, links = follows_links ? MOST_LINKS : 0;
    bool is_found = false;
    found->device = found->attribute = 0;
    found->text[0] = '\0';
    for (; path && *path && under_vpanel(); path = linked) {
        is_found = starts_with(path, "/sys/") || starts_with(path, "/proc/")
                       ? find_system_file(path, found)
                       : find_device(folder, path, found);
        if (is_found || links-- == 0 || !follow_link(folder, path, linked))
            break;
    }
    errno = saved;
    return is_found;
}

static long open_text(const char *text, int flags)
{
    int descriptor = memfd_create("vpanel", flags & O_CLOEXEC ? MFD_CLOEXEC : 0);
    if (descriptor >= 0)
        SYSCALL(pwrite64, descriptor, text, strlen(text), 0);
    return descriptor < 0 ? -errno : descriptor;
}

long node_open(const node *found, int flags)
{
    if (found->device || found->attribute)
        return device_open(found->device | found->attribute, flags);
    long result = SYSCALL(faccessat, AT_FDCWD, found->substitute, F_OK) < 0 ? -errno : 0;
    if (result < 0)
        note_if_hardware(found->name, false);
    if (result < 0 || (flags & O_ACCMODE) != O_RDONLY)
        return result < 0 ? result : -EACCES;
    if (found->text[0])
        return open_text(found->text, flags);
    result = SYSCALL(openat, AT_FDCWD, found->substitute, flags & ~(O_CREAT | O_TRUNC));
    return result < 0 ? -errno : result;
}

void note_if_hardware(const char *path, bool exists)
{
    static const char *const ordinary[] = {"null", "zero", "full", "random", "urandom",
                                           "std",  "fd/",  "pts",  "ptmx",   "shm",
                                           "log",  "tcp/", "udp/"};
    /* A line is missing in sysfs only until it is exported. */
    if (!path || !under_vpanel() || starts_with(path, "/sys/class/gpio/gpio"))
        return;
    bool is_hardware = starts_with(path, "/dev/") && path[5] && strcmp(path, "/dev/tty") != 0;
    for (size_t i = 0; is_hardware && i < sizeof ordinary / sizeof *ordinary; i++)
        is_hardware = !starts_with(path + strlen("/dev/"), ordinary[i]);
    if (is_hardware ||
        (!exists && (starts_with(path, "/sys/class/") || starts_with(path, "/sys/bus/") ||
                     starts_with(path, "/proc/device-tree") || strstr(path, "/run/pigpio"))))
        note_unserved(path);
}

/* Any bus number opens. These are the ones that a Raspberry Pi lists. */
const char *const *names_added_to(int folder, const char *path)
{
    static const char *const listed[] = {"gpiochip0", "gpiomem",   "i2c-1",
                                         "spidev0.0", "spidev0.1", NULL};
    int saved = errno;
    bool adds = under_vpanel() && is_dev(folder, path);
    errno = saved;
    return adds ? listed : NULL;
}
