#ifndef VPS_PICO_UTIL_QUEUE_H
#define VPS_PICO_UTIL_QUEUE_H

#include <pico/sync.h>

__BEGIN_DECLS

typedef struct {
    uint8_t *data;
    uint element_size, element_count, first, level;
} queue_t;

void queue_init(queue_t *queue, uint element_size, uint element_count);
void queue_free(queue_t *queue);
uint queue_get_level(queue_t *queue);
#define queue_is_empty(queue) (queue_get_level(queue) == 0)
#define queue_is_full(queue) (queue_get_level(queue) == (queue)->element_count)

bool vps_queue_add(queue_t *queue, const void *element, uint64_t microseconds);
bool vps_queue_remove(queue_t *queue, void *element, uint64_t microseconds, bool removes);
#define queue_try_add(queue, element) vps_queue_add(queue, element, 0)
#define queue_add_blocking(queue, element) ((void)vps_queue_add(queue, element, UINT64_MAX))
#define queue_try_remove(queue, element) vps_queue_remove(queue, element, 0, true)
#define queue_try_peek(queue, element) vps_queue_remove(queue, element, 0, false)
#define queue_remove_blocking(queue, element)                                                      \
    ((void)vps_queue_remove(queue, element, UINT64_MAX, true))
#define queue_peek_blocking(queue, element)                                                        \
    ((void)vps_queue_remove(queue, element, UINT64_MAX, false))

__END_DECLS

#endif
