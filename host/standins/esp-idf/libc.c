/* The functions of the C library that depend on time, threads or the network. Those of the PC
 * would use its own. They are weak, since a program may use the names too. */
#include "esp_internal.h"

#include <errno.h>
#include <netdb.h>
#include <pthread.h>
#include <sys/lock.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static ssize_t read_console(void *cookie, char *letters, size_t room)
{
    vps_serial_listen(115200, NULL);
    vps_poll();
    if (!vps_serial_available()) {
        errno = EAGAIN;
        return -1;
    }
    *letters = (char)vps_serial_take();
    return 1;
}

/* As on the board, getchar does not wait. */
void vps_libc_start(void)
{
    FILE *console = fopencookie(NULL, "r", (cookie_io_functions_t){read_console});
    stdin = console ? console : stdin;
}

VPS_WEAK clock_t clock(void)
{
    return vps_poll() / (VPS_SECOND / CLOCKS_PER_SEC);
}

/* Less than a tick is a busy wait. */
static int pause_for(vps_time duration)
{
    vps_time tick = VPS_SECOND / vps_kernel.tick_hertz;
    if (duration < tick)
        vps_wait(duration);
    else
        vTaskDelay((TickType_t)((duration + tick - 1) / tick));
    return 0;
}

VPS_WEAK int usleep(useconds_t microseconds)
{
    return pause_for(microseconds * VPS_US);
}

VPS_WEAK unsigned sleep(unsigned seconds)
{
    return (unsigned)pause_for(seconds * VPS_SECOND);
}

VPS_WEAK int nanosleep(const struct timespec *duration, struct timespec *left)
{
    return pause_for(duration->tv_sec * VPS_SECOND + duration->tv_nsec);
}

/* The core's own socket is a local one. */
VPS_WEAK int socket(int domain, int type, int protocol)
{
    if (domain == AF_UNIX)
        return (int)syscall(SYS_socket, domain, type, protocol);
    errno = ENETDOWN;
    return pause_for(VPS_MS) - 1;
}

VPS_WEAK int getaddrinfo(const char *name, const char *service, const struct addrinfo *hints,
                         struct addrinfo **result)
{
    *result = NULL;
    pause_for(VPS_MS);
    return EAI_FAIL;
}

VPS_WEAK struct hostent *gethostbyname(const char *name)
{
    pause_for(VPS_MS);
    return NULL;
}

void _lock_acquire(_lock_t *lock)
{
    if (!*lock)
        *lock = xSemaphoreCreateRecursiveMutex();
    xSemaphoreTakeRecursive(*lock, portMAX_DELAY);
}

/* Hidden, so that only the program's own calls come here. std::mutex is among them. */
VPS_WEAK __attribute__((visibility("hidden"))) int pthread_mutex_lock(pthread_mutex_t *mutex)
{
    while (pthread_mutex_trylock(mutex) == EBUSY)
        vps_task_sleep_until(vps_now() + 100 * VPS_US);
    return 0;
}

typedef struct posix_thread {
    void *(*function)(void *), *argument, *result;
    SemaphoreHandle_t ended;
    struct posix_thread *next;
} posix_thread;

static posix_thread *threads;

static void run_thread(void *context)
{
    posix_thread *thread = context;
    thread->result = thread->function(thread->argument);
    xSemaphoreGive(thread->ended);
    vTaskDelete(NULL);
}

VPS_WEAK int pthread_create(pthread_t *id, const pthread_attr_t *attributes,
                            void *(*function)(void *), void *argument)
{
    enum { PRIORITY = 5 };
    posix_thread *thread = vps_allocate(sizeof *thread);
    *thread = (posix_thread){function, argument, NULL, xSemaphoreCreateBinary(), threads};
    threads = thread;
    *id = (pthread_t)thread;
    return xTaskCreate(run_thread, "pthread", 0, thread, PRIORITY, NULL) == pdPASS ? 0 : EAGAIN;
}

VPS_WEAK int pthread_join(pthread_t id, void **result)
{
    posix_thread *thread = threads;
    while (thread && (pthread_t)thread != id)
        thread = thread->next;
    if (!thread)
        return ESRCH;
    xSemaphoreTake(thread->ended, portMAX_DELAY);
    if (result)
        *result = thread->result;
    return 0;
}

VPS_WEAK int pthread_detach(pthread_t id)
{
    return 0;
}
