/* Locks for one core: only an interrupt can end a wait. */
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
#define sem_try_acquire(semaphore) sem_acquire_timeout_us(semaphore, 0)
#define sem_acquire_blocking(semaphore) ((void)sem_acquire_timeout_us(semaphore, UINT64_MAX))
#define sem_acquire_timeout_ms(semaphore, milliseconds)                                            \
    sem_acquire_timeout_us(semaphore, (uint64_t)(milliseconds)*1000)

#define auto_init_mutex(name) static mutex_t name = {1, 1}
#define mutex_init(mutex) sem_init(mutex, 1, 1)
#define mutex_try_enter(mutex, owner) sem_try_acquire(mutex)
#define mutex_enter_blocking sem_acquire_blocking
#define mutex_enter_timeout_us sem_acquire_timeout_us
#define mutex_enter_timeout_ms sem_acquire_timeout_ms
#define mutex_exit(mutex) ((void)sem_release(mutex))

typedef struct critical_section {
    uint32_t saved;
} critical_section_t;

#define critical_section_init(section) ((void)((section)->saved = 0))
#define critical_section_deinit critical_section_init
#define critical_section_enter_blocking(section)                                                   \
    ((void)((section)->saved = save_and_disable_interrupts()))
#define critical_section_exit(section) restore_interrupts((section)->saved)

__END_DECLS

#endif
