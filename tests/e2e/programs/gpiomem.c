/* D/C on line 24 through /dev/gpiomem, from two threads and with a signal in between. */
#include "check.h"

#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>

enum { GPFSEL2 = 2, GPSET0 = 7, GPCLR0 = 10, GPLEV0 = 13, DC = 1 << 24 };

static volatile uint32_t *gpio;
static volatile sig_atomic_t heard;

static void hear(int number)
{
    heard = number;
}

static void *send_data(void *spi)
{
    gpio[GPCLR0] = DC;
    gpio[GPSET0] = DC;
    CHECK(gpio[GPLEV0] & DC && write(*(int *)spi, "\x55", 1) == 1);
    return NULL;
}

int main(void)
{
    pthread_t thread;
    int spi = open("/dev/spidev0.0", O_RDWR), memory = open("/dev/gpiomem", O_RDWR);
    gpio = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, memory, 0x200000);
    CHECK(gpio != MAP_FAILED && close(memory) == 0);
    gpio[GPFSEL2] |= 1 << 12;
    CHECK(write(spi, "\xE3", 1) == 1);
    CHECK(signal(SIGUSR1, hear) != SIG_ERR && raise(SIGUSR1) == 0 && heard == SIGUSR1);
    CHECK(pthread_create(&thread, NULL, send_data, &spi) == 0 && pthread_join(thread, NULL) == 0);
    gpio[GPCLR0] = DC;
    CHECK(!(gpio[GPLEV0] & DC) && write(spi, "\xE3", 1) == 1);
    return 0;
}
