/* Wi-Fi, network interfaces, SNTP and ESP-NOW, on a board that has no network in reach. */
#ifndef VPS_ESP_WIFI_H
#define VPS_ESP_WIFI_H

#include <esp_event.h>
#include <standin/calls/wifi.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>

__BEGIN_DECLS

typedef struct {
    uint32_t addr;
} esp_ip4_addr_t;
typedef struct {
    esp_ip4_addr_t ip, netmask, gw;
} esp_netif_ip_info_t;
typedef struct esp_netif_obj esp_netif_t;
typedef struct {
    esp_netif_t *esp_netif;
    esp_netif_ip_info_t ip_info;
    bool ip_changed;
} ip_event_got_ip_t;
#define ip4addr_ntoa(ip) ((void)(ip), (char *)"0.0.0.0")
#define esp_ip4addr_ntoa(ip, text, room) strncpy(text, ip4addr_ntoa(ip), room)
#define IPSTR "%d.%d.%d.%d"
#define IP2STR(ip)                                                                                 \
    (int)((ip)->addr & 255), (int)((ip)->addr >> 8 & 255), (int)((ip)->addr >> 16 & 255),          \
        (int)((ip)->addr >> 24)
#define esp_netif_create_default_wifi_sta() ((esp_netif_t *)vps_handle(0))
#define esp_netif_create_default_wifi_ap esp_netif_create_default_wifi_sta
#define esp_netif_get_handle_from_ifkey(key) ((esp_netif_t *)vps_handle(0, key))
#define esp_netif_get_ip_info(interface, info)                                                     \
    vps_result(ESP_OK, interface, memset(info, 0, sizeof *(info)))

ESP_EVENT_DECLARE_BASE(WIFI_EVENT);
ESP_EVENT_DECLARE_BASE(IP_EVENT);
enum { IP_EVENT_STA_GOT_IP, IP_EVENT_STA_LOST_IP, IP_EVENT_AP_STAIPASSIGNED };
typedef enum {
    WIFI_EVENT_WIFI_READY,
    WIFI_EVENT_SCAN_DONE,
    WIFI_EVENT_STA_START,
    WIFI_EVENT_STA_STOP,
    WIFI_EVENT_STA_CONNECTED,
    WIFI_EVENT_STA_DISCONNECTED,
    WIFI_EVENT_AP_START = 12,
    WIFI_EVENT_AP_STOP,
    WIFI_EVENT_AP_STACONNECTED,
    WIFI_EVENT_AP_STADISCONNECTED
} wifi_event_t;
typedef enum { WIFI_MODE_NULL, WIFI_MODE_STA, WIFI_MODE_AP, WIFI_MODE_APSTA } wifi_mode_t;
typedef enum { WIFI_IF_STA, WIFI_IF_AP, ESP_IF_WIFI_STA = 0, ESP_IF_WIFI_AP } wifi_interface_t;
typedef enum {
    WIFI_AUTH_OPEN,
    WIFI_AUTH_WEP,
    WIFI_AUTH_WPA_PSK,
    WIFI_AUTH_WPA2_PSK,
    WIFI_AUTH_WPA_WPA2_PSK,
    WIFI_AUTH_WPA2_ENTERPRISE,
    WIFI_AUTH_WPA3_PSK,
    WIFI_AUTH_WPA2_WPA3_PSK,
    WIFI_AUTH_WAPI_PSK,
    WIFI_AUTH_OWE,
    WIFI_AUTH_MAX
} wifi_auth_mode_t;
typedef enum { WIFI_PS_NONE, WIFI_PS_MIN_MODEM, WIFI_PS_MAX_MODEM } wifi_ps_type_t;
typedef enum {
    WIFI_SECOND_CHAN_NONE,
    WIFI_SECOND_CHAN_ABOVE,
    WIFI_SECOND_CHAN_BELOW
} wifi_second_chan_t;
enum { WIFI_STORAGE_FLASH, WIFI_STORAGE_RAM, WIFI_REASON_NO_AP_FOUND = 201 };
enum {
    WIFI_FAST_SCAN,
    WIFI_ALL_CHANNEL_SCAN,
    WIFI_CONNECT_AP_BY_SIGNAL = 0,
    WIFI_SCAN_TYPE_ACTIVE = 0,
    WIFI_SCAN_TYPE_PASSIVE
};
enum {
    WPA3_SAE_PWE_UNSPECIFIED,
    WPA3_SAE_PWE_HUNT_AND_PECK,
    WPA3_SAE_PWE_HASH_TO_ELEMENT,
    WPA3_SAE_PWE_BOTH
};

typedef struct {
    int nvs_enable;
} wifi_init_config_t;
#define WIFI_INIT_CONFIG_DEFAULT()                                                                 \
    {                                                                                              \
        1                                                                                          \
    }
typedef struct {
    bool capable, required;
} wifi_pmf_config_t;

typedef struct {
    uint8_t ssid[32], password[64];
    int scan_method;
    bool bssid_set;
    uint8_t bssid[6], channel;
    uint16_t listen_interval;
    int sort_method;
    struct {
        int8_t rssi;
        wifi_auth_mode_t authmode;
    } threshold;
    wifi_pmf_config_t pmf_cfg;
    int sae_pwe_h2e;
    uint8_t failure_retry_cnt, sae_h2e_identifier[32];
} wifi_sta_config_t;

typedef struct {
    uint8_t ssid[32], password[64], ssid_len, channel;
    wifi_auth_mode_t authmode;
    uint8_t ssid_hidden, max_connection;
    uint16_t beacon_interval;
    wifi_pmf_config_t pmf_cfg;
    int sae_pwe_h2e;
} wifi_ap_config_t;

typedef union {
    wifi_ap_config_t ap;
    wifi_sta_config_t sta;
} wifi_config_t;

typedef struct {
    uint8_t *ssid, *bssid, channel;
    bool show_hidden;
    int scan_type;
    struct {
        struct {
            uint32_t min, max;
        } active;
        uint32_t passive;
    } scan_time;
} wifi_scan_config_t;

typedef struct {
    uint8_t bssid[6], ssid[33], primary;
    wifi_second_chan_t second;
    int8_t rssi;
    wifi_auth_mode_t authmode;
} wifi_ap_record_t;
typedef struct {
    uint8_t ssid[32], ssid_len, bssid[6], reason;
    int8_t rssi;
} wifi_event_sta_disconnected_t;
typedef struct {
    uint8_t mac[6], aid, reason;
} wifi_event_ap_staconnected_t, wifi_event_ap_stadisconnected_t;

esp_err_t esp_wifi_set_mode(wifi_mode_t mode);
esp_err_t esp_wifi_start(void);
esp_err_t esp_wifi_stop(void);
esp_err_t esp_wifi_connect(void);
esp_err_t esp_wifi_scan_start(const wifi_scan_config_t *config, bool blocks);
#define esp_wifi_scan_get_ap_num(count) vps_result(ESP_OK, *(count) = 0)
#define esp_wifi_scan_get_ap_records(count, records) vps_result(ESP_OK, *(count) = 0, records)
#define esp_wifi_sta_get_ap_info(record) vps_result(ESP_ERR_WIFI_NOT_CONNECT, record)
#define esp_wifi_get_mac(interface, mac) esp_efuse_mac_get_default(mac)

typedef enum {
    SNTP_SYNC_STATUS_RESET,
    SNTP_SYNC_STATUS_COMPLETED,
    SNTP_SYNC_STATUS_IN_PROGRESS
} sntp_sync_status_t;
enum {
    SNTP_OPMODE_POLL,
    ESP_SNTP_OPMODE_POLL = 0,
    SNTP_SYNC_MODE_IMMED = 0,
    SNTP_SYNC_MODE_SMOOTH
};
typedef struct {
    bool smooth_sync, server_from_dhcp, wait_for_sync, start;
    void (*sync_cb)(struct timeval *time);
} esp_sntp_config_t;
#define ESP_NETIF_SNTP_DEFAULT_CONFIG(server)                                                      \
    {                                                                                              \
        false, false, true, true, NULL                                                             \
    }
void sntp_set_time_sync_notification_cb(void (*callback)(struct timeval *time));
#define sntp_get_sync_status() SNTP_SYNC_STATUS_RESET
#define esp_sntp_get_sync_status sntp_get_sync_status
#define esp_netif_sntp_sync_wait(ticks) (vTaskDelay(ticks), ESP_ERR_TIMEOUT)

#define ESP_NOW_ETH_ALEN 6
#define ESP_NOW_MAX_DATA_LEN 250
typedef enum { ESP_NOW_SEND_SUCCESS, ESP_NOW_SEND_FAIL } esp_now_send_status_t;
typedef struct {
    uint8_t peer_addr[6], lmk[16], channel;
    wifi_interface_t ifidx;
    bool encrypt;
    void *priv;
} esp_now_peer_info_t;
typedef struct esp_now_recv_info {
    uint8_t *src_addr, *des_addr;
} esp_now_recv_info_t;
typedef void (*esp_now_recv_cb_t)(const esp_now_recv_info_t *info, const uint8_t *bytes, int count);
typedef void (*esp_now_send_cb_t)(const uint8_t *address, esp_now_send_status_t status);

__END_DECLS

#endif
