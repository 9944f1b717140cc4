/* The names that WiFi.h has on the ESP32. */
#ifndef VPS_WIFI_TYPES_H
#define VPS_WIFI_TYPES_H

#include <esp_wifi.h>

#define WIFI_OFF WIFI_MODE_NULL
#define WIFI_STA WIFI_MODE_STA
#define WIFI_AP WIFI_MODE_AP
#define WIFI_AP_STA WIFI_MODE_APSTA

enum wifi_power_t {
    WIFI_POWER_2dBm = 8,
    WIFI_POWER_5dBm = 20,
    WIFI_POWER_8_5dBm = 34,
    WIFI_POWER_11dBm = 44,
    WIFI_POWER_15dBm = 60,
    WIFI_POWER_19_5dBm = 78
};
enum arduino_event_id_t {
    ARDUINO_EVENT_WIFI_READY,
    ARDUINO_EVENT_WIFI_SCAN_DONE,
    ARDUINO_EVENT_WIFI_STA_START,
    ARDUINO_EVENT_WIFI_STA_STOP,
    ARDUINO_EVENT_WIFI_STA_CONNECTED,
    ARDUINO_EVENT_WIFI_STA_DISCONNECTED,
    ARDUINO_EVENT_WIFI_STA_GOT_IP,
    ARDUINO_EVENT_WIFI_STA_LOST_IP,
    ARDUINO_EVENT_WIFI_AP_START,
    ARDUINO_EVENT_WIFI_AP_STOP,
    ARDUINO_EVENT_WIFI_AP_STACONNECTED,
    ARDUINO_EVENT_WIFI_AP_STADISCONNECTED,
    ARDUINO_EVENT_PROV_START,
    ARDUINO_EVENT_PROV_END,
    ARDUINO_EVENT_PROV_CRED_RECV,
    ARDUINO_EVENT_PROV_CRED_FAIL,
    ARDUINO_EVENT_PROV_CRED_SUCCESS
};

struct WiFiEventInfo_t {
    struct {
        uint8_t reason;
    } wifi_sta_disconnected;
    struct {
        uint8_t ssid[32], password[64];
    } prov_cred_recv;
    struct {
        struct {
            struct {
                uint32_t addr;
            } ip;
        } ip_info;
    } got_ip;
    int prov_fail_reason;
};

struct arduino_event_t {
    arduino_event_id_t event_id;
    WiFiEventInfo_t event_info;
};

using WiFiMode_t = wifi_mode_t;
using WiFiEvent_t = arduino_event_id_t;
using WiFiEventHandler = size_t;
using vps_encryption = wifi_auth_mode_t;

#endif
