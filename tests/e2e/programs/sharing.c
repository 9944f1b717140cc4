/* One open device through dup, fork, exec, stdio, threads and a crash. Each step sends its number.
 */
#include "check.h"

#include <linux/i2c-dev.h>
#include <pthread.h>
#include <signal.h>
#include <sys/wait.h>

enum { INHERITED = 40, THREADS = 4, WRITES = 50 };

static void send_byte(int bus, int byte)
{
    CHECK(write(bus, (uint8_t[]){0x40, (uint8_t)byte}, 2) == 2);
}

static void *send_many(void *bus)
{
    for (int i = 0; i < WRITES; i++)
        send_byte(*(int *)bus, 0xEE);
    return NULL;
}

int main(int count, char **words)
{
    if (count > 1) {
        send_byte(INHERITED, 4);
        return 0;
    }
    int first = open("/dev/i2c-1", O_RDWR), bus = dup2(first, INHERITED), status;
    CHECK(ioctl(first, I2C_SLAVE, 0x3C) == 0 && close(first) == 0);
    send_byte(bus, 1);

    CHECK(open("plain", O_RDWR | O_CREAT, 0600) ==
          first); /* the number is an ordinary file's now */
    CHECK(write(first, "text", 4) == 4);
    FAILS(ioctl(first, I2C_SLAVE, 0x3C), ENOTTY);

    int other = openat(open("/dev", O_RDONLY), "i2c-0", O_WRONLY);
    CHECK(ioctl(other, I2C_SLAVE, 0x3C) == 0);
    send_byte(other, 2);
    if (fork() == 0) {
        send_byte(bus, 3);
        execl(words[0], words[0], "child", NULL);
        return 1;
    }
    CHECK(wait(&status) > 0 && status == 0);
    FAILS(wait(&status), ECHILD);

    FILE *stream = fopen("/dev/i2c-1", "w");
    CHECK(stream && ioctl(fileno(stream), I2C_SLAVE, 0x3C) == 0);
    CHECK(fputs("\x40\x05", stream) >= 0 && fflush(stream) == 0);
    send_byte(bus, 6);

    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, send_many, &bus);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);

    send_byte(bus, 7);
    for (int i = 0; i < WRITES; i++)
        CHECK(fputs("\x40\x08", stream) >= 0 && fflush(stream) == 0);
    return raise(SIGKILL);
}
