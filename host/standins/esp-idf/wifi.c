/* Wi-Fi with no network in reach: a scan finds nothing, and so does each attempt to connect. */
#include "esp_internal.h"

#include <esp_event_legacy.h>

#define SCAN_TIME (13 * 120 * VPS_MS) /* 13 channels, for the default time each */

ESP_EVENT_DEFINE_BASE(WIFI_EVENT);
ESP_EVENT_DEFINE_BASE(IP_EVENT);

static wifi_mode_t present_mode = WIFI_MODE_STA;
static bool started;

esp_err_t esp_wifi_set_mode(wifi_mode_t mode)
{
    present_mode = mode;
    return ESP_OK;
}

static esp_err_t set_started(bool start)
{
    bool changes = started != start;
    started = start;
    if (changes && present_mode & WIFI_MODE_STA)
        vps_post_event(WIFI_EVENT, start ? WIFI_EVENT_STA_START : WIFI_EVENT_STA_STOP, NULL, 0, 0);
    if (changes && present_mode & WIFI_MODE_AP)
        vps_post_event(WIFI_EVENT, start ? WIFI_EVENT_AP_START : WIFI_EVENT_AP_STOP, NULL, 0, 0);
    return ESP_OK;
}

esp_err_t esp_wifi_start(void)
{
    return set_started(true);
}

esp_err_t esp_wifi_stop(void)
{
    return set_started(false);
}

esp_err_t esp_wifi_connect(void)
{
    wifi_event_sta_disconnected_t failure = {.reason = WIFI_REASON_NO_AP_FOUND};
    if (!started)
        return ESP_ERR_WIFI_NOT_STARTED;
    vps_warn("the program tries to join a Wi-Fi network, and here there is none");
    vps_post_event(WIFI_EVENT, WIFI_EVENT_STA_DISCONNECTED, &failure, sizeof failure, SCAN_TIME);
    return ESP_OK;
}

esp_err_t esp_wifi_scan_start(const wifi_scan_config_t *config, bool blocks)
{
    if (!started)
        return ESP_ERR_WIFI_NOT_STARTED;
    vps_post_event(WIFI_EVENT, WIFI_EVENT_SCAN_DONE, NULL, 0, SCAN_TIME);
    if (blocks)
        vps_task_sleep_until(vps_now() + SCAN_TIME);
    return ESP_OK;
}

static system_event_cb_t legacy_handler;

static void call_legacy_handler(void *context, esp_event_base_t base, int32_t id, void *data)
{
    system_event_t event = {(system_event_id_t)id,
                            {.disconnected.reason = WIFI_REASON_NO_AP_FOUND}};
    if (legacy_handler)
        legacy_handler(context, &event);
}

esp_err_t esp_event_loop_init(system_event_cb_t handler, void *context)
{
    legacy_handler = handler;
    esp_event_loop_create_default();
    return esp_event_handler_register(WIFI_EVENT, ESP_EVENT_ANY_ID, call_legacy_handler, context);
}

void sntp_set_time_sync_notification_cb(void (*callback)(struct timeval *time)) {}
