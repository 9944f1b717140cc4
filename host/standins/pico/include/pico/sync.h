/* Locks, for interrupts and for the two cores. */
#ifndef VPS_PICO_SYNC_H
#define VPS_PICO_SYNC_H

#include <pico/system.h>
#include <pico/time.h>

__BEGIN_DECLS

typedef struct semaphore {
    int permits, most;
} semaphore_t, mutex_t;

#define sem_init vps_sem_init /* the C library has one too */
void sem_init(semaphore_t *semaphore, int16_t permits, int16_t most);
bool sem_release(semaphore_t *semaphore);
bool sem_acquire_timeout_us(semaphore_t *semaphore, uint64_t microseconds);
#define sem_available(semaphore) ((semaphore)->permits)
#define sem_reset(semaphore, count) sem_init(semaphore, count, (int16_t)(semaphore)->most)
#define sem_try_acquire(semaphore) sem_acquire_timeout_us(semaphore, 0)
#define sem_acquire_blocking(semaphore) ((void)sem_acquire_timeout_us(semaphore, UINT64_MAX))
#define sem_acquire_timeout_ms(semaphore, milliseconds)                                            \
    sem_acquire_timeout_us(semaphore, (uint64_t)(milliseconds)*1000)

#define auto_init_mutex(name) static mutex_t name = {1, 1}
#define mutex_init(mutex) sem_init(mutex, 1, 1)
#define mutex_is_initialized(mutex) ((mutex)->most != 0)
#define mutex_try_enter(mutex, owner) sem_try_acquire(mutex)
#define mutex_enter_blocking sem_acquire_blocking
#define mutex_enter_timeout_us sem_acquire_timeout_us
#define mutex_enter_timeout_ms sem_acquire_timeout_ms
#define mutex_exit(mutex) ((void)sem_release(mutex))

typedef struct {
    mutex_t mutex;
    const void *owner;
    int depth;
} recursive_mutex_t;
#define auto_init_recursive_mutex(name) static recursive_mutex_t name = {{1, 1}, NULL, 0}
void recursive_mutex_init(recursive_mutex_t *mutex);
void recursive_mutex_enter_blocking(recursive_mutex_t *mutex);
void recursive_mutex_exit(recursive_mutex_t *mutex);

typedef struct critical_section {
    uint32_t saved;
} critical_section_t;

#define critical_section_init(section) ((void)((section)->saved = 0))
#define critical_section_deinit critical_section_init
#define critical_section_enter_blocking(section) ((void)spin_lock_blocking(&(section)->saved))
#define critical_section_exit(section) spin_unlock(&(section)->saved, 0)

__END_DECLS

#endif
