/* Connects the ESP-IDF stand-in to the core, and starts app_main as a task. */
#include "esp_internal.h"

void app_main(void);

static void name_pin(int pin, char name[VPS_NAME_SIZE])
{
    snprintf(name, VPS_NAME_SIZE, "GPIO%d", pin);
}

static void start(void)
{
    vps_cpu_hertz = vps_sdk.megahertz * 1e6;
    vps_libc_start();
}

VPS_POWER_ON static void power_on(void)
{
    vps_start(start);
}

/* The Arduino core has port registers. */
VPS_WEAK void vps_settle_registers(void);

const vps_platform_hooks vps_platform = {name_pin, vps_gpio_changed, vps_settle_registers};

static void main_task(void *unused)
{
    app_main();
    vTaskDelete(NULL);
}

int main(void)
{
    enum { EXTRA_STACK = 512, PRIORITY = 1 };
    xTaskCreatePinnedToCore(main_task, "main", vps_sdk.main_stack_size + EXTRA_STACK, NULL,
                            PRIORITY, NULL, 0);
    vTaskStartScheduler();
}
