/* The event loop of ESP-IDF 3. Its Wi-Fi events have the numbers of the newer ones. */
#ifndef VPS_ESP_EVENT_LEGACY_H
#define VPS_ESP_EVENT_LEGACY_H

#include <esp_wifi.h>

__BEGIN_DECLS

typedef enum {
    SYSTEM_EVENT_WIFI_READY,
    SYSTEM_EVENT_SCAN_DONE,
    SYSTEM_EVENT_STA_START,
    SYSTEM_EVENT_STA_STOP,
    SYSTEM_EVENT_STA_CONNECTED,
    SYSTEM_EVENT_STA_DISCONNECTED,
    SYSTEM_EVENT_STA_GOT_IP = 7,
    SYSTEM_EVENT_STA_LOST_IP,
    SYSTEM_EVENT_AP_START = 12,
    SYSTEM_EVENT_AP_STOP,
    SYSTEM_EVENT_AP_STACONNECTED,
    SYSTEM_EVENT_AP_STADISCONNECTED
} system_event_id_t;

typedef struct {
    system_event_id_t event_id;
    union {
        ip_event_got_ip_t got_ip;
        wifi_event_sta_disconnected_t disconnected;
        wifi_event_ap_staconnected_t sta_connected, sta_disconnected;
    } event_info;
} system_event_t;

typedef esp_err_t (*system_event_cb_t)(void *context, system_event_t *event);
esp_err_t esp_event_loop_init(system_event_cb_t handler, void *context);

typedef esp_netif_ip_info_t tcpip_adapter_ip_info_t;
enum { TCPIP_ADAPTER_IF_STA, TCPIP_ADAPTER_IF_AP };
#define tcpip_adapter_get_ip_info esp_netif_get_ip_info

__END_DECLS

#endif
