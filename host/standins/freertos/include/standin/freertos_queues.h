/* FreeRTOS queues, semaphores, mutexes, event groups and stream buffers. A call that can block
 * passes the text of its handle along, which a report of a deadlock uses as the name. */
#ifndef VPS_FREERTOS_QUEUES_H
#define VPS_FREERTOS_QUEUES_H

#include <FreeRTOS.h>
#include <standin/freertos_tasks.h>

__BEGIN_DECLS

typedef struct QueueDefinition *QueueHandle_t, *xQueueHandle, *SemaphoreHandle_t, *xSemaphoreHandle,
    *QueueSetHandle_t, *QueueSetMemberHandle_t;

enum { VPS_QUEUE, VPS_SEMAPHORE, VPS_MUTEX };
enum { queueSEND_TO_BACK, queueSEND_TO_FRONT, queueOVERWRITE };

QueueHandle_t vps_queue_new(int kind, UBaseType_t length, UBaseType_t item_size, UBaseType_t count,
                            const void *memory);
BaseType_t vps_queue_send(QueueHandle_t queue, const void *item, TickType_t ticks, int position,
                          BaseType_t *woken, const char *name);
BaseType_t vps_queue_receive(QueueHandle_t queue, void *item, TickType_t ticks, BaseType_t removes,
                             BaseType_t *woken, const char *name);
BaseType_t vps_mutex_take_recursive(QueueHandle_t mutex, TickType_t ticks, const char *name);

#define xQueueCreate(length, size) vps_queue_new(VPS_QUEUE, length, size, 0, NULL)
#define xQueueCreateStatic(length, size, items, memory)                                            \
    ((void)(items), vps_queue_new(VPS_QUEUE, length, size, 0, memory))
#define xQueueGenericSend(queue, item, ticks, position)                                            \
    vps_queue_send(queue, item, ticks, position, NULL, #queue)
#define xQueueSend(queue, item, ticks) xQueueGenericSend(queue, item, ticks, queueSEND_TO_BACK)
#define xQueueSendToBack xQueueSend
#define xQueueSendToFront(queue, item, ticks)                                                      \
    xQueueGenericSend(queue, item, ticks, queueSEND_TO_FRONT)
#define xQueueOverwrite(queue, item) xQueueGenericSend(queue, item, 0, queueOVERWRITE)
#define xQueueSendFromISR(queue, item, woken)                                                      \
    vps_queue_send(queue, item, 0, queueSEND_TO_BACK, woken, #queue)
#define xQueueSendToBackFromISR xQueueSendFromISR
#define xQueueSendToFrontFromISR(queue, item, woken)                                               \
    vps_queue_send(queue, item, 0, queueSEND_TO_FRONT, woken, #queue)
#define xQueueOverwriteFromISR(queue, item, woken)                                                 \
    vps_queue_send(queue, item, 0, queueOVERWRITE, woken, #queue)
#define xQueueReceive(queue, item, ticks)                                                          \
    vps_queue_receive(queue, item, ticks, pdTRUE, NULL, #queue)
#define xQueueReceiveFromISR(queue, item, woken)                                                   \
    vps_queue_receive(queue, item, 0, pdTRUE, woken, #queue)
#define xQueuePeek(queue, item, ticks) vps_queue_receive(queue, item, ticks, pdFALSE, NULL, #queue)
#define xQueuePeekFromISR(queue, item) xQueuePeek(queue, item, 0)

BaseType_t xQueueReset(QueueHandle_t queue);
void vQueueDelete(QueueHandle_t queue);
UBaseType_t uxQueueMessagesWaiting(QueueHandle_t queue);
UBaseType_t uxQueueSpacesAvailable(QueueHandle_t queue);
#define uxQueueMessagesWaitingFromISR uxQueueMessagesWaiting
#define xQueueIsQueueEmptyFromISR(queue) (uxQueueMessagesWaiting(queue) == 0)
#define xQueueIsQueueFullFromISR(queue) (uxQueueSpacesAvailable(queue) == 0)
void vQueueAddToRegistry(QueueHandle_t queue, const char *name);
#define vQueueUnregisterQueue(queue) vQueueAddToRegistry(queue, NULL)

#define xQueueCreateSet(length) xQueueCreate(length, sizeof(QueueHandle_t))
BaseType_t xQueueAddToSet(QueueSetMemberHandle_t member, QueueSetHandle_t set);
QueueSetMemberHandle_t xQueueSelectFromSet(QueueSetHandle_t set, TickType_t ticks);

#define xSemaphoreCreateCountingStatic(most, count, memory)                                        \
    vps_queue_new(VPS_SEMAPHORE, most, 0, count, memory)
#define xSemaphoreCreateCounting(most, count) xSemaphoreCreateCountingStatic(most, count, NULL)
#define xSemaphoreCreateBinaryStatic(memory) xSemaphoreCreateCountingStatic(1, 0, memory)
#define xSemaphoreCreateBinary() xSemaphoreCreateCounting(1, 0)
#define vSemaphoreCreateBinary(handle) ((handle) = xSemaphoreCreateCounting(1, 1));
#define xSemaphoreCreateMutexStatic(memory) vps_queue_new(VPS_MUTEX, 1, 0, 1, memory)
#define xSemaphoreCreateMutex() xSemaphoreCreateMutexStatic(NULL)
#define xSemaphoreCreateRecursiveMutexStatic xSemaphoreCreateMutexStatic
#define xSemaphoreCreateRecursiveMutex xSemaphoreCreateMutex
#define xSemaphoreTake(semaphore, ticks) xQueueReceive(semaphore, NULL, ticks)
#define xSemaphoreTakeFromISR(semaphore, woken) xQueueReceiveFromISR(semaphore, NULL, woken)
#define xSemaphoreTakeRecursive(mutex, ticks) vps_mutex_take_recursive(mutex, ticks, #mutex)
#define xSemaphoreGive(semaphore) xQueueSend(semaphore, NULL, 0)
#define xSemaphoreGiveFromISR(semaphore, woken) xQueueSendFromISR(semaphore, NULL, woken)
BaseType_t xSemaphoreGiveRecursive(SemaphoreHandle_t mutex);
TaskHandle_t xSemaphoreGetMutexHolder(SemaphoreHandle_t mutex);
#define uxSemaphoreGetCount uxQueueMessagesWaiting
#define vSemaphoreDelete vQueueDelete

typedef struct EventGroupDef_t *EventGroupHandle_t;
typedef TickType_t EventBits_t;

EventGroupHandle_t xEventGroupCreate(void);
#define xEventGroupCreateStatic(memory) ((void)(memory), xEventGroupCreate())
void vEventGroupDelete(EventGroupHandle_t group);
EventBits_t xEventGroupSetBits(EventGroupHandle_t group, EventBits_t bits);
BaseType_t xEventGroupSetBitsFromISR(EventGroupHandle_t group, EventBits_t bits, BaseType_t *woken);
EventBits_t xEventGroupClearBits(EventGroupHandle_t group, EventBits_t bits);
#define xEventGroupClearBitsFromISR(group, bits) (xEventGroupClearBits(group, bits), pdPASS)
#define xEventGroupGetBits(group) xEventGroupClearBits(group, 0)
#define xEventGroupGetBitsFromISR xEventGroupGetBits
EventBits_t xEventGroupWaitBits(EventGroupHandle_t group, EventBits_t bits, BaseType_t clear,
                                BaseType_t all, TickType_t ticks);
EventBits_t xEventGroupSync(EventGroupHandle_t group, EventBits_t set, EventBits_t bits,
                            TickType_t ticks);

typedef struct StreamBufferDef_t *StreamBufferHandle_t, *MessageBufferHandle_t;

StreamBufferHandle_t vps_stream_new(size_t size, size_t trigger, BaseType_t has_messages);
size_t vps_stream_send(StreamBufferHandle_t stream, const void *bytes, size_t count,
                       TickType_t ticks, BaseType_t *woken);
size_t vps_stream_receive(StreamBufferHandle_t stream, void *bytes, size_t room, TickType_t ticks,
                          BaseType_t *woken);
size_t xStreamBufferBytesAvailable(StreamBufferHandle_t stream);
size_t xStreamBufferSpacesAvailable(StreamBufferHandle_t stream);
BaseType_t xStreamBufferReset(StreamBufferHandle_t stream);
void vStreamBufferDelete(StreamBufferHandle_t stream);
#define xStreamBufferCreate(size, trigger) vps_stream_new(size, trigger, pdFALSE)
#define xStreamBufferSend(...) vps_stream_send(__VA_ARGS__, NULL)
#define xStreamBufferReceive(...) vps_stream_receive(__VA_ARGS__, NULL)
#define xStreamBufferSendFromISR(stream, bytes, count, woken)                                      \
    vps_stream_send(stream, bytes, count, 0, woken)
#define xStreamBufferReceiveFromISR(stream, bytes, room, woken)                                    \
    vps_stream_receive(stream, bytes, room, 0, woken)
#define xStreamBufferIsEmpty(stream) (xStreamBufferBytesAvailable(stream) == 0)
#define xMessageBufferCreate(size) vps_stream_new(size, 1, pdTRUE)
#define xMessageBufferSend xStreamBufferSend
#define xMessageBufferSendFromISR xStreamBufferSendFromISR
#define xMessageBufferReceive xStreamBufferReceive
#define xMessageBufferReceiveFromISR xStreamBufferReceiveFromISR
#define xMessageBufferSpacesAvailable xStreamBufferSpacesAvailable
#define xMessageBufferIsEmpty xStreamBufferIsEmpty
#define xMessageBufferReset xStreamBufferReset
#define vMessageBufferDelete vStreamBufferDelete

__END_DECLS

#endif
