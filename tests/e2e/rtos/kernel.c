/* Cases for test_standins_rtos.py. Each has a task a, and some have b and c too. */
#define configTOTAL_HEAP_SIZE 8192

#include "FreeRTOS.h"
#include "cases.h"
#include "stm32f4xx_hal.h"

#define NOW ((int)xTaskGetTickCount())
#define SAY(format, ...) printf(format "\n", __VA_ARGS__)

static SemaphoreHandle_t first, second, given;
static QueueHandle_t queue;
static EventGroupHandle_t group;
static TaskHandle_t task_a;
static I2C_HandleTypeDef bus = {I2C1, {.ClockSpeed = 400000}};

void HAL_I2C_MspInit(I2C_HandleTypeDef *i2c)
{
    __HAL_RCC_GPIOB_CLK_ENABLE();
    __HAL_RCC_I2C1_CLK_ENABLE();
    HAL_GPIO_Init(GPIOB, &(GPIO_InitTypeDef){GPIO_PIN_6 | GPIO_PIN_7, GPIO_MODE_AF_OD,
                                             .Alternate = GPIO_AF4_I2C1});
}

static void spin_until(int tick)
{
    while (NOW < tick)
        continue;
}

static void take_turns(char letter)
{
    for (int last = -1, now; (now = NOW) < 4; last = now)
        if (now != last)
            SAY("%c%d", letter, now);
}

static void draw_pages(int page)
{
    for (int round = 0; round < 8; round++) {
        uint8_t pixels[100] = {0x40, (uint8_t)page};
        if (IS("locked"))
            xSemaphoreTake(first, portMAX_DELAY);
        HAL_I2C_Master_Transmit(&bus, 0x78, (uint8_t[]){0, 0xB0 + page}, 2, 100);
        HAL_I2C_Master_Transmit(&bus, 0x78, pixels, sizeof pixels, 100);
        if (IS("locked"))
            xSemaphoreGive(first);
    }
}

static void on_timer(TimerHandle_t timer)
{
    SAY("%s-%d", pcTimerGetName(timer), NOW);
    if (NOW == 30)
        xTimerStop(timer, 0);
}

void HAL_GPIO_EXTI_Callback(uint16_t pin)
{
    static int calls;
    BaseType_t woken = pdFALSE;
    if (IS("blocking_handler"))
        vTaskDelay(1);
    xQueueSendFromISR(queue, &(int){1}, &woken);
    if (!calls++)
        portYIELD_FROM_ISR(woken);
}

void EXTI0_IRQHandler(void)
{
    HAL_GPIO_EXTI_IRQHandler(GPIO_PIN_0);
}

static void use_queue(void)
{
    int item;
    xQueueSend(queue, &(int){1}, 0);
    xQueueSend(queue, &(int){2}, 0);
    xQueueSendToFront(queue, &(int){3}, 0);
    puts(xQueueSend(queue, &(int){4}, 0) ? "room" : "full");
    xQueuePeek(queue, &item, 0);
    do
        SHOW(item);
    while (xQueueReceive(queue, &item, 4));
    SAY("empty-at-%d", NOW);
}

static void use_notifications(void)
{
    uint32_t value;
    xTaskNotifyGive(task_a);
    xTaskNotifyGive(task_a);
    for (int i = 0; i < 3; i++)
        SHOW(ulTaskNotifyTake(pdFALSE, 1));
    xTaskNotify(task_a, 5, eSetValueWithoutOverwrite);
    puts(xTaskNotify(task_a, 6, eSetValueWithoutOverwrite) ? "taken" : "refused");
    xTaskNotifyWait(0, 0, &value, portMAX_DELAY);
    SHOW(value);
}

static void use_messages(void)
{
    MessageBufferHandle_t buffer = xMessageBufferCreate(16);
    xMessageBufferSend(buffer, "abc", 3, 0);
    xMessageBufferSend(buffer, "de", 2, 0);
    xMessageBufferSend(buffer, "f", 1, 0); /* each message takes four more bytes */
    for (size_t count = 1; count;) {
        char text[8] = "";
        SHOW(count = xMessageBufferReceive(buffer, text, sizeof text, 1));
        if (count)
            puts(text);
    }
}

static void send_from_large_frame(void)
{
    uint8_t frame[1025] = {0x40};
    HAL_I2C_Master_Transmit(&bus, 0x78, frame, sizeof frame, 100);
}

static void run_a(void *unused)
{
    TickType_t last = 5;
    if (IS("priorities")) {
        puts("high");
        xSemaphoreTake(given, portMAX_DELAY);
        puts("high-takes");
    } else if (IS("slices")) {
        take_turns('a');
    } else if (IS("busy_task")) {
        for (int i = 0; i < 3; i++) {
            vTaskDelay(10);
            SHOW(NOW);
        }
    } else if (IS("delays")) {
        vTaskDelay(5);
        for (int i = 0; i < 3; i++) {
            SHOW(NOW);
            spin_until(NOW + 3);
            if (i < 2)
                vTaskDelayUntil(&last, 7);
        }
        SHOW(NOW);
    } else if (IS("inheritance")) {
        vTaskDelay(1);
        xSemaphoreTake(first, portMAX_DELAY);
        puts("high");
    } else if (IS("queue_order")) {
        use_queue();
    } else if (IS("notifications")) {
        use_notifications();
    } else if (IS("event_groups")) {
        SAY("any-%d", (int)xEventGroupWaitBits(group, 3, pdFALSE, pdFALSE, portMAX_DELAY));
        SAY("all-%d", (int)xEventGroupWaitBits(group, 3, pdTRUE, pdTRUE, portMAX_DELAY));
        SAY("left-%d", (int)xEventGroupWaitBits(group, 3, pdTRUE, pdTRUE, 4));
        SAY("timeout-%d", NOW);
    } else if (IS("streams")) {
        use_messages();
    } else if (IS("from_isr")) {
        for (int item; xQueueReceive(queue, &item, 100);)
            SAY("%d-at-%d", item, NOW);
    } else if (IS("suspension")) {
        vTaskDelay(1);
        SAY("high-%d", NOW);
        vTaskSuspend(NULL);
        puts("resumed");
    } else if (IS("locked") || IS("unlocked")) {
        draw_pages(1);
    } else if (IS("deadlock")) {
        xSemaphoreTake(first, portMAX_DELAY);
        vTaskDelay(2);
        xSemaphoreTake(second, portMAX_DELAY);
    } else if (IS("starved") || IS("null_handle")) {
        xQueueReceive(queue, &last, portMAX_DELAY);
    } else if (IS("small_stack")) {
        send_from_large_frame();
    } else if (IS("returns")) {
        return;
    }
    vTaskDelete(NULL);
}

static void run_b(void *unused)
{
    if (IS("priorities")) {
        puts("low-gives");
        xSemaphoreGive(given);
        puts("low-goes-on");
    } else if (IS("slices")) {
        take_turns('b');
    } else if (IS("busy_task") || IS("from_isr")) {
        for (;;)
            continue;
    } else if (IS("inheritance")) {
        xSemaphoreTake(first, portMAX_DELAY);
        spin_until(5);
        SAY("low-at-%d", (int)uxTaskPriorityGet(NULL));
        xSemaphoreGive(first);
        SAY("low-at-%d", (int)uxTaskPriorityGet(NULL));
    } else if (IS("event_groups")) {
        xEventGroupSetBits(group, 1);
        xEventGroupSetBits(group, 2);
    } else if (IS("suspension")) {
        vTaskSuspendAll();
        spin_until(5);
        SAY("locked-%d", NOW);
        xTaskResumeAll();
        vTaskResume(task_a);
    } else if (IS("locked") || IS("unlocked")) {
        draw_pages(2);
    } else if (IS("deadlock")) {
        xSemaphoreTake(second, portMAX_DELAY);
        xSemaphoreTake(first, portMAX_DELAY);
    }
    vTaskDelete(NULL);
}

static void run_c(void *unused)
{
    vTaskDelay(2);
    if (IS("inheritance"))
        puts("middle");
    while (IS("deadlock"))
        vTaskDelay(100);
    vTaskDelete(NULL);
}

int main(void)
{
    HAL_I2C_Init(&bus);
    HAL_GPIO_Init(GPIOB, &(GPIO_InitTypeDef){GPIO_PIN_0, GPIO_MODE_IT_FALLING});
    HAL_NVIC_EnableIRQ(EXTI0_IRQn);
    first = xSemaphoreCreateMutex();
    second = xSemaphoreCreateMutex();
    given = xSemaphoreCreateBinary();
    queue = IS("null_handle") ? NULL : xQueueCreate(3, sizeof(int));
    group = xEventGroupCreate();
    if (IS("timers")) {
        xTimerStart(xTimerCreate("again", 10, pdTRUE, NULL, on_timer), 0);
        xTimerStart(xTimerCreate("once", 5, pdFALSE, NULL, on_timer), 0);
    }
    if (IS("early_delay"))
        vTaskDelay(1);
    int are_equal = IS("slices") || IS("locked") || IS("unlocked");
    xTaskCreate(run_a, "a", IS("small_heap") ? 2048 : 128, NULL, 3, &task_a);
    xTaskCreate(run_b, "b", 128, NULL, are_equal ? 3 : 1, NULL);
    xTaskCreate(run_c, "c", 128, NULL, 2, NULL);
    vTaskStartScheduler();
}
