/* Cases for test_standins_rtos.py. */
#include "cases.h"
#include "cmsis_os.h"

static void on_timer(void *thread)
{
    osThreadFlagsSet(thread, 3);
}

static void use_version_2(void *unused)
{
    int item = 0;
    osSemaphoreId_t semaphore = osSemaphoreNew(1, 0, NULL);
    osMutexId_t mutex = osMutexNew(&(osMutexAttr_t){"lock", osMutexRecursive});
    osMessageQueueId_t queue = osMessageQueueNew(1, sizeof item, NULL);
    SHOW(osThreadGetPriority(osThreadGetId()));
    SHOW(osSemaphoreAcquire(semaphore, 0));
    SHOW(osSemaphoreAcquire(semaphore, 5));
    SHOW(osKernelGetTickCount());
    SHOW(osMutexAcquire(mutex, 0));
    SHOW(osMutexAcquire(mutex, 0));
    SHOW(osMessageQueuePut(queue, &(int){7}, 0, 0));
    SHOW(osMessageQueuePut(queue, &(int){8}, 0, 0));
    osMessageQueueGet(queue, &item, NULL, osWaitForever);
    SHOW(item);
    osTimerStart(osTimerNew(on_timer, osTimerOnce, osThreadGetId(), NULL), 7);
    SHOW(osThreadFlagsWait(1, osFlagsWaitAny, osWaitForever));
    SHOW(osKernelGetTickCount());
    osThreadExit();
}

static void use_version_1(const void *unused)
{
    osMessageQDef(numbers, 2, uint16_t);
    osSemaphoreDef(ready);
    osMailQDef(letters, 1, int);
    osMessageQId queue = osMessageCreate(osMessageQ(numbers), NULL);
    osSemaphoreId semaphore = osSemaphoreCreate(osSemaphore(ready), 1);
    osMailQId mail = osMailCreate(osMailQ(letters), NULL);
    SHOW(uxTaskPriorityGet(NULL));
    osDelay(50);
    SHOW(osKernelSysTick());
    SHOW(osMessageGet(queue, 10).status);
    osMessagePut(queue, 42, 0);
    osEvent event = osMessageGet(queue, osWaitForever);
    SHOW(event.status);
    SHOW(event.value.v);
    SHOW(osSemaphoreWait(semaphore, 0));
    SHOW(osSemaphoreWait(semaphore, 0));
    int *letter = osMailAlloc(mail, 0);
    *letter = 9;
    osMailPut(mail, letter);
    event = osMailGet(mail, 0);
    SHOW(event.status);
    SHOW(*(int *)event.value.p);
    osThreadTerminate(NULL);
}

int main(void)
{
    osThreadDef(older, use_version_1, osPriorityNormal, 0, 128);
    if (IS("version_1")) {
        osThreadCreate(osThread(older), NULL);
    } else {
        osKernelInitialize();
        osThreadNew(use_version_2, NULL, NULL);
    }
    osKernelStart();
}
