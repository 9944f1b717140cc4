/* The rules of Linux's drivers/gpio/gpiolib-sysfs.c. Line 17 is wired to FR. */
#include "check.h"

#include <poll.h>

#define GPIO "/sys/class/gpio/"

static int store(const char *path, const char *text)
{
    int file = open(path, O_WRONLY), result = file < 0 ? -1 : (int)write(file, text, strlen(text));
    int cause = errno;
    close(file);
    errno = cause;
    return result;
}

static int shows(const char *path, const char *text)
{
    char found[16] = "";
    FILE *file = fopen(path, "r");
    CHECK(file && fread(found, 1, sizeof found - 1, file) > 0 && fclose(file) == 0);
    return strcmp(found, text) == 0;
}

int main(void)
{
    char level;
    FAILS(access(GPIO "gpio24", F_OK), ENOENT);
    FAILS(open(GPIO "gpio24/value", O_WRONLY | O_CREAT, 0600), ENOENT);
    FAILS(store(GPIO "unexport", "24"), EINVAL);
    FAILS(store(GPIO "export", "pin"), EINVAL);
    FAILS(store(GPIO "export", "8"), EBUSY);
    CHECK(store(GPIO "export", "24\n") == 3 && access(GPIO "gpio24/", F_OK) == 0);
    FAILS(store(GPIO "export", "536"), EBUSY); /* the same line, as Linux 6.6 numbers it */
    CHECK(shows(GPIO "gpio24/direction", "in\n"));
    FAILS(store(GPIO "gpio24/value", "1"), EPERM);
    FAILS(store(GPIO "gpio24/direction", "up"), EINVAL);
    CHECK(store(GPIO "gpio24/direction", "high") == 4 && shows(GPIO "gpio24/direction", "out\n"));
    FAILS(store(GPIO "gpio24/edge", "both"), EIO);
    CHECK(shows(GPIO "gpio24/value", "1\n"));
    CHECK(store(GPIO "gpio24/active_low", "1") == 1 && shows(GPIO "gpio24/value", "0\n"));

    int value = open(GPIO "gpio24/value", O_RDWR);
    CHECK(write(value, "1", 1) == 1 && pread(value, &level, 1, 0) == 1 && level == '1');
    CHECK(lseek(value, 2, SEEK_SET) == 2 && read(value, &level, 1) == 0);
    CHECK(store(GPIO "unexport", "24") == 2);
    FAILS(write(value, "1", 1), ENODEV);

    CHECK(store(GPIO "export", "17") == 2 && store(GPIO "gpio17/edge", "rising") == 6);
    struct pollfd edge = {open(GPIO "gpio17/value", O_RDONLY), POLLPRI};
    CHECK(read(edge.fd, &level, 1) == 1);
    if (edge.fd < 100) /* a static program cannot wait like this */
        CHECK(poll(&edge, 1, 20000) == 1 && edge.revents == (POLLPRI | POLLERR));
    return 0;
}
