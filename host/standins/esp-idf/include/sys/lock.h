/* The locks of the board's C library. One that is zero has not been used yet. */
#ifndef VPS_SYS_LOCK_H
#define VPS_SYS_LOCK_H

#include <freertos/FreeRTOS.h>

__BEGIN_DECLS

typedef SemaphoreHandle_t _lock_t;
void _lock_acquire(_lock_t *lock);
#define _lock_release(lock) ((void)xSemaphoreGiveRecursive(*(lock)))
#define _lock_init(lock) ((void)(*(lock) = NULL))
#define _lock_acquire_recursive _lock_acquire
#define _lock_release_recursive _lock_release

__END_DECLS

#endif
