/* Cases for test_standins_rtos.py. */
#include "FreeRTOS.h"
#include "cases.h"
#include "pico/multicore.h"
#include "pico/stdlib.h"

auto_init_mutex(lock);
static int total;

static void count(void)
{
    for (volatile int i = 0; i < 100000; i++)
        continue;
}

static void add_slowly(void)
{
    for (int i = 0; i < 100; i++) {
        mutex_enter_blocking(&lock);
        int before = total;
        sleep_us(3);
        total = before + 1;
        mutex_exit(&lock);
    }
}

static void second_core(void)
{
    if (IS("parallel")) {
        for (int round = 0; round < 2; round++) {
            uint32_t start = time_us_32();
            count();
            multicore_fifo_push_blocking(time_us_32() - start);
        }
    } else if (IS("fifo")) {
        sleep_ms(5);
        SHOW(get_core_num());
        while (multicore_fifo_rvalid())
            total += (int)multicore_fifo_pop_blocking();
        SHOW(total);
    } else if (IS("mutex")) {
        add_slowly();
    } else {
        multicore_fifo_pop_blocking();
    }
}

static void sleeper(void *number)
{
    sleep_ms(*(int *)number * 10);
    SHOW(*(int *)number);
    vTaskDelete(NULL);
}

int main(void)
{
    if (IS("tasks")) {
        xTaskCreate(sleeper, "urgent", 256, &(int){2}, 2, NULL);
        xTaskCreate(sleeper, "calm", 256, &(int){1}, 1, NULL);
        vTaskStartScheduler();
    }
    multicore_launch_core1(second_core);
    if (IS("parallel")) {
        SHOW(multicore_fifo_pop_blocking());
        while (!multicore_fifo_rvalid())
            count();
        SHOW(multicore_fifo_pop_blocking());
    } else if (IS("fifo")) {
        uint32_t word = 0;
        while (multicore_fifo_push_timeout_us(word, 10))
            word++;
        SHOW(word);
    } else if (IS("mutex")) {
        add_slowly();
        sleep_ms(10);
        SHOW(total);
    } else {
        multicore_fifo_pop_blocking();
    }
}
