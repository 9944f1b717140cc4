/* The chip: what it says of itself, busy waits, sleep and restart. */
#include "esp_internal.h"

#include <esp_app_desc.h>
#include <string.h>

static vps_time sleep_duration = VPS_FOREVER;
static esp_sleep_wakeup_cause_t wakeup_cause;

const char *esp_get_idf_version(void)
{
    return "v5.3";
}

const esp_app_desc_t *esp_app_get_description(void)
{
    static const esp_app_desc_t description = {"1", "app", "00:00:00", "Jan  1 1970", "v5.3"};
    return &description;
}

void esp_chip_info(esp_chip_info_t *info)
{
    *info =
        (esp_chip_info_t){CHIP_ESP32, CHIP_FEATURE_WIFI_BGN | CHIP_FEATURE_BLE | CHIP_FEATURE_BT,
                          300, (uint8_t)vps_kernel.cores};
}

esp_err_t esp_efuse_mac_get_default(uint8_t *mac)
{
    memcpy(mac, (uint8_t[]){0x02, 0, 0, 0, 0, 0x01}, 6); /* a locally administered address */
    return ESP_OK;
}

uint32_t esp_random(void)
{
    static unsigned short state[3] = {1, 2, 3};
    return (uint32_t)jrand48(state);
}

void esp_fill_random(void *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ((uint8_t *)bytes)[i] = (uint8_t)(esp_random() >> 24);
}

uint32_t esp_get_free_heap_size(void)
{
    return (uint32_t)xPortGetFreeHeapSize();
}

void esp_rom_delay_us(uint32_t microseconds)
{
    vps_wait(microseconds * VPS_US);
}

uint32_t esp_cpu_get_cycle_count(void)
{
    return (uint32_t)(vps_poll() * vps_sdk.megahertz / VPS_US);
}

void esp_restart(void)
{
    vps_fail("the program restarts the processor at %.3f s, which vpanel does not model; end the "
             "run before that with --until",
             (double)vps_now() / VPS_SECOND);
}

esp_err_t esp_sleep_enable_timer_wakeup(uint64_t microseconds)
{
    sleep_duration = vps_microseconds(microseconds);
    return ESP_OK;
}

esp_sleep_wakeup_cause_t esp_sleep_get_wakeup_cause(void)
{
    return wakeup_cause;
}

esp_err_t esp_light_sleep_start(void)
{
    vps_time end = vps_now() + sleep_duration;
    vps_enter_critical();
    bool is_early = vps_wait_for_input(end);
    wakeup_cause = is_early ? ESP_SLEEP_WAKEUP_GPIO : ESP_SLEEP_WAKEUP_TIMER;
    vps_exit_critical();
    return ESP_OK;
}

/* The panel keeps its picture. To wake up is to restart. */
void esp_deep_sleep_start(void)
{
    vps_enter_critical();
    vps_wait(sleep_duration);
    esp_restart();
}
